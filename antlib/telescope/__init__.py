"""A small radio telescope, put together from the models of the six seminars (the capstone)."""

from antlib.telescope._finder import Finder, crossing
from antlib.telescope._ground import below_horizon
from antlib.telescope._horn import Horn
from antlib.telescope._range import Range
from antlib.telescope._subreflector import Subreflector, fitted_subreflector
from antlib.telescope._telescope import Telescope

__all__ = [
    "Finder",
    "Horn",
    "Range",
    "Subreflector",
    "Telescope",
    "below_horizon",
    "crossing",
    "fitted_subreflector",
]
