"""Judging which column holds what, by its heading and by its contents."""

from engine.analyses.surveys.choices import NONE, WIDE, Choices
from engine.analyses.surveys.roles.counts import find_counts
from engine.analyses.surveys.roles.labels import find_labels
from engine.analyses.surveys.roles.layout import Layout
from engine.analyses.surveys.roles.lengths import find_lengths
from engine.analyses.surveys.roles.traits import ask_about_unused, find_traits
from engine.analyses.surveys.table import Table

__all__ = ["Layout", "assign_roles"]


def assign_roles(table: Table, choices: Choices) -> Layout:
    """Return the role of each column: those that the user chose, and the rest as they are judged."""
    layout = Layout(table, chosen={role: str(name) for role, name in choices.columns.items()})
    for role, name in layout.chosen.items():
        if name not in (NONE, WIDE) and role != "count":
            layout.columns[role] = table.column(name)
    if layout.chosen.get("count", NONE) != NONE:
        name = layout.chosen["count"]
        layout.counts = [
            table.column(part.strip()) for part in ([name] if table.find(name) else name.split("+"))
        ]
    find_lengths(layout)
    find_labels(layout, choices.only)
    find_traits(layout)
    find_counts(layout)
    ask_about_unused(layout)
    return layout
