"""A scenario as plain data: what a file, a link and the page each spell in their own way."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from engine.core.errors import ScenarioError, quoted, unknown_name
from engine.core.model import Model, State
from engine.core.parameters import Values
from engine.models.pulsed.own.rates import FORMAT as OWN_RATES_FORMAT
from engine.models.registry import DEFAULT_PRESET, find_model, find_preset
from engine.scenarios import fitted_lake, start_state
from engine.scenarios.comparison import Comparison, comparison_from_table, comparison_to_table
from engine.scenarios.removal import Removal
from engine.scenarios.scenario import Scenario, read_time, with_own_rates
from engine.scenarios.usual_rules import usual_comparison

FORMAT = 5
KEYS = (
    "format",
    "model",
    "preset",
    "duration",
    "start",
    "seed",
    "parameters",
    "changes",
    "removals",
    "comparison",
    "fit",
    "rates",
)
REMOVAL_KEYS = ("at", "share", "min_length", "max_length")


def format_of(scenario: Scenario) -> int:
    """Return the oldest format that can hold a scenario, so that an older perchlab opens all that it can."""
    parameters, start = scenario.model.parameters, scenario.start
    used = [*scenario.departures(), *(name for values in scenario.changes.values() for name in values)]
    has_larger_prey = isinstance(start, State) and start.large_prey is not None
    return max(
        [
            OWN_RATES_FORMAT if scenario.rates else 1,
            2 if has_larger_prey else 1,
            scenario.real_lake.format if scenario.real_lake else 1,
            scenario.comparison.format if scenario.comparison else 1,
            *(parameters[name].since_format for name in used),
        ]
    )


def to_document(scenario: Scenario) -> dict[str, Any]:
    """Return a scenario as plain data, with every parameter."""
    start = scenario.start
    return {
        "format": format_of(scenario),
        "model": scenario.model.name,
        "preset": scenario.preset,
        **({"rates": scenario.rates} if scenario.rates else {}),
        "duration": scenario.duration,
        "start": start_state.to_table(scenario.model, start) if isinstance(start, State) else start,
        "seed": scenario.seed,
        "parameters": _with_none_as_text(scenario.parameters),
        "changes": [{"at": time, **_with_none_as_text(values)} for time, values in scenario.changes.items()],
        "removals": [_with_none_as_text(asdict(removal)) for removal in scenario.removals],
        **({"comparison": comparison_to_table(scenario.comparison)} if scenario.comparison else {}),
        **({"fit": scenario.fit.to_table()} if scenario.fit else {}),
    }


def from_document(document: object) -> Scenario:
    """Read a scenario from plain data of any released format. What is left out is the preset's."""
    if not isinstance(document, Mapping):
        raise ScenarioError(f"A scenario must be a table of settings, not {quoted(document)}.")
    check_format(document.get("format", FORMAT))
    model, preset = _model_and_preset(document)
    for key in document:
        if key in model.parameters:
            raise ScenarioError(f"The parameter {key} belongs under [parameters].")
        if key not in KEYS:
            raise unknown_name("setting", key, KEYS)
    fields = {
        key: document[key] for key in ("duration", "start", "seed", "parameters", "rates") if key in document
    }
    if "changes" in document:
        fields["changes"] = _read_changes(model, document["changes"])
    if isinstance(fields.get("start"), Mapping):
        fields["start"] = start_state.from_table(model, fields["start"])
    fields["removals"] = [_read_removal(entry) for entry in _tables(document.get("removals", []), "removals")]
    if "fit" in document:
        fit = document["fit"]
        fields["fit"] = fitted_lake.from_text(fit) if isinstance(fit, str) else fitted_lake.from_table(fit)
    scenario = Scenario(preset=preset, **fields)
    return (
        scenario.replace(comparison=_read_comparison(scenario, document))
        if "comparison" in document
        else scenario
    )


def _read_comparison(scenario: Scenario, document: Mapping[str, Any]) -> Comparison:
    raw, lake = document["comparison"], scenario.real_lake
    comparison = comparison_from_table(raw)
    if lake and "rules" not in raw:
        usual = usual_comparison(scenario, comparison.unit if "unit" in raw else None)
        return comparison_from_table(comparison_to_table(usual) | raw)
    # In formats 1 and 2, what was left out was the default even in a real lake, and it must stay so.
    is_from_lake = int(document.get("format", 0)) >= 3 or (lake is not None and lake.format >= 3)
    return comparison if is_from_lake else comparison.filled_from({})


def _with_none_as_text(values: Values) -> dict[str, float | str]:
    return {name: "none" if value is None else value for name, value in values.items()}


def check_format(version: object) -> None:
    """Raise ScenarioError unless this is the version of a format that can be read."""
    text = quoted(version).strip("'…")
    if text in map(str, range(1, FORMAT + 1)):
        return
    if text.isascii() and text.isdigit() and text.strip("0"):
        raise ScenarioError(f"This scenario has format {quoted(text)}, which needs a newer perchlab.")
    raise ScenarioError(f"The format version must be a whole number such as {FORMAT}, not {quoted(version)}.")


def _model_and_preset(document: Mapping[str, Any]) -> tuple[Model, str]:
    named = find_model(document["model"]) if "model" in document else None
    model, preset = find_preset(document.get("preset", named.presets[0].name if named else DEFAULT_PRESET))
    if named and named.name != model.name:
        raise ScenarioError(
            f"The preset {preset.name} belongs to the {model.name} model, not {document['model']}."
        )
    return with_own_rates(model, document.get("rates")), preset.name


def _tables(raw: object, key: str) -> list[Mapping[str, Any]]:
    """Check that scheduled changes or removals are a list of tables, each with its time."""
    if not isinstance(raw, list) or not all(isinstance(entry, Mapping) and "at" in entry for entry in raw):
        raise ScenarioError(f"Each of the {key} must be a [[{key}]] table with its time in 'at'.")
    return raw


def _read_changes(model: Model, raw: object) -> dict[int, dict[str, Any]]:
    changes: dict[int, dict[str, Any]] = {}
    for entry in _tables(raw, "changes"):
        time = read_time(model, entry["at"], "a change")
        values = changes.setdefault(time, {})
        for name in entry.keys() - {"at"}:
            if name in values:
                raise ScenarioError(f"{quoted(name)} is changed twice in {model.time_unit} {time}.")
            values[name] = entry[name]
    return changes


def _read_removal(entry: Mapping[str, Any]) -> Removal:
    for key in entry:
        if key not in REMOVAL_KEYS:
            raise unknown_name("part of a removal", key, REMOVAL_KEYS)
    if "share" not in entry:
        raise ScenarioError("A removal needs the share of the fish that it takes, from 0 to 1.")
    return Removal(**entry)
