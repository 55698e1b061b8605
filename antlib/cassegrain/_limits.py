"""What the solvers refuse, and what they warn about."""

import warnings
from typing import Any

import numpy as np

from antlib._checks import ValidityWarning, number, whole_number
from antlib.cassegrain._geometry import Antenna
from antlib.units import SPEED_OF_LIGHT

MAX_REFLECTIONS = 1000
OPTICS_MAX_WAVELENGTHS = 2000
FULL_WAVE_MAX_WAVELENGTHS = 300

_MIN_WAVELENGTHS = 0.5
_MIN_SUB_WAVELENGTHS = 1.5
_MAX_DIRECT_SHARE = 0.05


def checked_wavenumber(antenna: Antenna, frequency: Any, max_wavelengths: float) -> float:
    """2π/λ, for an antenna whose electrical size the solver accepts."""
    if not isinstance(antenna, Antenna):
        raise ValueError(f"antenna must be a cassegrain.Antenna, but it is {antenna!r:.80}")
    hertz = number("frequency", frequency, above=0)
    one_across = SPEED_OF_LIGHT / antenna.diameter
    if not _MIN_WAVELENGTHS <= hertz / one_across <= max_wavelengths:
        raise ValueError(
            f"frequency must be from {_MIN_WAVELENGTHS * one_across:.3g} to "
            f"{max_wavelengths * one_across:.3g} Hz for this antenna, but it is {hertz:g}. The "
            f"dish would be {hertz / one_across:.3g} wavelengths across, and this solver's limits "
            f"are {_MIN_WAVELENGTHS:g} and {max_wavelengths:g}. Are the units hertz and metres?"
        )
    return 2 * np.pi * hertz / SPEED_OF_LIGHT


def checked_reflections(reflections: Any) -> int | None:
    """A count of reflections, or None for all of them."""
    if reflections is None:
        return None
    return whole_number("reflections", reflections, 1, MAX_REFLECTIONS)


def checked_refinement(refinement: Any) -> float:
    """The factor on a solver's own choice of nodes."""
    return number("refinement", refinement, at_least=1, at_most=8)


def require_affordable(needed: float, limit: float, what: str) -> None:
    """Refuse a problem that is within the limit of size, but too costly for another reason."""
    if needed > limit:
        raise ValueError(
            f"This problem needs {needed:,.0f} {what}, and the limit is {limit:,.0f}. Lower the "
            "frequency or the refinement, or take a subreflector that is smaller, less pointed "
            "or further from the dish."
        )


def warn_outside_optics(antenna: Antenna, lowest_frequency: float) -> None:
    """Tell the caller of a public function which assumptions of physical optics fail."""
    doubts = []
    across = antenna.sub_diameter * lowest_frequency / SPEED_OF_LIGHT
    if across < _MIN_SUB_WAVELENGTHS:
        doubts.append(
            f"The subreflector is {across:.2g} wavelengths across, and physical optics needs "
            f"{_MIN_SUB_WAVELENGTHS:g} or more. Compare with solve_full_wave."
        )
    rim_deg = np.degrees(np.arctan2(antenna.main.radius, antenna.main.rim_z - antenna.feed_z))
    if antenna.feed_z < 0:
        doubts.append(
            f"The feed is {-antenna.feed_z:.3g} m behind the dish. It is taken to shine through, "
            "and the hole that it would need is not modelled."
        )
    elif (share := 1 - antenna.feed.power_within(rim_deg)) > _MAX_DIRECT_SHARE:
        doubts.append(
            f"{share:.0%} of the feed's power falls straight on the dish, but in physical optics "
            "the feed lights only the subreflector. Compare with solve_full_wave."
        )
    for doubt in doubts:
        warnings.warn(doubt, ValidityWarning, stacklevel=3)
