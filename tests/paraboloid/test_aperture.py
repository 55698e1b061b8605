import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.special import j0

from antlib.paraboloid import Aperture


@given(st.floats(0, 1), st.floats(0.5, 6), st.floats(0, 0.8), st.floats(-40, 40))
def test_pattern_and_efficiency_against_quadrature(delta, power, eta, u):
    def integral(function, start):
        def ring(rho):
            return 2 * rho * function(1 - delta + delta * (1 - rho**2) ** power, rho)

        return quad(ring, start, 1, limit=300, epsabs=1e-12)[0]

    aperture = Aperture(delta, power, eta)
    on_axis = integral(lambda field, _: field, eta)
    off_axis = integral(lambda field, rho: field * j0(np.pi * u * rho), eta)
    assert aperture.pattern(u) == pytest.approx(off_axis / on_axis, abs=1e-6)
    assert aperture.efficiency == pytest.approx(
        on_axis**2 / integral(lambda e, _: e**2, 0), rel=1e-6
    )
    assert 0 < aperture.efficiency <= 1


@pytest.mark.parametrize("bad", [{"delta": 1.2}, {"power": 0}, {"blockage_ratio": 1}])
def test_impossible_input_is_named(bad):
    with pytest.raises(ValueError, match=next(iter(bad))):
        Aperture(**{"delta": 0.5} | bad)
