"""What Lavretsky and Chernyshov (2022) say in words. Their numbers are validation cases."""

import dataclasses

import numpy as np

from antlib.cassegrain import solve, sweep
from antlib.cassegrain.published import ANTENNA, TABLES

OPTICS_ROWS = [row for number in (1, 2, 3, 4) for row in TABLES[number]]


def test_the_printed_efficiencies_follow_from_the_directivities_but_for_one_misprint():
    def error(row):
        uniform = (np.pi * 5 * row.printed_frequency / 3e8) ** 2
        return abs(10 ** (row.directivity_dbi / 10) / uniform - row.efficiency)

    assert len(OPTICS_ROWS) == 42
    assert [row for row in [*OPTICS_ROWS, *TABLES[5]] if error(row) > 0.002] == [TABLES[4][-1]]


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
