"""The test range and the direction finder."""

import numpy as np
import pytest

from antlib import telescope, units


def test_a_distant_mast_needs_no_shift_and_loses_nothing():
    test = telescope.Range(3, 1.5, 6e9, distance=1e6, mast_height=5e5)
    assert test.elevation_deg == pytest.approx(30)
    assert test.level_db(0) == pytest.approx(0, abs=1e-3)
    assert test.shift == pytest.approx(0, abs=0.002)


def test_the_shift_is_the_top_of_the_level():
    test = telescope.Range(3, 1.5, 6e9, distance=40, mast_height=4)
    shifts = np.linspace(0, 0.15, 301)
    assert shifts[test.level_db(shifts).argmax()] == pytest.approx(test.shift, abs=5e-4)


def test_short_whips_have_the_error_of_the_undisturbed_wave():
    # At worst the errors ±Φ count with weights of 1, ½ and ½, over their sum of squares, 3/2.
    finder = telescope.Finder(units.SPEED_OF_LIGHT, 0.2, 0.06, 0.5, phase_error_deg=3)
    first_order = 4 / 3 * 3 / (2 * np.pi * 0.2)
    assert finder.worst_error_deg == pytest.approx(first_order, rel=0.06)


def test_coupling_helps_a_small_calibrated_ring():
    short, resonant = (telescope.Finder(units.SPEED_OF_LIGHT, 0.1, x, 0.5, 2) for x in (0.06, 0.23))
    assert resonant.worst_error_deg < 0.6 * short.worst_error_deg


def test_a_ring_past_a_third_of_a_wavelength_is_ambiguous():
    assert telescope.Finder(units.SPEED_OF_LIGHT, 0.36, 0.2, 0.5, 2).worst_error_deg > 90


def test_two_bearings_lead_back_to_the_source():
    stations, source = np.array([(-30, 10), (200, -80)]), np.array([-150, -420])
    bearings_deg = np.degrees(np.arctan2(*(source - stations).T[::-1]))
    assert telescope.crossing(stations, bearings_deg) == pytest.approx(source)


@pytest.mark.parametrize("bearings_deg", [(60, 60), (120, 60), (60, 300)])
def test_bearings_that_do_not_meet_are_refused(bearings_deg):
    with pytest.raises(ValueError, match="do not cross"):
        telescope.crossing([(0, 0), (100, 0)], bearings_deg)
