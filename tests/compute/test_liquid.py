import math
from dataclasses import replace
from itertools import accumulate

import GTC
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from compute.capacity import Capacity
from compute.errors import CalculationError
from compute.liquid import LiquidUncertainty, Run, liquid_capacity, water_density
from compute.run_verdicts import judge_run, judge_upright_run, suspect_early_run

# Eighteen fills from a 50 gallon prover (ESPE thesis, 2019): dip in mm, then the two temperatures.
THESIS = [
    Run(50 * 0.003785411784, dip / 1000, meter, tank)
    for dip, meter, tank in zip(
        (30, 62, 96, 118, 137, 158, 180, 195, 218, 235, 250, 264, 284, 300, 317, 332, 347, 363),
        (24.5, 24.6, 24.7, 24.8, 25, 25, 24.8, 24.8, 24.8, 25, 25, 25.1, 25.2, 25.2, 25, 25, 25.4, 25.4),
        (
            24.5,
            24.5,
            24.5,
            25.1,
            25.1,
            25.1,
            25.1,
            25.3,
            25.3,
            25.3,
            25.3,
            25.3,
            25.3,
            25.3,
            25.3,
            25.3,
            25.3,
            25.4,
        ),
        strict=True,
    )
]
SHAPES = {
    "cylinder": Capacity(2, lambda h: 5 * (np.arccos(1 - h) - (1 - h) * np.sqrt(h * (2 - h)))),
    "sphere": Capacity(3, lambda h: np.pi * h * h * (4.5 - h) / 3),
    "cone bottom": Capacity(3, lambda h: np.pi * (np.minimum(h, 0.8) ** 3 / 1.92 + np.maximum(h - 0.8, 0))),
}


def runs_at(*levels):
    return [Run(1, level, 20, 20) for level in levels]


def table(runs, **options):
    return liquid_capacity(runs, table_temperature=20, **options)


def line(capacity, code, level):
    return next(u[0] for term, u in capacity.budget(np.array([level])) if term.code == code)


@pytest.mark.parametrize(
    ("temperature", "density"), [(0, 999.8428), (15, 999.1026), (20, 998.2067), (40, 992.2152)]
)
def test_water_density_is_tanakas(temperature, density):
    assert water_density(temperature) == pytest.approx(density, abs=1e-4)


@pytest.mark.parametrize("temperature", [-0.1, 40.1, math.nan])
def test_water_density_is_not_extrapolated(temperature):
    with pytest.raises(CalculationError):
        water_density(temperature)


def test_the_thesiss_fills():
    """Volumes recomputed: the thesis's own are 0.03 % more, from a faulty temperature term."""
    found = liquid_capacity(THESIS, table_temperature=25, meter_factor=0.9997)
    volumes = found.volumes(np.array([0.03, 0.158, 0.264, 0.363]))
    assert volumes == pytest.approx([0.1892138, 1.1353798, 2.2708339, 3.4062348], rel=2e-5)
    with pytest.raises(CalculationError):
        found.volume(0.364)


def test_another_liquid_and_the_shell_expand():
    found = table([Run(1, 0.5, 10, 30)], liquid_expansion=9e-4, meter_factor=1.001, meter_factor_after=1.003)
    assert found.volume(0.5) == pytest.approx(1.002 * math.exp(20 * 9e-4) * (1 - 33e-6 * 10))


def test_drawing_keeps_the_mass_of_what_is_left():
    found = table([Run(1, 0.6, 10, 20), Run(2, 0, 30, 25)], drawn_from=(1.0, 20))
    first, second = (water_density(t) / water_density(20) for t in (10, 30))
    assert found.volumes(np.array([0, 0.6, 1])) == pytest.approx([0, 2 * second, first + 2 * second])


def test_a_bottom_begins_with_what_lies_under_the_dip_point():
    assert table(runs_at(0, 0, 0.1, 0.2), heel=0.5).volumes(np.array([0, 0.15])) == pytest.approx([2.5, 4])


def test_an_unmeasured_volume_under_the_dip_point_is_in_the_budget():
    assert line(table(runs_at(0.02, 0.12)), "under-dip-point", 0) == pytest.approx(1 / math.sqrt(3))
    assert line(table(runs_at(0.02, 0.12)), "under-dip-point", 0.02) == 0
    assert line(table(runs_at(0, 0.02, 0.12)), "under-dip-point", 0) == pytest.approx(0.8 / math.sqrt(3))


@given(st.lists(st.tuples(st.floats(0.01, 5), st.floats(0.001, 1)), min_size=1, max_size=12))
def test_the_curve_rises_through_every_run(steps):
    volumes, rises = zip(*steps, strict=True)
    levels = list(accumulate(rises))
    found = table([Run(volume, level, 20, 20) for volume, level in zip(volumes, levels, strict=True)])
    assert found.volumes(np.array(levels)) == pytest.approx(np.cumsum(volumes))
    assert (np.diff(found.volumes(np.linspace(0, found.height, 2000))) >= 0).all()


@pytest.mark.parametrize("shape", ["cylinder", "sphere"])
def test_the_interpolation_term_covers_the_true_curve(shape):
    true = SHAPES[shape]
    batch = true.volume(true.height) / 21
    found = table([Run(batch, true.level(n * batch), 20, 20) for n in range(1, 21)], heel=0)
    levels = np.linspace(0, found.height, 400)
    misses = np.abs(found.volumes(levels) - true.volumes(levels))
    assert np.mean(misses <= found.uncertainties(levels) + 1e-8) > 0.93


