"""The handout and the full report of a comparison. Each is one HTML file that needs no network, and prints on Letter
and on A4. The handout is the report's first page.
"""

import datetime
from typing import Any

from plotly.io.json import to_json_plotly
from plotly.offline import get_plotlyjs

from app.figures import comparison as figures
from app.figures.answer import main_figures, yearly_figure
from app.figures.fit import saved_growth_figure
from app.figures.palette import RULE_COLOURS, template
from app.figures.parts import Spec
from app.printed.templates import render_template
from app.reports import answer as first_page
from app.reports import findings as words
from app.reports.comparison_settings import settings_in_words
from app.reports.comparison_tables import KEY, display_tables
from app.reports.fit import SOURCES, lake_facts
from app.reports.questions import three_questions
from app.reports.rule_names import describe
from app.units import Units
from app.wording import without_flags
from engine.analyses.fitting import ASSUMPTIONS, NO_PROOF
from engine.analyses.limits import Answer, Ensemble, assess
from engine.scenarios import to_link

WIDTH = 680  # pixels, within the margins of either paper
# From `python -m benchmarks.coverage`, as in docs/fitting.md.
TRIALS = (
    "In 30 simulated surveys of lakes whose truth was known, the range held the true change in yield 27 times, and "
    "that in big fish 22 times. A range that is right would hold it about 24 times, and a real lake will do worse "
    "than those."
)


def _sized(spec: Spec, width: int, height: int) -> Spec:
    return spec | {
        "layout": spec["layout"] | {"template": template("light"), "width": width, "height": height}
    }


def _first_page(answer: Answer, ensemble: Ensemble, address: str) -> dict[str, Any]:
    scenario, comparison, lake = answer.scenario, answer.comparison, answer.scenario.real_lake
    rows, panels = first_page.rule_rows(answer), main_figures(answer)
    return {
        "title": scenario.origin.title,
        "species": lake.species_in_words if lake else "the fish of a paper",
        "date": datetime.date.today().isoformat(),
        "lake_sentence": words.lake_sentence(scenario),
        "headline": first_page.headline(answer),
        "note": first_page.note(answer) if answer.tried else "",
        "rule": answer.effect.rule.in_words(comparison.unit) if answer.tried else "",
        "today": words.today_sentence(scenario, answer.effects[0]),
        "todays_name": comparison.rules[0].name,
        "panels": [f"{title}. {hint[0].upper()}{hint[1:].removesuffix('.')}." for title, hint, _ in panels],
        "figures": {f"main-{place}": _sized(panel[2], WIDTH // 2, 290) for place, panel in enumerate(panels)},
        "headings": first_page.headings(comparison),
        "rows": rows,
        "todays_amounts": first_page.todays_amounts(answer),
        "key_to_ranges": first_page.key_to_bars(scenario).replace("Bars", "Ranges"),
        "warnings": first_page.warnings(answer),
        "fit_warnings": [Units(comparison.unit).converted(without_flags(each)) for each in lake.warnings]
        if lake
        else [],
        "questions": three_questions(answer, ensemble),
        "colours": RULE_COLOURS,
        "link": f"{address}?{to_link(scenario.replace(comparison=comparison))}#tried={answer.tried}",
    }


def _rendered(name: str, values: dict[str, Any]) -> str:
    figures = to_json_plotly(values["figures"])  # which escapes < and >
    return render_template(name, **values | {"figures": figures, "plotly": get_plotlyjs()})


def handout_html(answer: Answer, ensemble: Ensemble, address: str) -> str:
    """Return one page for a meeting. `address` is that of a Size limits page, where it can be opened again."""
    return _rendered("handout.html", _first_page(answer, ensemble, address))


def report_html(answer: Answer, ensemble: Ensemble, address: str) -> str:
    """Return the handout's page, followed by the findings, the fit, every measure and every assumption."""
    scenario, comparison, lake = answer.scenario, answer.comparison, answer.scenario.real_lake
    values, assessment = _first_page(answer, ensemble, address), assess(ensemble, comparison.replicates)
    values["figures"]["catch"] = _sized(figures.catch_figure(assessment), WIDTH, 220)
    if answer.tried:
        values["figures"]["years"] = _sized(yearly_figure(answer.effect, answer.tried), WIDTH, 220)
    if lake:
        values["figures"]["fit"] = _sized(saved_growth_figure(lake, comparison.unit), WIDTH // 2, 240)
    values |= {
        "lake": lake,
        "lake_facts": lake_facts(scenario, lake) if lake else [],
        "units": Units(comparison.unit),
        "tried": answer.effect.rule.name if answer.tried else "",
        "rules": [(rule.name, describe(rule, comparison.unit)) for rule in comparison.rules],
        "findings": words.findings(assessment, scenario),
        "uncertainty_sentence": words.uncertainty_sentence(assessment, scenario),
        "trials": TRIALS if ensemble.member_count else "",
        "caveats": words.caveats(scenario),
        "assumptions": list(ASSUMPTIONS.values()),
        "no_proof": NO_PROOF,
        "source_titles": SOURCES if scenario.fit else SOURCES | {"given": "What was stated"},
        "verdict": lake.verdict if scenario.fit and lake else "It was fitted to stated lengths at age.",
        "tables": display_tables(assessment, comparison),
        "key_to_cells": KEY,
        "settings": settings_in_words(scenario),
        "comparison": comparison,
    }
    return _rendered("report.html", values)
