"""The five papers, and how each of their model figures is redrawn."""

from dataclasses import dataclass
from typing import Any

from app.pages.papers.drawings import (
    CloserLookDrawing,
    Drawing,
    EquilibriaDrawing,
    OneFishDrawing,
    RunDrawing,
    SweepDrawing,
)
from app.wording import format_number
from engine import Scenario

MOST_PANELS = 6
SAME = "We know of no difference in its results."
CHAOTIC = "The lake is irregular, so its path is not the paper's, though its pattern is."


@dataclass(frozen=True)
class Figure:
    """A figure of a paper holds the drawings that redraw its panels, and says where ours differs."""

    number: str
    title: str
    differs: str  # where ours does
    drawings: tuple[Drawing, ...]


@dataclass(frozen=True)
class Paper:
    """A paper holds its citation, its main finding, and those of its figures that are redrawn."""

    year: int
    authors: str
    reference: str
    finding: str
    figures: tuple[Figure, ...]
    left_out: str = ""


def _figure(number: str, title: str, differs: str, *drawings: Drawing) -> Figure:
    return Figure(number, title, differs, drawings)


def _lake(preset: str, **values: Any) -> Scenario:
    return Scenario(preset=preset).replace(**values)


def _axis(
    name: str, start: float, stop: float, points: int = 0, suffix: str = "", **more: Any
) -> dict[str, Any]:
    fields = {
        "vary": name,
        "from": format_number(start),
        "to": format_number(stop),
        **({"points": points} if points else {}),
        **more,
    }
    return {field + suffix: value for field, value in fields.items()}


def _over_time(scenario: Scenario, name: str = "", **settings: Any) -> tuple[Drawing, Drawing]:
    return (
        CloserLookDrawing(
            f"{name}fish and food".capitalize(), scenario, "classes", {"litre": True} | settings
        ),
        RunDrawing(f"{name}growth of each cohort".capitalize(), scenario, "growth"),
    )


SMALL, GIANTS = _lake("small-cycles", duration=16), _lake("dwarfs-and-giants", duration=27)
VORACITY = _axis("voracity", 0, 450, 91) | {"duration": 500, "litre": True}

CLAESSEN_2000 = Paper(
    2000,
    "Claessen et al.",
    "Claessen, D., de Roos, A. M., and Persson, L. 2000. Dwarfs and giants: cannibalism and competition in "
    "size-structured populations. The American Naturalist 155: 219–237.",
    "Without cannibals, each crowded generation of perch starves its parents, and mild cannibalism calms those "
    "cycles. Strong cannibalism brings them back, with a few giants that grow by eating a crowd of dwarfs.",
    (
        _figure(
            "1",
            "The cannibal window",
            "The observed attacks are field and tank data, and are left out.",
            OneFishDrawing("Victims, by the cannibal's length", GIANTS, "window", {"view": "fish"}),
        ),
        _figure(
            "2", "Single-cohort cycles, at β 0", SAME, *_over_time(_lake("single-cohort-cycles", duration=24))
        ),
        _figure(
            "3",
            "From single cohorts to dwarfs and giants",
            "Our 8-year cycle is lost by β 18, not 19. In the paper's lake our giants fall below one fish from about "
            "β 400, where it still shows them; in a lake 10,000 times as large they last.",
            SweepDrawing(
                "The paper's lake, of 1e9 L", GIANTS.replace(start="stocked"), "bifurcation", VORACITY
            ),
            SweepDrawing(
                "A lake of 1e13 L", GIANTS.replace(start="stocked", lake_volume=1e13), "bifurcation", VORACITY
            ),
        ),
        _figure("4", "Small cycles, at β 25", SAME, *_over_time(SMALL)),
        _figure(
            "5",
            "Who eats and who is eaten, at β 25",
            "We draw dots for its bars and triangles, and ten years for its two.",
            CloserLookDrawing("The cohorts on day 10 of each year", SMALL, "moments"),
            CloserLookDrawing("One cohort's life", SMALL, "life", {"born": 0}),
        ),
        _figure(
            "6",
            "Dwarfs and giants, at β 360",
            "Ours starts in another year of the cycle.",
            *_over_time(GIANTS),
        ),
        _figure(
            "7",
            "Who eats and who is eaten, at β 360",
            "We draw dots for its bars and triangles, and start in another year of the cycle.",
            CloserLookDrawing("The cohorts on day 10 of each year", GIANTS, "moments"),
            CloserLookDrawing("A giant's life", GIANTS, "life"),
        ),
        _figure("8", "Mixed dynamics, at β 100", CHAOTIC, *_over_time(_lake("mixed-dynamics", duration=50))),
        _figure(
            "9",
            "Giants where births go on all the time",
            "The paper prints no parameters for this model. The harvested cannibals of 2007 stand in for it.",
            *_over_time(_lake("stable-cannibals", harvest_rate=0.02, duration=2000)),
        ),
        _figure(
            "11B",
            "The model that it sets beside a real lake",
            f"{CHAOTIC} We draw every day, where it has one value a year.",
            _over_time(_lake("mixed-dynamics", duration=20))[0],
        ),
    ),
    "Figs. 10 and 11A are field data, and are left out.",
)

