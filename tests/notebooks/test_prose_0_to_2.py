"""The numbers in the prose of the primer and of Seminars 1 and 2."""

from functools import partial

import numpy as np
import pytest

from antlib import arrays, feeds, paraboloid, units
from antlib.explorers import arrays as array_explorers
from antlib.explorers import paraboloid as dish_explorers
from antlib.explorers import primer
from antlib.patterns import Beam
from tests.notebooks.claims import reads, says

SLL = "Sidelobe level"


def test_primer():
    width = partial(reads, primer.two_scales, "Beamwidth")
    says(0, f"{width()}°, {width(length=10)}°, {width(length=20)}°")
    says(0, f"stay at {reads(primer.two_scales, SLL, length=20)} dB")
    says(0, f"them, at {reads(primer.two_scales, SLL, delta=0.5)} dB")
    says(0, f"wider beam, {width(delta=0.5)}°")
    error = partial(reads, primer.far_zone, "Error in the gain")
    says(0, f"falls from {error()[1:]} dB to {error(ratio=1)[1:]} dB")


def test_primer_first_sidelobe_of_a_deep_taper_is_lost_at_the_far_zone_distance():
    x = np.linspace(-0.5, 0.5, 201)
    current = arrays.CosineOnPedestal(0.75).current(x) * np.exp(-1j * np.pi / 2 * x**2)
    u = np.linspace(0, 2.05, 200)
    beam = Beam(lambda u: np.exp(2j * np.pi * np.outer(u, x)) @ current, u)
    assert "sidelobe level: none" in repr(beam)


def test_seminar_1_taper():
    uniform, floor, full = (arrays.CosineOnPedestal(delta) for delta in (0, 0.8575, 1))
    says(1, f"met from $\\Delta = {arrays.design(-22).delta:.2f}$")
    says(1, f"climbs back to {full.sidelobe_db:.1f} dB")
    says(1, f"gets below {floor.sidelobe_db:.1f} dB")
    says(1, f"from {uniform.beamwidth_factor_deg:.0f}° to {full.beamwidth_factor_deg:.0f}°")
    deep = arrays.design(-30)
    wider = 100 * (deep.beamwidth_factor_deg / uniform.beamwidth_factor_deg - 1)
    says(1, f"by {wider:.0f} % and costs {-units.power_to_db(deep.efficiency):.1f} dB")


def test_seminar_1_scanning():
    e = array_explorers
    levels = [float(reads(e.elements, SLL, count=count)) for count in (10, 9, 8)]
    assert levels[0] < -22 < -15 < levels[1] < levels[2] == 0
    says(1, f"or {np.degrees(np.arcsin(1 / 0.7 - 1)):.1f}°")
    says(1, f"already up to {float(reads(e.scanning, SLL, scan_deg=20)):.0f} dB")
    width = partial(reads, e.scanning, "Beamwidth", spacing=0.4)
    says(1, f"{width()}° wide at broadside and {width(scan_deg=60)}° at 60°")
    says(1, f"is {float(width(scan_deg=90)):.0f}° wide across")
    lobe = partial(reads, e.multiplication, "Highest other lobe against the beam", alpha=2.5)
    says(1, f"near {arrays.grating_lobes_deg(0.7, 30)[0]:.0f}°")
    says(1, f"to {-float(lobe()):.0f} dB under")
    assert abs(float(lobe(scan_deg=45))) < 0.5


def test_seminar_1_example_2():
    recipe, repaired = arrays.design(-22, 30, method="seminar"), arrays.design(-22, 30, 32)
    says(1, f"saves only {100 * (1 - 2 / 3 / recipe.spacing_wavelengths):.0f} %")
    assert 0.98 < repaired.spacing_wavelengths / recipe.spacing_wavelengths < 1
    lobe = partial(reads, array_explorers.sector_edge, "Highest lobe")
    says(1, f"the lobe is at {lobe(spacing=0.688)} dB")
    assert float(lobe(spacing=0.68)) < -22 < float(lobe(spacing=0.684))
    says(1, f"normal, at {lobe(spacing=0.68, delta=0.36)} dB")
    says(1, f"which is {2 * (2 * recipe.element_exponent + 1):.1f} in Example 2")
    says(1, f"= {recipe.element_gain / 0.7:.1f}$")


def test_seminar_1_other_tapers():
    def columns(**setting):
        texts = array_explorers.tapers._frame(**setting).numbers.values()
        return zip(*(text.replace(",", "").split()[1::2] for text in texts), strict=True)

    widths, efficiencies = columns()
    says(1, "{} wide, against {} for Chebyshev and {} for Taylor".format(*widths))
    says(1, "efficiency is {} against {} and {}".format(*efficiencies))
    pedestal, chebyshev, _ = map(float, list(columns(level_db=-20, count=128))[1])
    says(1, f"collapses to {chebyshev:.2f}, while the pedestal keeps {pedestal:.2f}")


def test_seminar_2_taper_and_spillover():
    e = dish_explorers
    says(2, f"aperture {100 * units.wavelength(10e9) / np.pi * 100:.0f} cm across")
    says(2, f"They are at {reads(e.taper, SLL, delta=0)} dB")
    says(2, f"stops at {reads(e.taper, SLL, delta=1)} dB")
    says(2, f"down to {reads(e.taper, SLL, delta=0.9, power=2)} dB")
    low, best, high = (paraboloid.illumination(feeds.Cosine(2), x).total for x in (0.45, 0.5, 0.55))
    says(2, f"best product is {best:.2f}")
    assert 0 < best - min(low, high) < 0.015


def test_seminar_2_blockage_and_phase_errors():
    level = partial(reads, dish_explorers.blockage, SLL)
    for power in (1, 2):
        says(2, f"from {level(eta=0, power=power)} dB to {level(eta=0.105, power=power)} dB")
    says(2, f"lost only {reads(dish_explorers.blockage, 'Gain lost', eta=0.105)} dB")
    lost = partial(reads, dish_explorers.defocus, "Gain lost")
    says(2, f"the gain has lost {lost()} dB")
    says(2, f"the loss is {lost(offset=0.5)} dB")
    deep, shallow = (lost(offset=0.5, f_over_d=x) for x in (0.25, 1))
    says(2, f"loses {deep} dB, and the shallow one {shallow} dB")


def test_seminar_2_budget_and_example():
    parts = {"line_width_wavelengths": 1, "strut_width_wavelengths": 0.5}

    def dish(delta=0.65, radius=2):
        return paraboloid.Dish(1.14, 10e9, 0.5, delta, feed_radius_wavelengths=radius, **parts)

    says(2, f"Blockage, at {dish().budget.blockage:.3f}")
    says(2, f"still {dish(radius=0).budget.blockage:.3f}")
    best = min((dish(delta) for delta in np.arange(0.8, 1, 0.01)), key=lambda d: d.sidelobe_db)
    says(2, f"best is {best.sidelobe_db:.1f} dB, near $\\Delta = {best.delta:.2f}$")
    says(2, f"dropped by {dish().gain_dbi - best.gain_dbi:.1f} dB")
    assert dish(0.8, 1).sidelobe_db < -22.5
    parts |= {"feed_radius_wavelengths": 2, "feed_directivity_dbi": units.power_to_db(18)}
    assert paraboloid.design(40, 10e9, -22, 0.5, **parts).diameter == pytest.approx(1.193, abs=1e-3)
    says(2, "9 cm larger")
