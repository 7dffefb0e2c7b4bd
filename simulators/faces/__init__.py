"""One module a protocol: what a simulated instrument senses, as the real one's bytes."""

from collections.abc import Mapping

from simulators.faces import cygnus, geocom, mark10, modbus
from simulators.faces.base import GaugeFace, StationFace

FACES: Mapping[str, type[StationFace] | type[GaugeFace]] = {
    "leica-geocom": geocom.GeoComFace,
    "cygnus": cygnus.CygnusFace,
    "mark10": mark10.Mark10Face,
    "laumas": modbus.Laumas,
    "r4dcb08": modbus.R4dcb08,
    "comet": modbus.Comet,
    "xy-md02": modbus.XyMd02,
    "pta8d08": modbus.Pta8d08,
    "modbus": modbus.Transmitter,
}
"""By the name of the driver that reads each."""