def test_the_budget_agrees_with_gtc():
    meter = GTC.ureal(1, 2e-4) * GTC.ureal(1, GTC.type_b.uniform(3e-4))
    at_meter, in_tank = GTC.ureal(20, 0.2), GTC.ureal(20, 0.2)
    poured = sum(GTC.ureal(1, 5e-4) for _ in range(3)) * meter * GTC.exp(9e-4 * (in_tank - at_meter))
    volume = poured * (1 + 33e-6 * (20 - in_tank)) + 2 * GTC.ureal(0, 5e-4)
    found = table(
        runs_at(0.5, 1, 1.5, 2),
        meter_factor=0.9997,
        meter_factor_after=1.0003,
        liquid_expansion=9e-4,
        uncertainty=LiquidUncertainty(2e-4, 5e-4, 0.2, 5e-4),
    )
    assert found.uncertainties(np.array([1.5]))[0] == pytest.approx(2 * volume.u)


@pytest.mark.parametrize(
    ("runs", "options", "about"),
    [
        ([], {}, "runs"),
        (runs_at(0, 0), {}, "runs"),
        (runs_at(0.2, 0.2), {}, "runs"),
        (runs_at(0.2, 0.1), {}, "runs"),
        (runs_at(0.2, 0.1), {"drawn_from": (0.3, 20)}, "runs"),
        ([replace(THESIS[0], volume=-1)], {}, "runs"),
        ([replace(THESIS[0], tank_temperature=77)], {}, "runs"),
        (THESIS, {"meter_factor": 99.97}, "meter_factor"),
        (THESIS, {"meter_factor_after": 0}, "meter_factor_after"),
        (THESIS, {"liquid_expansion": 0.09}, "liquid_expansion"),
        (THESIS, {"heel": -1}, "heel"),
    ],
)
def test_impossible_runs_are_refused(runs, options, about):
    with pytest.raises(CalculationError) as refusal:
        table(runs, **options)
    assert refusal.value.about == about


def test_the_thesiss_fills_all_pass():
    volumes, levels = [run.volume for run in THESIS], [run.level for run in THESIS]
    assert all(judge_run(volumes[:n], levels[:n]).passed for n in range(1, 19))


@pytest.mark.parametrize(
    ("level", "code"),
    [(0.4, "ok"), (0.301, "no-change"), (0.2, "no-change"), (0.35, "too-little"), (0.5, "too-much")],
)
def test_a_verdict_says_what_happened_and_what_was_expected(level, code):
    verdict = judge_run([1] * 4, [0.1, 0.2, 0.3, level])
    assert verdict.code == code
    assert verdict.expected == pytest.approx((0.38, 0.42), abs=0.003)


def test_a_small_run_after_large_ones_passes():
    assert judge_run([1, 1, 1, 0.1], [0.1, 0.2, 0.3, 0.311]).code == "ok"


@pytest.mark.parametrize("guided", [False, True])
@pytest.mark.parametrize("drawing", [False, True])
@pytest.mark.parametrize("shape", SHAPES)
def test_faults_show_and_honest_runs_pass(shape, drawing, guided):
    true, random = SHAPES[shape], np.random.default_rng(0)
    grid = np.linspace(0, true.height, 20001)
    flagged = {"honest": [], "missed": [], "doubled": [], "misread": []}
    for count in (20, 27, 34, 41):
        batch = 0.98 * true.volume(true.height) / count
        levels = np.interp(batch * np.arange(count + 1), true.volumes(grid), grid)[:: -1 if drawing else 1]
        first, again = (
            np.where(levels > 0, levels + random.normal(0, 0.001, count + 1), 0) for _ in range(2)
        )
        options = {"start_level": first[0], "guide": true.times(1.03) if guided else None}
        for n in range(1, count):
            slip = random.choice([-0.1, 0.1])
            for kind, dip in zip(
                flagged, (first[n], again[n - 1], again[n + 1], abs(first[n] + slip)), strict=True
            ):
                flagged[kind].append(not judge_run([batch] * n, [*first[1:n], dip], **options).passed)
    rates = {kind: np.mean(flags) for kind, flags in flagged.items()}
    assert rates.pop("honest") < 0.01
    assert min(rates.values()) > (0.95 if guided else 0.85), rates


@pytest.mark.parametrize("drawing", [False, True])
@pytest.mark.parametrize("shape", ["cylinder", "sphere"])
def test_a_doubled_first_or_second_run_shows_in_hindsight(shape, drawing):
    true = SHAPES[shape]
    for count in (20, 30, 45):
        batch = 0.98 * true.volume(true.height) / count
        dips = [round(true.level(n * batch), 3) for n in range(count + 1)][:: -1 if drawing else 1]
        suspects = [
            suspect_early_run([batch] * 5, levels[1:6], start_level=dips[0], dip_uncertainty=0.0006)
            for levels in (dips, dips[:1] + dips[2:], dips[:2] + dips[3:])
        ]
        assert suspects == [None, 1, 2]


@pytest.mark.parametrize(
    ("start", "levels", "code"),
    [
        (0, [0.3], "unchecked"),
        (0, [0.3, 0.35], "too-little"),
        (0, [0.3, 0.45, 0.55], "ok"),
        (0, [0.3, 0.45, 0.55, 0.75], "too-much"),
        (0, [0.3, 0.45, 0.45], "no-change"),
        (3, [2.9], "ok"),
        (3, [2.8], "too-much"),
        (0.5, [0.4, 0.1], "unchecked"),
    ],
)
def test_an_upright_tanks_surface_never_shrinks_and_never_passes_its_section(start, levels, code):
    assert judge_upright_run([1] * len(levels), levels, 10, start_level=start).code == code
