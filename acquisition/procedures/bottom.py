"""The steps for a vertical tank's bottom, where the sheet does not already describe it."""

from acquisition.engine.ledger import Ledger
from acquisition.engine.plan import MapRow, Patch
from acquisition.engine.steps import Steps
from acquisition.language import Message
from acquisition.observations import Observations
from acquisition.procedures.floor import floor_grid, floor_survey, floor_wanted, with_floor
from acquisition.procedures.inside import Frame, InsideStation, with_dip_point
from acquisition.procedures.shots import STATION
from acquisition.sheet.model import Sheet
from acquisition.sheet.schema import needed


def bottom_roles(sheet: Sheet) -> list[str]:
    return [STATION] if floor_wanted(sheet) else []


def bottom_work(sheet: Sheet, ledger: Ledger) -> list[MapRow]:
    if not floor_wanted(sheet):
        return []
    return [MapRow(Message("Floor"), [Patch("floor", len(floor_grid(_diameter(sheet))))])]


def bottom_from(station: InsideStation) -> Steps[None]:
    """What a station that is inside already can do before it closes."""
    if floor_wanted(station.sheet):
        yield from station.check("shell")
        yield from floor_survey(station, _diameter(station.sheet))


def bottom_steps(sheet: Sheet, ledger: Ledger, *, been_inside: bool) -> Steps[None]:
    if floor_wanted(sheet) and not been_inside:
        station = InsideStation(sheet, ledger)
        yield from station.set_up()
        yield from floor_survey(station, _diameter(sheet))
        yield from station.close()


def with_bottom(observed: Observations, ledger: Ledger) -> Observations:
    if frame := Frame.of(observed.sheet, ledger):
        observed = with_floor(with_dip_point(observed, ledger, frame), ledger, frame)
    return observed


def _diameter(sheet: Sheet) -> float:
    return needed(sheet.tank.nominal_diameter, "tank.nominal_diameter")
