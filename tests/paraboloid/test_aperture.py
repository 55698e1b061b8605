import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.special import j0

from antlib._numerics import least_taper
from antlib.paraboloid import Aperture


@pytest.mark.parametrize(
    ("aperture", "sidelobe_db", "factor_deg", "efficiency"),
    [
        (Aperture(0), -17.57, 58.96, 1),
        (Aperture(0.65), -21.95, 64.64, 0.928),
        (Aperture(1), -24.64, 72.75, 0.75),
        (Aperture(1 - 10**-0.5, 2), -27.05, 66.83, 0.877),
    ],
)
def test_reference_table(aperture, sidelobe_db, factor_deg, efficiency):
    assert aperture.sidelobe_db == pytest.approx(sidelobe_db, abs=0.006)
    assert aperture.beamwidth_factor_deg == pytest.approx(factor_deg, abs=0.006)
    assert aperture.efficiency == pytest.approx(efficiency, abs=6e-4)


def test_the_example_s_feed_breaks_its_sidelobe_level():
    assert Aperture(0.65, 1, 0.105).sidelobe_db == pytest.approx(-20.3, abs=0.05)


@pytest.mark.parametrize(
    ("power", "best_db"), [(1, [-23.9, -21.9, -19.9]), (2, [-32.2, -27, -23.2])]
)
def test_best_levels_with_blockage(power, best_db):
    for eta, expected in zip([0.05, 0.105, 0.15], best_db, strict=True):
        _, level = least_taper(lambda delta, eta=eta: Aperture(delta, power, eta).sidelobe_db, -99)
        assert level == pytest.approx(expected, abs=0.05)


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
