"""Argument checks, so that every module refuses impossible input in the same words."""

import math
import numbers
import sys
import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]


class ValidityWarning(UserWarning):
    """The input lies outside a model's assumptions, so the result may be inaccurate."""


def warn_validity(message: str) -> None:
    """Raise a ValidityWarning at the user's own line, however deep in the library it arises."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("antlib."):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, ValidityWarning, stacklevel=level)


def number(
    name: str,
    value: Any,
    *,
    above: float | None = None,
    at_least: float | None = None,
    below: float | None = None,
    at_most: float | None = None,
) -> float:
    """Return ``value`` as a float, or raise ValueError naming it and its allowed range."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if (
        isinstance(value, numbers.Real)
        and math.isfinite(x := float(value))
        and (above is None or x > above)
        and (at_least is None or x >= at_least)
        and (below is None or x < below)
        and (at_most is None or x <= at_most)
    ):
        return x
    bounds = {"above": above, "at least": at_least, "below": below, "at most": at_most}
    allowed = " and ".join(f"{word} {x:g}" for word, x in bounds.items() if x is not None)
    wanted = f"a finite number {allowed}".strip()
    raise ValueError(f"{name} must be {wanted}, but it is {_shown(value)}")


def whole_number(name: str, value: Any, at_least: int, at_most: int) -> int:
    """Return ``value`` as an int, or raise ValueError naming it and its allowed range."""
    if (
        isinstance(value, numbers.Real)
        and at_least <= (x := float(value)) <= at_most
        and x % 1 == 0
    ):
        return int(x)
    raise ValueError(
        f"{name} must be a whole number from {at_least} to {at_most}, but it is {_shown(value)}"
    )


def finite_array(name: str, values: ArrayLike, *, allow_complex: bool = False) -> NDArray[Any]:
    """Return ``values`` as a new float (or complex) array that holds no NaN and no infinity."""
    array = np.asarray(values)
    if array.dtype.kind not in ("biufc" if allow_complex else "biuf"):
        kind = "numbers" if allow_complex else "real numbers"
        raise ValueError(f"{name} must hold {kind}, but it is {values!r:.80}")
    finite = np.isfinite(array)
    if not finite.all():
        raise ValueError(f"{name} must be finite, but it holds {array[~finite].flat[0]}")
    return array.astype(complex if array.dtype.kind == "c" else float)


def _shown(value: Any) -> str:
    return str(value) if isinstance(value, numbers.Number) else f"{value!r:.80}"
