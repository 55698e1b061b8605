"""The course's plot style, and its drawings."""

from antlib._progress import progress
from antlib._tables import Table
from antlib.figures._style import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PURPLE,
    RED,
    SKY,
    legend_above,
    show,
    use_style,
)

__all__ = [
    "BLUE",
    "GREEN",
    "GREY",
    "ORANGE",
    "PURPLE",
    "RED",
    "SKY",
    "Table",
    "legend_above",
    "progress",
    "show",
    "use_style",
]
