import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from antlib import ValidityWarning, arrays
from antlib.arrays._fits import fitted_beamwidth_factor_deg


@given(st.floats(0, 1), st.floats(-9, 9))
def test_pattern_and_efficiency_against_quadrature(delta, u):
    taper = arrays.CosineOnPedestal(delta)
    field = quad(lambda x: taper.current(x) * np.cos(2 * np.pi * u * x), -0.5, 0.5)[0]
    assert taper.pattern(u) == pytest.approx(field, abs=1e-9)
    mean_square = quad(lambda x: taper.current(x) ** 2, -0.5, 0.5)[0]
    assert taper.efficiency == pytest.approx(1 / mean_square)


def test_elements_sit_at_cell_centres():
    assert arrays.CosineOnPedestal(1).weights(3) == pytest.approx([0.5, 2, 0.5])


def test_how_good_the_fits_are():
    tapers = [arrays.CosineOnPedestal(delta) for delta in np.linspace(0, 0.75, 151)]
    spare_db = [-(13 + 13 * t.delta + 22 * t.delta**2) - t.sidelobe_db for t in tapers]
    assert min(spare_db) > 0
    # The worst case is the kink at Δ = 0.389, which a grid of step 0.05 sees as 1.8 dB.
    assert max(spare_db) == pytest.approx(1.88, abs=0.02)
    low_deg = [t.beamwidth_factor_deg - fitted_beamwidth_factor_deg(t.delta) for t in tapers]
    assert max(low_deg) == pytest.approx(2.8, abs=0.05)


def test_the_fit_warns_where_it_fails():
    with pytest.warns(ValidityWarning, match="0.86"):
        arrays.design(-43, method="seminar")


@pytest.mark.parametrize("delta", [-0.1, 1.1, np.nan, None])
def test_bad_delta(delta):
    with pytest.raises(ValueError, match=f"delta .* at least 0 and at most 1, but it is {delta}"):
        arrays.CosineOnPedestal(delta)


@pytest.mark.parametrize("n", [0, 2.5, np.nan, 10**9])
def test_bad_count(n):
    with pytest.raises(ValueError, match="n must be a whole number"):
        arrays.CosineOnPedestal(0.5).weights(n)
