"""A sensitivity in words, for the page and the command."""

from app.wording import three_digits
from engine.analyses.fragility import MEASURES, Nudge, Sensitivity
from engine.core import readable
from engine.models import REGIMES


def measure_text(found: Sensitivity, value: float | None) -> str:
    """Return a value of a sensitivity's measure, with its unit."""
    unit = f"{found.scenario.model.time_unit}s" if found.measure == "period" else MEASURES[found.measure][1]
    if value is None:
        return "none"
    return f"{three_digits(value)}%" if unit == "%" else f"{three_digits(value)} {unit}".strip()


def regime_text(nudge: Nudge) -> str:
    """Return the regime of a nudged run, or the reason for which it has none."""
    return REGIMES[nudge.regime].title if nudge.regime else nudge.error or ""


def verdict(found: Sensitivity) -> str:
    """Return the sentence that says whether the lake is fragile."""
    changing, nudges = sum(each.changes_regime for each in found.nudges), len(found.nudges)
    size = f"{nudges} nudges of {readable(100 * found.step)}%"
    if changing:
        verb = "turns" if changing == 1 else "turn"
        return f"This lake is near an edge: {changing} of {size} {verb} it into another kind of lake."
    beyond = ", beyond what chance does" if found.by_chance else ""
    return f"None of {size} turns this into another kind of lake{beyond}."


def finding(found: Sensitivity) -> str:
    """Return the sentences that say which parameter matters most for the measure, and what chance does."""
    what, top = MEASURES[found.measure][0], next(iter(found.nudges), None)
    chance = ""
    if found.by_chance:
        least, most = (measure_text(found, each) for each in found.by_chance)
        spread = f"from {least} to {most}" if least != most else least
        chance = f"The lake is irregular, and with no nudge at all {what} is {spread}, by how it starts. "
    if found.value is None and not found.by_chance:
        return f"This run has no value for {what}, so choose another measure."
    if top is None or top.is_beyond_chance is False or top.change == 0:
        return f"{chance}No nudge changes {what}{' by more than chance does' if chance else ''}."
    label = found.scenario.model.parameters[top.parameter].label
    nudge = f"{'Raising' if top.is_up else 'Lowering'} “{label}” changes {what} most"
    if chance:
        way = "up" if (top.change or 0) > 0 else "down"
        return f"{chance}{nudge}: {way} by {measure_text(found, abs(top.change or 0))} on average."
    return f"{nudge}: from {measure_text(found, found.value)} to {measure_text(found, top.measure)}."
