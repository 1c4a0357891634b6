"""The lakes that the two papers describe."""

import numpy as np

from engine.model import Preset
from engine.parameters import Values

CLAESSEN = "Claessen and de Roos 2003"
VAN_KOOTEN = "van Kooten et al. 2007"
DURATION = 4000

CANNIBALS_OF_2007 = {"voracity": 0.4, "window_min": 0.0, "window_max": 0.7}
HANSEL_AND_GRETEL = {"voracity": 0.7, "window_min": 0.04, "window_max": 0.5}


def _gradually(start: dict[str, float], end: dict[str, float], steps: int) -> list[tuple[int, Values]]:
    """A sudden change would throw a steady lake into a cycle."""
    path = np.linspace(list(start.values()), [end[name] for name in start], steps + 1)[1:]
    return [(300, dict(zip(start, values.tolist(), strict=True))) for values in path]


_THINNING = {"harvest_rate": 0.02, "harvest_min_length": 70.0, "harvest_max_length": 115.0}
_TO_STEADY: list[tuple[int, Values]] = [(4000, CANNIBALS_OF_2007 | _THINNING), (4000, CANNIBALS_OF_2007)]
_NO_LOWER_LIMIT = HANSEL_AND_GRETEL | {"window_min": 0.0}
_TO_STUNTED = [
    *_TO_STEADY,
    *_gradually(CANNIBALS_OF_2007, _NO_LOWER_LIMIT, 15),
    *_gradually(_NO_LOWER_LIMIT, HANSEL_AND_GRETEL, 20),
]
# Hard thinning makes steady large cannibals, which can then be weaned from it.
_THINNED = CANNIBALS_OF_2007 | _THINNING | {"harvest_rate": 0.05}
_TO_PISCIVOROUS = [
    *_TO_STEADY,
    *_gradually(_THINNED | {"harvest_rate": 0.0}, _THINNED, 50),
    *_gradually(_THINNED, _THINNED | HANSEL_AND_GRETEL, 30),
    *_gradually(_THINNED | HANSEL_AND_GRETEL, _THINNED | HANSEL_AND_GRETEL | {"harvest_rate": 0.0}, 50),
]
_LONG: tuple[int, Values] = (20_000, {})

PRESETS = (
    Preset(
        name="stable-cannibals",
        title="Stable cannibals",
        story="Many small cannibals eat nearly all the young. Try harvesting the adults.",
        source=f"{VAN_KOOTEN}, fig. 5",
        duration=DURATION,
        approach=(*_TO_STEADY, _LONG),
    ),
    Preset(
        name="cycling-cannibals",
        title="Cycling cannibals",
        story="The same rules as the stable cannibals, but the lake was stocked and never calmed.",
        source=f"parameters of {VAN_KOOTEN}",
        duration=DURATION,
        approach=(_LONG,),
    ),
    Preset(
        name="plankton-feeder",
        title="Plankton feeder",
        story="No cannibalism. Each generation starves its parents.",
        source=f"{VAN_KOOTEN}, fig. 1",
        values={"voracity": 0.0},
        duration=DURATION,
        approach=(_LONG,),
    ),
    Preset(
        name="harvest-calms-cycles",
        title="Harvest calms the cycles",
        story="From day 1,000 the smallest plankton feeders are harvested.",
        source=f"{VAN_KOOTEN}, fig. 1",
        values={"voracity": 0.0, "harvest_min_length": 7.0, "harvest_max_length": 70.0},
        duration=DURATION,
        changes={1000: {"harvest_rate": 0.05}},
        settled_as="plankton-feeder",
    ),
    Preset(
        name="harvest-makes-giants",
        title="Harvest makes giants",
        story="Adult cannibals are harvested lightly from day 500, and hard from day 2,000.",
        source=f"{VAN_KOOTEN}, fig. 5",
        duration=5000,
        changes={500: {"harvest_rate": 0.03}, 2000: {"harvest_rate": 0.3}},
        settled_as="stable-cannibals",
    ),
    Preset(
        name="hansel-and-gretel",
        title="Hansel and Gretel: stunted",
        story="Cannibals eat their victims while these are tiny, and stay small.",
        source=f"{CLAESSEN}, fig. 4",
        values=HANSEL_AND_GRETEL,
        duration=DURATION,
        approach=(*_TO_STUNTED, _LONG),
    ),
    Preset(
        name="hansel-and-gretel-giants",
        title="Hansel and Gretel: large",
        story="The same rules, but victims fatten before they are eaten, and cannibals grow large.",
        source=f"{CLAESSEN}, fig. 4",
        values=HANSEL_AND_GRETEL,
        duration=DURATION,
        approach=(*_TO_PISCIVOROUS, _LONG),
    ),
)
