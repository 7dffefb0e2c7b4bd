"""Text that changes at every reading."""

from textual.content import Content
from textual.widgets import Static


class Paragraph(Static):
    """Laying the screen out is the slow part of a redraw, so it asks for that only if its height changes."""

    _shown: object = None

    def show(self, content: Content) -> None:
        if self._shown == (shown := (content.plain, content.spans)):
            return
        self._shown, self.display = shown, bool(content)
        width, height = self.content_size
        self.update(content, layout=not width or content.get_height({}, width) != height)
