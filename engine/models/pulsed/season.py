"""One growing season of the pulsed model, in steps that are as long as the tolerance allows.

A step is cut short where a cohort matures, enters or leaves the harvest lengths, or vanishes.

A coarse season is for comparing rules, where a lake has many cohorts and only means over the season count. There a
cohort is instead fished for the share of the step that it is expected to spend at each length. Fish are not counted
daily, so the series has only the foods on a day that is not recorded.
"""

import math
from typing import NamedTuple, TypeAlias

from engine.core.parameters import Constants
from engine.models import fishing
from engine.models.pulsed import cannibalism, equations, rates, recording
from engine.models.pulsed.equations import (
    COHORT_VARIABLES,
    CONDITION,
    LARGE_PREY,
    LOG_DENSITY,
    RESOURCE,
    SIZE,
    block,
)
from engine.models.pulsed.fish import Fish
from engine.models.pulsed.own import hooks, jumps
from engine.models.pulsed.tallies import (
    Tallies,
    count_deaths,
    count_last_fish,
    count_old_age,
    count_winter_deaths,
    move_tally,
    open_tallies,
    restart_own_hazards,
)
from engine.numerics import rosenbrock
from engine.numerics.arrays import Floats, Row, Table
from engine.numerics.compiling import formula, inner

FIRST_STEP = 0.1  # days; the same every spring, so that a run can resume at any year and give the same result
COARSE_FIRST_STEP = 1.0
MOST_STEPS = 100_000  # in one season
# An error in the zooplankton fades within days, where one in a cohort lasts for life.
RESOURCE_WEIGHT = 0.3
# With more cohorts than this, a jump in a user's mortality hardly shortens the step, and is left to `own.jumps`.
COHORTS_PASSING_EXACTLY = 6
SHORTEST_STEP_TO_A_FAILURE = 1e-4  # days; an own rate that fails within this is not just being overshot
STUCK = -1
Thresholds: TypeAlias = tuple[float, float, float, float, float, float, float]


class Workspace(NamedTuple):
    """The arrays that a season works in, which are made once since compiled steps must not allocate."""

    variables: Floats
    fish: Fish
    tallies: Tallies
    point: Floats
    first_slope: Floats
    slope: Floats
    column: Floats
    increments: Floats
    path: Floats


@formula
def size_of(standard_mass: float) -> float:
    """Return the solver's variable for a fish's size, which is the cube root of its standard mass."""
    return float(standard_mass ** (1 / 3))


@formula
def _size_at(length: float, p: Constants) -> float:
    return size_of(rates.standard_mass_at(length, p)) if p.harvest_rate > 0 else math.inf


@formula
def _thresholds(p: Constants) -> Thresholds:
    """Return the sizes at which the equations jump: maturation, and wherever fish begin or cease to be kept."""
    return (
        size_of(rates.standard_mass(p.maturation_mass, p)),
        _size_at(p.harvest_min_length, p),
        _size_at(p.harvest_max_length, p),
        _size_at(p.protected_min_length, p),
        _size_at(p.protected_max_length, p),
        _size_at(p.keep_length, p) if p.keep_length > 0 else 0.0,
        _size_at(p.one_over_length, p),
    )


@formula
def _classify(work: Workspace, count: int, thresholds: Thresholds, p: Constants) -> None:
    maturation, shortest, longest, slot_start, slot_end, wanted_from, one_over = thresholds
    for i in range(count):
        size = work.variables[block(i) + SIZE]
        wanted = 1.0 if size >= wanted_from else 0.0
        is_legal = shortest <= size < longest and not slot_start <= size < slot_end
        within_bag = p.one_over_share if size >= one_over else p.bag_share
        legal, illegal = fishing.kept_shares(wanted, wanted if is_legal else 0.0, within_bag, p)
        kept = legal + illegal
        work.fish.adult[i] = size >= maturation
        work.fish.kept[i], work.fish.lethal[i] = kept, kept + fishing.release_deaths(kept, p)


@formula
def _classify_coarsely(
    work: Workspace, count: int, thresholds: Thresholds, step: float, p: Constants
) -> None:
    """Do what `_classify` does, as a mean over a step in which each cohort grows as fast as it last did."""
    maturation, shortest, longest, slot_start, slot_end, wanted_from, one_over = thresholds
    for i in range(count):
        before = work.variables[block(i) + SIZE]
        after = before + work.fish.last_growth[i] * step
        wanted = fishing.share_within(before, after, wanted_from, math.inf)
        low = max(shortest, wanted_from)
        allowed = fishing.share_outside_slot(before, after, low, longest, slot_start, slot_end)
        over = fishing.share_outside_slot(before, after, max(low, one_over), longest, slot_start, slot_end)
        within_bag = (allowed - over) * p.bag_share + over * p.one_over_share
        legal, illegal = fishing.kept_shares(wanted, within_bag, 1.0, p)
        kept = legal + illegal
        work.fish.adult[i] = 0.5 * (before + after) >= maturation
        work.fish.kept[i], work.fish.lethal[i] = kept, kept + fishing.release_deaths(kept, p)