SLOWING = _axis("growth_limitation", 1e-7, 1e-4, 19, "2", log=True) | {"duration": 2000}
CROWDING = _axis("newborn_crowding", 2e-7, 2e-6, 13, log=True) | SLOWING
EATING = _axis("newborn_cannibalism", 5e-6, 5e-5, 13, log=True) | SLOWING
OUR_RANGES = "The ranges of both axes are our own, and our runs are of 2,000 years, not 10,000."

YLIKARJULA_2001 = Paper(
    2001,
    "Ylikarjula et al.",
    "Ylikarjula, J., Heino, M., Dieckmann, U., and Kaitala, V. 2001. Does density-dependent individual growth "
    "simplify dynamics in age-structured populations? A general model applied to perch, Perca fluviatilis. "
    "Interim Report IR-01-025, International Institute for Applied Systems Analysis.",
    "Crowding or cannibalism among the young makes perch swing in large waves. If crowded fish also grow more "
    "slowly, the waves are damped, with or without good and bad years.",
    (
        _figure(
            "1",
            "Slow growth damps the waves",
            "The paper draws only the total, which is our dotted line. That swings a thousandfold in a, "
            "and tenfold in b, so their scales differ. "
            "The first lake is irregular, so its path is not the paper's.",
            CloserLookDrawing(
                "a. Weak limit on growth", _lake("age-structured"), "classes", {"show": "biomass"}
            ),
            CloserLookDrawing(
                "b. Strong limit on growth", _lake("slow-growth"), "classes", {"show": "biomass"}
            ),
        ),
        _figure(
            "2",
            "Crowded newborns, and slow growth",
            OUR_RANGES,
            SweepDrawing("a. Variation in biomass", _lake("age-structured"), "biomass_cv", CROWDING),
            SweepDrawing("b. Variation in numbers", _lake("age-structured"), "cv", CROWDING),
            SweepDrawing("c. Mean biomass", _lake("age-structured"), "biomass", CROWDING),
            SweepDrawing(
                "d. With good and bad years",
                _lake("age-structured", survival_noise=0.2),
                "biomass_cv",
                CROWDING,
            ),
        ),
        _figure(
            "3",
            "Eaten newborns, and slow growth",
            f"The paper prints no strength for this cannibalism. {OUR_RANGES}",
            SweepDrawing("a. Variation in biomass", _lake("newborn-cannibals"), "biomass_cv", EATING),
            SweepDrawing(
                "b. With good and bad years",
                _lake("newborn-cannibals", survival_noise=0.2),
                "biomass_cv",
                EATING,
            ),
        ),
        _figure(
            "4",
            "Cannibalism by length, and slow growth",
            f"The paper prints no strength for this cannibalism. {OUR_RANGES}",
            SweepDrawing(
                "Variation in biomass, with good and bad years",
                _lake("length-cannibals"),
                "biomass_cv",
                _axis("length_cannibalism", 1e-5, 1e-4, 13, log=True) | SLOWING,
            ),
        ),
    ),
)

HANSEL, PERCH = _lake("hansel-and-gretel"), _lake("hansel-and-gretel", window_min=0.06)
ALONG = _axis("voracity", 0, 1.2)
WINDOWS = ALONG | {"vary2": "window_min", "values2": "0.1, 0.05, 0.042, 0"}
PROFILES = {"sizes": "sizes", "risk": "risk of being eaten", "food": "growth by food"}
FOLDS = (
    "With smallest victims of 0.04 and 0.042, our upper folds are at voracity 0.98 and 0.55, where the paper has "
    "6.1 and 0.71. Its coarser grid of lengths may be why, but that is a guess."
)

