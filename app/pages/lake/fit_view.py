"""Fitting on the page. The central lake comes first, and then the members, a few at a time.

The browser holds all of it between requests, so nothing from a survey is cached.
"""

from dataclasses import asdict, dataclass, field
from typing import Any

from dash import Dash, Input, Output, State, dcc, html, no_update, set_props
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from app.figures import fit as figures
from app.pages import shell
from app.pages.forms import Settings
from app.pages.lake import choices, fit_form
from app.pages.lake.fit_form import FORM
from app.pages.lake.reading import USUAL as SURVEY_FIELDS
from app.pages.lake.reading import read
from app.pages.panels import BLANK, Panel, drawn
from app.pages.parts import attributes, button, row, sentence
from app.pages.streaming import Stream, fingerprint
from app.reports import fit as words
from app.server.capacity import Capacity
from app.units import Units
from app.wording import without_flags
from engine import Scenario, ScenarioError
from engine.analyses.fitting import (
    NO_PROOF,
    USUAL_MEMBERS,
    CentralLake,
    Evidence,
    Facts,
    Fit,
    central_fit,
    is_in_us_units,
    read_members,
    read_seed,
    with_members,
)
from engine.core import printable
from engine.runs import cores
from engine.scenarios import FittedLake, from_link, with_rules_of

STREAM = Stream("fit")
PANELS = {name: Panel(f"{name}-of-fit", title) for name, (title, _) in figures.FIGURES.items()}
INVITATION = "Say what you know of the lake, and press Fit. It takes about ten seconds."
NO_SURVEY = "Upload a survey first (a saved lake does not hold its fish), or start from typed lengths at age."
NO_AGES = (
    "No fish in the survey was aged. To fit to its lengths alone, which is the weakest way, "
    "set Start from to “Survey, no ages”."
)
ONWARD = {"limits": "Compare fishing rules", "explore": "Open in Explore", "regimes": "Open in Regimes"}
OUTPUTS: dict[str, Any] = {
    "stream": STREAM.outputs,
    "state": Output("fit", "data-state"),
    "sentence": Output("fit-sentence", "children"),
    "members": Output("fit-members-text", "children"),
    "bar": Output("fit-bar", "value"),
    "toggle": Output("fit-toggle", "children"),
    "onward": Output("fit-onward", "children"),
    "facts": Output("fit-facts", "children"),
    "warnings": Output("fit-warnings", "children"),
    "sources": Output("fit-sources", "children"),
    **{f"{name} figure": panel.output for name, panel in PANELS.items()},
    **{f"{name} caption": panel.caption for name, panel in PANELS.items()},
    **{f"{name} hidden": Output(f"{panel.name}-place", "hidden") for name, panel in PANELS.items()},
}


@dataclass
class Progress:
    question: str = ""
    centre: CentralLake | None = None
    tried: list[Any] = field(default_factory=list)
    is_running: bool = True
    clicks: int = 0


def layout(kept: dict[str, Any], as_fitted: Settings, scenario: Scenario) -> Component:
    """A fit that was made in this tab is shown again whole. Of one from a file or a link, only its account is left."""
    saved = None if kept else scenario.fit
    first = {"growth": figures.saved_growth_figure(saved, saved.unit)} if saved else {}
    top = row(
        html.Button("Fit", id="fit-start-button", className="button primary", n_clicks=0),
        sentence(_headline(saved.verdict, saved.name) if saved else INVITATION, id="fit-sentence"),
    )
    members = row(
        html.Span(id="fit-members-text"),
        html.Progress(id="fit-bar", max=1, **attributes(aria_label="Members")),
        html.Button("Stop", id="fit-toggle", className="button", n_clicks=0),
        id="fit-members-row",
    )
    panels = [
        html.Div(
            panel.layout(figure=first.get(name, BLANK)), id=f"{panel.name}-place", hidden=name not in first
        )
        for name, panel in PANELS.items()
    ]
    results = [
        row(*(_onward(scenario) if saved else []), id="fit-onward"),
        members,
        html.Ul(
            [html.Li(without_flags(each)) for each in saved.warnings] if saved else [],
            id="fit-warnings",
            className="warnings",
            **attributes(aria_label="Warnings of the fit"),
        ),
        html.Div(panels, className="fit-figures"),
        html.P(NO_PROOF, className="aside"),
        html.Details(
            [
                html.Summary("Rates of death, and where each number came from"),
                html.P(" ".join(words.lake_facts(scenario, saved)) if saved else "", id="fit-facts"),
                html.Div(_sources(saved.sources, saved.unit) if saved else [], id="fit-sources"),
            ],
            id="fit-about",
        ),
    ]
    return html.Div(
        [
            dcc.Store(id="fit-key", data={"key": fit_form.key_of(scenario), "asFitted": as_fitted}),
            dcc.Store(id="fit-job", data=kept.get("job")),
            *STREAM.components(kept.get("progress")),
            top,
            html.P(
                "The settings have changed since this fit. Press Fit again.", id="fit-outdated", hidden=True
            ),
            html.Div(results, className="fit-results"),
        ],
        id="fit",
        className="view",
        **attributes(data_state="saved" if saved else "empty"),
    )


