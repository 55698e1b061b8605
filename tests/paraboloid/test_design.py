import dataclasses

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from antlib import ValidityWarning, paraboloid

EXAMPLE = {"gain_dbi": 40, "frequency": 10e9, "sidelobe_db": -22, "f_over_d": 0.5}
TASK = {"gain_dbi": 27, "frequency": 3e9, "sidelobe_db": -25, "f_over_d": 0.25}


@pytest.fixture(scope="module")
def example():
    return paraboloid.design(**EXAMPLE)


@settings(max_examples=20)
@given(st.floats(32, 65), st.floats(1e8, 1e11), st.floats(-29, -18), st.floats(0.25, 0.6))
def test_a_design_agrees_with_itself(gain_dbi, frequency, level_db, f_over_d):
    dish = paraboloid.design(gain_dbi, frequency, level_db, f_over_d)
    b, wavelength = dish.budget, 299_792_458 / frequency
    assert b.total == pytest.approx(b.taper * b.spillover * b.blockage * b.interference * b.surface)
    assert 10 * np.log10(b.total * (np.pi * dish.diameter / wavelength) ** 2) == pytest.approx(
        gain_dbi
    )
    assert dish.aperture.blockage_ratio == pytest.approx(2 * dish.feed_radius / dish.diameter)
    assert level_db - 0.01 < dish.aperture.sidelobe_db <= level_db


def test_the_task_needs_a_steeper_taper_and_a_small_feed(example):
    assert example.aperture.power == 1
    assert paraboloid.design(**TASK).aperture.power == 2
    with pytest.raises(ValueError, match=r"-25 cannot be met.*best is -24\.64 dB"):
        paraboloid.design(**TASK, power=1, feed_radius_wavelengths=0)
    with pytest.raises(ValueError, match=r"cannot be met.*radius 2\.00 wavelengths"):
        paraboloid.design(**TASK, feed_radius_wavelengths=2)


@pytest.mark.parametrize(
    "worse",
    [
        {"feed_radius_wavelengths": 1.5},
        {"struts": 4},
        {"strut_width_wavelengths": 1},
        {"line_width_wavelengths": 1},
        {"back_lobe_db": -10},
        {"surface_rms": 0.001},
        {"spillover": 0.9},
        {"feed_offset": -0.01},
        {"reflection": 0.97},
    ],
)
def test_every_loss_needs_a_larger_dish(worse, example):
    assert paraboloid.design(**EXAMPLE, **worse).diameter > example.diameter


def test_only_the_size_in_wavelengths_matters(example):
    scaled = paraboloid.design(**EXAMPLE | {"frequency": 1e9})
    assert scaled.diameter == pytest.approx(10 * example.diameter)


def test_a_warning_from_the_budget_points_at_the_user_s_line():
    with pytest.warns(ValidityWarning, match="eighth") as caught:
        dataclasses.replace(paraboloid.Dish(1, 10e9, 0.5, 0.7, surface_rms=0.005), diameter=2)
    assert [one.filename for one in caught] == [__file__, __file__]


@pytest.mark.parametrize("name", ["strut", "delta"])
def test_an_argument_that_design_does_not_take_is_named(name):
    with pytest.raises(TypeError, match=f"no argument '{name}'.*struts"):
        paraboloid.design(**EXAMPLE, **{name: 1})


def test_a_tiny_dish_warns():
    with pytest.warns(ValidityWarning, match="wavelengths across"):
        paraboloid.design(18, 1e9, -15, 0.4)


@pytest.mark.parametrize(
    "bad",
    [
        {"gain_dbi": 10_000},
        {"gain_dbi": 2},
        {"frequency": -1},
        {"sidelobe_db": 22},
        {"f_over_d": np.nan},
        {"struts": -1},
        {"spillover": 95},
        {"surface_rms": -1},
        {"back_lobe_db": 20},
        {"feed_radius_wavelengths": -2},
    ],
)
def test_impossible_input_is_named(bad):
    with pytest.raises(ValueError, match=next(iter(bad))):
        paraboloid.design(**EXAMPLE | bad)


def test_a_dish_smaller_than_its_feed_is_refused():
    with pytest.raises(ValueError, match="diameter must be at least"):
        paraboloid.Dish(0.1, 10e9, 0.5, 0.7, feed_radius_wavelengths=2)
