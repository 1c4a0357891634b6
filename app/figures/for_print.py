"""A figure at the size at which a journal prints it."""

import textwrap

import plotly.graph_objects as go

from engine.core import read_number

PIXELS_PER_MM = 96 / 25.4  # as SVG and PDF count them
TEXT, SMALL_TEXT = 10.7, 9.4  # pixels: 8 and 7 points
LETTER = 0.58  # of its height, the width of an average one
KEY_WIDTH, KEY_HEIGHT = 45, 19  # of an entry of the legend, beside its text


def at_width(figure: go.Figure, width_mm: float) -> go.Figure:
    """Size a figure for print, with text of 7 or 8 points, and return it. The title is left to the caption."""
    width = round(read_number(width_mm, "The width", (60, 500), "mm") * PIXELS_PER_MM)
    across = [axis for axis in figure.select_xaxes() if axis.title.text]
    rows = list(figure.select_yaxes())
    plot_height = max(0.55 * width, 95 * len(rows))
    for axis in across:
        axis.title.text = _wrapped(axis.title.text, width - 110)
    for axis in rows:
        bottom, top = axis.domain or (0, 1)
        axis.title.text = _wrapped(axis.title.text or "", plot_height * (top - bottom) + 10)
        if axis.type == "log" and axis.tickvals and not axis.range:
            axis.update(tickvals=None, ticktext=None, exponentformat="power", nticks=5, minorloglabels="none")
    for update in (figure.update_xaxes, figure.update_yaxes):
        update(title_font_size=TEXT, tickfont_size=SMALL_TEXT, automargin=True)
    names = [each.name for each in (*figure.data, *figure.layout.shapes) if each.name and each.showlegend]
    entry = KEY_WIDTH + LETTER * SMALL_TEXT * max(map(len, names), default=0)
    top = 8 + KEY_HEIGHT * -(-len(names) // max(1, int((width - 10) // entry)))
    figure.update_layout(
        width=width,
        height=round(top + plot_height + 50),
        title=None,
        font={"family": "Arial, Helvetica, sans-serif", "size": TEXT, "color": "black"},
        margin={"l": 50, "r": 8, "t": top, "b": 40},
        # The legend begins over the axis's numbers, so that it has room for two columns.
        legend={"font_size": SMALL_TEXT, "x": -40 / width, "bgcolor": "rgba(0,0,0,0)", "maxheight": 1},
    )
    return figure


def _wrapped(text: str, pixels: float) -> str:
    letters = max(8, int(pixels / (LETTER * TEXT)))
    lines = (textwrap.wrap(line, letters, break_long_words=False) for line in text.split("<br>"))
    return "<br>".join(part for line in lines for part in line)
