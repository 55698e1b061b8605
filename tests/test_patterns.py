import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from antlib.patterns import Beam, MissingFeatureError


@given(st.floats(-1, 1), st.integers(90, 400))
def test_sinc_metrics_do_not_depend_on_the_grid(shift, points):
    beam = Beam(lambda u: np.sinc(u - shift), np.linspace(-5, 5, points))
    assert beam.peak_angle == pytest.approx(shift, abs=2e-6)
    assert beam.width == pytest.approx(0.8858929, abs=1e-6)
    assert beam.sidelobe_db == pytest.approx(-13.261459, abs=1e-5)
    assert abs(beam.sidelobe_angle - shift) == pytest.approx(1.4302967, abs=1e-5)


def gaussian(x):
    return np.exp(-(x**2))


def test_a_gaussian_has_a_width_but_no_sidelobe():
    beam = Beam(gaussian, np.linspace(-30, 30, 601))
    assert beam.width == pytest.approx(np.sqrt(2 * np.log(2)))
    with pytest.raises(MissingFeatureError, match="no sidelobe"):
        _ = beam.sidelobe_db
    assert "sidelobe level: none" in repr(beam)


def test_a_beam_cut_by_the_range_has_a_width_only_if_the_pattern_mirrors_there():
    grid = np.linspace(0, 3, 31)
    with pytest.raises(MissingFeatureError, match="no half-power point"):
        _ = Beam(gaussian, grid).width
    assert Beam(gaussian, grid, mirror_at=[0]).width == pytest.approx(np.sqrt(2 * np.log(2)))


def test_toward_picks_a_main_lobe_that_is_not_the_highest():
    beam = Beam(lambda x: gaussian(x) + 2 * gaussian(x - 8), np.linspace(-4, 12, 161), toward=0.7)
    assert beam.peak_angle == pytest.approx(0, abs=1e-6)
    assert beam.sidelobe_db == pytest.approx(20 * np.log10(2))


@pytest.mark.parametrize(
    ("pattern", "grid"),
    [(np.sinc, [3, 2, 1]), (np.sinc, [0, 1]), (np.zeros_like, [0, 1, 2]), (np.sum, [0, 1, 2])],
)
def test_bad_grid_or_pattern(pattern, grid):
    with pytest.raises(ValueError, match=r"grid|pattern"):
        Beam(pattern, grid)


def test_samples_in_place_of_a_function_and_a_bare_mirror_are_named():
    grid = np.linspace(0, 5, 51)
    with pytest.raises(ValueError, match="pattern must be a function"):
        Beam(np.sinc(grid), grid)
    with pytest.raises(ValueError, match="mirror_at must be a list"):
        Beam(np.sinc, grid, mirror_at=0)
