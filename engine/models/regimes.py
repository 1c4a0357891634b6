"""The kinds of lake that the papers describe, told from what a run shows."""

from dataclasses import dataclass

import numpy as np

from engine.core.model import Behaviour
from engine.core.record import ADULT, CAUSES, Record, longest_whole_fish
from engine.models.giants import BORDER_MM, GIANT, are_giants, has_a_crowd_of_dwarfs, least_giant_mm
from engine.numerics.arrays import Table

# A lake whose census swings by more than this factor is ruled by its strong year classes.
LARGE_SWING = 30
RARE = 0.02  # of the time
FEW_ADULTS = 1e-3  # of the most that there are


@dataclass(frozen=True)
class Regime:
    """A regime is a kind of lake, with its title and the template of its description."""

    title: str
    story: str  # ends a sentence, and is filled in by `story_of`


REGIMES = {
    "empty": Regime("Empty lake", ""),
    "single-cohort-cycles": Regime(
        "Single-cohort cycles", "one generation at a time {fate}, and fish reach {longest} mm"
    ),
    "small-cycles": Regime(
        "Small cycles",
        "cannibals eat most of the young, several ages live side by side, and fish reach {longest} mm",
    ),
    "mixed-dynamics": Regime(
        "Mixed dynamics",
        "now and then a crowd of young escapes the cannibals, and feeds giants of {longest} mm",
    ),
    "dwarfs-and-giants": Regime(
        "Dwarfs and giants", "a crowd of dwarfs feeds a few cannibal giants, which reach {longest} mm"
    ),
    "giants-lost": Regime(
        "Dwarfs, giants lost",
        "the dwarfs come, but their giants have fallen below one fish in a lake of this size, "
        "and the rest reach {longest} mm",
    ),
    "boom-and-bust": Regime("Boom and bust", "strong year classes come and go, and fish reach {longest} mm"),
    "stunted-cannibals": Regime(
        "Stunted cannibals", "cannibals eat most of the young, but gain too little to pass {longest} mm"
    ),
    "cannibals-in-control": Regime(
        "Cannibals in control", "cannibals eat most of the young, and grow to {longest} mm"
    ),
    "large-cannibals": Regime("Large cannibals", "cannibals live on smaller fish, and grow to {longest} mm"),
    "year-class-waves": Regime(
        "Year-class waves", "strong year classes take turns to rule the lake, and fish reach {longest} mm"
    ),
    "stunted-fish": Regime("Slowed by crowding", "crowded fish grow slowly, and none passes {longest} mm"),
    "many-ages": Regime("Many ages", "several ages live side by side, and fish reach {longest} mm"),
    "two-foods": Regime(
        "Two foods", "the young eat zooplankton, older fish turn to larger prey, and a few reach {longest} mm"
    ),
    "plankton-feeders": Regime(
        "Plankton feeders", "young and old share the zooplankton, {eaten}, and fish reach {longest} mm"
    ),
    "changing": Regime("Still changing", "{change}, and fish reach {longest} mm"),
}


def story_of(regime: str, behaviour: Behaviour) -> str:
    """Return the words that describe a regime, filled in with a run's own figures."""
    record = behaviour.record
    if not (longest := longest_whole_fish(record)):
        return "no cohort holds a whole fish, so try a larger lake"
    story, eaten = REGIMES[regime].story, share_of_deaths(record.ledger, "cannibalism")
    return story.format(
        longest=f"{longest:,.0f}",
        fate=_fate_of_a_generation(record) if "{fate}" in story else "",
        change=change_in(behaviour) if "{change}" in story else "",
        eaten=f"cannibals cause {eaten:.0%} of deaths" if eaten >= 0.005 else "hardly any are eaten",
    )


def share_of_deaths(table: Table, cause: str) -> float:
    """Return the share (0 to 1) of the deaths in a ledger or cohort table that have this cause."""
    deaths = {each: float(table[f"deaths_{each}"].sum(dtype=np.float64)) for each in CAUSES}
    return deaths[cause] / (sum(deaths.values()) or 1)


def change_in(behaviour: Behaviour) -> str:
    """Return words for the trend of a lake that is still on its way somewhere, or else an empty string."""
    if not behaviour.record.ledger["births"].any():
        return "no young are born"
    if behaviour.dynamics != "unsettled" or len(behaviour.census) < 5:
        return ""
    census = behaviour.census
    peaks = np.array([part.max() for part in np.array_split(census, 5)])
    # Through swings it takes a great change to show a trend, and with none a small one.
    for values, times in ((peaks, 5), (census, 1.15)):
        if values[0] > times * values[-1] and (np.diff(values) < 0).all():
            return "numbers are falling"
        if values[-1] > times * values[0] and (np.diff(values) > 0).all():
            return "numbers are rising"
    return ""


