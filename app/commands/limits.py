"""Comparing fishing rules, and choosing the best."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Literal, TypeAlias

from cyclopts import Parameter

from app.caching.cache import Cache
from app.commands.common import (
    AsJson,
    NoCache,
    Settings,
    Source,
    chosen_scenario,
    print_json,
    print_table,
)
from app.commands.outputs import (
    PAGE,
    TABLE,
    CsvFile,
    PlotFile,
    check_files,
    html_only,
    write_csv,
    write_page,
    write_plot,
)
from app.figures.answer import yearly_figure
from app.figures.parts import escape_markup
from app.reports import answer as first_page
from app.reports import findings as words
from app.reports.comparison_tables import Cell, csv_rows, display_tables
from app.reports.rule_names import describe
from app.typed import parse_rule
from engine import Scenario, choose_rule
from engine.analyses.limits import Answer, Ensemble, Progress, assess, full_answer
from engine.core import HA_PER_ACRE, read_length, read_number, unit_typed
from engine.runs import Store
from engine.scenarios import (
    SIZE_CLASSES,
    comparison_from_table,
    comparison_of,
    comparison_to_table,
    file_named_by,
    usual_comparison,
)

USUAL_ADDRESS = "http://127.0.0.1:8050/limits"
LENGTHS = (*SIZE_CLASSES, "gear_length", "gear_spread", "keep_length", "big_fish_mm")
Options: TypeAlias = Annotated[
    list[str] | None,
    Parameter(
        help="NAME=VALUE, for a setting of the comparison, such as catch_per_trip=8, or unit=in for US units."
    ),
]
Seed: TypeAlias = Annotated[
    str | None, Parameter(help="Any whole number, for another run of good and bad years.")
]
Report: TypeAlias = Annotated[
    Path | None, Parameter(help="Also write a full report to this HTML file.", validator=html_only)
]
Handout: TypeAlias = Annotated[
    Path | None, Parameter(help="Also write one page for a meeting to this HTML file.", validator=html_only)
]


def limits(
    scenario: Source,
    /,
    *,
    rule: Annotated[
        list[str] | None,
        Parameter(
            help="KIND[:LENGTH[:LENGTH]][+bag:N][+one-over:LENGTH][+net:SHARE:LENGTH[:YEARS]][@PRESSURE][=NAME], "
            "such as none@0.4, minimum:9in+bag:10=Both, net:0.5:15cm:3 or "
            "protected-slot:15cm:25cm@u0.3. A bare length is mm. The pressure is the share that fishing alone would "
            "kill in a year, u and the exploitation, or x and a multiple of the lake's own effort; "
            "in a real lake it may be "
            "left out, for x1. Give today's rule first, and then up to four more. Without it, "
            "the scenario's rules are used."
        ),
    ] = None,
    option: Options = None,
    settings: Settings = None,
    seed: Seed = None,
    no_cache: NoCache = False,
    csv_file: CsvFile = None,
    plot_file: PlotFile = None,
    report: Report = None,
    handout: Handout = None,
    as_json: AsJson = False,
) -> None:
    """Compare fishing rules in the same lake."""
    chosen = _with_comparison(chosen_scenario(scenario, settings), option, rule, seed)
    check_files(
        (csv_file, TABLE), (plot_file, PAGE), (report, PAGE), (handout, PAGE), source=file_named_by(scenario)
    )
    comparison, ensemble = comparison_of(chosen), Ensemble(chosen, None if no_cache else Cache())
    assessment = assess(ensemble, comparison.replicates)
    sentences = [finding.text for finding in words.findings(assessment, chosen)]
    answers = [
        Answer(
            scenario=chosen,
            effects=[*assessment.outcomes],
            tried=place,
            is_final=[True] * len(comparison.rules),
        )
        for place in range(1, len(comparison.rules))
    ]
    write_csv(csv_file, csv_rows(assessment, chosen), has_users_text=True)
    yearly = {
        f"Year by year: {escape_markup(each.effect.rule.name)}": yearly_figure(each.effect, each.tried)
        for each in answers
    }
    write_plot(plot_file, assessment, "trade-off", "yield_kg_per_ha", "big_fish_per_ha", "catch", more=yearly)
    if report or handout:
        _write_pages(full_answer(chosen, ensemble, min(1, len(answers))), ensemble, report, handout)
    if as_json:
        warnings = [
            f"“{each.rule.name}”: {text}"
            for each in assessment.outcomes
            for text in words.warnings(each, chosen)
        ]
        said = {"lake": words.lake_sentence(chosen), "findings": sentences, "warnings": warnings}
        print_json({"comparison": comparison_to_table(comparison), **said, **asdict(assessment)})
        return
    described = (f"{each.name}: {describe(each, comparison.unit)}" for each in comparison.rules)
    print(
        *(" ".join([first_page.headline(each), *first_page.netting_sentences(each)]) for each in answers),
        words.lake_sentence(chosen),
        "",
        *described,
        "",
        *sentences,
        words.uncertainty_sentence(assessment, chosen),
        sep="\n",
    )
    for table in display_tables(assessment, comparison).values():
        print()
        rows = [[row.label, *map(_text, row.cells)] for row in table.rows]
        print_table([table.title, *(each.name for each in comparison.rules)], rows)


def choose(
    scenario: Source,
    /,
    *,
    big_fish: Annotated[
        str | None,
        Parameter(
            help="The length from which a fish is big, such as 25cm or 10in. A bare length is mm. "
            "Rules are tried in whole inches if this is in inches."
        ),
    ] = None,
    lose_at_most: Annotated[
        str | None,
        Parameter(help="The percentage that may be lost. It is 20 unless the scenario has a goal."),
    ] = None,
    of: Annotated[
        Literal["yield", "kept"] | None,
        Parameter(help="What may be lost: yield, or the number of fish kept."),
    ] = None,
    today: Annotated[
        str | None,
        Parameter(help="Today's rule, spelt as for `perchlab limits --rule`, if it is not the scenario's."),
    ] = None,
    option: Options = None,
    settings: Settings = None,
    seed: Seed = None,
    no_cache: NoCache = False,
    csv_file: CsvFile = None,
    report: Report = None,
    handout: Handout = None,
    as_json: AsJson = False,
) -> None:
    """Find the rule that gives the most big fish, for a loss that you will accept."""
    chosen = chosen_scenario(scenario, settings)
    if (unit := unit_typed(big_fish)) and (unit == "in") != (comparison_of(chosen).unit == "in"):
        option = [f"unit={unit}", *(option or [])]
    chosen = _with_comparison(
        chosen, option, [today if "=" in today else f"{today}=Today"] if today else None, seed
    )
    check_files((csv_file, TABLE), (report, PAGE), (handout, PAGE), source=file_named_by(scenario))
    store: Store = {} if no_cache else Cache()
    most = (
        None
        if lose_at_most is None
        else read_number(lose_at_most.removesuffix("%"), "The loss", (0, 100), "%")
    )
    choice = choose_rule(chosen, big_fish, most, of, store=store)
    ensemble = Ensemble(choice.scenario, store)
    progress = Progress(choice.tried, choice.best.rule if choice.best else None, choice.sentence)
    answer = full_answer(choice.scenario, ensemble, 1 if choice.best else 0, progress)
    write_csv(csv_file, choice.rows(), has_users_text=True)
    _write_pages(answer, ensemble, report, handout)
    sentences = [first_page.headline(answer), *([first_page.note(answer)] if choice.best else [])]
    if as_json:
        said = {
            "lake": words.lake_sentence(chosen),
            "sentence": " ".join(sentences),
            "warnings": first_page.warnings(answer),
        }
        found = {"best": choice.best and asdict(choice.best), "tried": list(map(asdict, choice.tried))}
        print_json({"comparison": comparison_to_table(answer.comparison), **said, **found})
        return
    goal = f"The goal is {first_page.goal_in_words(answer.comparison)}; {len(choice.tried)} rules were tried."
    print(
        *sentences,
        *first_page.warnings(answer),
        "",
        goal,
        f"Today: {words.today_sentence(chosen, answer.effects[0])}",
        words.lake_sentence(chosen),
        "",
        sep="\n",
    )
    rows = [
        [
            row.name,
            *(f"{each.text} ({each.range_text})" if each.range_text else each.text for each in row.changes),
        ]
        for row in first_page.rule_rows(answer)
    ]
    todays = [answer.comparison.rules[0].name, *first_page.todays_amounts(answer)]
    print_table(["In the long run", *first_page.headings(answer.comparison)], [*rows, todays])


def _with_comparison(
    scenario: Scenario, option: list[str] | None, rules: list[str] | None, seed: str | None
) -> Scenario:
    """Return a scenario whose comparison has the options and the rules that a command was given."""
    table: dict[str, object] = {**_options(option or [])}
    first = scenario.comparison or usual_comparison(scenario, str(table.get("unit", "")) or None)
    if rules:
        table["rules"] = [parse_rule(each, needs_pressure=not scenario.real_lake) for each in rules]
    comparison = comparison_from_table(comparison_to_table(first) | table)
    return scenario.replace(comparison=comparison, seed=scenario.seed if seed is None else seed)


def _write_pages(answer: Answer, ensemble: Ensemble, report: Path | None, handout: Path | None) -> None:
    if not report and not handout:
        return
    from app.printed.report import handout_html, report_html  # Plotly is slow to import

    for path, write in ((report, report_html), (handout, handout_html)):
        if path:
            write_page(path, write(answer, ensemble, USUAL_ADDRESS))


def _options(texts: list[str]) -> dict[str, str | float]:
    """Read the --option values. A length or an area may have a unit of its own."""
    options: dict[str, str | float] = {}
    for name, value in (each.partition("=")[::2] for each in texts):
        if name in LENGTHS and value[-1:].isalpha():
            options[name] = read_length(value, f"The option {name}")
        elif name == "area_ha" and value.endswith("acres"):
            options[name] = HA_PER_ACRE * read_number(value.removesuffix("acres"), "The area", (0, 1e8))
        else:
            options[name] = value
    return options


def _text(cell: Cell) -> str:
    changes = cell.change + (f"; fixed growth {cell.fixed}" if cell.fixed else "")
    return f"{cell.value} ({changes})" if cell.change else cell.value
