"""Against NEC-2, closed forms and SciPy's adaptive quadrature."""

import numpy as np
import pytest
from scipy.integrate import dblquad, quad
from scipy.special import ellipkm1

from antlib import monopoles
from antlib.monopoles._mesh import Mesh
from antlib.monopoles._triangles import GAUSS_POINTS, inverse_distance, near_correction
from antlib.monopoles._wires import Wire
from antlib.units import FREE_SPACE_IMPEDANCE, SPEED_OF_LIGHT
from tests.monopoles import nec
from tests.monopoles.antennas import array, difference

METHODS = ["full_wave", "paper"]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("positions", "height", "radius", "frequency", "load"),
    [
        ([(0, 0), (0.3, 0.1)], 0.5, 0.001, 140e6, [50, 20 - 35j]),
        ([(0, 0), (0.7, 0), (1.5, 0.2), (0.4, -1.1)], 0.8, 0.002, 100e6, [75, 0, 50 + 50j, 200]),
        ([(0, 0), (0.1, 0)], 1, 0.002, 70e6, 50),
        ([(2 * np.cos(n), 2 * np.sin(n)) for n in range(5)], 2, 0.004, 30e6, 100),
    ],
)
def test_nec_itself_on_an_infinite_plane(positions, height, radius, frequency, load, method):
    pytest.importorskip("PyNEC", reason="PyNEC is not installed: it has no wheel for some systems")
    antenna = monopoles.Array(positions, height, radius)
    solution = monopoles.solve(antenna, frequency, method)
    # NEC's own results move by 2 % between 10 and 80 segments.
    assert difference(solution.impedance_matrix, nec.impedance_matrix(antenna, frequency)) < 0.02
    for theta, phi in [(35, 20), (85, 250)]:
        theirs = nec.load_currents(antenna, frequency, theta, phi, load)
        assert difference(solution.load_currents(theta, phi, load), theirs) < 0.02


def test_nothing_is_radiated_below_an_infinite_plane():
    whip = monopoles.solve(array([(0, 0)], monopoles.InfinitePlane()), 0.002 * SPEED_OF_LIGHT)
    assert whip.directivity_dbi(120, floor_db=-60) == -60


def test_a_small_disc_carries_the_current_of_the_static_solution():
    # A field E along a disc of radius b draws the charge (8 ε/π) E x / √(b² − ρ²), whose dipole
    # moment is 16 ε b³ E / 3. The integral of the current is jω times that.
    k = 0.02
    solution = monopoles.solve(array([(0, 0)], monopoles.Disk(1)), k * SPEED_OF_LIGHT / 2 / np.pi)
    current = solution.plate_current(0, 0)
    a, b, c = np.moveaxis(current.vertices[current.triangles] @ [1, 1j], 1, 0)
    moment = ((b - a).conj() * (c - a)).imag / 2 @ current.density
    assert difference(moment, np.array([16j * k / (3 * FREE_SPACE_IMPEDANCE), 0])) < 0.01


def test_the_tube_s_kernel_is_the_elliptic_integral():
    wire = Wire(np.array([0, 0.01, 0.03]), radius=0.005)

    def kernel(u):
        square = u**2 + 4 * wire.radius**2
        return 2 / np.pi * ellipkm1(u**2 / square) / np.sqrt(square)

    both = wire.weights @ wire.static_between(0) @ wire.weights
    assert both == pytest.approx(quad(lambda u: 2 * (0.03 - u) * kernel(u), 0, 0.03)[0], rel=1e-5)
    at_foot = wire.static_at_nodes(0)[0] @ (wire.weights * wire.z)
    assert at_foot == pytest.approx(quad(lambda u: 2 * u * kernel(u), 0, 0.03)[0], rel=1e-5)


def test_the_static_integrals_over_a_square():
    mesh = Mesh(np.array([0, 1, 1 + 1j, 1j]), np.array([[0, 1, 2], [0, 2, 3]]), np.empty((0, 6)))
    points = (mesh.corners @ GAUSS_POINTS.T).ravel()
    kernel = inverse_distance(np.abs(points[:, None] - points)) + near_correction(mesh).toarray()
    uniform = 4 * np.log(1 + np.sqrt(2)) - 4 * (np.sqrt(2) - 1) / 3
    assert kernel.sum() / 36 == pytest.approx(uniform, rel=1e-3)

    def overlap(v, u):  # of x with itself, shifted by (u, v)
        return 4 * (1 - v) * (1 / 3 - u / 2 + u**3 / 6) / np.hypot(u, v)

    linear = dblquad(overlap, 0, 1, 0, 1, epsabs=1e-5)[0]
    assert points.real @ kernel @ points.real / 36 == pytest.approx(linear, rel=1e-3)
