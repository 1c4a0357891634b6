"""The colours of all figures, after Okabe and Ito's colour-blind-safe set.

The colours of data serve the light and the dark theme alike.
"""

from typing import Any

COLOURS = {
    "newborns": "#DF9400",
    "juveniles": "#3F9FDB",
    "adults": "#B9558F",
    "zooplankton": "#009E73",
    "prey": "#7B61C9",
    "background": "#8C959F",
    "starvation": "#E3C93A",
    "cannibalism": "#D55E00",
    "harvest": "#9A6B45",
    "own": "#3D5AD6",
    "guide": "#7D8791",
}
# A diet goes from the colour of one food to that of another, and borrows no stage's colour on the way.
DIET = (COLOURS["zooplankton"], "#8DBFA8", "#EE9C84", COLOURS["cannibalism"])
THREE_FOODS = (COLOURS["zooplankton"], "#5E8794", COLOURS["prey"], COLOURS["cannibalism"])
ABUNDANCE = ("#C5C98A", "#A0A850", "#788228", "#59631F")
REGIME_COLOURS = {
    "empty": "#8C959F",
    "single-cohort-cycles": "#56B4E9",
    "small-cycles": "#009E73",
    "mixed-dynamics": "#E69F00",
    "dwarfs-and-giants": "#D55E00",
    "giants-lost": "#9C6B3F",
    "cannibals-in-control": "#5B6BC9",
    "changing": "#C9CED4",
    "boom-and-bust": "#E3C93A",
    "stunted-cannibals": "#0072B2",
    "large-cannibals": "#CC79A7",
    "plankton-feeders": "#8FD1B5",
    "two-foods": COLOURS["prey"],
    "year-class-waves": "#E69F00",
    "stunted-fish": "#0072B2",
    "many-ages": "#009E73",
}

LINE_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00")
RULE_COLOURS = ("#7D8791", "#2F7FC1", "#D55E00", "#009E73", "#B9558F")

THEMES = {
    "light": {"surface": "#FFFFFF", "ink": "#1D2733", "muted": "#55616E", "grid": "#E6EAEE"},
    "dark": {"surface": "#1C2229", "ink": "#E8ECF0", "muted": "#A5B0BB", "grid": "#313A44"},
}
WATER = {
    "light": {"shallows": "#EAF7F9", "depths": "#B4DDE5", "bed": "#E9E2CF"},
    "dark": {"shallows": "#1B3A46", "depths": "#11242E", "bed": "#2B2A26"},
}


def with_opacity(colour: str, opacity: float) -> str:
    """Return a hex colour as an "rgba(...)" colour with the given opacity."""
    red, green, blue = bytes.fromhex(colour.removeprefix("#"))
    return f"rgba({red},{green},{blue},{opacity})"


def css_variables() -> str:
    """Return CSS that defines the palette's colours as variables, for the light and the dark theme."""

    def rule(selector: str, colours: dict[str, str]) -> str:
        return f"{selector}{{{''.join(f'--{name}:{colour};' for name, colour in colours.items())}}}"

    dark = rule(":root[data-mantine-color-scheme=dark]", THEMES["dark"])
    return rule(":root", COLOURS | THEMES["light"]) + dark


def template(theme: str) -> dict[str, Any]:
    """Return the Plotly template of the "light" or the "dark" theme.

    A trace or shape with no colour of its own is drawn in the theme's ink.
    """
    colours = THEMES[theme]
    axis = {
        "gridcolor": colours["grid"],
        "linecolor": colours["grid"],
        "zeroline": False,
        "minorloglabels": "complete",
        "title": {"font": {"size": 12}, "standoff": 4},
    }
    # Labels lie over the curves, so a rim in the surface's colour keeps them legible.
    offsets = (-1.5, 0, 1.5)
    rim = ", ".join(f"{x}px {y}px {colours['surface']}" for x in offsets for y in offsets if x or y)
    return {
        "layout": {
            "paper_bgcolor": colours["surface"],
            "plot_bgcolor": colours["surface"],
            "colorway": [colours["ink"]],
            "font": {
                "family": "system-ui, 'Segoe UI', Roboto, sans-serif",
                "size": 11,
                "color": colours["muted"],
            },
            "xaxis": axis,
            "yaxis": axis,
            "annotationdefaults": {"arrowcolor": colours["ink"], "font": {"color": colours["muted"]}},
            "shapedefaults": {"label": {"font": {"shadow": rim}}},
        },
        "data": {"scatter": [{"marker": {"line": {"color": colours["ink"]}}}]},
    }
