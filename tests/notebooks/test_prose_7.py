"""The numbers in the prose of the capstone."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from antlib import telescope, units
from antlib.explorers import telescope as explorers
from tests.notebooks.claims import reads, says

PRIME = explorers._PRIME


def window(values, passes):
    good = [value for value in values if passes(value)]
    return good[0], good[-1]


def test_noise_against_gain():
    assert round(100 * (290 - 6) / 100 / explorers._SOLID.system_temperature) == 6
    says(7, f"adds about {290 * (10**0.01 - 1):.0f} K for each 0.1 dB")
    says(7, f"or {units.SPEED_OF_LIGHT / (2 * PRIME.focal_length) / 1e6:.0f} MHz here")


def test_the_feed():
    efficiency, noise, sensitivity = (
        partial(reads, explorers.feed, label)
        for label in ("Efficiency", "System temperature", "Sensitivity")
    )
    assert all(float(efficiency(f_over_d=x)) < float(efficiency()) for x in (0.65, 0.6, 0.5))
    says(7, f"at the start, at {float(efficiency()):.2f}")
    says(7, f"the system is at {noise()} K")
    says(7, f"to {float(efficiency(f_over_d=0.55)):.2f}, the noise to {noise(f_over_d=0.55)} K")
    gained = float(sensitivity(f_over_d=0.55)) / float(sensitivity()) - 1
    says(7, f"is {100 * gained:.0f} % *higher*")

    curves = {name: np.array(explorers._against_depth(name)) for name in explorers._HORNS}
    in_the_dome = {name: curve[explorers._RATIOS < 0.501].max() for name, curve in curves.items()}
    assert max(in_the_dome, key=in_the_dome.get) == "corrugated, 1.7 λ"
    assert all(best < 0.075 for name, best in in_the_dome.items() if "smooth" in name)
    assert set(sorted(curves, key=lambda name: curves[name].max())[-2:]) == set(list(curves)[-2:])
    says(7, f"wins, with {max(in_the_dome.values()):.3f} m²/K")


def test_the_skin():
    says(7, f"a mesh efficiency of {reads(explorers.skin, 'Mesh efficiency')}")
    says(7, f"lets in {reads(explorers.skin, 'Noise through the mesh')} K")

    def passes(wire_mm, period_mm):
        scope = explorers._meshed(period_mm, wire_mm)
        return scope.sensitivity >= 0.075 and scope.open_area >= 0.7

    def periods(wire_mm):
        return np.arange(4 * wire_mm + 0.1, 6, 0.1)

    for wire_mm in (0.3, 0.5):
        first, last = window(periods(wire_mm), partial(passes, wire_mm))
        says(7, f"from {first:.1f} mm to {last:.1f} mm")
    assert sum(map(partial(passes, 0.8), periods(0.8))) <= 2


def test_the_layouts():
    low, ripple = (partial(reads, explorers.layouts, x) for x in ("Lowest sensitivity", "Ripple"))
    says(7, f"from {low()} to {low(mouth=2.5)} m²/K")
    says(7, f"from {ripple()} dB to {ripple(mouth=2.5)} dB")
    best = {"mouth": 2.5, "sub_diameter": 0.4}
    says(7, f"with {low(**best)} m²/K and {ripple(**best)} dB")
    assert explorers._two_mirrors(0.35, 2.5, 28).feed_shadow > 0.35
    assert np.sqrt(3 * PRIME.wavelength) == pytest.approx(0.4, rel=0.07)
    ahead = explorers._two_mirrors(0.4, 2.5, 28).sensitivity / PRIME.sensitivity - 1
    says(7, f"is {100 * ahead:.0f} % more sensitive at")
    two = explorers._two_mirrors(0.4, 2.5, 28)
    behind = 1 - replace(two, receiver_temperature=40).sensitivity / PRIME.sensitivity
    says(7, f"would be {100 * behind:.0f} % behind")
    says(7, f"{two.noise['spillover']:.1f} K against {PRIME.noise['spillover']:.1f} K")


def test_the_mast():
    says(7, f"begins {units.far_zone_distance(3, 6.35e9):.0f} m away")

    def near_enough(height, distance):
        test = telescope.Range(3, 1.5, 6.35e9, distance, height)
        return test.elevation_deg >= 4 * PRIME.beamwidth_deg

    distances = range(20, 100)
    first, _ = window(distances, lambda x: telescope.Range(3, 1.5, 6.35e9, x, 3).shift <= 0.07)
    says(7, f"within the travel at {first} m")
    says(7, f"four beamwidths at {window(distances, partial(near_enough, 4.5))[1]} m")
    says(7, f"too low beyond {window(distances, partial(near_enough, 3))[1]} m")


def test_the_margin():
    says(7, f"is {100 * (PRIME.sensitivity / 0.075 - 1):.0f} % more sensitive than it must")
    assert replace(PRIME, surface_rms=0.0015, receiver_temperature=45).sensitivity < 0.075
    says(7, f"a level of {PRIME.sidelobe_db:.0f} dB")
