"""The one error that users see, and help with wording it."""

import re
from collections.abc import Iterable, Mapping, Sequence
from difflib import get_close_matches
from itertools import islice

LONGEST_QUOTE, MOST_LISTED, MOST_SEARCHED, MOST_SUGGESTED = 60, 12, 500, 3


class ScenarioError(ValueError):
    """This error is raised for input that cannot be run. Its message is one sentence that names the cause."""


def printable(text: str) -> str:
    """Return text with each unprintable character, such as a newline, replaced by a space."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def listed(names: Sequence[str]) -> str:
    """Return the first few of a user's names, quoted and joined by commas, for use in a message."""
    return ", ".join(map(quoted, names[:MOST_LISTED])) + (", …" if len(names) > MOST_LISTED else "")


def quoted(value: object) -> str:
    """Return a user's value in quotes, short and on one line, for use in a message."""
    try:
        text = str(value)
    except (RecursionError, ValueError):  # nested too deeply, or a number of thousands of digits
        return "something too large to show"
    text = printable(text[: LONGEST_QUOTE + 1])
    return f"'{text[:LONGEST_QUOTE]}…'" if len(text) > LONGEST_QUOTE else f"'{text}'"


def unknown_name(
    kind: str, name: object, known: Iterable[str], labels: Mapping[str, str] = {}
) -> ScenarioError:
    """Return the error for an unknown name, which suggests related ones or lists some.

    `labels` holds other words for the known names.
    """
    names = [printable(each[:LONGEST_QUOTE]) for each in islice(known, MOST_SEARCHED)]
    if related := _related(quoted(name).strip("'…").lower(), names, labels)[:MOST_SUGGESTED]:
        suggested = " or ".join(f"'{each}'" for each in related)
        return ScenarioError(f"There is no {kind} called {quoted(name)}; did you mean {suggested}?")
    offered = ", ".join(names[:MOST_LISTED]) + (" and others" if len(names) > MOST_LISTED else "")
    return ScenarioError(f"There is no {kind} called {quoted(name)}; choose from {offered}.")


def _related(typed: str, names: list[str], labels: Mapping[str, str]) -> list[str]:
    """Return the name that was mistyped, or else those that share most words with what was typed.

    Letters alone mislead: "mortality" has six in common with "voracity".
    """
    if mistyped := get_close_matches(typed, names, n=1, cutoff=0.85):
        return mistyped
    words = re.findall(r"[^\W_]+", typed)
    for described, likeness in (({}, 1.0), (labels, 1.0), ({}, 0.8)):
        shared = {}
        for name in names:
            own = re.findall(r"[^\W_]+", f"{name} {described.get(name, '')}".lower())
            shared[name] = sum(len(word) for word in words if _is_among(word, own, likeness))
        if (most := max(shared.values(), default=0)) > sum(map(len, words)) / 2:
            return [name for name in names if shared[name] == most]
    return get_close_matches(typed, [name for name in names if name[:1].lower() == typed[:1]], n=1)


def _is_among(word: str, others: list[str], likeness: float) -> bool:
    return any(other.startswith(word) for other in others) or bool(
        get_close_matches(word, others, cutoff=likeness)
    )
