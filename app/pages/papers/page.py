"""The Papers page: what each found, and any of its figures redrawn."""

from collections.abc import Sequence
from typing import Any

from dash import Dash, Input, Output, dcc, html, no_update, remount
from dash.development.base_component import Component

from app.pages import shell
from app.pages.page import Address, Page, View
from app.pages.panels import Panel, drawn
from app.pages.papers.catalogue import AT_A_GLANCE, FIGURES, MOST_PANELS, PAPERS, Figure, Paper
from app.pages.papers.drawings import Drawing
from app.pages.parts import answer_first, attributes, folded, row, sentence
from app.pages.requests import whole_number
from app.pages.streaming import Stream
from engine.core import quoted, unknown_name

STREAM = Stream("paper")
INTRODUCTION = "The models come from five papers, and each of their figures can be worked out afresh here."
THEORY = "Their lakes are theory. For a real one, see Your lake."
OVERVIEW = "all"  # in place of a figure's name


def _panel(place: int, title: str = "") -> Panel:
    return Panel(f"paper-{place}", title)


class PapersPage(Page):
    """The Papers page lists what each paper found, and redraws the figure that the user chooses."""

    name, title = "papers", "Papers"

    def view(self, address: Address) -> View:
        chosen = address.settings.get("figure", "")
        if chosen and chosen not in FIGURES:
            shell.notice(f"There is no figure called {quoted(chosen)}.")
        main = _redrawn(chosen) if chosen in FIGURES else _all_papers()
        return View(main=[remount(main)], lake_controls=False, ignores_lake=True)

    def install(self, dash: Dash) -> None:
        outputs = {"state": Output("paper-view", "data-state"), "status": Output("paper-status", "children")}
        outputs |= {str(place): _panel(place).output for place in range(MOST_PANELS)}

        @dash.callback(
            {"stream": STREAM.outputs, **outputs},
            [Input("paper-figure", "data"), STREAM.tick, STREAM.progress],
        )
        def advance(name: str, tick: int, progress: dict[str, int]) -> dict[str, Any]:
            drawings = _drawings(name)
            place = whole_number(progress.get("place", 0), "The panel", 0, len(drawings) - 1)
            so_far = drawings[place].next_batch(
                self.services, whole_number(progress.get("done", 0), "The work", 0, 10**4)
            )
            is_finished = so_far.done >= so_far.total
            again = not is_finished or place + 1 < len(drawings)
            if not is_finished:
                next_progress = {"place": place, "done": so_far.done}
            elif again:
                next_progress = {"place": place + 1}
            else:
                next_progress = {
                    "place": place,
                    "done": so_far.done - 1,
                }  # a further call repeats the last step
            status = f"Working: panel {place + 1} of {len(drawings)}, step {so_far.done} of {so_far.total}."
            return dict.fromkeys(outputs, no_update) | {
                "stream": Stream.answer(next_progress, tick, again=again),
                "state": "running" if again else "done",
                "status": status if again else "",
                str(place): drawn(so_far.figure, more_to_come=again and so_far.total > 1),
            }


def _button(paper: Paper, figure: Figure, label: Any, class_name: str, **named: str) -> Component:
    return shell.go_button(
        label, "papers", None, {"figure": f"{paper.year}-{figure.number}"}, class_name, **named
    )


def _drawings(name: str) -> Sequence[Drawing]:
    if name == OVERVIEW:
        return [FIGURES[each][1].drawings[place] for each, place in AT_A_GLANCE.items()]
    if name not in FIGURES:
        raise unknown_name("figure", name, FIGURES)
    return FIGURES[name][1].drawings


def _source(paper: Paper, figure: Figure) -> Any:
    """Return the attributes from which a saved image takes its title and its sentence."""
    return attributes(
        data_subject=f"after {paper.authors} {paper.year}, fig. {figure.number}",
        data_says=f"{figure.title}. Redrawn from the model. {figure.differs}",
    )


def _streamed(name: str, lead: list[Component], content: list[Component], **named: Any) -> Component:
    """Return a view whose panels are drawn one after another."""
    unused = [dcc.Store(id=_panel(place).store) for place in range(len(_drawings(name)), MOST_PANELS)]
    status = html.Span("Working…", id="paper-status", role="status")
    parts = [
        answer_first(row(lead[0], status), *lead[1:]),
        *content,
        *unused,
        *STREAM.components(),
        dcc.Store(id="paper-figure", data=name),
    ]
    return html.Div(parts, id="paper-view", className="view", **attributes(data_state="running"), **named)


def _all_papers() -> Component:
    cards = {}
    for place, (name, drawing) in enumerate(zip(AT_A_GLANCE, _drawings(OVERVIEW), strict=True)):
        paper, figure = FIGURES[name]
        entries = [
            _button(paper, each, [html.B(f"Fig. {each.number}"), f" {each.title}"], "entry")
            for each in paper.figures
        ]
        words = [
            html.H2(f"{paper.authors} {paper.year}"),
            html.P(paper.finding),
            folded(
                f"Its {len(entries)} figures",
                html.Div(entries, className="entries"),
                html.P(f"{paper.left_out} {paper.reference}".strip(), className="aside"),
            ),
        ]
        picture = _panel(place, f"Fig. {figure.number}. {drawing.title}").layout()
        cards[paper.year] = html.Div([html.Div(words), picture], className="paper", **_source(paper, figure))
    listed = html.Div([cards[paper.year] for paper in PAPERS], id="papers")
    return _streamed(OVERVIEW, [sentence(INTRODUCTION), html.P(THEORY)], [listed])


def _redrawn(name: str) -> Component:
    paper, figure = FIGURES[name]
    panels = [
        _panel(place, each.title).layout(
            shell.go_button(
                "Open and change",
                each.page,
                each.scenario,
                each.fragment,
                aria_label=f"Open and change: {each.title}",
            )
        )
        for place, each in enumerate(figure.drawings)
    ]
    tabs = [
        _button(
            paper,
            each,
            each.number,
            "button",
            title=each.title,
            aria_label=f"Fig. {each.number}",
            aria_pressed=str(each is figure).lower(),
        )
        for each in paper.figures
    ]
    lead: list[Component] = [sentence(figure.title), html.P([html.B("Where ours differs. "), figure.differs])]
    content = [
        row(
            shell.go_button("‹ Papers", "papers"),
            f"{paper.authors} {paper.year}, fig.",
            *tabs,
            class_name="figures",
        ),
        html.Div(panels, className=f"redrawn of-{len(panels)}"),
        html.P(paper.reference, className="aside"),
    ]
    return _streamed(name, lead, content, **_source(paper, figure))
