"""Regenerate the settled state of every preset: `python -m engine.settle [MODEL]...`."""

import json
import math
import sys

import numpy as np

from engine.analyses.equilibria.anatomy import Lake
from engine.analyses.equilibria.searching import equilibria_at
from engine.core.model import Model, Preset, State
from engine.models.registry import MODELS, find_model, settled_file
from engine.runs.simulation import simulate
from engine.scenarios.scenario import Scenario, Start
from engine.writing import replace_files


def settle(model: Model, preset: Preset) -> State:
    """Follow the preset's approach from a newly stocked lake, and stop just before a peak in births."""
    start: Start = "stocked"
    unchanging = Scenario(preset=preset.name, changes={})
    if preset.from_equilibrium:
        lakes = [Lake(unchanging.parameters, inputs) for inputs in equilibria_at(unchanging.parameters, 1)]
        start = (max if preset.from_equilibrium == "large" else min)(
            lakes, key=lambda lake: lake.longest
        ).state(model.cohort_interval(unchanging.parameters) or 1)
    for duration, values in preset.approach:
        start = simulate(unchanging.replace(start=start, duration=duration, parameters=values)).end_state
    # The same point of a cycle, however long the approach took to find it.
    cycle = model.longest_cycle
    births = simulate(unchanging.replace(start=start, duration=2 * cycle)).ledger["births"]
    peak = cycle + int(np.argmax(births[cycle:]))
    # Ending as a cohort closes keeps their birth days round.
    whole = math.ceil(model.cohort_interval(unchanging.parameters) or 1)
    state = simulate(unchanging.replace(start=start, duration=(peak - cycle // 6) // whole * whole)).end_state
    # An irregular lake has calm spells, and a run that ends in one looks as if it were still settling.
    for _ in range(10):
        result = simulate(unchanging.replace(start=state))
        if result.summary.dynamics != "unsettled":
            return state
        state = result.end_state
    raise RuntimeError(f"The preset {preset.name} does not settle.")


def write_settled(model: Model) -> None:
    """Settle each of a model's presets, and save their states beside its code."""
    entries = []
    for preset in model.presets:
        if preset.settled_as:
            continue
        state = settle(model, preset)
        rows = ",\n".join(f"    {json.dumps(row)}" for row in state.cohorts.tolist())
        entries.append(
            f'  "{preset.name}": {{"resource": {json.dumps(state.resource)}, "cohorts": [\n{rows}\n  ]}}'
        )
        print(f"{preset.name}: {len(state.cohorts)} cohorts")
    text = "{\n" + ",\n".join(entries) + "\n}\n"
    replace_files({settled_file(model): [text.encode()]})


if __name__ == "__main__":
    for name in sys.argv[1:] or MODELS:
        write_settled(find_model(name))
