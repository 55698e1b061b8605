"""The numbers in the prose of Seminar 5."""

from functools import partial

import numpy as np
import pytest

from antlib import cassegrain, exercises, telescope
from antlib.cassegrain.published import ANTENNA, FREQUENCY_SCALE, TABLES
from antlib.explorers import cassegrain as explorers
from tests.notebooks.claims import reads, says


def number(explorer, label, **setting):
    return float(reads(explorer, label, **setting))


def test_rays_and_reflections():
    clear, shaded = (number(explorers.rays, x) for x in ("Spillover × taper", "With the shadow"))
    says(5, f"Rays give {clear:.2f} without the shadow, and {shaded:.2f} with it")
    says(5, f"with {round(np.pi * (2.5 / (0.03 / 1.7)) ** 2, -3):,.0f} points")
    step = partial(number, explorers.reflections)
    says(5, f"promises {step('Directivity', count=2):.1f} dBi")
    says(
        5, "from {:.0f} dB to {:.0f} dB".format(*(step("First sidelobe", count=n) for n in (2, 3)))
    )
    says(5, "from {:.2f} to {:.2f}".format(*(step("Efficiency", count=n) for n in (3, 4))))
    assert step("Directivity", count=10) == pytest.approx(
        explorers._solved(1.7, None).directivity_dbi, abs=0.02
    )
    terms = explorers._solved(1.7, 4).axial_terms
    assert terms[4] / terms[3] == pytest.approx(4, abs=0.5)
    short = explorers._solved(8.2, 4).axial_terms
    assert abs(short[4] / short[3]) == pytest.approx(0.5, abs=0.05)
    assert step("Efficiency", ghz=1.4, count=12) > step("Efficiency", ghz=1.4, count=2)


def test_the_tables_agree_as_closely_as_the_text_says():
    rows = [row for table in (1, 2, 3, 4) for row in TABLES[table]]
    pairs = [(row, cassegrain.solve(ANTENNA, row.frequency, row.reflections)) for row in rows]
    gain = max(abs(a.directivity_dbi - b.directivity_dbi) for a, b in pairs)
    lobe = max(abs(a.first_sidelobe_db - b.first_sidelobe_db) for a, b in pairs)
    says(
        5,
        f"{len(rows)} rows agree within {gain + 0.005:.2f} dB in directivity, and {lobe:.1f} dB",
    )


def test_ripple_and_shift():
    dip, peak = (number(explorers.ripple, "Efficiency", ghz=ghz) for ghz in (1.7, 1.4))
    says(5, f"is {dip:.2f} at the one, and {peak:.2f} at the other")
    still, toward, away = (number(explorers.shift, "Directivity", shift_mm=b) for b in (0, -44, 44))
    says(5, f"from {still:.1f} dBi to {toward:.1f} dBi")
    says(5, f"only {away:.1f} dBi")
    plain = explorers._band(2)
    says(5, f"from {plain.min():.2f} to {plain.max():.2f} between")
    alone = [
        abs(one.axial_terms[2] / (np.pi * explorers._size(one))) ** 2
        for one in (explorers._solved(ghz, 2) for ghz in np.linspace(1.4, 1.9, 26))
    ]
    says(5, f"stay at {min(alone):.2f} to {max(alone):.2f}")


def test_the_model_answer_on_delivered_power():
    exact = cassegrain.solve_full_wave(ANTENNA, 1.4e9 * FREQUENCY_SCALE)
    assert exact.delivered_power == pytest.approx(4 / 3, abs=0.05)
    says(5, f"is only about {exact.delivered_efficiency:.2f}")


def test_the_design_by_rays_is_not_enough_for_exercise_5_6():
    exercise = exercises.get("5.6")
    for seed in [None, *range(3)]:
        numbers = exercise.numbers(seed)
        for rim_db in (9, 10, 11, 12, 13):
            angle_deg = 2 * np.degrees(np.arccos(10 ** (-rim_db / 20 / numbers["beta"])))
            unit = telescope.fitted_subreflector(1, 0.4, angle_deg)
            diameter = 1.2 / unit.interfocal_distance
            design = {"eccentricity": unit.eccentricity, "sub_diameter": diameter}
            assert not exercise.check(design, numbers), (numbers, rim_db)


def test_the_echo_cancels_where_its_path_error_is_a_whole_wavelength():
    def echo(ghz):
        terms = cassegrain.solve(ANTENNA, ghz * 1e9, 4).axial_terms
        return abs(terms[4] / terms[2])

    assert max(echo(3.6), echo(7.2)) < echo(5.1) / 4 < echo(1.7) / 8
