"""`tankcal read`."""

import math
from collections.abc import Mapping
from typing import Any

import click

from acquisition.errors import InputError
from acquisition.language import Message
from acquisition.survey.audit import bytes_text
from acquisition.survey.wording import values_text
from drivers.bench import Bench
from drivers.catalogue import configure
from drivers.errors import DisconnectedError, InstrumentError
from drivers.readings import Kind
from drivers.setup import Setup
from drivers.transcript import Transcript
from tankcal.commands.common import FAILED, say, show, show_json, style_options


@click.command()
@click.argument("driver")
@click.argument("port")
@click.option("--count", type=click.IntRange(1), default=1, show_default=True, help="How many readings.")
@click.option("--timeout", metavar="S", help="Seconds to wait for each reply.")
@click.option("--set", "settings", metavar="KEY=VALUE", multiple=True, help="A setting, as in a sheet.")
@click.option("--raw", is_flag=True, help="Also show the bytes, on standard error.")
@click.option("--json", "as_json", is_flag=True, help="Print a line of JSON a reading.")
@style_options
def command(
    driver: str,
    port: str,
    count: int,
    timeout: str | None,
    settings: tuple[str, ...],
    raw: bool,
    as_json: bool,
) -> None:
    """Readings from one instrument."""
    setup = configure(driver.lower(), _settings(settings) | ({"timeout": timeout} if timeout else {}))
    failures, connected = 0, False
    with Bench() as bench:
        instrument = bench.instrument(setup, port)
        for _ in range(count):
            try:
                if not connected and _must_prepare(setup, failures):
                    instrument.perform("identify")
                connected = True
                reading = instrument.perform("read")
            except InstrumentError as error:
                failures += 1
                connected = connected and not isinstance(error, DisconnectedError)
                _show_bytes(error.transcript if raw else ())
                say(Message.of(error))
                if as_json:
                    show_json({"error": str(Message.of(error))})
                continue
            _show_bytes(reading.transcript if raw else ())
            if as_json:
                show_json(_in_field_units(reading.values))
            else:
                show(values_text(reading.values))
    if failures:
        raise SystemExit(FAILED)


def _must_prepare(setup: Setup, failures: int) -> bool:
    """A station is put in its measuring mode first. A gauge is only greeted to reopen a lost port."""
    return setup.kind is Kind.TOTAL_STATION or failures > 0


def _settings(pairs: tuple[str, ...]) -> dict[str, object]:
    for pair in pairs:
        if "=" not in pair:
            raise InputError("--set {text}: Write a setting as key=value.", text=pair)
    return {key.strip().lower(): value for key, _, value in (pair.partition("=") for pair in pairs)}


def _show_bytes(transcript: Transcript) -> None:
    for direction, data in transcript:
        say(f"{direction:>9}  {bytes_text(data)}")


def _in_field_units(values: Mapping[str, Any]) -> dict[str, float]:
    converted = {}
    for key, value in values.items():
        if key.endswith("_rad"):
            converted[key.removesuffix("_rad") + "_deg"] = math.degrees(value)
        elif key == "thickness_m":
            converted["thickness_mm"] = value * 1000
        else:
            converted[key] = value
    return converted
