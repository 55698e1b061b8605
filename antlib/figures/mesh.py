"""Drawings for Seminar 3."""

import numpy as np

from antlib.figures._sketch import angle, arrow, dimension, label, line, sheet
from antlib.figures._style import BLUE, GREEN, GREY, ORANGE, RED, show

__all__ = ["dish_geometry", "sheet_geometry"]


def sheet_geometry() -> None:
    """A mesh from the front, and a wave that meets it."""
    figure, ax = sheet((-0.9, 9.6), (-1.0, 3.9))
    for place in (0.3, 1.5, 2.7):
        line(ax, (place, -0.2), (place, 3.2), colour=BLUE, width=6)
        line(ax, (-0.2, place), (3.2, place), colour=BLUE, width=6)
    dimension(ax, (0.3, -0.6), (1.5, -0.6), "$a$")
    arrow(ax, (2.2, 3.05), (2.62, 3.05))
    arrow(ax, (3.2, 3.05), (2.78, 3.05))
    label(ax, (2.7, 3.55), "$2r_0$")

    hit, tilt = np.array([6.9, 0.8]), np.radians(42)
    down, up = np.array([np.sin(tilt), -np.cos(tilt)]), np.array([np.sin(tilt), np.cos(tilt)])
    ax.plot(np.linspace(4.5, 9.3, 13), np.full(13, hit[1]), "o", color=BLUE, markersize=4)
    line(ax, tuple(hit), (hit[0], 3.3), colour=GREY, style="--")
    arrow(ax, tuple(hit - 3.3 * down), tuple(hit), ORANGE)
    arrow(ax, tuple(hit), tuple(hit + 2.6 * up), ORANGE)
    arrow(ax, tuple(hit), tuple(hit + 1.4 * down), GREY)
    angle(ax, tuple(hit), 1.1, (90, 132), r"$\theta_\mathrm{i}$")
    label(ax, (8.95, 2.9), r"$\Gamma$")
    label(ax, (8.55, -0.4), r"$1 + \Gamma$")
    carrier = hit - 2.5 * down
    arrow(ax, tuple(carrier), tuple(carrier + 0.95 * up[::-1]), RED)
    ax.plot(*carrier, "o", color=GREEN, markerfacecolor="white", markersize=11)
    ax.plot(*carrier, ".", color=GREEN)
    label(ax, (6.25, 3.5), r"$E_\parallel$", RED)
    label(ax, (4.7, 2.3), r"$E_\perp$", GREEN)
    show(
        figure,
        "Left: a mesh of period a and wire radius r zero. Right: a wave meets it at the angle "
        "theta i, with its electric field parallel or perpendicular to the plane of incidence.",
    )


def dish_geometry() -> None:
    """How the field of a ray turns on its way to the focus of a deep dish."""
    figure, ax = sheet((-0.9, 6.4), (-0.55, 4.0))
    r = np.linspace(-0.45, 3.7, 101)
    ax.plot(r**2 / 4, r, color=BLUE, linewidth=3, linestyle=(0, (1.5, 0.8)))
    line(ax, (-0.4, 0), (5.9, 0), colour=GREY, style="--")
    label(ax, (6.15, 0), "$z$", GREY)
    for height in (0.7, 2.0, 3.4):
        hit, psi = np.array([height**2 / 4, height]), 2 * np.arctan(height / 2)
        line(ax, (5.2, height), tuple(hit), (1, 0), colour=ORANGE, width=1.6)
        arrow(ax, (4.6, height), (4.6, height + 0.5), RED)
        middle = 0.62 * hit + 0.38 * np.array([1, 0])
        arrow(ax, tuple(middle), tuple(middle - 0.5 * np.array([np.sin(psi), np.cos(psi)])), RED)
    ax.plot(1, 0, "o", color="black")
    label(ax, (1.5, -0.3), "focus")
    angle(ax, (1, 0), 0.3, (61, 180), r"$\psi$")
    label(ax, (4.9, 3.7), "$E$", RED)
    label(ax, (3.7, 1.35), "incident rays", "#9a6a00")
    label(ax, (2.75, 2.65), r"$\psi > 90^\circ$", ha="left")
    show(
        figure,
        "Three rays in the plane of the electric field of a deep dish. After reflection the field "
        "of the inner ray points down, that of the ray at 90 degrees along the axis, and that of "
        "the outer ray partly up.",
    )