def _headline(verdict: str, name: str) -> list[Component]:
    """Return a verdict with its judgement in large letters, and its numbers below."""
    judgement, colon, numbers = verdict.removeprefix(name).partition(": ")
    if not colon or not verdict.startswith(name):
        return [html.B(verdict)]
    return [html.B(f"{name}{judgement}. "), html.Span(numbers[:1].upper() + numbers[1:])]


def go_back_button(name: str, link: str) -> Component:
    """Return the button that opens an earlier lake of this tab again."""
    return button(
        f"Go back to {name}", "go", "link", data_page="lake", data_link=link, data_fragment="view=fit"
    )


def _onward(scenario: Scenario) -> list[Component]:
    places = [
        shell.go_button(label, page, scenario, class_name="button primary" if page == "limits" else "button")
        for page, label in ONWARD.items()
    ]
    return [*places, shell.save_button("Save the lake", scenario)]


def _sources(sources: Any, unit: str) -> list[Component]:
    return [
        html.Section(
            [
                html.H2(title),
                html.Ul([html.Li(Units(unit).converted(each)) for each in sources[name] or ["Nothing"]]),
            ],
            className="panel",
        )
        for name, title in words.SOURCES.items()
    ]


def install(dash: Dash, capacity: Capacity) -> None:
    fit_form.install(dash)

    @dash.callback(
        Output("fit-job", "data"),
        [
            Input("fit-start-button", "n_clicks"),
            State("upload", "data"),
            choices.FORM.states(*SURVEY_FIELDS),
            FORM.states(*fit_form.USUAL),
            shell.LAKE_NOW,
        ],
        prevent_initial_call=True,
    )
    def begin(
        clicks: int, upload: dict[str, Any] | None, of_survey: Settings, settings: Settings, link: str
    ) -> dict[str, Any]:
        job = {"clicks": clicks, "settings": settings, "asked": _asked(upload, of_survey, settings)}
        fields, survey = fit_form.given(settings), None
        try:
            if fields.get("start") in ("ages", "lengths"):
                reading = read(upload, of_survey, capacity) if upload else None
                if reading is None or (survey := reading.statistics) is None:
                    raise ScenarioError(
                        f"The survey cannot be read yet; see its tab. {reading.problem}"
                        if reading
                        else NO_SURVEY
                    )
                if fields["start"] == "ages" and not survey.length_at_age:
                    raise ScenarioError(NO_AGES)
            evidence, lake = fit_form.evidence_in(fields, survey), from_link(link).fit
            if upload and lake and fields.get("name") == lake.name and _is_of_other_fish(evidence, lake):
                name = printable(str(upload["name"])[:100])
                shell.notice(
                    f"This fit is to {name}, whose fish are not those that {lake.name} was fitted to before."
                )
            return job | {"evidence": asdict(evidence)}
        except ScenarioError as error:
            return job | {"problem": str(error)}

    @dash.callback(
        Output("fit-outdated", "hidden"),
        [
            Input("fit-job", "data"),
            Input("survey-upload", "data"),
            choices.FORM.inputs(*SURVEY_FIELDS),
            FORM.inputs(*fit_form.USUAL),
            State("fit-key", "data"),
        ],
    )
    def mark_outdated(
        job: dict[str, Any] | None,
        upload: object,
        of_survey: Settings,
        settings: Settings,
        lake: dict[str, Any],
    ) -> bool:
        if not job:
            return bool(
                lake["key"] == fit_form.UNFITTED
                or fit_form.given(lake["asFitted"]) == fit_form.given(settings)
            )
        return bool(job["asked"] == _asked(upload, of_survey, settings))

    @dash.callback(
        OUTPUTS,
        [
            Input("fit-job", "data"),
            Input("fit-toggle", "n_clicks"),
            STREAM.tick,
            STREAM.progress,
            shell.LAKE_NOW,
        ],
    )
    def advance(
        job: dict[str, Any] | None, clicks: int, tick: int, kept: dict[str, Any], link: str
    ) -> dict[str, Any]:
        if not job:
            raise PreventUpdate
        progress, question = Progress(**kept), fingerprint(job)
        try:
            if "problem" in job:
                raise ScenarioError(job["problem"])
            if progress.question != question:  # no work yet, so that the page answers the button at once
                progress, said = (
                    Progress(question, clicks=clicks),
                    {"state": "starting", "sentence": "Fitting the central lake…"},
                )
            else:
                said = _next(job, progress, clicks, capacity, from_link(link))
        except ScenarioError as error:
            progress, said = (
                Progress(is_running=False),
                {"state": "refused", "sentence": without_flags(str(error))},
            )
        if "lake" in said:
            done = {"lake": said.pop("lake"), "job": job, "progress": asdict(progress) | {"clicks": 0}}
            set_props("kept-fit", {"data": done})
            present = from_link(link)
            # What was typed over the last lake's form belongs to this one.
            own = {"key": done["lake"], "asFitted": job["settings"], "replaces": fit_form.key_of(present)}
            set_props("fit-key", {"data": own})
            if present.fit and present.fit.name != fit_form.given(job["settings"]).get("name", Facts.name):
                set_props("last-lake", {"children": go_back_button(present.fit.name, link)})
        stream = Stream.answer(asdict(progress), tick, again=progress.is_running)
        return dict.fromkeys(OUTPUTS, no_update) | said | {"stream": stream}