def planktivore_regime(behaviour: Behaviour, plankton_limit: float) -> str:
    """Return the regime of a lake whose fish share zooplankton, as a key of `REGIMES`.

    On zooplankton alone, no fish could pass `plankton_limit` (mm).
    """
    record, census, adults = behaviour.record, behaviour.census, behaviour.record.series["adults"]
    if change_in(behaviour):
        return "changing"
    if _lives_on_large_prey(record.ledger):
        return "two-foods"
    in_generations = np.mean(adults <= FEW_ADULTS * adults.max()) > 0.3
    if in_generations or census.max() > LARGE_SWING * census.min():
        return _regime_of_swings(behaviour, in_generations=bool(in_generations))
    regime = calm_regime(
        longest_whole_fish(record),
        plankton_limit,
        border=behaviour.length_scale * BORDER_MM,
        lives_on_fish=_longest_lives_on_fish(record.cohorts),
        share_eaten=share_of_deaths(record.ledger, "cannibalism"),
    )
    swings = np.ptp(census) >= 0.1 * census.mean()
    return "small-cycles" if swings and regime in ("stunted-cannibals", "cannibals-in-control") else regime


def calm_regime(
    longest: float,
    plankton_limit: float,
    *,
    lives_on_fish: bool,
    share_eaten: float,
    border: float = BORDER_MM,
) -> str:
    """Return the regime of a lake without large swings, such as an equilibrium, as a key of `REGIMES`.

    `longest` is the length (mm) of its longest fish, `lives_on_fish` says whether they do, and `share_eaten` is
    the share of all deaths that cannibals cause.
    """
    if longest > max(border, GIANT * plankton_limit) and lives_on_fish:
        return "large-cannibals"
    if share_eaten < 0.5:
        return "plankton-feeders"
    return "stunted-cannibals" if longest < border else "cannibals-in-control"


def _lives_on_large_prey(ledger: Table) -> bool:
    zooplankton, large_prey, fish = (
        float(ledger[f"{food}_eaten_kg"].sum(dtype=np.float64))
        for food in ("zooplankton", "large_prey", "fish")
    )
    return large_prey > max(fish, 0.1 * zooplankton)


def _longest_lives_on_fish(cohorts: Table) -> bool:
    longest = cohorts["length_mm"] > 0.95 * cohorts["length_mm"].max(initial=0)
    return bool(cohorts["fish_in_diet"][longest].max(initial=0) > 0.5)


def _regime_of_swings(behaviour: Behaviour, *, in_generations: bool) -> str:
    """Return the regime of a lake that is ruled by its strong year classes."""
    cohorts = behaviour.record.cohorts
    giants = np.compress(are_giants(cohorts, least_giant_mm(cohorts, behaviour.length_scale)), cohorts)
    share_of_time = len(np.unique(giants["time"][giants["number"] >= 1])) / max(
        len(np.unique(cohorts["time"])), 1
    )
    has_dwarfs = has_a_crowd_of_dwarfs(cohorts, behaviour.units_per_year)
    is_by_chance = in_generations and behaviour.dynamics != "cycle"
    if share_of_time > (RARE if is_by_chance else 0):
        if not has_dwarfs and share_of_time > 1 - RARE:
            return "large-cannibals"
        return "dwarfs-and-giants" if has_dwarfs and behaviour.dynamics != "irregular" else "mixed-dynamics"
    could_be_lost = (
        has_dwarfs and not share_of_time and (len(giants) or _eats_whole_year_classes(behaviour.record))
    )
    if could_be_lost and behaviour.has_giants_if_larger():
        return "giants-lost"
    return "single-cohort-cycles" if in_generations else "boom-and-bust"


def _eats_whole_year_classes(record: Record) -> bool:
    """Return whether a year class is often eaten up just before one that escapes.

    Giants are the last few fish of such a year class.
    """
    ledger, cohorts = record.ledger, record.cohorts
    if len(record.series) == len(ledger):
        return False  # it has no year classes
    births, eaten = ledger["births"], ledger["deaths_cannibalism"]
    years = np.flatnonzero(
        (eaten > 0.5 * births)[:-1] & (eaten < 0.25 * births)[1:] & (births[1:] > 0.1 * births[:-1])
    )

    def last_seen(year: int) -> float:
        return float(cohorts["time"].max(initial=0, where=cohorts["born"] == ledger["time"][year]))

    return len(years) > RARE * len(ledger) and any(
        last_seen(year) < last_seen(year + 1) for year in years[:3]
    )


def _fate_of_a_generation(record: Record) -> str:
    adults = np.compress(record.cohorts["stage"] == ADULT, record.cohorts)
    if share_of_deaths(adults, "starvation") > 0.25:
        return "eats the zooplankton down and starves its parents"
    return "grows up, spawns and is " + (
        "caught" if share_of_deaths(adults, "harvest") > 0.5 else "soon gone"
    )
