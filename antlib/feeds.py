"""Patterns of feeds and of array elements.

An exponent is always the field's, never the power's.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from antlib._checks import Floats, finite_array, number
from antlib._numerics import gauss_panels
from antlib._tables import Tabulated
from antlib.units import power_to_db

__all__ = ["Cosine", "Feed", "HalfAngleCosine"]

_MAX_EXPONENT = 10_000


class Feed(Tabulated, ABC):
    """A pattern that is the same in every plane through its axis.

    Subclass it and define ``field`` to light a dish with a pattern of your own.
    """

    @abstractmethod
    def field(self, theta_deg: ArrayLike) -> Any:
        """Field at angles from the feed's axis, relative to the field on the axis."""

    def power(self, theta_deg: ArrayLike) -> Any:
        """Power per solid angle, on the same scale."""
        return np.abs(self.field(theta_deg)) ** 2

    def power_within(self, theta_deg: float) -> float:
        """Share of the radiated power inside a cone of half-angle ``theta_deg``."""
        cone = np.radians(number("theta_deg", theta_deg, at_least=0, at_most=180))
        return min(self._power_integral(cone) / self._total_power, 1.0)

    @property
    def directivity_dbi(self) -> float:
        """Directivity on the axis."""
        return power_to_db(2 * self.power(0.0) / self._total_power)

    @cached_property
    def _total_power(self) -> float:
        return self._power_integral(np.pi)

    def _power_integral(self, cone: float) -> float:
        theta, weights = self._quadrature(cone)
        return float(weights @ (self.power(np.degrees(theta)) * np.sin(theta)))

    def _quadrature(self, cone: float) -> tuple[Floats, Floats]:
        """Nodes and weights in radians over [0, cone], fine enough for this pattern."""
        # Narrow beams need small panels at the axis; a fractional cosine needs them at 90°.
        edges = np.pi / 2 * np.sin(np.linspace(0, np.pi / 2, 33)) ** 2
        edges = np.concatenate([edges, edges[1:] + np.pi / 2])
        return gauss_panels(np.append(edges[edges < cone], cone), 12)

    def _rows(self) -> list[tuple[str, str]]:
        rows = [("Field exponent", f"{self.exponent:g}")] if hasattr(self, "exponent") else []
        return [*rows, ("Directivity", f"{self.directivity_dbi:.2f} dBi")]


@dataclass(frozen=True)
class Cosine(Feed):
    r"""The field :math:`\cos^\alpha\theta` in front, and nothing behind.

    Parameters
    ----------
    exponent : float
        From 0 to 10,000. The directivity is 2 (2 × exponent + 1).

    Examples
    --------
    >>> Cosine(1).field([0, 60, 120]).round(3)
    array([1. , 0.5, 0. ])
    """

    exponent: float

    def __post_init__(self) -> None:
        number("exponent", self.exponent, at_least=0, at_most=_MAX_EXPONENT)

    def field(self, theta_deg: ArrayLike) -> Any:
        """Field at angles from the axis."""
        cosine = _cosine(finite_array("theta_deg", theta_deg))
        return np.maximum(cosine, 0) ** self.exponent * (cosine >= 0)


@dataclass(frozen=True)
class HalfAngleCosine(Feed):
    r"""The field :math:`\cos^\alpha(\theta/2)`, which falls smoothly to zero straight behind.

    Parameters
    ----------
    exponent : float
        From 0 to 10,000. The directivity is exponent + 1.

    Examples
    --------
    >>> round(HalfAngleCosine(99).directivity_dbi, 6)
    20.0
    """

    exponent: float

    def __post_init__(self) -> None:
        number("exponent", self.exponent, at_least=0, at_most=_MAX_EXPONENT)

    def field(self, theta_deg: ArrayLike) -> Any:
        """Field at angles from the axis."""
        return np.abs(_cosine(finite_array("theta_deg", theta_deg) / 2)) ** self.exponent


def _cosine(angle_deg: Any) -> Any:
    """Cosine that is exactly zero at 90°: a small power of cos(π/2) = 6e-17 is far from zero."""
    return np.sin(np.radians(90 - np.abs((angle_deg + 180) % 360 - 180)))