@formula
def _try_step(work: Workspace, count: int, step: float, p: Constants) -> float:
    """Fill in the stages' increments, and return the step's error as a multiple of the tolerance."""
    variables, increments, size = work.variables, work.increments, equations.variable_count(work.fish, count)
    rosenbrock.solve_stage(0, step, work.first_slope, work.column, size, increments)
    for stage in range(1, rosenbrock.STAGES):
        rosenbrock.stage_point(stage, variables, increments, size, work.point)
        equations.derivatives(work.point, work.fish, count, p, work.slope)
        rosenbrock.solve_stage(stage, step, work.slope, work.column, size, increments)

    resource = variables[RESOURCE] + rosenbrock.change(increments, RESOURCE)
    if not resource > 0:
        return math.inf
    worst = RESOURCE_WEIGHT * rosenbrock.stiff_error(increments, step, work.column) / resource
    if p.large_prey_capacity > 0:
        large_prey = variables[LARGE_PREY] + rosenbrock.change(increments, LARGE_PREY)
        if not large_prey > 0:
            return math.inf
        worst = max(worst, RESOURCE_WEIGHT * rosenbrock.error(increments, LARGE_PREY) / large_prey)
    for i in range(count):
        at = block(i)
        own = rosenbrock.signed_error(increments, block(count) + i) if size > block(count) else 0.0
        error = (
            3 * rosenbrock.error(increments, at + SIZE) / variables[at + SIZE]
            + rosenbrock.error(increments, at + CONDITION)
            + abs(rosenbrock.signed_error(increments, at + LOG_DENSITY) + own)
            + min(1.0, COHORTS_PASSING_EXACTLY / count) ** 2 * abs(own)
        )
        if math.isnan(error):
            return math.inf
        worst = max(worst, error)
    return float(worst / p.tolerance)


@formula
def _least_log_density(p: Constants) -> float:
    return math.log(p.smallest_cohort) - math.log(p.lake_volume)


@formula
def _first_event(path: Floats, count: int, thresholds: Thresholds, p: Constants) -> float:
    """Return the fraction of the step up to the first jump in the equations, or 1 if there is none."""
    fraction = 1.0
    for i in range(count):
        at = block(i)
        for threshold in thresholds:
            if path[0, at + SIZE] < threshold < math.inf:
                fraction = rosenbrock.crossing(path, at + SIZE, threshold, fraction)
        fraction = rosenbrock.crossing(path, at + LOG_DENSITY, _least_log_density(p), fraction)
        fraction = rosenbrock.crossing(path, at + CONDITION, rates.FATAL_CONDITION, fraction)
    return fraction


@formula
def _move(path: Floats, fraction: float, count: int, variables: Floats) -> None:
    for i in range(block(count)):
        variables[i] = rosenbrock.along(path, i, fraction)
    for i in range(count):
        # Bone never shrinks, nor do the dead return, however slightly the cubic overshoots.
        at = block(i)
        variables[at + SIZE] = max(variables[at + SIZE], path[0, at + SIZE])
        variables[at + LOG_DENSITY] = min(variables[at + LOG_DENSITY], path[0, at + LOG_DENSITY])


@formula
def _note_growth(work: Workspace, count: int, days: float) -> None:
    for i in range(count):
        at = block(i) + SIZE
        work.fish.last_growth[i] = (work.variables[at] - work.path[0, at]) / days


@formula
def _has_vanished(variables: Floats, i: int, p: Constants) -> bool:
    """Tell whether a cohort has too few fish, or no reserves."""
    at = block(i)
    return bool(
        variables[at + LOG_DENSITY] < _least_log_density(p)
        or variables[at + CONDITION] < rates.FATAL_CONDITION
    )


@formula
def _any_vanished(variables: Floats, count: int, p: Constants) -> bool:
    found = False
    for i in range(count):
        found |= _has_vanished(variables, i, p)
    return found


@formula
def _drop_vanished(work: Workspace, count: int, p: Constants, rows: Table, year: Row) -> int:
    """Remove the cohorts that have vanished, and return how many remain."""
    variables, kept = work.variables, 0
    for i in range(count):
        if _has_vanished(variables, i, p):
            condition = variables[block(i) + CONDITION]
            count_last_fish(work.fish, work.tallies, i, condition, p)
            recording.close_row(work.tallies, i, rows, year)
            continue
        if kept < i:
            move_tally(work.tallies, i, kept)
            work.fish.age[kept] = work.fish.age[i]
            work.fish.growth_factor[kept] = work.fish.growth_factor[i]
            work.fish.magnification[kept] = work.fish.magnification[i]
            work.fish.last_growth[kept] = work.fish.last_growth[i]
            for offset in range(COHORT_VARIABLES):
                variables[block(kept) + offset] = variables[block(i) + offset]
        kept += 1
    if kept < count:
        cannibalism.forget_order(work.fish, kept)
        restart_own_hazards(variables, work.fish, work.tallies, kept)
    return kept


