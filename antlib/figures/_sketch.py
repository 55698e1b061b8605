"""Pen strokes for the geometry drawings."""

from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from antlib.figures._style import STYLE

Point = tuple[float, float]
INK = "#222222"


def sheet(x_range: Point, y_range: Point, width: float = 6.0) -> tuple[Figure, Axes]:
    """A blank figure with equal scales."""
    with mpl.rc_context(STYLE):
        aspect = (y_range[1] - y_range[0]) / (x_range[1] - x_range[0])
        figure = Figure((width, width * aspect))
        figure.set_layout_engine("none")
        ax = figure.add_axes((0, 0, 1, 1), xlim=x_range, ylim=y_range, aspect="equal")
    ax.set_axis_off()
    return figure, ax


def label(ax: Axes, at: Point, text: str, colour: str = INK, **options: Any) -> None:
    ax.text(*at, text, color=colour, **{"ha": "center", "va": "center", "size": 13, **options})


def line(ax: Axes, *points: Point, colour: str = INK, style: str = "-", width: float = 1.1) -> None:
    ax.plot(*np.transpose(points), color=colour, linestyle=style, linewidth=width)


def arrow(ax: Axes, start: Point, end: Point, colour: str = INK, style: str = "-|>") -> None:
    props = {"arrowstyle": style, "color": colour, "shrinkA": 0, "shrinkB": 0, "linewidth": 1.2}
    ax.annotate("", end, start, arrowprops=props)


def dimension(ax: Axes, start: Point, end: Point, text: str, colour: str = INK) -> None:
    """A double arrow with its name in the middle."""
    arrow(ax, start, end, colour, "<|-|>")
    middle = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
    label(ax, middle, text, colour, bbox={"facecolor": "white", "edgecolor": "none", "pad": 1.5})


def angle(
    ax: Axes, centre: Point, radius: float, degrees: Point, text: str, colour: str = INK
) -> None:
    """An arc between two directions, counted from the right, with its name just outside."""
    turn = np.radians(np.linspace(*degrees, 41))
    ax.plot(
        centre[0] + radius * np.cos(turn), centre[1] + radius * np.sin(turn), color=colour, lw=1
    )
    reach = radius + 0.028 * np.ptp(ax.get_xlim())
    label(
        ax,
        (centre[0] + reach * np.cos(turn[20]), centre[1] + reach * np.sin(turn[20])),
        text,
        colour,
    )
