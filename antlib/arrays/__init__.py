"""Linear phased arrays with a cosine-on-pedestal taper (Seminar 1)."""

from antlib.arrays._design import Design, design
from antlib.arrays._linear import LinearArray
from antlib.arrays._rules import (
    element_exponent,
    element_gain,
    grating_lobes_deg,
    largest_spacing_wavelengths,
)
from antlib.arrays._taper import CosineOnPedestal

__all__ = [
    "CosineOnPedestal",
    "Design",
    "LinearArray",
    "design",
    "element_exponent",
    "element_gain",
    "grating_lobes_deg",
    "largest_spacing_wavelengths",
]
