import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from antlib import ValidityWarning, feeds, paraboloid
from antlib.paraboloid import Aperture


@given(st.floats(0.05, 3))
def test_cosine_feed_against_its_closed_form(f_over_d):
    half = min(np.arctan(1 / (4 * f_over_d)), np.pi / 4)  # past 90° the feed is dark
    total = 24 * (np.sin(half) ** 2 + np.log(np.cos(half))) ** 2 * (4 * f_over_d) ** 2
    assert paraboloid.illumination(feeds.Cosine(1), f_over_d).total == pytest.approx(total)


@given(st.sampled_from([feeds.Cosine, feeds.HalfAngleCosine]), st.floats(0, 60), st.floats(0.1, 2))
def test_taper_is_that_of_the_aperture_field(kind, alpha, f_over_d):
    rho = (np.arange(40_000) + 0.5) / 40_000
    field = paraboloid.aperture_field(kind(alpha), f_over_d, rho)
    lit = paraboloid.illumination(kind(alpha), f_over_d)
    taper = np.mean(2 * rho * field) ** 2 / np.mean(2 * rho * field**2)
    assert lit.taper == pytest.approx(taper, rel=1e-3)
    assert 0 < lit.total <= lit.spillover <= 1


def test_a_feed_of_one_s_own_that_lights_the_dish_evenly():
    class Ideal(feeds.Feed):
        def field(self, theta_deg):
            return (np.abs(theta_deg) <= 90) / np.cos(np.radians(theta_deg) / 2) ** 2

    assert paraboloid.illumination(Ideal(), 0.25).total == pytest.approx(1)


def test_a_strut_on_a_steep_taper_against_a_painted_shadow():
    cells = (np.arange(2000) + 0.5) / 1000 - 1
    x, y = np.meshgrid(cells, cells)
    field = Aperture(0.9, 3).field(np.hypot(x, y))
    painted = (field[(x < 0) | (np.abs(y) > 0.02)].sum() / field.sum()) ** 2
    assert paraboloid.strut_efficiency(Aperture(0.9, 3), 0.02, 1) == pytest.approx(
        painted, abs=1e-4
    )


@pytest.mark.parametrize("edge_phase", [np.pi / 8, np.pi, -3 * np.pi])
def test_defocus_of_a_shallow_uniform_dish_is_a_sinc(edge_phase):
    offset = paraboloid.feed_tolerance(1, f_over_d=2.5) * edge_phase / (np.pi / 8)
    kept = paraboloid.defocus_efficiency(Aperture(0), offset, 1, f_over_d=2.5)
    assert kept == pytest.approx(np.sinc(edge_phase / (2 * np.pi)) ** 2, abs=1e-3)


def test_surface_efficiency_against_random_panels():
    dents = np.random.default_rng(0).normal(0, 0.002, 400_000)
    simulated = abs(np.exp(4j * np.pi * dents / 0.03).mean()) ** 2
    assert paraboloid.surface_efficiency(0.002, 0.03) == pytest.approx(simulated, abs=3e-3)


def test_a_very_rough_surface_warns():
    with pytest.warns(ValidityWarning, match="eighth"):
        paraboloid.surface_efficiency(0.005, 0.03)


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: paraboloid.illumination(feeds.Cosine(1), 0), "f_over_d"),
        (lambda: paraboloid.illumination(2, 0.4), "feed"),
        (lambda: paraboloid.surface_efficiency(-1, 1), "rms_error"),
        (lambda: paraboloid.strut_efficiency(Aperture(0), 2, 1), "width"),
        (lambda: paraboloid.strut_efficiency(0.7, 0.03, 1), "aperture must be"),
        (lambda: paraboloid.defocus_efficiency(0.7, 0.01, 0.03, 0.4), "aperture must be"),
        (lambda: Aperture(0.5).pattern(-20_000), "u must be .* it is -20000"),
        (lambda: paraboloid.interference_factor(20, 10, 40), "back_lobe_db"),
    ],
)
def test_impossible_input_is_named(call, name):
    with pytest.raises(ValueError, match=name):
        call()
