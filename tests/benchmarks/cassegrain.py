"""The Cassegrain solvers, beside the paper's own sums over a square grid of 0.1 λ.

All solve the paper's antenna. Times are processor times, summed over threads. Memory is the peak
of what Python and NumPy allocate, taken in a run of its own because tracing slows the code.

The baseline sums over all pairs of cells afresh at each reflection, in little memory. Keeping its
kernel between reflections would take 1.4 GB, and would make it several times as fast.
"""

import statistics
import time
from functools import partial

import numpy as np

from antlib._tables import Table
from antlib.cassegrain import solve, solve_full_wave, sweep
from antlib.cassegrain.published import ANTENNA
from tests.benchmarks._measure import megabytes
from tests.cassegrain.square_grid import SquareGrid

FREQUENCY = 1.7e9
REFLECTIONS = 10
BAND = np.linspace(1e9, 10e9, 1801)


def timed(work, repeats=1):
    """The median time in seconds, and the result."""
    seconds = []
    for _ in range(repeats):
        start = time.process_time()
        result = work()
        seconds.append(time.process_time() - start)
    return statistics.median(seconds), result


def optics(frequency):
    return solve(ANTENNA, frequency, REFLECTIONS).directivity_dbi


def full_wave(frequency):
    return solve_full_wave(ANTENNA, frequency).directivity_dbi


def whole_band():
    return sweep(ANTENNA, BAND, REFLECTIONS).directivity_dbi


def slider_step():
    solution = solve(ANTENNA, FREQUENCY, REFLECTIONS)
    return solution.pattern(np.linspace(0, 180, 400)), solution.first_sidelobe_db


def against_the_square_grid():
    baseline, expected = timed(lambda: SquareGrid(ANTENNA, FREQUENCY, REFLECTIONS).directivity_dbi)
    rows = [["Square grid", 1000 * baseline, 1.0, "", expected]]
    for name, work, repeats, target in [
        ("Physical optics", partial(optics, FREQUENCY), 101, 10_000),
        ("… with a pattern and its sidelobe", slider_step, 21, ""),
        ("Sweep of 1801 frequencies", whole_band, 3, 20),
        ("Full wave", partial(full_wave, FREQUENCY), 5, 100),
    ]:
        seconds, result = timed(work, repeats)
        level = result if isinstance(result, float) else ""
        rows.append([name, 1000 * seconds, baseline / seconds, target, level])
    header = ["At 1.7 GHz", "Time (ms)", "Times as fast", "Target", "Directivity (dBi)"]
    return Table(header, rows, decimals=[0, 1, 0, 0, 3])


def sweep_against_each_point():
    fast, swept = timed(whole_band)
    slow, solved = timed(lambda: [optics(frequency) for frequency in BAND])
    return Table(
        ["Sweep (s)", "Each point (s)", "Worst difference (dB)", "Target (dB)", "Memory (MB)"],
        [[fast, slow, np.abs(swept - solved).max(), 0.02, megabytes(whole_band)]],
        decimals=[2, 2, 5, 2, 0],
    )


def growth():
    rows = []
    for name, solver, multiples in [
        ("Physical optics", optics, {1: 101, 10: 9}),
        ("Full wave", full_wave, {1: 5, 3: 1, 10: 1}),
    ]:
        costs = {}
        for multiple, repeats in multiples.items():
            work = partial(solver, multiple * FREQUENCY)
            costs[multiple] = np.array([1000 * timed(work, repeats)[0], megabytes(work)])
            gigahertz = multiple * FREQUENCY / 1e9
            rows.append([name, gigahertz, *costs[multiple], *(costs[multiple] / costs[1])])
    header = ["Solver", "GHz", "Time (ms)", "Memory (MB)", "Time grows", "Memory grows"]
    return Table(header, rows, decimals=1)


def main():
    for table in (against_the_square_grid, sweep_against_each_point, growth):
        print(table(), end="\n\n", flush=True)
    print("The full wave's target for memory is under 500 MB at 5.1 GHz.")
