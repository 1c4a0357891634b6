"""Checks of the continuous model. tests/reference has an independent solver of its runs."""

from collections.abc import Callable

import numpy as np

from engine.analyses.axis import Axis
from engine.analyses.equilibria.anatomy import Lake
from engine.analyses.equilibria.curve import EquilibriumCurve, trace_curve
from engine.analyses.equilibria.searching import equilibria_at
from engine.analyses.equilibria.stability import is_stable
from engine.numerics.arrays import Floats
from engine.runs.simulation import simulate
from engine.scenarios.scenario import Scenario
from engine.verification.checks import Check, lake, search, shared, shows, summary_of

FEEDER, CANNIBALS, HANSEL = (
    lake(name, 10_000) for name in ("plankton-feeder", "stable-cannibals", "hansel-and-gretel")
)
SMALL_JUVENILES = {"harvest_min_length": 7, "harvest_max_length": 70}
LARGE_JUVENILES = {"harvest_min_length": 70, "harvest_max_length": 115}
SMALL_ADULTS = {"harvest_min_length": 115, "harvest_max_length": 160}
LONGEST, RESOURCE = "max_length_mm", "mean_resource_g_per_l"
GRID = "we do not know why; our guess is the paper's 1 mm grid, since this fold is very sensitive near 7 mm"
RISK_GRID = 0.05  # the risk is known at lengths 3.4% apart, and the expected lengths to the nearest mm
SOLVERS = "independent solvers give our value too"
OWN = "our own value, which no other solver has confirmed"


def _with_gradual_harvest(rate: float, lengths: dict[str, int]) -> Scenario:
    """Return a scenario whose harvest rises to `rate` in 40 small steps.

    A sudden change can throw a steady lake onto a cycle that coexists with it.
    """
    changes = {300 * step: {"harvest_rate": rate * step / 40} for step in range(1, 41)}
    return CANNIBALS.replace(duration=40_000, changes=changes, parameters=lengths)


def _cycles(lengths: dict[str, int]) -> Callable[[float], bool]:
    return lambda rate: summary_of(_with_gradual_harvest(rate, lengths)).dynamics != "steady"


def _calms(lengths: dict[str, int]) -> Callable[[float], bool]:
    return lambda rate: (
        summary_of(FEEDER.replace(duration=60_000, harvest_rate=rate, parameters=lengths)).dynamics
        == "steady"
    )


@shared
def _inputs(scenario: Scenario) -> tuple[Floats, Floats]:
    """Return the solver's inputs at the stunted equilibrium, and those at the piscivorous one."""
    by_length = sorted(
        equilibria_at(scenario.parameters, 1), key=lambda inputs: Lake(scenario.parameters, inputs).longest
    )
    return by_length[0], by_length[-1]


def state_of(scenario: Scenario, large: bool = False) -> Lake:
    """Return a scenario's stunted equilibrium, or with `large` its piscivorous one."""
    stunted, piscivorous = _inputs(scenario)
    return Lake(scenario.parameters, piscivorous if large else stunted)


def _peak_risk(large: bool, column: str) -> float:
    life = state_of(HANSEL, large).life
    return float(life[column][life["cannibalism"].argmax()])


@shared
def _curve(window_min: float) -> EquilibriumCurve:
    return trace_curve(HANSEL.replace(window_min=window_min), Axis("voracity", 0, 1.2))


def _voracity_reaching(length: float) -> float:
    points = _curve(0.06).points
    return float(
        np.interp(length, [point.max_length_mm for point in points], [point.value for point in points])
    )


def _extinction(lengths: dict[str, int]) -> float:
    return trace_curve(FEEDER.replace(parameters=lengths), Axis("harvest_rate", 0, 0.3)).extinctions[0].value


def _large_cannibals_are_stable(scenario: Scenario) -> bool:
    _, piscivorous = _inputs(scenario)
    return is_stable(scenario, piscivorous)


def _large_cannibals_cycle(voracity: float) -> bool:
    scenario = HANSEL.replace(window_min=0.03, voracity=voracity)
    return not _large_cannibals_are_stable(scenario)


def _large_cannibals_lost() -> float | None:
    """Return the voracity at which a steady lake's large cannibals become stunted, if they do.

    Voracity rises by 0.005 every 2,000 days.
    """
    scenario = HANSEL.replace(window_min=0.03, voracity=0.68, duration=2000)
    state = state_of(scenario, large=True).state(2)
    for voracity in np.arange(680, 1000, 5) / 1000:
        result = simulate(scenario.replace(voracity=voracity, start=state))
        if result.summary.max_length_mm < 230:
            return float(voracity)
        state = result.end_state
    return None


STOCKED, GIANTS = CANNIBALS.replace(start="stocked"), CANNIBALS.replace(harvest_rate=0.03)

