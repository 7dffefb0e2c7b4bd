"""Every method, for every shape that it suits: its procedure and its calculation."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, cast

from acquisition.errors import InputError
from acquisition.language import Message
from acquisition.observations import Observations
from acquisition.result import Result
from acquisition.sheet.model import Sheet

if TYPE_CHECKING:
    from acquisition.engine.plan import Procedure


@dataclass(frozen=True)
class Method:
    """Modules are named rather than imported, so that a table loads only its own calculation."""

    name: Message
    procedure_module: str
    calibration_module: str

    @property
    def procedure(self) -> "Procedure":
        return cast("Procedure", import_module(f"acquisition.procedures.{self.procedure_module}"))

    @property
    def calibrate(self) -> Callable[[Observations], Result]:
        module = import_module(f"acquisition.calibration.{self.calibration_module}")
        return cast(Callable[[Observations], Result], module.calibrate)


METHODS = {
    ("vertical", "eodr-internal"): Method(Message("Internal EODR"), "eodr_internal", "eodr"),
    ("vertical", "eodr-external"): Method(Message("External EODR"), "eodr_external", "eodr"),
    ("vertical", "strapping"): Method(Message("Strapping"), "strapping", "strapping"),
    ("vertical", "orlm"): Method(Message("Optical reference line"), "orlm", "optical"),
    ("vertical", "triangulation"): Method(Message("Optical triangulation"), "triangulation", "optical"),
}


def method_of(sheet: Sheet) -> Method:
    shape, name = sheet.tank.shape, sheet.survey.method
    if (shape, name) not in METHODS:
        raise InputError(
            "survey.method: “{method}” does not suit a tank of shape “{shape}”. Use one of: {methods}.",
            method=name,
            shape=shape,
            methods=", ".join(method for suited, method in METHODS if suited == shape),
        )
    return METHODS[shape, name]
