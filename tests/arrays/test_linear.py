import dataclasses

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq
from scipy.special import binom, roots_legendre

from antlib.arrays import CosineOnPedestal, LinearArray, grating_lobes_deg
from antlib.patterns import MissingFeatureError


def direct_field(array, sine):
    """The defining sum, at direction cosines along the array."""
    steps = np.arange(array.weights.size) * array.spacing_wavelengths
    lead = np.multiply.outer(sine - np.sin(np.radians(array.scan_deg)), steps)
    return np.abs(np.exp(2j * np.pi * lead) @ array.weights)


@pytest.mark.parametrize("side", [1, -1])
def test_endfire_beam_is_measured_across_the_axis(side):
    array = LinearArray(np.ones(10), 0.25, 90 * side)
    half = brentq(lambda sine: direct_field(array, side * sine) - 10 / 2**0.5, 0.7, 1)
    assert array.beamwidth_deg == pytest.approx(2 * np.degrees(np.arccos(half)))
    assert array.peak_deg == 90 * side
    assert array.directivity_dbi == pytest.approx(10)


def test_a_beam_that_touches_the_edge_merges_with_its_mirror_image():
    array = LinearArray(np.ones(10), 0.25, 75)
    inner = brentq(lambda t: direct_field(array, np.sin(np.radians(t))) - 10 / 2**0.5, 40, 75)
    assert array.beamwidth_deg == pytest.approx(2 * (90 - inner))


def test_grating_lobes_are_sidelobes_and_never_taken_for_the_beam():
    assert LinearArray(np.ones(10), 0.5, 90).sidelobe_db == pytest.approx(0, abs=1e-9)
    array = LinearArray(np.ones(64), 1.0, 50, element_exponent=1)
    (lobe,) = grating_lobes_deg(1.0, 50)
    assert array.peak_deg == pytest.approx(50, abs=0.05)
    assert array.sidelobe_deg == pytest.approx(lobe, abs=0.05)
    ratio = np.cos(np.radians(lobe)) / np.cos(np.radians(50))
    assert array.sidelobe_db == pytest.approx(20 * np.log10(ratio), abs=0.01)


@pytest.mark.parametrize("weights", [[1, 1], binom(12, np.arange(13))], ids=["pair", "binomial"])
def test_no_sidelobe_is_said_so(weights):
    array = LinearArray(weights)
    with pytest.raises(MissingFeatureError, match="no sidelobe"):
        _ = array.sidelobe_db
    assert "none" in array._repr_html_()


def test_two_elements():
    assert LinearArray([1, 1]).beamwidth_deg == pytest.approx(60)
    assert LinearArray([1, 1], 0.25).beamwidth_deg == pytest.approx(180)
    assert LinearArray([1, 1], 0.75).sidelobe_db == pytest.approx(-3.0103, abs=1e-4)


@pytest.mark.parametrize("weights", [[1], [1, 1], [0, 0, 3]])
def test_no_half_power_point_is_said_so(weights):
    with pytest.raises(MissingFeatureError, match="no half-power point"):
        _ = LinearArray(weights, 0.1).beamwidth_deg


def test_weights_may_carry_the_steering_themselves():
    weights = CosineOnPedestal(0.5).weights(20)
    phased = LinearArray(weights * np.exp(-1j * np.pi * np.arange(20) * np.sin(np.radians(25))))
    scanned = LinearArray(weights, scan_deg=25)
    assert phased.peak_deg == pytest.approx(25, abs=1e-4)
    assert phased.sidelobe_db == pytest.approx(scanned.sidelobe_db)
    assert phased.directivity_dbi == pytest.approx(scanned.directivity_dbi)


any_array = st.builds(
    lambda count, delta, *rest: LinearArray(CosineOnPedestal(delta).weights(count), *rest),
    st.integers(6, 40),
    st.floats(0, 1),
    st.floats(0.4, 1.6),
    st.floats(-70, 70),
    st.just(0.0) | st.floats(0.05, 4),
)


@given(any_array)
def test_sidelobe_level_against_a_dense_scan(array):
    theta = np.radians(np.linspace(-90, 90, 36_001))
    field = direct_field(array, np.sin(theta)) * np.cos(theta) ** array.element_exponent
    padded = np.pad(field, 1)
    tops = np.flatnonzero((field >= padded[:-2]) & (field > padded[2:]))
    main = tops[np.abs(np.degrees(theta[tops]) - array.peak_deg).argmin()]
    assert np.degrees(theta[main]) == pytest.approx(array.peak_deg, abs=0.01)
    level_db = 20 * np.log10(field[tops[tops != main]].max() / field[main])
    assert array.sidelobe_db == pytest.approx(level_db, abs=0.01)


@given(any_array)
def test_mirroring_and_scaling_change_nothing(array):
    other = dataclasses.replace(array, weights=-3j * array.weights, scan_deg=-array.scan_deg)
    assert other.beamwidth_deg == pytest.approx(array.beamwidth_deg, rel=1e-6)
    assert other.sidelobe_db == pytest.approx(array.sidelobe_db, abs=1e-4)
    assert other.directivity_dbi == pytest.approx(array.directivity_dbi, abs=1e-6)


@pytest.mark.parametrize(
    ("spacing", "scan_deg", "alpha"),
    [(0.3, 60, 0), (0.7, 30, 2.4), (1.2, -15, 10), (3, 3, 250), (14, 1, 2275), (0.5, 0, 0.5)],
)
def test_directivity_against_integration_over_the_sphere(spacing, scan_deg, alpha):
    weights = np.array([1, 2 + 0.3j, 2.5, 1.7, 0.8 - 0.2j])
    array = LinearArray(weights, spacing, scan_deg, alpha)
    nodes, node_weights = roots_legendre(900)
    theta, phi = np.pi / 4 * (nodes + 1), np.linspace(0, 2 * np.pi, 200, endpoint=False)
    rings = (direct_field(array, np.outer(np.sin(theta), np.cos(phi))) ** 2).mean(axis=1)
    front = np.pi**2 / 2 * node_weights @ (rings * np.cos(theta) ** (2 * alpha) * np.sin(theta))
    peak = np.radians(array.peak_deg)
    intensity = (direct_field(array, np.sin(peak)) * np.cos(peak) ** alpha) ** 2
    expected = 4 * np.pi * intensity / (front if alpha else 2 * front)
    assert array.directivity_dbi == pytest.approx(10 * np.log10(expected), abs=1e-3)


def test_the_array_is_immutable_and_keeps_its_own_weights():
    weights = np.ones(4)
    array = LinearArray(weights)
    weights[0] = 9
    assert array.weights[0] == 1
    with pytest.raises(ValueError, match="read-only"):
        array.weights[0] = 2
    with pytest.raises(dataclasses.FrozenInstanceError):
        array.scan_deg = 3


@pytest.mark.parametrize(
    "bad",
    [
        {"weights": []},
        {"weights": [0, 0]},
        {"weights": [1, np.nan]},
        {"weights": [[1, 1]]},
        {"weights": [[1, 1], [1]]},
        {"weights": np.ones(100_001)},
        {"spacing_wavelengths": 0},
        {"spacing_wavelengths": 1e9},
        {"scan_deg": 91},
        {"element_exponent": -1},
    ],
)
def test_impossible_input_is_named(bad):
    with pytest.raises(ValueError, match=next(iter(bad))):
        LinearArray(**{"weights": [1, 1]} | bad)