CLAESSEN_2003 = Paper(
    2003,
    "Claessen and de Roos",
    "Claessen, D., and de Roos, A. M. 2003. Bistability in a size-structured population model of cannibalistic "
    "fish: a continuation study. Theoretical Population Biology 64: 49–65.",
    "Cannibals that overlook the smallest victims let them fatten, and can then grow large on them. So the same "
    "rules can give two lasting lakes, one of stunted fish and one of large cannibals.",
    (
        _figure(
            "1",
            "Equilibria against voracity, at δ 0.06",
            "Our fish reach 160 mm at β 0.328, not 0.332.",
            EquilibriaDrawing("Zooplankton", PERCH, "resource_g_per_l", ALONG),
            EquilibriaDrawing("Births", PERCH, "births_per_l_per_day", ALONG),
            EquilibriaDrawing("The longest fish", PERCH, "max_length_mm", ALONG),
        ),
        _figure(
            "2",
            "A lake below and above 160 mm",
            "We draw each food's part in growth as a line, where it has areas.",
            *(
                EquilibriaDrawing(f"β {voracity}: {title}", PERCH.replace(voracity=voracity), part, ALONG)
                for part, title in PROFILES.items()
                for voracity in (0.25, 0.4)
            ),
        ),
        _figure(
            "3",
            "Five cannibal windows",
            FOLDS,
            EquilibriaDrawing("The longest fish, for each smallest victim", HANSEL, "max_length_mm", WINDOWS),
        ),
        _figure(
            "4",
            "The two lakes at β 0.7",
            "Our large cannibals are unstable here, and begin to cycle. We also draw the lake between the two.",
            *(
                EquilibriaDrawing(
                    title.capitalize(), HANSEL.replace(voracity=0.7), part, ALONG | {"diet": 158.1}
                )
                for part, title in (PROFILES | {"victims": "victims of the longest, and at 158 mm"}).items()
            ),
        ),
        _figure(
            "5",
            "What cannibalism costs and gains",
            FOLDS,
            EquilibriaDrawing("a. Net benefit", HANSEL, "net_benefit", WINDOWS),
            EquilibriaDrawing("b. Zooplankton", HANSEL, "resource_g_per_l", WINDOWS),
            EquilibriaDrawing("c. Victims that juveniles eat", HANSEL, "eaten_by_juveniles", WINDOWS),
            EquilibriaDrawing("d. Adults that are eaten", HANSEL, "adults_eaten", WINDOWS),
        ),
        _figure(
            "6",
            "Equilibria and runs, at δ 0.03",
            "Our large cannibals lose their stability near β 0.72, not 0.755, and do not go on in a small cycle as the "
            "paper's do. From β 0.9, some runs end in another cycle, whose longest fish reach about 205 mm.",
            EquilibriaDrawing(
                "The longest fish", HANSEL.replace(window_min=0.03), "max_length_mm", ALONG | {"runs": True}
            ),
        ),
    ),
)

JUVENILES = _lake("stable-cannibals", harvest_min_length=70, harvest_max_length=115)
ADULTS = _axis("harvest_rate", 0, 0.15, 51) | {"duration": 12_000, "classes": "115, 160", "litre": True}

