"""Small pieces of layout that pages share."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component


def attributes(**named: str) -> Any:
    """Return keywords as the attributes of an HTML component, so that `aria_label` becomes `aria-label`."""
    return {name.replace("_", "-"): value for name, value in named.items()}


def button(label: Any, action: str, class_name: str = "button", **named: Any) -> Component:
    """Return a button whose `action` the browser's script carries out.

    A button with a Python callback is a plain `html.Button`.
    """
    return html.Button(label, className=class_name, **attributes(data_action=action, **named))


def dialog(name: str, title: str, content: Component, size: str = "md") -> Component:
    """Return a modal dialog with a title and a close button, whose id is `name`.

    It is drawn only while it is open. One that is kept hidden may open without the keyboard's focus.
    """
    close = attributes(aria_label="Close")
    return dmc.Modal(content, id=name, title=title, closeButtonProps=close, size=size)


def menu(name: str, label: str, items: Sequence[Component]) -> Component:
    """Return a button of the header that opens a list of others. The script closes it again."""
    return html.Details(
        [html.Summary(f"{label} ▾", className="button"), html.Div(items)], id=name, className="menu"
    )


def with_tooltip(term: Sequence[Any], help_text: str, class_name: str = "") -> Component:
    """Return a term that shows a tooltip when it is pointed at or focused."""
    tooltip = html.Span(help_text, className="help", role="tooltip")
    return html.Span([*term, tooltip], className=f"{class_name} explained".strip(), tabIndex=0)


def colour_key(label: str, colour: str) -> Component:
    """Return a label with a sample of its colour, as in a legend."""
    return html.Span(label, className="key", style={"--colour": colour})


def row(*children: Any, class_name: str = "", **more: Any) -> Component:
    """Return a container that lays out its children side by side."""
    return html.Div(list(children), className=f"row {class_name}".strip(), **more)


def sentence(text: Any = "", **more: Any) -> Component:
    """Return the headline that says what a page's figures show, to go above them."""
    return html.P(text, className="headline-sentence", role="status", **more)


def answer_first(headline: Component, *after: Component) -> Component:
    """Return the box at the top of a page that holds its answer, with any smaller words under it."""
    return html.Div([headline, *after], className="lead")


def folded(title: str, *children: Component, is_open: bool = False) -> Component:
    """Return content that is one click away, under its title."""
    return html.Details([html.Summary(title), html.Div(list(children))], className="folded", open=is_open)


def table(headings: Iterable[Any], rows: Iterable[Sequence[Any]]) -> Component:
    """Return an HTML table in which the first cell of each row is that row's heading."""
    head = html.Tr([html.Th(heading, scope="col") for heading in headings])
    body = [html.Tr([html.Th(first, scope="row"), *map(html.Td, rest)]) for first, *rest in rows]
    return html.Table([html.Thead(head), html.Tbody(body)])


def options(labels: Mapping[str, str]) -> list[dict[str, Any]]:
    """Return the options of a menu, from a mapping of each value to its label."""
    return [{"value": value, "label": label} for value, label in labels.items()]
