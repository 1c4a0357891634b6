"""A figure on a page: a `dcc.Graph` under a heading, which follows the theme and can be downloaded."""

from dataclasses import dataclass
from typing import Any

from dash import MATCH, ClientsideFunction, Dash, Input, Output, State, dcc, html
from dash.development.base_component import Component

from app.figures.palette import THEMES, template
from app.figures.parts import Spec
from app.pages.encoding import encode_arrays
from app.pages.parts import attributes, button

CONFIG: Any = {"displayModeBar": False, "showSendToCloud": False, "doubleClick": False, "showTips": False}
TIME_TO_ASK_MS = 200
# Plotly first measures a legend in the width of the figure before, and misplaces one that then needs fewer rows.
NO_MARGIN = dict.fromkeys("lrtb", 0)
BLANK: Spec = {
    "data": [],
    "layout": {"xaxis": {"visible": False}, "yaxis": {"visible": False}, "margin": NO_MARGIN},
}


@dataclass(frozen=True)
class Panel:
    """A panel is a titled place on a page for one figure.

    A callback draws in it by giving `drawn(figure)` to its `output`.
    """

    name: str
    title: str

    @property
    def store(self) -> dict[str, str]:
        """Return the id of the `dcc.Store` that holds the panel's figure before the theme is applied."""
        return {"panel": self.name, "part": "figure"}

    @property
    def output(self) -> Output:
        """Return the callback output that takes the panel's figure."""
        return Output(self.store, "data")

    @property
    def caption(self) -> Output:
        """Return the callback output that takes the text under the figure."""
        return Output({"panel": self.name, "part": "caption"}, "children")

    @property
    def clicks(self) -> Input:
        """Return the callback input that reports clicks on the figure."""
        return Input({"panel": self.name, "part": "graph"}, "clickData")

    def layout(self, *beside: Component, figure: Spec = BLANK, caption: str = "") -> Component:
        """Return the panel's heading, graph, caption and download buttons, with `beside` by the title."""
        clear = {
            "layout": BLANK["layout"] | dict.fromkeys(("paper_bgcolor", "plot_bgcolor"), "rgba(0,0,0,0)")
        }
        graph = dcc.Graph(
            id={"panel": self.name, "part": "graph"}, figure=clear, config=CONFIG, responsive=True
        )
        plot = html.Div(
            graph, id=self.name, className="plot", role="img", **attributes(aria_label=self.title)
        )
        return html.Section(
            [
                dcc.Store(id=self.store, data=drawn(figure)),
                html.Div([html.H2(self.title), *beside], className="heading"),
                html.Div(plot, className="plot-frame"),
                html.Div(
                    [
                        html.P(caption, id={"panel": self.name, "part": "caption"}),
                        save_buttons(self.name, self.title),
                    ],
                    className="caption",
                ),
            ],
            className=f"panel {self.name}",
        )


def full_screen_button(title: str, class_name: str = "button") -> Component:
    """Return the button that makes its panel fill the screen, and puts it back."""
    named = attributes(data_full="", aria_pressed="false", aria_label=f"{title}: fill the screen")
    return html.Button("⤢", className=class_name, title="Fill the screen", **named)


def save_buttons(name: str, title: str) -> Component:
    """Return the buttons that save a figure as an image, and that which enlarges it."""
    saves = [
        button(
            kind.upper(),
            "image",
            "link",
            data_name=name,
            data_kind=kind,
            aria_label=f"{title} as {kind.upper()}",
        )
        for kind in ("svg", "png")
    ]
    return html.Div(["↓", *saves, full_screen_button(title, "link")], className="saves")


def drawn(figure: Spec, *, more_to_come: bool = False) -> Spec:
    """Return a figure in the form that a panel's `output` takes.

    Drawing holds the browser up, so with `more_to_come` it first gets time to ask for the next batch.
    """
    layout = figure["layout"] | {"dragmode": False}  # on a page, a drag scrolls
    return encode_arrays(figure | {"layout": layout, "waitMs": TIME_TO_ASK_MS if more_to_come else 0})


def stores() -> list[Component]:
    """Return the stores that all panels share: the theme, the scale, and each theme's Plotly template."""
    return [
        dcc.Store(id="theme"),
        dcc.Store(id="scale"),
        dcc.Store(id="templates", data={theme: template(theme) for theme in THEMES}),
    ]


def install(dash: Dash) -> None:
    """Register the browser's callback that draws each panel's figure in the present theme and scale."""
    dash.clientside_callback(
        ClientsideFunction("perchlab", "themed"),
        Output({"panel": MATCH, "part": "graph"}, "figure"),
        Input({"panel": MATCH, "part": "figure"}, "data"),
        Input("theme", "data"),
        Input("scale", "data"),
        State("templates", "data"),
    )
