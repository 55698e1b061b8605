"""The results of Lavretsky and Chernyshov (2022)."""

import dataclasses

import numpy as np
import pytest
from scipy.signal import find_peaks

from antlib.cassegrain import solve, solve_full_wave, sweep
from antlib.cassegrain.published import ANTENNA, FREQUENCY_SCALE, TABLES

OPTICS_ROWS = [row for number in (1, 2, 3, 4) for row in TABLES[number]]


def name(row):
    return f"{row.printed_frequency / 1e9:g}GHz-{row.reflections}"


def test_the_printed_efficiencies_follow_from_the_directivities_but_for_one_misprint():
    def error(row):
        uniform = (np.pi * 5 * row.printed_frequency / 3e8) ** 2
        return abs(10 ** (row.directivity_dbi / 10) / uniform - row.efficiency)

    assert len(OPTICS_ROWS) == 42
    assert [row for row in [*OPTICS_ROWS, *TABLES[5]] if error(row) > 0.002] == [TABLES[4][-1]]


@pytest.mark.parametrize("row", OPTICS_ROWS, ids=name)
def test_tables_1_to_4(row):
    solution = solve(ANTENNA, row.frequency, row.reflections)
    assert solution.directivity_dbi == pytest.approx(row.directivity_dbi, abs=0.08)
    assert solution.first_sidelobe_db == pytest.approx(row.first_sidelobe_db, abs=0.4)
    assert solution.efficiency == pytest.approx(row.efficiency, rel=0.02)


@pytest.mark.parametrize("row", TABLES[5], ids=name)
def test_table_5_and_figures_2_to_4(row):
    exact, optics = solve_full_wave(ANTENNA, row.frequency), solve(ANTENNA, row.frequency, 10)
    assert exact.directivity_dbi == pytest.approx(row.directivity_dbi, abs=0.15)
    assert exact.first_sidelobe_db == pytest.approx(row.first_sidelobe_db, abs=0.5)
    angles = np.linspace(0, exact.first_sidelobe_deg, 40)
    assert optics.pattern(angles) == pytest.approx(exact.pattern(angles), abs=0.01)


def test_figure_7_ripples_with_the_period_of_the_round_trip():
    printed = np.arange(1.38e9, 1.9e9, 1e6)
    efficiency = sweep(ANTENNA, printed * FREQUENCY_SCALE, 10).efficiency
    peaks, dips = (printed[find_peaks(sign * efficiency, prominence=0.1)[0]] for sign in (1, -1))
    assert np.diff(dips).mean() == pytest.approx(86e6, rel=0.02)
    assert np.abs(peaks - 1.4e9).min() < 10e6
    assert np.abs(dips - 1.7e9).min() < 10e6


def test_the_ripple_of_figure_6_fades_with_frequency():
    low, middle, high = (
        np.ptp(sweep(ANTENNA, start + np.linspace(0, 0.3e9, 61), 10).efficiency)
        for start in (1e9, 4e9, 9.7e9)
    )
    assert low > middle > high


def test_a_quarter_wave_shift_lifts_the_dip():
    frequency, quarter_wave = TABLES[1][0].frequency, 3e8 / 1.7e9 / 4
    moved = dataclasses.replace(ANTENNA, sub_shift=-quarter_wave)
    assert solve(moved, frequency).efficiency > solve(ANTENNA, frequency, 2).efficiency
