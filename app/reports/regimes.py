"""Sentences that sum up a sweep or a curve of equilibria."""

from collections import Counter
from itertools import groupby

from app.shown_values import display_of, swept_value
from app.wording import format_among, format_number, three_digits
from engine import Scenario
from engine.analyses.equilibria import Equilibrium, EquilibriumCurve, SteadyState
from engine.analyses.sweeps import (
    Sweep,
    SweepPoint,
    SweepResult,
    bands_of,
    hysteresis_points,
    lines_of,
    regime_of,
)
from engine.models import REGIMES, find_preset

MOST_BANDS = 5
MIXED = REGIMES["mixed-dynamics"].title.lower()  # a name that does not say that it has giants


def sweep_sentence(sweep: SweepResult) -> str:
    """Return the sentences that say which regimes a sweep found, and whether going down gives others."""
    if not any(point.summary for point in sweep):
        return f"No run could be finished. {sweep[0].error}"
    found = _map_sentence(sweep) if sweep.plan.second else _line_sentence(sweep)
    return f"{found} {sweep.plan.note}".strip()


def schedule_note(scenario: Scenario) -> str:
    """Return a sentence that says that equilibria leave out a scenario's schedule, or "" if it has none."""
    if scenario.changes or scenario.removals:
        return "These are equilibria of the lake as it begins; its schedule plays no part."
    return ""


def _title(regime: str) -> str:
    return REGIMES[regime].title.lower()


def _map_sentence(sweep: SweepResult) -> str:
    ups = [point for point in sweep if point.direction != "down"]
    counts = Counter(filter(None, map(regime_of, ups))).most_common()
    shares = ", ".join(f"{_title(regime)} {count / len(ups):.0%}" for regime, count in counts)
    sentence = f"Of {len(ups):,} lakes: {shares}."
    if sweep.plan.both_ways and not sweep.plan.only_up:
        others = len(hysteresis_points(sweep))
        sentence += f" That is going up; going down gives another lake at {others:,} of them."
    return sentence


def _line_sentence(sweep: SweepResult) -> str:
    plan, lines = sweep.plan, lines_of(sweep)
    label = plan.scenario.model.parameters[plan.axis.name].label.lower()
    sentence = f"As {label} rises{_regimes_along(plan, lines[0])}."
    if len(lines) == 1:
        return sentence
    if not (others := sorted(hysteresis_points(sweep), key=lambda point: point.value)):
        return f"{sentence} Going down gives the same lakes."
    first, last = (swept_value(plan, plan.axis.name, others[end].value) for end in (0, -1))
    where = f"{len(others)} of the values, from {first} to {last}" if len(others) > 1 else first
    down = others[len(others) // 2]
    up = next(point for point in lines[0] if point.value == down.value)
    example = f"{_describe_lake(down)}, against {_describe_lake(up)}"
    if len(others) > 1:
        example = f"at {swept_value(plan, plan.axis.name, down.value)}, {example}"
    return f"{sentence} Going down gives another lake at {where}: {example}."


def _regimes_along(plan: Sweep, line: list[SweepPoint]) -> str:
    bands = bands_of(plan, line)
    wide = [band for band in bands if len(bands) < MOST_BANDS or band.points > 1] or bands
    # The first is kept however narrow it is, since it is often the lake with none of what is varied.
    wide = [next(alike) for _, alike in groupby(bands[:1] + wide, lambda band: band.regime)]
    parameter = plan.scenario.model.parameters[plan.axis.name]
    unit = f" {parameter.unit}" if display_of(parameter).suffix else ""
    steps = [
        _title(band.regime)
        + (f" from about {swept_value(plan, plan.axis.name, band.start, 2)}{unit}" if index else "")
        for index, band in enumerate(wide[:MOST_BANDS])
    ]
    if len(wide) > MOST_BANDS:
        steps.append("and more")
    mainly = ", mainly" if len(wide) < len(bands) else ""
    throughout = " throughout" if len(bands) == 1 else ""
    told = "; ".join(steps).replace(MIXED, f"{MIXED} (giants now and then)", 1)
    return f"{mainly}: {told}{throughout}"


def _describe_lake(point: SweepPoint) -> str:
    if (summary := point.summary) is None or summary.dynamics == "extinct":
        return "an empty lake" if summary else "a run that failed"
    dynamics = f"a cycle of {format_number(summary.period, 3)}" if summary.period else summary.dynamics
    sizes = f"{summary.longest_whole_fish_mm:,.0f} mm, {three_digits(summary.mean_biomass_kg)} kg"
    return f"{_title(summary.regime)} ({dynamics}, {sizes})"


def states_sentence(states: list[SteadyState], place: str) -> str:
    """Return the sentence that says which lakes can last at one value of a parameter, which `place` names."""

    def named(state: SteadyState) -> str:
        return f"{_title(state.regime or '')} of up to {state.point.max_length_mm:,.0f} mm"

    lakes = [state for state in states if state.regime]
    lasting = [named(state) for state in lakes if state.point.stable]
    if not states:
        return f"The curve does not pass through {place}; click it to move the lake there."
    if not lasting:
        return f"At {place} the lake cannot rest: a very small disturbance moves it off any equilibrium."
    if len(lasting) > 1:
        return f"At {place} the lake can rest in {len(lasting)} states: {' or '.join(lasting)}."
    others = " Its other equilibria are unstable." if len(states) > 1 else ""
    return f"At {place} the lake can rest, with {lasting[0]}.{others}"


def curve_sentence(curve: EquilibriumCurve) -> str:
    """Return the sentences that say where a curve of equilibria folds, dies out or could not be traced."""
    label = find_preset(curve.preset)[0].parameters[curve.axis.name].label.lower()
    along = [point.value for point in curve.points]
    ends = [min(along), max(along)] if along else []

    def at(points: list[Equilibrium]) -> str:
        values = sorted(point.value for point in points)
        others = [*values, *ends]
        return f"{label} {' and '.join(format_among(value, others, 4) for value in values)}"

    sentences = []
    if curve.folds:
        sentences.append(
            f"The curve folds back at {at(curve.folds)}: past a fold, a lake must jump to another state."
        )
    elif curve.points:
        sentences.append("The curve has no fold in this range.")
    if curve.extinctions:
        sentences.append(f"The fish die out at {at(curve.extinctions)}.")
    return " ".join([*sentences, *curve.failures])
