"""The Learn page: the list of lessons, a lesson beside the live figures, one fish, or the teacher's view."""

from contextlib import suppress

from dash import Dash

from app.lessons.lesson import all_lessons
from app.lessons.work import read_work
from app.pages import shell
from app.pages.learn import fish_view, list_view, step_view, teacher_view
from app.pages.page import Address, Page, Services, View
from engine import ScenarioError
from engine.core import quoted
from engine.scenarios import from_link


class LearnPage(Page):
    """The Learn page shows the list of lessons, one step of a lesson, One fish, or the teacher's view."""

    name, title = "learn", "Learn"

    def __init__(self, services: Services) -> None:
        super().__init__(services)
        self.lessons = all_lessons()

    def view(self, address: Address) -> View:
        back = shell.go_button("‹ All lessons", self.name, None, {"view": "lessons"}, "link")
        work = read_work(address.work)
        if address.settings.get("view") == "fish":
            return View(main=fish_view.layout(address.scenario), sidebar=[back], settling_ms=0)
        if address.settings.get("view") == "teacher":
            sidebar = [back, *teacher_view.sidebar(self.lessons)]
            return View(main=teacher_view.layout(), sidebar=sidebar, lake_controls=False, ignores_lake=True)
        if (name := address.settings.get("lesson")) not in self.lessons:
            if name:
                shell.notice(f"This server has no lesson called {quoted(name)}.")
            return View(sidebar=list_view.layout(self.lessons, work), lake_controls=False, explore=True)
        lesson = self.lessons[name]
        numbers = {str(number): number for number in range(1, len(lesson.steps) + 1)}
        number = numbers.get(address.settings.get("step", ""), 1)
        own, scenario = work.lesson_work(name).step_work(lesson, number), lesson.steps[number - 1].start
        with suppress(ScenarioError):
            last = from_link(own.link) if own and own.link else scenario
            scenario = last if last.preset == scenario.preset else scenario
        return View(
            sidebar=[back, *step_view.layout(name, lesson, number, work.lesson_work(name))],
            lake_controls=False,
            explore=True,
            panels=lesson.steps[number - 1].panels,
            time_range=lesson.steps[number - 1].time_range,
            scenario=scenario,
            settling_ms=150,
        )

    def install(self, dash: Dash) -> None:
        fish_view.install(dash)
        for view in (list_view, step_view, teacher_view):
            view.install(dash, self.lessons, self.services)
