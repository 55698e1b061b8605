"""Patterns with known fields, a slow direct integral over them, and files that hold them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from antlib import paraboloid

F_OVER_D = 0.45
POLARISATIONS = {
    "x": (1, 0),
    "y": (0, 1),
    "slant 45": (1, 1),
    "slant 30": (3**0.5, 1),
    "right": (1, -1j),
    "left": (1, 1j),
    "elliptical": (1, 0.4 + 0.5j),
}


@dataclass(frozen=True)
class Horn:
    """A body of revolution with unlike E- and H-planes, unless it is square or displaced."""

    polarisation: tuple = (1, 0)
    ahead: float = 0.3
    squareness: float = 0
    aside: float = 0

    def planes(self, theta):
        half = np.abs(np.cos(theta / 2))
        phase = np.exp(2j * np.pi * self.ahead * np.cos(theta))
        return half**6 * phase, half**14 * phase * np.exp(0.5j * np.sin(theta) ** 2)

    @property
    def unit(self):
        return np.array(self.polarisation) / np.linalg.norm(self.polarisation)

    def spherical(self, theta, phi):
        """Eθ and Eφ. The formula carries on through the axis, as TICRA's cuts do."""
        (x, y), (e, h) = self.unit, self.planes(theta)
        shape = 1 + self.squareness * np.sin(theta) ** 4 * np.cos(4 * phi)
        shape = shape * np.exp(2j * np.pi * self.aside * np.sin(theta) * np.cos(phi - 0.5))
        return (
            shape * e * (x * np.cos(phi) + y * np.sin(phi)),
            shape * h * (y * np.cos(phi) - x * np.sin(phi)),
        )

    def ludwig(self, theta, phi):
        along, across = self.spherical(theta, phi)
        return along * np.cos(phi) - across * np.sin(phi), along * np.sin(phi) + across * np.cos(
            phi
        )

    def components(self, icomp, theta_deg, phi_deg):
        theta, phi = np.radians(theta_deg), np.radians(phi_deg)
        x, y = self.spherical(theta, phi) if icomp == 1 else self.ludwig(theta, phi)
        return ((x + 1j * y) / 2**0.5, (x - 1j * y) / 2**0.5) if icomp == 2 else (x, y)

    @cached_property
    def efficiencies(self):
        """Spillover and total, by a midpoint sum over both angles."""
        rim = 2 * np.arctan(1 / (4 * F_OVER_D))
        phi = (np.arange(32) + 0.5) * np.pi / 16
        middles = (np.arange(600)[:, None] + 0.5) / 600

        def power(start, end):
            theta = start + (end - start) * middles
            density = sum(abs(part) ** 2 for part in self.spherical(theta, phi))
            return np.mean(density * np.sin(theta)) * (end - start)

        x, y = self.ludwig(rim * middles, phi)
        co_polar = x * self.unit[0].conjugate() + y * self.unit[1].conjugate()
        on_axis = np.mean(co_polar * np.tan(rim * middles / 2)) * rim
        caught, radiated = power(0, rim), power(0, rim) + power(rim, np.pi)
        return caught / radiated, 2 * abs(on_axis / np.tan(rim / 2)) ** 2 / radiated


def efficiencies(feed):
    lit = paraboloid.illumination(feed, F_OVER_D)
    return lit.spillover, lit.total


def cut_text(components, phis=(0, 45, 90), icomp=3, start=0, end=180, step=3, title="Field data"):
    """A .cut file. ``components`` is a Horn, or a function of θ and φ in degrees."""
    theta = np.linspace(start, end, round(abs((end - start) / step)) + 1)
    lines = []
    for phi in phis:
        pair = (
            components(theta, phi)
            if callable(components)
            else components.components(icomp, theta, phi)
        )
        lines += [title, f"{start} {step} {theta.size} {phi} {icomp} 1 2"]
        for one, other in zip(*pair, strict=True):
            lines.append(" ".join(f"{x:.9E}" for x in (one.real, one.imag, other.real, other.imag)))
    return "\n".join(lines) + "\n"


def table_text(header, *columns, delimiter=",", form=".8g"):
    flat = [column.ravel() for column in np.broadcast_arrays(*columns)]
    rows = [delimiter.join(format(x, form) for x in row) for row in zip(*flat, strict=True)]
    return "\n".join([header] * bool(header) + rows) + "\n"


def db(field):
    return 20 * np.log10(np.maximum(np.abs(field), 1e-15))


def phase(field):
    return np.angle(field, deg=True)
