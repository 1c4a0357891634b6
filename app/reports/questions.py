"""Three questions that a meeting asks of any rule, each answered in a sentence."""

from app.reports.answer import BIG_FISH, YIELD
from app.reports.findings import influence_sentence
from app.units import percent_text
from engine.analyses.limits import SURVEY_FISH, Answer, Ensemble, HarderFishing, harder_fishing, survey_chance


def three_questions(answer: Answer, ensemble: Ensemble) -> list[tuple[str, str]]:
    """Return each question with its answer, running the lake with more anglers if that is not cached."""
    if answer.tried == 0:
        return []
    rule, replicates = answer.effect.rule, answer.comparison.replicates
    return [
        ("What if anglers fish more?", _more_anglers(harder_fishing(ensemble, rule, replicates))),
        ("Would surveys show the change?", _surveys(survey_chance(ensemble, rule, replicates))),
        ("What should be measured first?", _to_measure(answer, ensemble)),
    ]


def _more_anglers(found: HarderFishing) -> str:
    risk = (
        f" The stock would then collapse with a chance of {found.collapse_percent:.0f}%."
        if found.collapse_percent
        else ""
    )
    usual, own = found.todays_big_fish_from_now.percent, found.big_fish_from_now.percent
    if usual is None or own is None:
        return f"There is no change in percent to give, since the lake has hardly any big fish.{risk}"
    return (
        f"At twice the effort, big fish would change from their present number by {percent_text(usual)} under "
        f"today's rule, and by {percent_text(own)} under this one.{risk}"
    )


def _surveys(chance: float | None) -> str:
    if chance is None:
        return "No: a survey of the usual size would catch hardly any big fish."
    verdict = "Probably" if chance >= 0.8 else "Perhaps" if chance >= 0.35 else "Probably not"
    tenths = round(10 * chance)
    odds = "under 1" if tenths == 0 else "over 9" if tenths == 10 else f"about {tenths}"
    return (
        f"{verdict}: given strong and weak year classes, yearly surveys of {SURVEY_FISH} fish would show the change in "
        f"big fish within five years with a chance of {odds} in 10."
    )


def _to_measure(answer: Answer, ensemble: Ensemble) -> str:
    if not ensemble.member_count:
        return (
            "A real lake's growth and survival, since these ranges leave out all doubt about the lake itself."
        )
    if answer.effect.long_run[BIG_FISH].percent is None and answer.effect.long_run[YIELD].percent is None:
        return "Nothing can be singled out, since today has no big fish and no yield to compare with."
    return influence_sentence(answer.influence, ensemble.member_count, "the rule")
