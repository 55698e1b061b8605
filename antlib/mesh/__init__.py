"""Wire-mesh reflectors of any depth (Seminar 3), after Akimov, Glybovski and Dubrovich (2012)."""

from antlib.mesh._dish import (
    closed_form_efficiency,
    contribution,
    efficiency,
    flat_efficiency,
    largest_period,
    lossless_efficiency,
)
from antlib.mesh._wires import WireMesh

__all__ = [
    "WireMesh",
    "closed_form_efficiency",
    "contribution",
    "efficiency",
    "flat_efficiency",
    "largest_period",
    "lossless_efficiency",
]
