"""A scenario as the query of an address: `v=1&preset=small-cycles&voracity=30&change=20:harvest_rate:0.04`.

A link holds only the departures from its preset, so a released preset's values must never change.
"""

from dataclasses import astuple
from typing import Any
from urllib.parse import parse_qsl, urlencode, urlsplit

from engine.core.errors import ScenarioError, quoted, unknown_name
from engine.core.model import State
from engine.core.parameters import exact
from engine.models.registry import DEFAULT_PRESET, find_preset
from engine.scenarios import start_state
from engine.scenarios.comparison import SETTINGS as SETTINGS_OF_A_COMPARISON
from engine.scenarios.comparison import USUAL_COMPARISON, Comparison
from engine.scenarios.document import FORMAT, REMOVAL_KEYS, check_format, format_of, from_document
from engine.scenarios.rules import Rule
from engine.scenarios.scenario import Scenario, with_own_rates

LONGEST_LINK = 60_000
SETTINGS = {"v": "format"} | {name: name for name in ("preset", "duration", "start", "seed", "fit", "rates")}
COMPARISON = "limits."
_FIRST_PARTS = ("kind", "lower_mm", "upper_mm", "yearly_share", "daily_rate")
RULE_PARTS = {
    "rule": (*_FIRST_PARTS, "name"),
    "rule2": (*_FIRST_PARTS, "exploitation", "effort", "bag_limit", "name"),
}
NETTING_PARTS = ("netting_share", "netting_under_mm", "netting_years")
NAMED_PARTS = (*RULE_PARTS["rule2"][:-1], "one_over_mm", *NETTING_PARTS, "name")  # of a rule3
# Mail programs and social sites add these to the links that pass through them.
TRACKING = ("utm_", "fbclid", "gclid", "mc_", "msclkid")


def to_link(scenario: Scenario) -> str:
    """Return a scenario as the query of an address, with only what differs from its preset or fit.

    It opens after the "?" of any perchlab's address, and in `load_scenario`.
    """
    preset = scenario.as_it_began()
    pairs = [("v", str(format_of(scenario))), ("preset", scenario.preset)]
    if scenario.rates:
        pairs.append(("rates", scenario.rates))
    pairs += [(name, exact(value)) for name, value in scenario.departures().items()]
    for name in ("duration", "seed"):
        if getattr(scenario, name) != getattr(preset, name):
            pairs.append((name, str(getattr(scenario, name))))
    if scenario.changes != preset.changes:
        changes = [
            f"{time}:{name}:{exact(value)}"
            for time, values in scenario.changes.items()
            for name, value in values.items()
        ]
        pairs += [("change", change) for change in changes or ["none"]]
    pairs += [("remove", ":".join(map(exact, astuple(removal)))) for removal in scenario.removals]
    if scenario.comparison:
        pairs += _comparison_pairs(scenario.comparison, format_of(scenario))
    if (start := scenario.start) != preset.start:
        pairs.append(("start", start_state.to_text(start) if isinstance(start, State) else start))
    if scenario.fit:
        pairs.append(("fit", scenario.fit.text))
    link = urlencode(pairs, safe=":")
    if len(link) > LONGEST_LINK:
        raise ScenarioError("The scenario is too large for a link: its start has too many cohorts.")
    return link


