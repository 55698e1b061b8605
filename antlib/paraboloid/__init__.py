"""The efficiency budget of a prime-focus paraboloid (Seminar 2)."""

from antlib.paraboloid._aperture import Aperture
from antlib.paraboloid._budget import Budget, Dish
from antlib.paraboloid._design import design
from antlib.paraboloid._factors import (
    defocus_efficiency,
    feed_tolerance,
    interference_factor,
    strut_efficiency,
    surface_efficiency,
    surface_tolerance,
)
from antlib.paraboloid._illumination import (
    Illumination,
    aperture_field,
    best_f_over_d,
    illumination,
    rim_angle_deg,
)

__all__ = [
    "Aperture",
    "Budget",
    "Dish",
    "Illumination",
    "aperture_field",
    "best_f_over_d",
    "defocus_efficiency",
    "design",
    "feed_tolerance",
    "illumination",
    "interference_factor",
    "rim_angle_deg",
    "strut_efficiency",
    "surface_efficiency",
    "surface_tolerance",
]
