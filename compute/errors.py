"""The one error that calculations raise."""


class CalculationError(ValueError):
    """Numbers that describe no real tank.

    The wording stays apart from its values, so that callers can translate it and choose the units.
    `about` names the argument at fault, for callers that know where it came from.
    """

    def __init__(self, template: str, /, *, about: str = "", **values: object) -> None:
        super().__init__(template, values)
        self.template = template
        self.about = about
        self.values = values
