"""The numbers in the prose of Seminar 6."""

from functools import partial

import numpy as np
import pytest

from antlib import monopoles, units
from antlib.exercises import check
from antlib.explorers import monopoles as explorers
from tests.notebooks.claims import reads, says


def test_one_wire_and_three():
    power = {
        load: float(reads(explorers.two_currents, "Power in the load", load=load))
        for load in explorers._LOADS
    }
    says(6, f"near {max(power, key=power.get)} Ω takes the most power")
    whip = explorers._solved("infinite", 0.25, wires=1)
    says(6, "about ${0.real:.0f} + j{0.imag:.0f}".format(whip.impedance_matrix[0, 0]))
    humps = [
        np.abs(
            explorers._solved("infinite", height, wires=1).wire_currents(90, 0, np.inf).total
        ).max()
        for height in (0.25, 0.45)
    ]
    assert humps[0] < 1e-3 < 2e-3 < humps[1]
    error = partial(reads, explorers.coupling, "Largest error")
    says(
        6, f"from {error()}° to {error(load=np.inf)}° with open ports, and to {error(height=0.1)}°"
    )


@pytest.mark.parametrize("size", [2, 4])
def test_a_finite_plate_loses_6_db_at_the_horizon(size):
    levels = [
        monopoles.solve(
            monopoles.Array([(0, 0)], 0.25, 0.00125, ground), units.SPEED_OF_LIGHT
        ).directivity_dbi(90)
        for ground in (monopoles.InfinitePlane(), monopoles.Disk(size / 4))
    ]
    assert levels[0] - levels[1] == pytest.approx(6, abs=0.7)


def test_the_change_that_the_disc_makes():
    def change(height):
        disc, plane = (explorers._solved(ground, height) for ground in ("disc", "infinite"))
        return disc.max_phase_difference_deg(60, 150, 200) - plane.max_phase_difference_deg(
            60, 150, 200
        )

    says(6, f"gives up to {change(0.1):.0f}°")
    says(6, f"to {change(0.5):.0f}°, but not steadily")
    assert float(reads(explorers.plate, "Largest change")) == pytest.approx(40, abs=6)


def test_bearing_errors():
    raw = partial(reads, explorers.bearing_error, "Uncalibrated")
    assert float(raw(ground="infinite")) < 1
    assert float(raw(ground="disc", height=0.1)) < 0.5 < float(raw(ground="disc", height=0.05))
    says(6, f"the total is {raw()}°")
    says(6, f"falls from {raw()}° to almost nothing")
    assert float(reads(explorers.bearing_error, "Calibrated")) <= 0.1
    says(6, f"and to {reads(explorers.bearing_error, 'With the plate 3 % larger')}° if")
    says(6, f"errs too, by {raw(ground='disc')}°")


def test_the_paper_s_model_cannot_calibrate_the_van():
    roof = monopoles.Polygon([(-1.1, -0.65), (1.1, -0.65), (1.1, 0.65), (-1.1, 0.65)])
    rough = monopoles.solve(
        monopoles.Array(0.4 * explorers._FEET, 0.4, 0.002, roof), 120e6, "paper"
    )
    assert check("6.6", rough.load_currents(75, np.arange(0, 360, 10))).status == "wrong"
