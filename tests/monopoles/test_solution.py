"""Loads, directions, phases and sweeps."""

import dataclasses
import subprocess
import sys

import numpy as np
import pytest

from antlib import monopoles
from antlib.monopoles import _models, _system
from antlib.units import SPEED_OF_LIGHT
from tests.monopoles.antennas import RING, array, difference, solved, wrapped


def test_the_equivalent_circuit():
    solution, loads = solved("disc"), np.array([50, 10 - 70j, 300j])
    circuit = solution.impedance_matrix + np.diag(loads)
    emf = solution.open_circuit_voltages(60, 150)
    assert circuit @ solution.load_currents(60, 150, loads) == pytest.approx(emf)
    shorted = solution.short_circuit_currents(60, 150)
    assert solution.load_currents(60, 150, 0) == pytest.approx(shorted)


def test_an_open_circuit_is_the_limit_of_a_large_load():
    solution = solved("disc")
    nearly, fully = [50, 1e11, 0], [50, np.inf, 0]
    assert solution.load_currents(60, 150, fully)[1] == 0
    for result in (
        solution.load_currents,
        solution.phase_differences_deg,
        lambda *wave: solution.wire_currents(*wave).total,
    ):
        assert difference(result(60, 150, fully), result(60, 150, nearly)) < 1e-7


def test_only_the_correction_depends_on_the_load():
    shorted, loaded = (solved("disc").wire_currents(60, 150, load) for load in (0, 200))
    assert not shorted.correction.any()
    assert loaded.short_circuit == pytest.approx(shorted.total)
    assert loaded.z[[0, -1]].tolist() == [0, 1]
    assert not loaded.total[:, -1].any()


@pytest.mark.parametrize("method", ["full_wave", "paper"])
def test_directions_and_loads_broadcast(method):
    solution, theta, phi = solved("disc", method), np.array([[30], [80]]), np.arange(0, 360, 9)
    loads = np.array([50, 200j]).reshape(2, 1, 1, 1)
    currents = solution.load_currents(theta, phi, loads)
    assert currents.shape == (2, 2, 40, 3)
    assert currents[1, 1, 35] == pytest.approx(solution.load_currents(80, 315, 200j))
    along = solution.wire_currents(theta, phi[:2], loads).total
    assert along[1, 0, 1] == pytest.approx(solution.wire_currents(30, 9, 200j).total)
    assert solution.max_phase_difference_deg(theta, phi).shape == (2, 40)
    assert solution.load_currents([], 0).shape == (0, 3)


def test_phase_differences_are_right_across_180_degrees():
    # Short, open wires hardly disturb the wave, whose phase grows by 170° from each to the next.
    row = monopoles.Array([(n * 170 / 360, 0) for n in range(3)], 0.01, 1e-5)
    solution, phi = monopoles.solve(row, SPEED_OF_LIGHT), np.arange(0, 360, 7)
    step = 170 * np.cos(np.radians(phi))
    leads = wrapped(step[:, None] * [0, 1, 2])
    largest = np.abs(leads).max(axis=1)
    assert solution.undisturbed_phase_differences_deg(90, phi) == pytest.approx(leads)
    assert solution.phase_differences_deg(90, phi, np.inf) == pytest.approx(leads, abs=0.01)
    assert solution.max_phase_difference_deg(90, phi, np.inf) == pytest.approx(largest, abs=0.01)


def test_the_largest_difference_need_not_involve_the_first_wire():
    short = monopoles.solve(monopoles.Array(RING, 0.01, 1e-5), SPEED_OF_LIGHT / 4)
    assert short.max_phase_difference_deg(90, 90, np.inf) == pytest.approx(90 * np.sqrt(3))


@pytest.mark.parametrize("method", ["full_wave", "paper"])
def test_a_sweep_gives_what_solve_does_from_one_set_up(method, monkeypatch):
    built, build = [], _models._build
    monkeypatch.setattr(_models, "_build", lambda *given: built.append(1) or build(*given))
    frequencies = [60e6, 20e6, 40e6, 20e6]
    swept = monopoles.sweep(array(RING[:2], monopoles.Disk(1.5)), frequencies, method)
    assert len(built) == 1
    assert [one.frequency for one in swept] == swept.frequencies.tolist() == frequencies

    alone = monopoles.solve(array(RING[:2], monopoles.Disk(1.5)), 40e6, method)
    assert swept.impedance_matrix[2] == pytest.approx(alone.impedance_matrix)
    assert swept.load_currents(60, 150)[2] == pytest.approx(alone.load_currents(60, 150))
    largest = swept.max_phase_difference_deg(60, 150, 200)
    assert largest[2] == pytest.approx(alone.max_phase_difference_deg(60, 150, 200))
    assert swept[2].plate_current(60, 0).density == pytest.approx(
        alone.plate_current(60, 0).density
    )
    assert "4 from 20 to 60 MHz" in repr(swept)


def test_a_sweep_in_a_script_loads_neither_matplotlib_nor_jupyter():
    script = """
import sys
from antlib import monopoles
monopoles.sweep(monopoles.Array([(0, 0)], 1, 0.005), [50e6, 60e6])
assert not {"IPython", "matplotlib"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", script], check=True)


def test_older_scipy_without_the_symmetric_solver_gives_the_same(monkeypatch):
    usual = solved("infinite")
    monkeypatch.setattr(_system, "lapack", None)
    general = monopoles.solve(usual.array, usual.frequency)
    assert general.load_currents(60, 150) == pytest.approx(usual.load_currents(60, 150))


def test_results_are_immutable_and_print_briefly():
    solution = solved("concave")
    wires, plate = solution.wire_currents(60, 150), solution.plate_current(60, 150)
    for result in (solution, wires, plate, solution.array, solution.array.ground):
        assert "<table" in result._repr_html_()
        assert len(repr(result)) < 500
        with pytest.raises(dataclasses.FrozenInstanceError):
            setattr(result, dataclasses.fields(result)[0].name, None)
    arrays = solution.impedance_matrix, solution.array.positions, wires.correction, plate.triangles
    assert not any(values.flags.writeable for values in arrays)
