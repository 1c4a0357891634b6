"""The first rows of the user's file, with a menu above each column that shows its role and changes it."""

from typing import Any

from dash import Input, html
from dash.development.base_component import Component

from app.pages.lake.reading import AUTOMATIC, CHOSEN, Reading
from app.pages.parts import attributes
from engine.analyses.surveys import NONE, ROLES

CHANGE = Input(
    "survey-role", "data"
)  # a column's `heading`, the role that it `had`, and its new one as `value`
ROWS, MOST_COLUMNS = 3, 100
UNUSED = "unused"
LABELS = {UNUSED: "Not used"} | {role: role.capitalize() for role in ROLES}
LABELS |= {"fish": "Fish (ID)", "factor": "Raising factor"}


def shown(reading: Reading) -> list[Component]:
    """Return the table, or nothing if the file could not be cut into rows."""
    if reading.table is None:
        return []
    columns, layout = reading.table.columns[:MOST_COLUMNS], reading.layout
    roles = {column: role for role, column in layout.columns.items()} if layout else {}
    counts = layout.counts if layout else []
    roles |= dict.fromkeys(counts, "count")
    menus = []
    for column in columns:
        role = roles.get(column, UNUSED)
        if role not in LABELS or (role == "count" and layout and (layout.classes or layout.numbers)):
            menus.append(html.Td(html.Span(role.capitalize(), className="role")))
        else:
            others = "+".join(each.name for each in counts if each is not column)
            menus.append(html.Td(_menu(column.name, role, others)))
    head = [html.Tr(menus), html.Tr([html.Th(column.name, scope="col") for column in columns])]
    rows = [html.Tr(list(map(html.Td, row[:MOST_COLUMNS]))) for row in reading.table.preview(ROWS)]
    return [
        html.Div(
            html.Table([html.Thead(head), html.Tbody(rows)]),
            className="panel scrolls preview",
            tabIndex=0,
            role="group",
            **attributes(aria_label="The file's first rows, and each column's role"),
        )
    ]


def _menu(heading: str, role: str, other_counts: str) -> Component:
    """Return a plain menu, of which a hundred cost the browser little. The script reports its changes."""
    return html.Select(
        [html.Option(label, value=name, selected=name == role) for name, label in LABELS.items()],
        className="" if role == UNUSED else "role",
        **attributes(
            aria_label=f"Role of {heading}",
            data_store="survey-role",
            data_heading=heading,
            data_had=role,
            data_counts=other_counts,
        ),
    )


def choices_after(change: dict[str, Any]) -> dict[str, str]:
    """Return the choices of columns that follow from a change in one menu."""
    had, role, choices = change.get("had"), change.get("value"), {}
    if had == "count" and change.get("counts"):
        choices["column-count"] = CHOSEN + str(change["counts"])
    elif had in ROLES:
        # If the column goes to another role, some other column may suit its old one.
        choices[f"column-{had}"] = CHOSEN + NONE if role == UNUSED and had != "length" else AUTOMATIC
    if role in ROLES:
        choices[f"column-{role}"] = CHOSEN + str(change.get("heading"))
    return choices
