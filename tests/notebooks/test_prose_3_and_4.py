"""The numbers in the prose of Seminars 3 and 4."""

from functools import partial

import numpy as np
import pytest
from scipy.special import j0

from antlib import focal, mesh, units
from antlib.explorers import focal as focal_explorers
from antlib.explorers import mesh as mesh_explorers
from antlib.patterns import Beam
from tests.notebooks.claims import reads, says


def test_seminar_3_reflection_and_zones():
    head_on = partial(reads, mesh_explorers.reflection, "Reflected head-on")
    says(3, f"from {head_on()} % to {head_on(share=0.01)} %")
    says(3, f"takes it to {head_on(period=0.2)} %")
    kept = partial(reads, mesh_explorers.zones, "Mesh efficiency")
    says(3, f"gain is {float(kept()):.2f} times")
    assert float(kept(f_over_d=0.08)) > 1 > float(kept(f_over_d=0.1))
    deep, usual = (-10 * np.log10(mesh.lossless_efficiency(0.23, x)) for x in (0.25, 0.4))
    flat = 10 * np.log10(1 + 0.23**2)
    assert flat / deep == pytest.approx(6 / 5, abs=0.03)
    assert flat / usual < 1.09


def test_seminar_3_telescope():
    def lightest(wire_mm):
        period = mesh.largest_period(wire_mm / 2000, 1.42e9, 0.4, 0.1, 25e6)
        return 1000 * period, mesh.WireMesh(period, wire_mm / 2000).mass_per_area(2700)

    says(3, "allows about {:.0f} mm, and weighs {:.1f} kg".format(*lightest(3)))
    says(3, "allows about {:.1f} mm, and weighs {:.2f} kg".format(*lightest(0.5)))
    says(3, f"to {int(lightest(1)[0])} mm")
    assert 2.7 / mesh.WireMesh(0.012, 0.0005).mass_per_area(2700) == pytest.approx(8, abs=0.5)
    says(3, f"is {100 * (2 / 3 * ((1 + 0.625**2) ** 1.5 - 1) / 0.625**2 - 1):.0f} % larger")
    assert pytest.approx(5, abs=1) == 0.02 * 290 / 50 / 0.02


def test_seminar_4_far_source():
    says(4, f"begins {units.far_zone_distance(25, 22e9) / 1000:.0f} km away")
    cross, axial = (partial(reads, focal_explorers.components, f"Highest E{c}") for c in "yz")
    says(4, f"only {axial()[1:]} dB under")
    for level in (cross, axial):
        says(4, f"from {float(level(f_over_d=0.25)):.0f} dB to {float(level(f_over_d=1)):.0f} dB")


def test_seminar_4_near_source():
    spread = partial(reads, focal_explorers.rings, "Spread of the paths")
    says(4, f"from {spread()} to {spread(nearness=110)} wavelengths")
    width = partial(reads, focal_explorers.cuts, "Width in the E-plane")
    says(4, f"from {width()} to {width(nearness=100)} wavelengths")
    says(4, f"from {width(nearness=110)} to {width(nearness=120)} wavelengths")
    cross = partial(reads, focal_explorers.cuts, "Cross-polar level")
    says(4, f"drops by {float(cross(nearness=110)) - float(cross(nearness=120)):.0f} dB")
    says(4, f"down to {float(cross(nearness=135, size=100)):.0f} dB")
    past_the_jump = np.abs(focal_explorers._region(120).build_up([420, 500]))
    assert past_the_jump[0] > past_the_jump[1]
    small = focal_explorers._region(235, 100)
    assert small.spot().z == pytest.approx(small.source_distance, abs=1)


def test_seminar_4_tower():
    near = focal.FocalRegion(25, 10, 22e9, 2000).spot()
    says(4, f"move the feed {1000 * near.shift:.0f} mm")
    says(4, f"comes out {-units.power_to_db(near.peak_relative):.2f} dB low")


@pytest.mark.parametrize("nearness", [0, 130, 300])
def test_the_axial_map_is_the_true_field_to_one_per_cent_of_the_peak(nearness):
    region = focal_explorers._region(nearness)
    y, z = focal_explorers._OFF_AXIS[::8, None], 400 + focal_explorers._SHIFTS[::4]
    true = np.abs(region.field(0, y, z, "direct")[..., 0]) / focal_explorers._far_peak(region)
    assert focal_explorers._axial_map(region)[::8, ::4] == pytest.approx(true, abs=0.01)


def test_the_printed_phase_formula_narrows_the_spot_at_its_jump():
    def width(nearness):
        region, r = focal_explorers._region(nearness), np.arange(0.25, 500, 0.5)
        ahead = region.ray_crossing(r) - r**2 / 1600
        distance = np.hypot(r, ahead)
        path = np.hypot(r, region.source_distance - r**2 / 1600) + distance
        path += region.first_order_shift(as_printed=True) * ahead / distance
        rings = r / distance * (1 + ahead / distance) * np.exp(-2j * np.pi * path)
        grid = np.linspace(0, 2, 50)
        return Beam(
            lambda x: j0(2 * np.pi * np.outer(x, r / distance)) @ rings, grid, mirror_at=[0]
        ).width

    says(4, f"is {width(1) / width(270):.2f} times *narrower*")
