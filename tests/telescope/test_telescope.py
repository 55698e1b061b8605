from dataclasses import replace

import numpy as np
import pytest

from antlib import ValidityWarning, cassegrain, feeds, mesh, paraboloid, telescope, units
from antlib.telescope import Horn, Telescope, _ground

PRIME = Telescope(3, 0.5, Horn(1.7, True), 6.35e9, 0.7e9)
TWO = replace(
    PRIME,
    f_over_d=0.35,
    feed=Horn(2.5, True),
    subreflector=telescope.fitted_subreflector(0.4, 0.35, 28),
)


@pytest.mark.parametrize("elevation_deg", [0, 20, 45, 90])
def test_the_share_below_the_horizon_is_that_of_counted_directions(elevation_deg):
    theta, phi = np.radians(np.arange(3.3, 180, 7))[:, None], np.linspace(0, np.pi, 20001)
    up = np.radians(elevation_deg)
    height = np.cos(theta) * np.sin(up) + np.sin(theta) * np.cos(phi) * np.cos(up)
    ours = telescope.below_horizon(np.degrees(theta[:, 0]), elevation_deg)
    assert ours == pytest.approx((height < 0).mean(axis=1), abs=1e-4)


@pytest.mark.parametrize("elevation_deg", [20, 45, 90])
def test_half_of_an_isotropic_pattern_meets_the_ground(elevation_deg):
    share = _ground.ground_share(np.ones_like, elevation_deg, 60, panels=20)
    assert share == pytest.approx(0.5, abs=1e-4)


def test_at_the_zenith_a_cosine_feed_spills_its_closed_form_on_the_ground():
    scope = replace(PRIME, feed=feeds.Cosine(2), elevation_deg=90)
    spilled = 0.6**5  # the rim's cosine at f/D = 0.5, to the power 2α + 1
    assert scope.system_temperature == pytest.approx(40 + 290 * spilled + 6 * (1 - spilled))


def test_a_parabolic_taper_gives_the_budget_and_the_beam_of_seminar_2():
    class Parabolic(feeds.Feed):
        def field(self, theta_deg):
            half = np.radians(np.minimum(np.abs(theta_deg), 60)) / 2
            return (1 - 0.7 * (2 * np.tan(half)) ** 2) / np.cos(half) ** 2 * (half < np.pi / 6)

    scope = replace(PRIME, feed=Parabolic(), bandwidth=0)
    dish = paraboloid.Dish(
        3, 6.35e9, 0.5, 0.7,
        feed_radius_wavelengths=scope.feed_diameter / 2 / scope.wavelength,
        line_width_wavelengths=0,
        strut_width_wavelengths=0.02 / scope.wavelength,
        spillover=paraboloid.illumination(scope.feed, 0.5).spillover,
        back_lobe_db=-200,
        surface_rms=0.001,
    )  # fmt: skip
    assert scope.efficiency == pytest.approx(dish.budget.total, rel=0.003)
    assert scope.beamwidth_deg == pytest.approx(dish.beamwidth_deg, rel=1e-3)
    assert scope.sidelobe_db == pytest.approx(dish.sidelobe_db, abs=0.01)


def test_a_back_lobe_makes_the_ripple_of_seminar_2():
    feed = feeds.Sampled([0, 30, 60, 90, 120, 150, 180], [1, 0.7, 0.25, 0.1, 0.1, 0.1, 0.1])
    scope = replace(PRIME, feed=feed)
    gain_dbi = units.power_to_db(
        scope._optics.efficiency.min() * (3 * np.pi / scope.wavelength) ** 2
    )
    worst = paraboloid.interference_factor(-20, feed.directivity_dbi, gain_dbi)
    assert scope.ripple_db == pytest.approx(-2 * units.power_to_db(worst), rel=0.08)


def test_the_cassegrain_agrees_with_the_full_wave_in_gain_and_in_ground_noise():
    scope = replace(TWO, bandwidth=0)
    exact = cassegrain.solve_full_wave(scope.antenna, scope.frequency)
    assert units.power_to_db(scope._optics.efficiency.min() / exact.efficiency) == pytest.approx(
        0, abs=0.1
    )
    theta_deg = np.arange(0.05, 180, 0.1)
    power = sum(
        10 ** (f(theta_deg, -99) / 10) for f in (exact.pattern_dbi, exact.cross_pattern_dbi)
    )
    rings = np.sin(np.radians(theta_deg)) * np.radians(0.1) / 2
    kelvin = 290 * (power * telescope.below_horizon(theta_deg, 45)) @ rings
    assert scope.noise["spillover"] == pytest.approx(kelvin, abs=0.5)


def test_the_samples_of_the_band_find_its_lowest_point():
    dense = cassegrain.sweep(TWO.antenna, np.linspace(6e9, 6.7e9, 701))
    assert TWO.ripple_db == pytest.approx(np.ptp(units.power_to_db(dense.efficiency)), abs=0.015)


def test_a_mesh_is_worst_at_the_top_of_the_band():
    wires = mesh.WireMesh(0.004, 0.00015)
    scope, kappa = replace(PRIME, wires=wires), wires.kappa(6.7e9)
    caught = paraboloid.illumination(PRIME.feed, 0.5).spillover
    assert scope.noise["mesh"] == pytest.approx(290 * caught * kappa**2 / (1 + kappa**2))
    assert scope.budget["mesh"] == pytest.approx(mesh.efficiency(wires, 6.7e9, 0.5))
    area = scope.efficiency * np.pi * 1.5**2
    assert scope.sensitivity == pytest.approx(area / scope.system_temperature)


@pytest.mark.parametrize("scope", [PRIME, TWO], ids=["prime", "two"])
def test_twice_the_size_at_half_the_frequency_is_four_times_as_sensitive(scope):
    sub = scope.subreflector and np.multiply(scope.subreflector, [2, 1, 2])
    large = Telescope(
        6, scope.f_over_d, scope.feed, 3.175e9, 0.35e9,
        subreflector=sub, surface_rms=0.002, strut_width=0.04,
    )  # fmt: skip
    assert large.sensitivity == pytest.approx(4 * scope.sensitivity, rel=1e-5)
    assert "Lowest sensitivity" in large._repr_html_()


def test_a_fitted_subreflector_joins_the_rims():
    antenna = TWO.antenna
    assert antenna.sub_rim_angle_deg == pytest.approx(28)
    seen = np.arctan2(antenna.sub.radius, antenna.focal_length - antenna.sub.rim_z)
    assert np.degrees(seen) == pytest.approx(antenna.rim_angle_deg)


def test_a_subreflector_inside_the_feeds_shadow_gives_a_warning():
    small = replace(TWO, subreflector=telescope.fitted_subreflector(0.25, 0.35, 28))
    with pytest.warns(ValidityWarning, match="shadow"):
        assert small.sensitivity > 0


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("diameter", 0.1),
        ("diameter", 300),
        ("f_over_d", 0.1),
        ("feed", "horn"),
        ("frequency", np.nan),
        ("bandwidth", 7e9),
        ("wires", 0.002),
        ("subreflector", [0.4, 2]),
        ("subreflector", "yes"),
        ("elevation_deg", 0),
        ("surface_rms", 1),
        ("receiver_temperature", -1),
    ],
)
def test_impossible_input_is_named(name, value):
    with pytest.raises(ValueError, match=name):
        replace(PRIME, **{name: value})
