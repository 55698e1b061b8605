import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from antlib import focal, units

ONE_METRE = units.SPEED_OF_LIGHT


def paper_dish(size, fresnel_number):
    distance = focal.source_distance(size, ONE_METRE, fresnel_number)
    return focal.FocalRegion(size, 0.4 * size, ONE_METRE, distance)


@pytest.mark.parametrize(
    ("diameter", "distance", "shift", "peak", "e_plane", "h_plane", "cross_db"),
    [
        (1, np.inf, -0.000085, 1.0001, 5.724e-3, 5.066e-3, -21.98),
        (10, 200, 0.11159, 0.3864, 5.843e-3, 5.305e-3, -23.36),
    ],
)
def test_reference_table(diameter, distance, shift, peak, e_plane, h_plane, cross_db):
    spot = focal.FocalRegion(diameter, 0.4 * diameter, ONE_METRE / 0.01, distance).spot()
    assert spot.shift == pytest.approx(shift, abs=5e-6)
    assert spot.peak_relative == pytest.approx(peak, abs=1e-4)
    assert [spot.width_e_plane, spot.width_h_plane] == pytest.approx([e_plane, h_plane], abs=1e-6)
    assert spot.cross_polar_db == pytest.approx(cross_db, abs=0.01)


def test_field_at_the_focus_of_a_plane_wave():
    assert abs(paper_dish(100, 0).field(0, 0, 40)[0]) == pytest.approx(141.19, abs=0.006)


def test_the_fall_of_the_peak():
    peaks = [paper_dish(1000, n).spot().peak_relative for n in (20, 50, 100, 200, 300)]
    assert peaks == pytest.approx([0.96, 0.79, 0.39, 0.20, 0.15], abs=0.005)


@pytest.mark.parametrize(("size", "jump"), [(100, 137), (500, 115), (1000, 114)])
def test_the_first_jump_and_the_formula_before_it(size, jump):
    for n in range(10, jump, 12):
        region = paper_dish(size, n)
        assert region.spot().shift == pytest.approx(region.estimated_shift, rel=0.03)
    before, after = (paper_dish(size, n).spot() for n in (jump - 1, jump + 1))
    assert after.shift < before.shift - 1
    widening = after.width_e_plane / paper_dish(size, 0).spot().width_e_plane
    assert widening == pytest.approx(1.5 if size == 100 else 1.25, abs=0.04)


@pytest.mark.parametrize(
    ("size", "as_printed", "jump"),
    [(100, True, 97), (500, True, 208), (1000, True, 269), (500, False, 107), (1000, False, 110)],
)
def test_where_the_first_order_forms_jump(size, as_printed, jump):
    before, after = (paper_dish(size, n).first_order_shift(as_printed) for n in (jump - 1, jump))
    assert after - before > 1.5 if as_printed and size > 100 else after - before < -0.8


@settings(max_examples=15)
@given(st.floats(40, 400), st.floats(0.25, 1), st.floats(-2, 2))
@example(40, 1, 9)
@example(40, 0.25, -4)
@example(5000, 0.25, 1.5)
def test_the_spot_is_the_highest_point_of_the_whole_axis(size, f_over_d, log_excess):
    f, radius = size * f_over_d, size / 2
    region = focal.FocalRegion(size, f, ONE_METRE, f * (1 + 10**log_excess))
    spot = region.spot()
    # Even steps in the cosine of the rim's angle resolve every lobe.
    cosine = np.linspace(-0.2, 1 - 1e-7, 3000) if size < 1000 else np.linspace(0, 0.15, 3000)
    z = radius**2 / (4 * f) + radius * cosine / np.sqrt(1 - cosine**2)
    scan = np.abs(region.field(0, 0, np.append(z[z > 1], spot.z))[:, 0])
    assert scan[:-1].max() <= scan[-1] * (1 + 1e-9)
    assert 0 < spot.width_h_plane < size


@pytest.mark.parametrize(
    ("size", "f_over_d", "distance"), [(40, 1, 90), (300, 0.25, 500), (5000, 1, 1e5)]
)
def test_widths_and_cross_polar_level_against_a_scan(size, f_over_d, distance):
    region = focal.FocalRegion(size, size * f_over_d, ONE_METRE, distance)
    spot = region.spot()
    centre = abs(region.field(0, 0, spot.z)[0])
    edges = region.field([spot.width_e_plane / 2, 0], [0, spot.width_h_plane / 2], spot.z, "direct")
    assert np.abs(edges[:, 0]) == pytest.approx([centre / 2**0.5] * 2, rel=1e-5)
    diagonal = np.linspace(0, 12 * spot.width_e_plane, 2000)
    highest = np.abs(region.field(diagonal, diagonal, spot.z)[:, 1]).max()
    assert spot.cross_polar_db == pytest.approx(units.field_to_db(highest / centre), abs=0.01)


def test_a_very_distant_source_is_a_plane_wave():
    assert paper_dish(1000, 1e-9).spot().shift == pytest.approx(
        paper_dish(1000, 0).spot().shift, abs=1e-5
    )
