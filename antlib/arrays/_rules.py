"""Design rules for a linear array: fits for the taper, and formulas for spacing and elements.

The fits are those of Seminar 11 of an anonymous Russian antenna course.
"""

import numpy as np

from antlib._checks import Floats, number, warn_validity

_FIT_LIMIT = 0.86


def fitted_sidelobe_db(delta: float) -> float:
    """The fit −(13 + 13 Δ + 22 Δ²) to the sidelobe level of a cosine on a pedestal.

    It is within 1.9 dB up to Δ = 0.75. Above Δ = 0.86 it fails, with a ValidityWarning.

    >>> fitted_sidelobe_db(0.5)
    -25.0
    """
    delta = number("delta", delta, at_least=0, at_most=1)
    _warn_past_fit(delta)
    return -(13 + 13 * delta + 22 * delta**2)


def fitted_delta(sidelobe_db: float) -> float:
    """The taper depth that the fit gives for a sidelobe level; 0 if no taper is needed.

    >>> round(fitted_delta(-22), 3)
    0.409
    """
    level = min(number("sidelobe_db", sidelobe_db, at_least=-48, below=0), -13)
    delta = float((np.sqrt(13**2 - 4 * 22 * (13 + level)) - 13) / (2 * 22))
    _warn_past_fit(delta)
    return delta


def fitted_beamwidth_factor_deg(delta: float) -> float:
    """The fit 51° (1 + 0.636 Δ²) to the beamwidth factor of a cosine on a pedestal.

    >>> round(fitted_beamwidth_factor_deg(0.5), 1)
    59.1
    """
    return 51 * (1 + 0.636 * number("delta", delta, at_least=0, at_most=1) ** 2)


def grating_lobes_deg(spacing_wavelengths: float, scan_deg: float = 0.0) -> Floats:
    """Directions of the array factor's grating lobes between −90° and 90°, in rising order.

    The spacing may be up to 10,000 wavelengths.

    >>> grating_lobes_deg(1, scan_deg=30).round(6)
    array([-30.])
    """
    spacing = number("spacing_wavelengths", spacing_wavelengths, above=0, at_most=10_000)
    scan = np.radians(number("scan_deg", scan_deg, at_least=-90, at_most=90))
    orders = np.arange(-np.ceil(2 * spacing), np.ceil(2 * spacing) + 1)
    sines = np.sin(scan) + orders[orders != 0] / spacing
    return np.degrees(np.arcsin(sines[np.abs(sines) <= 1 + 1e-12].clip(-1, 1)))


def largest_spacing_wavelengths(scan_deg: float, grating_lobe_deg: float = 90.0) -> float:
    r"""The spacing :math:`1 / (\sin\theta_g + \sin\theta_s)`.

    Parameters
    ----------
    scan_deg : float
        The edge of the scan sector.
    grating_lobe_deg : float
        How close to the normal the grating lobe may come, on the other side. The default keeps
        its peak at the horizon, which is the rule for isotropic elements.

    Examples
    --------
    >>> round(largest_spacing_wavelengths(30), 4)
    0.6667
    """
    scan = number("scan_deg", scan_deg, at_least=0, at_most=90)
    lobe = number("grating_lobe_deg", grating_lobe_deg, above=0, at_most=90)
    return float(1 / (np.sin(np.radians(lobe)) + np.sin(np.radians(scan))))


def element_exponent(scan_deg: float) -> float:
    """The field exponent α of a cosine element whose power is halved at ``scan_deg``.

    >>> round(element_exponent(30), 3)
    2.409
    """
    scan = np.radians(number("scan_deg", scan_deg, at_least=0.5, below=90))
    return float(np.log(0.5) / (2 * np.log(np.cos(scan))))


def element_gain(spacing_wavelengths: float, efficiency: float = 0.7) -> float:
    """Gain, as a ratio, of an element that fills a square cell of a planar array.

    ``efficiency`` is the element's aperture efficiency.

    >>> round(element_gain(0.7), 2)
    4.31
    """
    spacing = number("spacing_wavelengths", spacing_wavelengths, above=0)
    return 4 * np.pi * spacing**2 * number("efficiency", efficiency, above=0, at_most=1)


def _warn_past_fit(delta: float) -> None:
    if delta > _FIT_LIMIT:
        warn_validity(
            f"The sidelobe fit fails above delta = {_FIT_LIMIT}, where the true level rises "
            f"again, and delta is {delta:.3f}."
        )
