"""The captions of One fish, read from the same curves as its figures."""

import numpy as np

from app.figures.one_fish import LONGEST_MM, POINTS
from app.figures.window import window_reach
from app.wording import three_digits
from engine import Scenario
from engine.numerics import Floats


def captions(scenario: Scenario) -> dict[str, str]:
    """Return the caption of each figure of One fish by name, or none if the model's fish do not feed."""
    value = {name: each or 0.0 for name, each in scenario.parameters.items()}
    lengths = np.linspace(value["hatching_length"], LONGEST_MM, POINTS)
    if not (fish := scenario.model.one_fish(lengths, scenario.parameters)):
        return {}

    def on_doubling(curve: Floats) -> str:
        return f"{three_digits(float(np.interp(200, lengths, curve) / np.interp(100, lengths, curve)))} times as much"

    hunting = (
        "It hunts no fish."
        if not fish["cannibal_attack_rate"].any()
        else _peak("Hunting fish is", lengths, fish["cannibal_attack_rate"])
    )
    return {
        "attack": f"{_peak('Finding zooplankton is', lengths, fish['attack_rate'])} {hunting}",
        "digestion": "However much food it meets, a fish can eat no more than it digests. "
        f"At 200 mm that is {on_doubling(1 / fish['digestion_time'])} as at 100.",
        "maintenance": f"Staying alive costs {on_doubling(fish['maintenance'])} at 200 mm as at 100."
        if fish["maintenance"].all()
        else "Staying alive costs nothing.",
        "least-food": _least_food_caption(lengths, fish["least_food"], value["carrying_capacity"]),
        "window": f"A fish can eat victims in the shaded band. {_hatchlings_caption(scenario)}"
        if fish["cannibal_attack_rate"].any()
        else "Nobody is eaten in this lake. With some voracity, a fish could eat victims in the shaded band.",
    }


def _peak(subject: str, lengths: Floats, curve: Floats) -> str:
    if np.ptp(curve) <= 1e-9 * curve.max():
        return f"{subject} the same at every length."
    best = {0: "for hatchlings", POINTS - 1: "for the longest fish"}.get(int(curve.argmax()))
    return f"{subject} easiest {best or f'at about {lengths[curve.argmax()]:.0f} mm'}."


def _least_food_caption(lengths: Floats, least: Floats, ungrazed: float) -> str:
    if not (fed := lengths[least < ungrazed]).size:
        return "No fish could live on this lake's zooplankton, even if none were grazed."
    best = lengths[least.argmin()]
    who = "The smallest fish need" if best < 2 * lengths[0] else f"Fish of about {best:.0f} mm need"
    caption = f"{who} the least, so they can graze the lake down until the others starve."
    if fed.max() < LONGEST_MM:
        caption += f" Past {fed.max():.0f} mm even an ungrazed lake has too little."
    return caption


def _hatchlings_caption(scenario: Scenario) -> str:
    hatchling = scenario.parameters["hatching_length"] or 0
    smallest, _, largest = window_reach(scenario.model, scenario.parameters)
    if not largest:
        return "This window is empty."
    first = f"It can eat hatchlings from {hatchling / largest:.0f} mm"
    if hatchling >= smallest * LONGEST_MM:
        return f"{first}, and at every greater length shown."
    return f"{first}, and overlooks them from {hatchling / smallest:.0f} mm."
