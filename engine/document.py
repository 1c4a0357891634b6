"""A scenario as plain data: what a file, a link and the page each spell in their own way."""

from collections.abc import Mapping
from typing import Any

from engine.errors import ScenarioError, quoted, unknown_name
from engine.model import Model
from engine.parameters import Values
from engine.registry import DEFAULT_PRESET, find_model, find_preset
from engine.scenario import Scenario, read_time

FORMAT = 1
KEYS = ("format", "model", "preset", "duration", "start", "seed", "parameters", "changes")


def to_document(scenario: Scenario) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "model": scenario.model.name,
        "preset": scenario.preset,
        "duration": scenario.duration,
        "start": scenario.start,
        "seed": scenario.seed,
        "parameters": _spelt(scenario.parameters),
        "changes": [{"at": time, **_spelt(values)} for time, values in scenario.changes.items()],
    }


def from_document(document: object) -> Scenario:
    if not isinstance(document, Mapping):
        raise ScenarioError(f"A scenario must be a table of settings, not {quoted(document)}.")
    check_format(document.get("format", FORMAT))
    model, preset = _model_and_preset(document)
    for key in document:
        if key in model.parameters:
            raise ScenarioError(f"The parameter {key} belongs under [parameters].")
        if key not in KEYS:
            raise unknown_name("setting", key, KEYS)
    fields = {key: document[key] for key in ("duration", "start", "seed", "parameters") if key in document}
    if "changes" in document:
        fields["changes"] = _read_changes(model, document["changes"])
    return Scenario(preset=preset, **fields)


def _spelt(values: Values) -> dict[str, float | str]:
    return {name: "none" if value is None else value for name, value in values.items()}


def check_format(version: object) -> None:
    text = str(version)
    if text == str(FORMAT):
        return
    if text.isascii() and text.isdigit() and text.strip("0"):
        raise ScenarioError(f"This scenario has format {quoted(text)}, which needs a newer perchlab.")
    raise ScenarioError(f"The format version must be a whole number such as {FORMAT}, not {quoted(version)}.")


def _model_and_preset(document: Mapping[str, Any]) -> tuple[Model, str]:
    named = find_model(document["model"]) if "model" in document else None
    model, preset = find_preset(document.get("preset", named.presets[0].name if named else DEFAULT_PRESET))
    if named not in (None, model):
        raise ScenarioError(
            f"The preset {preset.name} belongs to the {model.name} model, not {document['model']}."
        )
    return model, preset.name


def _tables(raw: object, key: str) -> list[Mapping[str, Any]]:
    """A list of things that are scheduled."""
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
