"""The field near a paraboloid's focus (Seminar 4), after Dugin and Dmitrenko (1975)."""

from antlib.focal._region import FocalRegion, source_distance
from antlib.focal._spot import Spot

__all__ = ["FocalRegion", "Spot", "source_distance"]