VAN_KOOTEN_2007 = [
    Check("β 0: period, days", 770, 680, shows(FEEDER, "period"), reason=SOLVERS),
    Check("β 0: longest fish, mm", 115, 118.2, shows(FEEDER, LONGEST)),
    search(
        "β 0, harvest of 7–70 mm: steady from",
        0.033,
        (0.032, 0.034),
        (0.031, 0.032, 0.033, 0.034, 0.035),
        _calms(SMALL_JUVENILES),
    ),
    Check("β 0, harvest of 7–70 mm: extinct at", 0.056, (0.053, 0.054), lambda: _extinction(SMALL_JUVENILES)),
    search(
        "β 0, harvest of 70–115 mm: steady from",
        0.22,
        (0.236, 0.24),
        (0.22, 0.23, 0.234, 0.236, 0.238, 0.24, 0.241),
        _calms(LARGE_JUVENILES),
        reason=OWN,
        basis="own",
    ),
    Check("β 0, harvest of 70–115 mm: extinct at", 0.24, 0.242, lambda: _extinction(LARGE_JUVENILES)),
    Check("Cannibals: dynamics", "steady", "steady", shows(CANNIBALS, "dynamics")),
    Check("Cannibals: longest fish, mm", 160, 155.8, shows(CANNIBALS, LONGEST)),
    Check("Cannibals: zooplankton, g/L", None, 1.80e-3, shows(CANNIBALS, RESOURCE), 0.02),
    Check(
        "Cannibals: births per L and day",
        None,
        1.11e-3,
        lambda: float(simulate(CANNIBALS).ledger["births"].mean()) / 1e9,
        0.02,
    ),
    Check("Cannibals, newly stocked: period, days", None, 305, shows(STOCKED, "period")),
    Check("Cannibals, newly stocked: zooplankton, g/L", None, 1.62e-3, shows(STOCKED, RESOURCE), 0.02),
    Check("Cannibals, newly stocked: longest fish, mm", None, 198.3, shows(STOCKED, LONGEST)),
    *(
        Check(
            f"Harvest of 70–115 mm at {rate}: longest fish, mm",
            paper,
            longest,
            shows(_with_gradual_harvest(rate, LARGE_JUVENILES), LONGEST),
            reason=SOLVERS,
        )
        for rate, paper, longest in ((0.03, None, 178), (0.035, 300, 276), (0.06, None, 327))
    ),
    search(
        "Harvest of 70–115 mm: cycles from",
        0.075,
        (0.07, 0.08),
        (0.06, 0.065, 0.07, 0.075, 0.08, 0.085),
        _cycles(LARGE_JUVENILES),
    ),
    search(
        "Harvest from 115 mm: cycles from",
        None,
        (0.002, 0.005),
        (0.001, 0.0015, 0.002, 0.003, 0.004, 0.005, 0.006),
        _cycles({}),
    ),
    Check("Harvest from 115 mm at 0.03: longest fish, mm", 750, 736, shows(GIANTS, LONGEST)),
    Check("Harvest from 115 mm at 0.03: zooplankton, g/L", None, 4.17e-4, shows(GIANTS, RESOURCE), 0.02),
    Check(
        "Harvest from 115 mm at 0.3: longest fish, mm",
        None,
        160,
        shows(CANNIBALS.replace(harvest_rate=0.3), LONGEST),
    ),
    Check(
        "Harvest of 115–160 mm at 0.04: longest fish, mm",
        300,
        312,
        shows(_with_gradual_harvest(0.04, SMALL_ADULTS), LONGEST),
    ),
    Check(
        "Harvest of 115–160 mm at 0.05: dynamics",
        "cycle",
        "cycle",
        shows(_with_gradual_harvest(0.05, SMALL_ADULTS), "dynamics"),
    ),
]

CLAESSEN_2003 = [
    Check("β 0: zooplankton, g/L", 7.44e-5, 7.431e-5, lambda: state_of(FEEDER).resource, 0.002),
    Check("β 0: births per L and day", 1.29e-5, 1.295e-5, lambda: state_of(FEEDER).births, 0.002),
    Check("δ 0.06: β at which fish reach 160 mm", 0.3316, 0.328, lambda: _voracity_reaching(160)),
    Check("δ 0.04, β 0.7, stunted: longest fish, mm", 158.1, 159.0, lambda: state_of(HANSEL).longest, 0.005),
    Check(
        "δ 0.04, β 0.7, piscivorous: longest fish, mm",
        295.4,
        296.7,
        lambda: state_of(HANSEL, True).longest,
        0.005,
    ),
    Check(
        "Stunted: peak risk of being eaten, per day",
        0.108,
        0.107,
        lambda: _peak_risk(False, "cannibalism"),
        0.02,
    ),
    Check("Stunted: length at that peak, mm", 31.5, 31, lambda: _peak_risk(False, "length"), RISK_GRID),
    Check(
        "Piscivorous: peak risk of being eaten, per day",
        0.096,
        0.096,
        lambda: _peak_risk(True, "cannibalism"),
        0.02,
    ),
    Check("Piscivorous: length at that peak, mm", 54.5, 55, lambda: _peak_risk(True, "length"), RISK_GRID),
    Check(
        "δ 0.04, β 0.7, piscivorous",
        "stable",
        "unstable",
        lambda: "stable" if _large_cannibals_are_stable(HANSEL) else "unstable",
        reason="it lasts some 2,000 days and then cycles, in the plain solver too",
    ),
    Check("δ 0.04: lower fold, β", 0.519, 0.505, lambda: _curve(0.04).folds[1].value, 0.02),
    Check("δ 0.04: upper fold, β", 6.139, 0.98, lambda: _curve(0.04).folds[0].value, 0.05, GRID),
    Check("δ 0.042: upper fold, β", 0.7131, 0.549, lambda: _curve(0.042).folds[0].value, 0.05, GRID),
    search(
        "δ 0.03: β at which large cannibals start to cycle",
        0.755,
        (0.7, 0.73),
        (0.68, 0.7, 0.71, 0.72, 0.73, 0.75),
        _large_cannibals_cycle,
        reason=OWN,
        basis="own",
    ),
    Check(
        "δ 0.03: β at which they are lost, in steps of 0.005",
        0.875,
        (0.69, 0.75),
        _large_cannibals_lost,
        reason=f"{OWN}; near there a step is enough to tip the lake, and no small cycle lasts",
        basis="own",
    ),
]