@inner
def _suffer_winter(work: Workspace, count: int, p: Constants) -> None:
    """Thin the cohorts by the user's own winter survival. One that is left with too few fish dies out."""
    variables, fish, survival = work.variables, work.fish, work.point
    equations.evaluate(variables, fish, count, p)
    for i in range(count):
        survival[i] = 1.0
    hooks.apply(fish, hooks.WINTER, survival, count, variables[RESOURCE])
    for i in range(count):
        at = block(i) + LOG_DENSITY
        if fish.age[i] < p.oldest_age and survival[i] < 1:
            variables[at] += math.log(survival[i])
            if variables[at] < _least_log_density(p):
                variables[at], survival[i] = -math.inf, 0.0
            count_winter_deaths(work.tallies, i, 1.0 - survival[i])


@inner
def run_season(
    work: Workspace, count: int, p: Constants, recorded_days: Table, series: Table, rows: Table, year: Row
) -> tuple[int, int, int]:
    """Advance `work.variables` from spring to autumn, with a row of `series` a day.

    Returns the cohorts left (or STUCK), the `rows` written, and the effort in cohort-steps.
    """
    variables, fish, tallies, path = work.variables, work.fish, work.tallies, work.path
    thresholds, is_coarse = _thresholds(p), fish.is_coarse != 0
    open_tallies(variables, tallies, count, p)
    restart_own_hazards(variables, fish, tallies, count)
    cannibalism.forget_order(fish, count)
    now, counted, step = 0.0, 0.0, COARSE_FIRST_STEP if is_coarse else FIRST_STEP
    day = written = steps = effort = 0
    while now < p.season_length:
        if is_coarse:
            _classify_coarsely(work, count, thresholds, min(step, p.season_length - now), p)
        else:
            _classify(work, count, thresholds, p)
        equations.derivatives(variables, fish, count, p, work.first_slope)
        equations.jacobian_column(fish, count, p, work.column)
        if hooks.has_failed(fish):
            return STUCK, written, effort
        while True:
            steps += 1
            effort += count + 1
            if steps > MOST_STEPS:
                return STUCK, written, effort
            step = min(step, p.season_length - now)
            error = _try_step(work, count, step, p)
            if hooks.has_failed(fish):
                if step < SHORTEST_STEP_TO_A_FAILURE:
                    return STUCK, written, effort
                fish.own_failure[0], error = 0.0, math.inf
            if error <= 1:
                break
            step = rosenbrock.next_step(step, error)
            if is_coarse:
                _classify_coarsely(work, count, thresholds, step, p)
                equations.derivatives(variables, fish, count, p, work.first_slope)

        size = equations.variable_count(fish, count)
        rosenbrock.fit_path(variables, work.increments, size, path)
        fraction = 1.0 if is_coarse else _first_event(path, count, thresholds, p)
        if hooks.is_own(fish, hooks.MORTALITY):
            jumps.refine_hazards(path, work.increments, step, fraction, fish, count, p)
            if hooks.has_failed(fish):
                return STUCK, written, effort
        end = now + fraction * step
        if end > p.season_length - 1e-9:
            end = p.season_length
        while day < end:
            part = (day - now) / step
            series[day].time = year.time + day / p.season_length
            recording.write_foods(path, part, series[day])
            if recorded_days[day] or not is_coarse:
                count_deaths(path, part, day - counted, fish, tallies, count, p)
                counted = day
                recording.write_totals(fish, tallies, count, p, series[day])
            if recorded_days[day]:
                _move(path, part, 0 if is_coarse else count, work.point)
                time = series[day].time
                recording.write_cohorts(time, work.point, fish, tallies, count, p, rows, written, year)
                written += count
            day += 1
        _move(path, fraction, count, variables)
        for i in range(block(count), size):
            variables[i] = rosenbrock.along(path, i, fraction)
        if is_coarse:
            _note_growth(work, count, fraction * step)
        if is_coarse or fraction < 1 or end == p.season_length or _any_vanished(variables, count, p):
            count_deaths(path, fraction, end - counted, fish, tallies, count, p)
            count, counted = _drop_vanished(work, count, p, rows, year), end
        now, step = end, rosenbrock.next_step(step, error)

    if hooks.is_own(fish, hooks.WINTER):
        _suffer_winter(work, count, p)
    if hooks.has_failed(fish):
        return STUCK, written, effort
    for i in range(count):
        if fish.age[i] >= p.oldest_age:
            count_old_age(tallies, i)
        recording.close_row(tallies, i, rows, year)
    return count, written, effort
