"""A method's linear equations at one frequency, factorised once for every wave and load."""

from functools import cached_property
from typing import Any, Protocol

import numpy as np
from scipy.linalg import lu_factor, lu_solve

from antlib._checks import Complexes, Floats
from antlib.monopoles._mesh import Mesh
from antlib.monopoles._wave import Waves
from antlib.monopoles._wires import Wire


class Model(Protocol):
    """What a method must supply. The first unknowns are the currents at the nodes, by wire."""

    wire: Wire
    ports: Floats
    """The weights that make each port's current out of the unknowns."""

    def matrix(self, k: float) -> Complexes: ...

    def drive(self, k: float) -> Any:
        """The right-hand side for one volt at each port."""

    def excitation(self, waves: Waves) -> Complexes:
        """The right-hand side for each wave."""

    def plate_current(self, unknowns: Complexes, wave: Waves | None) -> tuple[Mesh, Complexes]:
        """The mesh, and (Jx, Jy) on its triangles."""


class System:
    """The equations, with their solutions for a generator at each port."""

    def __init__(self, model: Model, k: float) -> None:
        self.model, self.k = model, k
        self.transmitting = self.solve(model.drive(k))
        self.admittance = model.ports.T @ self.transmitting
        # The transposed equations give port currents from a right-hand side, with no solve.
        self._sensing = lu_solve(self._factors, model.ports, check_finite=False).T

    def solve(self, right_side: Complexes) -> Complexes:
        """The unknowns, with all ports shorted."""
        return lu_solve(self._factors, right_side, trans=1, check_finite=False)

    def short_circuit(self, theta: Floats, phi: Floats, horizontal: bool = False) -> Complexes:
        """The currents in shorted ports, by direction and port."""
        currents = np.empty((theta.size, len(self._sensing)), complex)
        for start in range(0, theta.size, 64):
            block = slice(start, start + 64)
            waves = Waves(self.k, theta[block], phi[block], horizontal)
            currents[block] = (self._sensing @ self.model.excitation(waves)).T
        return currents

    def release(self) -> None:
        """Free the factors. Only currents away from the ports need them, and will remake them."""
        del self._factors

    @cached_property
    def _factors(self) -> Any:
        # LAPACK takes the transpose without a copy.
        return lu_factor(self.model.matrix(self.k).T, overwrite_a=True, check_finite=False)
