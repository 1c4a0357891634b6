"""The frame's layout: header, sidebar and dialogs."""

from collections.abc import Iterable

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from app.pages import panels, shell, uploads
from app.pages.explore.layout import download_menu, results
from app.pages.frame import equations, schedule
from app.pages.frame.glossary import GLOSSARY
from app.pages.frame.pickers import lake_picker, start_pickers
from app.pages.page import Page
from app.pages.parts import attributes, button, dialog, menu
from engine import Scenario, to_link


def frame(pages: Iterable[Page], lake: Scenario | None = None) -> Component:
    """Return the layout that surrounds every page: the header, the sidebar, the stores and the dialogs.

    Explore is always in it, since its script holds on to its elements.
    """
    sidebar = html.Aside(
        [
            html.Div(id="page-sidebar"),
            html.Div(
                [*lake_picker(lake), html.Div(id="page-settings"), html.Div(id="controls"), start_pickers()],
                id="lake-controls",
            ),
        ],
        **attributes(aria_label="Parameters"),
    )
    mains = [results(), html.Main(id="main", className="filled")]
    return dmc.MantineProvider(
        [
            dcc.Store(id="arrival"),
            dcc.Store(id="shown", data={}),
            *(
                dcc.Store(id=name, storage_type="session")
                for name in ("kept", "kept-fit", "kept-forms", "hand-ins")
            ),
            dcc.Store(id="work", storage_type="local"),
            dcc.Store(id="step-work"),
            uploads.store(),
            *shell.stores(),
            *panels.stores(),
            html.Div([_header(pages, lake), sidebar, *mains, _notice()], id="frame", className="page"),
            _glossary(),
            equations.dialog(),
            *schedule.dialog(),
        ],
        defaultColorScheme="auto",
        theme={
            "primaryColor": "cyan",
            "primaryShade": 9,
            "fontFamily": "inherit",
            "respectReducedMotion": True,
            # A closed menu would otherwise keep all its options on the page, and draw them at each update.
            "components": {"Combobox": {"defaultProps": {"keepMounted": False}}},
        },
    )


def _header(pages: Iterable[Page], lake: Scenario | None) -> Component:
    tabs = [
        html.A(
            page.title,
            href=page.name,
            **attributes(
                data_action="go", data_page=page.name, data_cold=to_link(lake) if lake else page.cold_link
            ),
        )
        for page in pages
    ]
    more = [
        button("Reset all", "reset-all", "item", title="Back to the preset"),
        schedule.open_button(),
        shell.go_button(
            "Closer look",
            "closer",
            class_name="item",
            title="By class of length, per litre, and one cohort's life",
        ),
        html.Button("Terms", id="glossary-open", className="item", title="What the technical words mean"),
        html.Button(
            "Equations", id="equations-open", className="item", title="The equations of this lake's model"
        ),
        button("Projector view", "projector", "item", aria_pressed="false", title="Large text and lines"),
    ]
    tools = [
        button(
            "Pin",
            "pin",
            aria_label="Pin to compare",
            title="Keep this run in the figures, behind the next one",
        ),
        button("Open", "open", title="Open a scenario file"),
        button("Save", "download", data_name="scenario.toml", title="Save this scenario as a TOML file"),
        download_menu(),
        menu("more", "More", more),
        dmc.ColorSchemeToggle(
            lightIcon="☀",
            darkIcon="☾",
            variant="default",
            **attributes(aria_label="Light or dark"),
        ),
    ]
    # Not a <header>: each dialog has one, and a page may have only one banner.
    return html.Section(
        [
            html.H1([html.Img(src="assets/perch.svg", alt=""), "perchlab"]),
            html.Nav(tabs, className="pages", **attributes(aria_label="Pages")),
            html.Nav(tools, **attributes(aria_label="Scenario")),
        ],
        className="top",
        **attributes(aria_label="Pages and tools"),
    )


def _glossary() -> Component:
    entries = [part for term, meaning in GLOSSARY.items() for part in (html.Dt(term), html.Dd(meaning))]
    return dialog("glossary", "Terms", html.Dl(entries, className="glossary"), size="xl")


def _notice() -> Component:
    dismiss = button("×", "dismiss", "close", aria_label="Dismiss")
    return html.Div([html.Span(id="error-text", role="alert"), dismiss], id="error")
