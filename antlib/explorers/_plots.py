"""Pieces that many explorers draw."""

from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes

from antlib.figures import BLUE, GREY, ORANGE, legend_above
from antlib.units import field_to_db

Style = dict[str, Any]

ANGLE = "Angle θ (degrees)"
MAIN: Style = {"color": BLUE}
SECOND: Style = {"color": ORANGE, "linestyle": "--"}
REFERENCE: Style = {"color": GREY, "linewidth": 1.0}
LIMIT: Style = {"color": "black", "linewidth": 1.0, "linestyle": "--"}


def pattern_axes(
    ax: Axes, limits: tuple[float, float], label: str = ANGLE, floor_db: float = -50
) -> None:
    """Axes for a pattern in decibels."""
    ax.set(xlim=limits, ylim=(floor_db, 3), xlabel=label, ylabel="Level (dB)")
    if limits == (-90, 90):
        ax.set_xticks(range(-90, 91, 30))


def plot_db(ax: Axes, x: Any, field: Any, **style: Any) -> None:
    """Draw a field in decibels, with its nulls just under the axes."""
    ax.plot(x, field_to_db(field, ax.get_ylim()[0] - 2), **{"linewidth": 1.5, **style})


def key(ax: Axes, entries: Sequence[tuple[str, Style]], columns: int = 3) -> None:
    """A legend in the backdrop, for curves that are drawn later."""
    for label, style in entries:
        ax.plot([], [], label=label, **style)
    legend_above(ax, columns)
