"""The field of one ring of the dish's current.

The current has one azimuthal harmonic, so at any point three amplitudes give each field:

    E    = (ℰ₀ + ℰ₂ cos 2φ,  ℰ₂ sin 2φ,       j ℰ₁ cos φ)
    Z₀ H = (ℋ₂ sin 2φ,       ℋ₀ − ℋ₂ cos 2φ,  j ℋ₁ sin φ)

Each function returns (ℰ₀, ℰ₁, ℰ₂), or (ℋ₀, ℋ₁, ℋ₂) if ``magnetic``, per area of the aperture and
averaged round the ring. Its arguments broadcast against each other.
"""

from typing import Any

import numpy as np

from antlib._numerics import bessel_0_1_2
from antlib.focal._surface import Surface

Amplitudes = tuple[Any, Any, Any]


def bessel_form(
    surface: Surface, r: Any, p: Any, q: Any, rho: Any, z: Any, magnetic: bool
) -> Amplitudes:
    """With the distance expanded about the axis at the point's own z. Exact on the axis."""
    k, slope, ahead = surface.wavenumber, surface.slope(r), z - surface.height(r)
    distance = np.hypot(r, ahead)
    sine, cosine = r / distance, ahead / distance
    wave, near = _spherical_wave(k, distance)
    if magnetic:
        wave = wave * (1 + near)
        radial, azimuthal, axial = q * cosine, p * (slope * sine + cosine), q * sine
    else:
        direct, along = 1 + near + near**2, (1 + 3 * near + 3 * near**2) * (slope * cosine - sine)
        radial, azimuthal = p * (direct + along * sine), q * direct
        axial = p * (direct * slope - along * cosine)
    if not np.any(rho):
        mean = wave * (radial + azimuthal) / 2
        return mean, 0 * mean, 0 * mean
    j0, j1, j2 = bessel_0_1_2(k * rho * sine)
    return (
        wave * (radial + azimuthal) / 2 * j0,
        wave * axial * j1,
        wave * (azimuthal - radial) / 2 * j2,
    )


def direct_form(
    surface: Surface, r: Any, p: Any, q: Any, rho: Any, z: Any, magnetic: bool, azimuths: int
) -> Amplitudes:
    """With the exact distance, summed over ``azimuths`` points on half of the ring."""
    r, p, q, rho, z = (np.asarray(value)[..., None] for value in (r, p, q, rho, z))
    turn = np.pi * (np.arange(azimuths) + 0.5) / azimuths
    cos, sin, axial = np.cos(turn), np.sin(turn), surface.slope(r) * p
    x, y, ahead = rho - r * cos, -r * sin, z - surface.height(r)
    distance = np.sqrt(x**2 + y**2 + ahead**2)
    x, y, ahead = x / distance, y / distance, ahead / distance
    wave, near = _spherical_wave(surface.wavenumber, distance)
    wave /= azimuths
    # The point stays at φ = 0. Turning the current by 90° instead gives the field at φ = 90°.
    shear = (p - q) * sin * cos
    ax, ay, az = p * cos**2 + q * sin**2, shear, axial * cos
    bx, by, bz = -shear, -(p * sin**2 + q * cos**2), -axial * sin
    if magnetic:
        wave = wave * (1 + near)
        at_0 = (wave * (ax * ahead - az * x)).sum(axis=-1)
        at_90 = (wave * (bz * y - by * ahead)).sum(axis=-1)
        along_z = (wave * (by * x - bx * y)).sum(axis=-1)
        return (at_0 + at_90) / 2, -1j * along_z, (at_90 - at_0) / 2
    direct, along = wave * (1 + near + near**2), wave * (1 + 3 * near + 3 * near**2)
    a_along, b_along = (
        along * (ax * x + ay * y + az * ahead),
        along * (bx * x + by * y + bz * ahead),
    )
    at_0 = (direct * ax - a_along * x).sum(axis=-1)
    at_90 = (b_along * y - direct * by).sum(axis=-1)
    along_z = (direct * az - a_along * ahead).sum(axis=-1)
    return (at_0 + at_90) / 2, -1j * along_z, (at_0 - at_90) / 2


def _spherical_wave(k: float, distance: Any) -> tuple[Any, Any]:
    """−jk exp(−jkR) / 4πR, and the 1 / jkR of the near-field terms."""
    inverse = 1 / distance
    return np.exp(-1j * k * distance) * (-1j * k / (4 * np.pi) * inverse), -1j / k * inverse