def from_link(link: str) -> Scenario:
    """Return the scenario in a whole address, or in its query alone."""
    if len(link) > LONGEST_LINK:
        raise ScenarioError(f"The link is longer than the limit of {LONGEST_LINK:,} characters.")
    try:
        query = urlsplit(link).query if "?" in link or "://" in link else link
    except ValueError:
        raise ScenarioError(f"The link {quoted(link)} is not a web address.") from None
    pairs = [pair for pair in parse_qsl(query, keep_blank_values=True) if not pair[0].startswith(TRACKING)]
    check_format(dict(pairs).get("v", FORMAT))
    model, _ = find_preset(dict(pairs).get("preset", DEFAULT_PRESET))
    model = with_own_rates(model, dict(pairs).get("rates"))

    document: dict[str, Any] = {"parameters": {}}
    for key, value in pairs:
        if not value:
            raise ScenarioError(f"The link gives no value for {quoted(key)}; it may have been cut short.")
        if key == "change":
            document.setdefault("changes", []).extend(_read_change(value))
            continue
        if key == "remove":
            document.setdefault("removals", []).append(_read_removal(value))
            continue
        if key in (*RULE_PARTS, "rule3"):
            document.setdefault("comparison", {}).setdefault("rules", []).append(_read_rule(key, value))
            continue
        if key.startswith(COMPARISON) and key != COMPARISON + "rules":
            document.setdefault("comparison", {})[key.removeprefix(COMPARISON)] = value
            continue
        if key not in SETTINGS and key not in model.parameters:
            raise unknown_name("setting", key, [*model.parameters, *SETTINGS, "change", "remove", "rule"])
        place, name = (document, SETTINGS[key]) if key in SETTINGS else (document["parameters"], key)
        if name in place:
            raise ScenarioError(f"The link gives {key} twice.")
        place[name] = value
    if "." in document.get("start", ""):
        document["start"] = start_state.from_text(model, document["start"])
    return from_document(document)


def _read_change(text: str) -> list[dict[str, str]]:
    if text == "none":
        return []
    parts = text.split(":")
    if len(parts) != 3 or not all(parts) or parts[1] == "at":
        raise ScenarioError(f"A change in a link looks like 20:harvest_rate:0.04, not {quoted(text)}.")
    return [{parts[1]: parts[2], "at": parts[0]}]


def _read_removal(text: str) -> dict[str, str]:
    parts = text.split(":")
    if len(parts) != len(REMOVAL_KEYS) or not all(parts):
        raise ScenarioError(f"A removal in a link looks like 20:0.5:100:none, not {quoted(text)}.")
    return dict(zip(REMOVAL_KEYS, parts, strict=True))


def _comparison_pairs(comparison: Comparison, version: int) -> list[tuple[str, str]]:
    def as_text(value: str | float | None) -> str:
        if value is None:
            return ""
        return value if isinstance(value, str) else exact(value)

    def rule_pair(rule: Rule) -> tuple[str, str]:
        if rule.format >= 3:
            named = [name for name in NAMED_PARTS if getattr(rule, name) is not None]
            return "rule3", ":".join(f"{name}={as_text(getattr(rule, name))}" for name in named)
        key = "rule" if rule.format == 1 else "rule2"
        return key, ":".join(as_text(getattr(rule, part)) for part in RULE_PARTS[key])

    # From format 3, a setting that is left out is the lake's, so the defaults have to be written too.
    bare = Comparison(rules=comparison.rules)
    names = [
        name
        for name in SETTINGS_OF_A_COMPARISON
        if getattr(comparison, name) != getattr(USUAL_COMPARISON, name)
        or (version >= 3 and not bare.is_given(name))
    ]
    settings = [(COMPARISON + name, as_text(getattr(comparison, name))) for name in names]
    return settings + list(map(rule_pair, comparison.rules))


def _read_named_rule(text: str) -> dict[str, str]:
    """Read a rule whose parts are named. Its own name is last, since that may hold anything."""
    others, has_name, name = text.partition(":name=")
    parts = [part.partition("=")[::2] for part in others.split(":")]
    if not has_name or not all(value for _, value in parts) or len(dict(parts)) < len(parts):
        example = "kind=none:effort=1:one_over_mm=500:name=Its+name"
        raise ScenarioError(f"A rule3 in a link looks like {example}, not {quoted(text)}.")
    return dict(parts) | {"name": name}


def _read_rule(key: str, text: str) -> dict[str, str]:
    if key == "rule3":
        return _read_named_rule(text)
    names = RULE_PARTS[key]
    parts = text.split(":", len(names) - 1)
    if len(parts) != len(names):
        example = f"minimum:150::0.4{':' * (len(names) - 4)}Its+name"
        raise ScenarioError(f"A {key} in a link looks like {example}, not {quoted(text)}.")
    return {name: part for name, part in zip(names, parts, strict=True) if part}
