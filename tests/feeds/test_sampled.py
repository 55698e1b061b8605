import dataclasses
import pickle

import numpy as np
import pytest

from antlib import cassegrain, feeds, paraboloid

THETA = np.arange(0, 181.0)
SMOOTH = feeds.HalfAngleCosine(50)


def test_samples_of_a_formula_give_its_closed_forms():
    feed = feeds.Sampled(THETA, 7j * SMOOTH.field(THETA))
    assert feed.directivity_dbi == pytest.approx(10 * np.log10(51), abs=1e-5)
    assert feed.power_within(20.3) == pytest.approx(1 - np.cos(np.radians(10.15)) ** 102, abs=1e-6)
    assert feed.field([0, -12.5, 372.5]) == pytest.approx(SMOOTH.field([0, 12.5, 12.5]), abs=1e-6)
    assert paraboloid.best_f_over_d(feed) == pytest.approx(paraboloid.best_f_over_d(SMOOTH), 1e-5)
    assert paraboloid.aperture_field(feed, 1, [0, 0.5, 2]) == pytest.approx(
        paraboloid.aperture_field(SMOOTH, 1, [0, 0.5, 2]), abs=1e-6
    )


def test_power_beyond_the_co_polar_field_counts_against_the_total_alone():
    field = SMOOTH.field(THETA)
    lit = paraboloid.illumination(feeds.Sampled(THETA, field, 1.25 * field**2), 1)
    clean = paraboloid.illumination(SMOOTH, 1)
    assert (lit.spillover, lit.total) == pytest.approx((clean.spillover, clean.total / 1.25), 1e-4)


def test_a_step_or_a_gap_does_not_ring():
    feed = feeds.Sampled([0, 1, 2, 3, 4, 180], [1, 1, 1, 0.01, 0, 0])
    assert not feed.field(np.linspace(4, 180)).any()
    assert feed.field(np.linspace(0, 4)).max() < 1.1


def test_a_distant_origin_does_not_spoil_coarse_samples():
    theta = THETA[::3]
    feed = feeds.Sampled(
        theta, SMOOTH.field(theta) * np.exp(50j * np.pi * np.cos(np.radians(theta)))
    )
    assert feed.directivity_dbi == pytest.approx(SMOOTH.directivity_dbi, abs=1e-3)
    assert feed.phase_centre_wavelengths(30) == pytest.approx(25)


def test_it_is_immutable_and_prints():
    field = SMOOTH.field(THETA)
    feed = feeds.Sampled(THETA, field)
    field[:] = 1
    assert (
        repr(pickle.loads(pickle.dumps(feed)).moved(2)) == "Sampled(181 angles, 17.08 dBi).moved(2)"
    )
    assert "17.08 dBi" in feed.moved(2)._repr_html_()
    with pytest.raises(dataclasses.FrozenInstanceError):
        feed.field = None


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (([0, 45, 90], [1, 1, 1]), "0 to 180"),
        (([0, 90, 90, 180], [1] * 4), "must rise"),
        (([0, 180], [1, 1]), "3 to 50000"),
        (([0, 90, 180], [1, 1]), "each of the 3"),
        (([0, 90, 180], [1, np.nan, 1]), "finite"),
        (([0, 90, 180], [0, 1, 0]), "null on the axis"),
        (([0, 90, 180], [1, 1, 1], [1, 0.5, 1]), "less at 90°"),
    ],
)
def test_bad_samples(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        feeds.Sampled(*arguments)


def test_a_feed_moved_forwards_leads_in_phase_on_the_axis():
    # With exp(+jωt), a source a quarter wave nearer is 90° earlier ahead, and no earlier aside.
    assert feeds.HalfAngleCosine(0).moved(0.25).field([0, 90]) == pytest.approx([1, -1j])


@pytest.mark.parametrize("wavelengths", [-40, -0.3, 0, 2])
@pytest.mark.parametrize("rim_deg", [8, 60, 120])
def test_the_phase_centre_follows_the_feed(wavelengths, rim_deg):
    moved = feeds.HalfAngleCosine(8).moved(wavelengths)
    assert moved.phase_centre_wavelengths(rim_deg) == pytest.approx(wavelengths, abs=1e-4)


@pytest.mark.parametrize("wavelengths", [0.4, 31.3])
def test_loss_from_a_move_against_its_closed_form(wavelengths):
    # For cos²(θ/2), the integrand F tan(θ/2) is uniform in cos θ, so the loss is a sinc.
    feed = feeds.HalfAngleCosine(2)
    totals = [paraboloid.illumination(f, 0.25).total for f in (feed.moved(wavelengths), feed)]
    assert totals[0] / totals[1] == pytest.approx(np.sinc(wavelengths) ** 2)


def antenna(feed):
    return cassegrain.Antenna(5, 2, 0.75, 2.1, 0.987, feed)


@pytest.mark.parametrize("solve", [cassegrain.solve, cassegrain.solve_full_wave])
def test_cross_polar_power_passes_through_a_cassegrain(solve):
    field = SMOOTH.field(THETA)
    clean = solve(antenna(SMOOTH), 0.8e9)
    crossed = solve(antenna(feeds.Sampled(THETA, field, 1.25 * field**2)), 0.8e9)
    assert crossed.efficiency == pytest.approx(0.8 * clean.efficiency, 1e-4)
    assert crossed.delivered_power == pytest.approx(0.8 * clean.delivered_power + 0.2, 1e-4)


@pytest.mark.parametrize("solve", [cassegrain.solve, cassegrain.solve_full_wave])
def test_noise_in_a_measured_pattern_averages_out(solve):
    theta = np.linspace(0, 180, 721)
    noise = np.random.default_rng(1).normal(size=(721, 2)) @ [1, 1j]
    noisy = solve(antenna(feeds.Sampled(theta, SMOOTH.field(theta) * (1 + 0.02 * noise))), 0.8e9)
    clean = solve(antenna(SMOOTH), 0.8e9)
    # About 100 samples light the subreflector, so the power scatters by 2 × 0.02 / √100.
    assert noisy.efficiency == pytest.approx(clean.efficiency, 3 * 0.004)
    assert noisy.delivered_power == pytest.approx(clean.delivered_power, 3 * 0.004)


def test_a_sweep_agrees_with_single_solutions():
    moved = antenna(feeds.Sampled(THETA, SMOOTH.field(THETA)).moved(0.5))
    swept = cassegrain.sweep(moved, [0.8e9, 0.9e9])
    assert swept.efficiency[1] == pytest.approx(cassegrain.solve(moved, 0.9e9).efficiency, 1e-4)
