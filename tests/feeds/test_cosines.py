import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from antlib import feeds

exponents = st.floats(0, 10_000)


@given(exponents, st.floats(0, 180))
def test_cosine_against_closed_forms(alpha, cone_deg):
    feed = feeds.Cosine(alpha)
    assert 10 ** (feed.directivity_dbi / 10) == pytest.approx(2 * (2 * alpha + 1), rel=1e-5)
    inside = 1 - max(np.cos(np.radians(cone_deg)), 0) ** (2 * alpha + 1)
    assert feed.power_within(cone_deg) == pytest.approx(inside, abs=1e-5)


@given(exponents)
def test_half_angle_cosine_directivity(alpha):
    directivity = 10 ** (feeds.HalfAngleCosine(alpha).directivity_dbi / 10)
    assert directivity == pytest.approx(alpha + 1, rel=1e-5)


@pytest.mark.parametrize("alpha", [0.01, 0.5, 2.5])
def test_fractional_cosine_is_zero_not_nan_from_90_degrees_on(alpha):
    assert feeds.Cosine(alpha).field([90, 91, 180, -120, 270]).tolist() == [0] * 5
    assert feeds.HalfAngleCosine(alpha).field([180, -180]).tolist() == [0, 0]


def test_angles_wrap():
    assert feeds.HalfAngleCosine(1.5).field(300) == pytest.approx(np.cos(np.pi / 6) ** 1.5)


@pytest.mark.parametrize("kind", [feeds.Cosine, feeds.HalfAngleCosine])
@pytest.mark.parametrize("alpha", [-1, np.nan, 1e6, "2"])
def test_bad_exponent(kind, alpha):
    with pytest.raises(ValueError, match="exponent"):
        kind(alpha)