VAN_KOOTEN_2007 = Paper(
    2007,
    "van Kooten et al.",
    "van Kooten, T., Persson, L., and de Roos, A. M. 2007. Size-dependent mortality induces life-history changes "
    "mediated through population dynamical feedbacks. The American Naturalist 170: 258–270.",
    "Harvesting one class of length changes the food of all the others. It can calm a cycling lake, or make a "
    "steady one cycle and grow giants, with no evolution at all.",
    (
        _figure(
            "1",
            "Harvesting small fish calms the cycles",
            "Our cycle lasts 680 days, not 770.",
            *_over_time(_lake("harvest-calms-cycles"), classes="115"),
        ),
        _figure(
            "2",
            "Harvest of 7 to 70 mm, with no cannibals",
            "Our fish cannot persist from 0.0535 a day, where the paper has 0.056. Near that rate they dwindle very "
            "slowly, so the band of lakes that are empty by the end of their run begins later, at 0.056.",
            SweepDrawing(
                "Means and ranges",
                _lake("plankton-feeder", harvest_min_length=7, harvest_max_length=70),
                "ranges",
                _axis("harvest_rate", 0, 0.06, 49) | {"duration": 16_000, "litre": True},
            ),
        ),
        _figure(
            "3",
            "Harvest of 70 to 115 mm makes larger cannibals",
            "Our fish reach 276 mm just past the jump at 0.035, not over 300. We draw sizes at two rates, as lines.",
            SweepDrawing(
                "Four classes of length",
                JUVENILES,
                "classes",
                _axis("harvest_rate", 0, 0.07, 29)
                | {"duration": 9000, "approach": "up", "classes": "70, 115, 160", "litre": True},
            ),
            *(
                EquilibriaDrawing(
                    f"Sizes at {rate} a day",
                    JUVENILES.replace(harvest_rate=rate),
                    "sizes",
                    _axis("harvest_rate", 0, 0.07),
                )
                for rate in (0.01, 0.05)
            ),
        ),
        _figure(
            "4",
            "Harvesting adults upsets steady cannibals",
            "Our longest reach 736 mm at 0.03, not over 750, and those are far less than one fish.",
            SweepDrawing("Biomass by class of length", _lake("stable-cannibals"), "class_biomass", ADULTS),
            SweepDrawing("Means and ranges", _lake("stable-cannibals"), "ranges", ADULTS),
        ),
        _figure(
            "5",
            "From steady cannibals to giants, and on to single generations",
            "The longest of the giants are less than one fish, and we draw those faint.",
            *_over_time(_lake("harvest-makes-giants"), classes="115"),
        ),
    ),
)

HATCHLINGS = {"3.25 mm: ": "small-hatchlings", "6.5 mm: ": "dwarfs-and-giants", "13 mm: ": "large-hatchlings"}
HATCHING = (
    _axis("hatching_length", 3, 16, 40)
    | _axis("harvest_rate", 0, 0.04, 3, "2")
    | {"duration": 400, "approach": "refined"}
)
OF_2000 = "We use the parameters of 2000, since the paper's own table does not give its cycle."
LATE_CYCLES = "Without harvest, our lake cycles from 14.5 to 15.8 mm, where the paper's is steady."


def _three_lakes(**values: Any) -> list[Drawing]:
    return [
        each
        for name, preset in HATCHLINGS.items()
        for each in _over_time(_lake(preset, duration=40, **values), name)
    ]


VAN_KOOTEN_2010 = Paper(
    2010,
    "van Kooten et al.",
    "van Kooten, T., Andersson, J., Byström, P., Persson, L., and de Roos, A. M. 2010. Size at hatching determines "
    "population dynamics and response to harvesting in cannibalistic fish. Canadian Journal of Fisheries and "
    "Aquatic Sciences 67: 401–416.",
    "Fish that hatch small escape their parents and cycle, while those that hatch large are eaten from birth and "
    "stay calm. Harvest upsets the calm kind most, and can make giants in it.",
    (
        _figure("1", "Three sizes at hatching", f"{OF_2000} The third lake is irregular.", *_three_lakes()),
        _figure("2", "The same, with harvest from 100 mm", OF_2000, *_three_lakes(harvest_rate=0.04)),
        _figure(
            "3b",
            "Variation against hatching length",
            f"{OF_2000} {LATE_CYCLES} We draw fewer lengths, and no running mean.",
            SweepDrawing("Variation in fish aged 1+", GIANTS, "cv", HATCHING),
        ),
        _figure(
            "4",
            "The longest fish against hatching length",
            f"{OF_2000} {LATE_CYCLES} We add points where the regime changes, in place of its steps of 0.01 mm.",
            SweepDrawing("The longest fish", GIANTS, "longest", HATCHING),
        ),
        _figure(
            "A1",
            "The two masses of a fish",
            "The paper's is a sketch. Ours follows a simulated cohort within the same bounds.",
            CloserLookDrawing("One cohort's masses", SMALL, "masses", {"born": 0}),
            CloserLookDrawing("Its life", SMALL, "life", {"born": 0}),
        ),
    ),
    "Fig. 3a is field data, and is left out.",
)

PAPERS = (CLAESSEN_2000, YLIKARJULA_2001, CLAESSEN_2003, VAN_KOOTEN_2007, VAN_KOOTEN_2010)
FIGURES = {f"{paper.year}-{figure.number}": (paper, figure) for paper in PAPERS for figure in paper.figures}
# The figure, and the place of its panel, that shows each paper's finding at a glance. The slowest comes last.
AT_A_GLANCE = {"2000-6": 1, "2001-1": 1, "2007-5": 1, "2010-1": 5, "2003-4": 0}
