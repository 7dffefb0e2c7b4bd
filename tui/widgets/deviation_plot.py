"""The ring being measured, unrolled: a bar for each reading's deviation."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from textual.content import Content
from textual.widget import Widget

from acquisition.language import _, current_style
from acquisition.survey.view import PlotPoint
from tui.look import lines, plain

SCALES = (0.0002, 0.0005, 0.001, 0.002, 0.005, 0.01, 0.02, 0.03, 0.05, 0.1, 0.2, 0.5, 1.0)
MARGIN = 7
_UPWARDS = " ▁▂▃▄▅▆▇█"

Cell = tuple[str, str]
"""A character and its style."""


class DeviationPlot(Widget):
    _points: Sequence[PlotPoint] = ()
    _series = _title_shown = ""

    def show(self, series: str, points: Sequence[PlotPoint]) -> None:
        title = f"{_title(series)}, {current_style().unit('mm').symbol}"
        if title != self._title_shown:
            self._title_shown, self.border_title = title, plain(title)
        if (series, points) != (self._series, self._points):
            self._series, self._points = series, points
            self.refresh()

    def render(self) -> Content:
        width, height = self.size.width - MARGIN, self.size.height
        if not self._points or height < 2 or width < 8:
            return plain(_("Readings are plotted here."), "italic $secondary")
        axis = _axis(self._series, width) if height % 2 else None
        half = height // 2
        largest = max((abs(point.deviation) for point in self._points if not point.refused), default=0.0)
        scale = next((scale for scale in SCALES if scale >= largest), largest)
        columns = self._columns(width)
        rows = [
            plain(f"{_tick(row, half, scale):>{MARGIN - 1}}│", "$secondary")
            + _joined(_cell(columns.get(column), row, half, scale) for column in range(width))
            for row in range(half - 1, -half - 1, -1)
        ]
        return lines(*rows, axis)

    def _columns(self, width: int) -> dict[int, PlotPoint]:
        """A refused reading gives way to the good one that was taken beside it, and then sits next to it."""
        columns: dict[int, PlotPoint] = {}
        for point in sorted(self._points, key=lambda point: point.refused):
            column = min(max(round(point.position * (width - 1)), 0), width - 1)
            if point.refused and column in columns and not columns[column].refused:
                column += 1
            columns.setdefault(column, point)
        return columns


def _joined(cells: Iterable[Cell]) -> Content:
    runs = groupby(cells, key=lambda cell: cell[1])
    return Content.assemble(*(("".join(sign for sign, _style in run), style) for style, run in runs))


def _cell(point: PlotPoint | None, row: int, half: int, scale: float) -> Cell:
    """Rows count from the zero line: 0 is the first above it, and -1 the first below."""
    empty = ("_" if row == 0 else " ", "$primary")
    if point is None:
        return empty
    if point.refused:
        return ("✗", "bold $error") if row == (half - 1 if point.deviation > 0 else -half) else empty
    if (point.deviation >= 0) != (row >= 0):
        return empty
    eighths = min(
        max(1, round(abs(point.deviation) / scale * half * 8)) - 8 * (row if row >= 0 else -row - 1), 8
    )
    if eighths <= 0:
        return empty
    if row >= 0:
        return (_UPWARDS[eighths], "$primary")
    return (_UPWARDS[8 - eighths], "$background on $primary")


def _tick(row: int, half: int, scale: float) -> str:
    if row not in (half - 1, -half):
        return ""
    style = current_style()
    return style.decimal(f"{style.unit('mm').convert(scale if row >= 0 else -scale):+.3g}")


def _axis(series: str, width: int) -> Content:
    left, middle, right = ("0°", "180°", "360°") if series.startswith("shell/") else ("", "", "")
    if series.startswith("profile"):
        left, right = _("start"), _("end")
    return plain(
        " " * MARGIN + left + f"{middle:^{max(width - len(left) - len(right), 0)}}" + right, "$secondary"
    )


def _title(series: str) -> str:
    stage, *numbers = series.split("/")
    if stage == "shell" and len(numbers) == 2:
        return _("Ring {course}.{level}: out of round", course=numbers[0], level=numbers[1])
    titles = {
        "thickness": _("Thickness: scatter"),
        "floor": _("Floor: rim to centre"),
        "profile": _("Radius along the shell"),
    }
    return titles.get(stage) or _("Deviation")