def _is_of_other_fish(evidence: Evidence, lake: FittedLake) -> bool:
    before = dict(zip(lake.lengths["age"], lake.lengths["observed_mm"], strict=True))
    lengths = zip(evidence.ages, evidence.lengths_mm, strict=True)
    return evidence.basis == lake.basis == "ages" and any(
        abs(before.get(age, 0) - mm) > 0.1 for age, mm in lengths
    )


def _asked(upload: object, of_survey: Settings, settings: Settings) -> str:
    fields = fit_form.given(settings)
    return fingerprint(fields, *((upload, of_survey) if fields.get("start") in ("ages", "lengths") else ()))


def _next(
    job: dict[str, Any], progress: Progress, clicks: int, capacity: Capacity, present: Scenario
) -> dict[str, Any]:
    """One step of the work, which `progress` is brought up to, and what the page then shows."""
    evidence, fields = Evidence(**job["evidence"]), fit_form.given(job["settings"])
    facts = fit_form.facts_in(fields, evidence.unit)
    members, seed = read_members(fields.get("members", USUAL_MEMBERS)), read_seed(fields.get("seed", 0))
    was_running, is_first = progress.is_running, progress.centre is None
    if clicks != progress.clicks:
        progress.clicks, progress.is_running = clicks, not was_running
    with capacity.long(resumable=False):
        if progress.centre is None:
            fit = capacity.submit(central_fit, evidence, facts).result()
        else:
            fit = Fit(evidence, facts, progress.centre, progress.tried)
            fit = with_members(fit, cores() if progress.is_running else 0, members, seed, capacity)
    progress.centre, progress.tried = fit.centre, list(fit.tried)
    progress.is_running &= fit.members < members
    said = _shown(fit, members, is_running=progress.is_running, is_whole=is_first or not was_running)
    if progress.is_running:
        return said | {"onward": []}
    scenario = with_rules_of(present, fit.scenario)
    if was_running:
        shell.open_lake(scenario)
    return said | {"onward": _onward(scenario), "lake": fit_form.key_of(scenario)}


def _shown(fit: Fit, members: int, *, is_running: bool, is_whole: bool) -> dict[str, Any]:
    """Unless `is_whole`, only what the members change."""
    said: dict[str, Any] = {
        "state": "running" if is_running else "done" if fit.members >= members else "stopped",
        "sentence": _headline(fit.verdict, fit.facts.name),
        "members": f"Fitting member {fit.members + 1} of {members}…"
        if is_running
        else words.members_sentence(fit),
        "bar": str(fit.members / max(members, 1)),
        "toggle": "Stop" if is_running else "Go on",
        "facts": "" if is_running else " ".join(words.lake_facts(fit.scenario, fit.lake)),
        "warnings": [html.Li(without_flags(each)) for each in fit.warnings],
        "growth figure": drawn(figures.growth_figure(fit), more_to_come=is_running),
    }
    if is_whole:
        drawable, captions = figures.drawable(fit), words.captions(fit)
        said["sources"] = _sources(fit.sources, "in" if is_in_us_units(fit.facts) else fit.evidence.unit)
        for name, (_, draw) in figures.FIGURES.items():
            said.setdefault(f"{name} figure", drawn(draw(fit) if name in drawable else BLANK))
            said |= {f"{name} caption": captions[name], f"{name} hidden": name not in drawable}
    return said
