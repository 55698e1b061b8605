"""Arrays that several tests share, so that each is meshed once. All are 1 m tall."""

from functools import cache

import numpy as np

from antlib import monopoles
from antlib.monopoles import Array, Disk, InfinitePlane, Polygon
from antlib.units import SPEED_OF_LIGHT

RING = np.array([(1, 0), (-0.5, np.sqrt(0.75)), (-0.5, -np.sqrt(0.75))])
ELL = np.array([(0, 0), (3, 0), (3, 1), (1, 1), (1, 2.5), (0, 2.5)])
ON_ELL = np.array([(0.5, 0.5), (2.5, 0.4), (0.95, 1.02)])
SLOT = [(0, 0), (3, 0), (3, 2), (1.52, 2), (1.51, 0.37), (1.5, 0.5), (1.5, 1.9), (0, 2)]


def rectangle(length, width):
    return Polygon(np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * (length / 2, width / 2))


def array(positions, ground):
    return Array(positions, height=1, wire_radius=0.005, ground=ground)


# Each with its height in wavelengths.
ARRAYS = {
    "infinite": (array(RING, InfinitePlane()), 0.25),
    "disc": (array(RING, Disk(2)), 0.25),
    "concave": (array(ON_ELL, Polygon(ELL)), 0.3),
    "slot": (array([(0.5, 0.5), (2.5, 1.5)], Polygon(SLOT)), 0.2),
    "strip": (array([(0, 0), (1, 0.01)], rectangle(4, 0.08)), 0.25),
    "crowded": (array([(0, 0), (0.025, 0), (1.48, 0)], Disk(1.5)), 0.25),
    "tenth of a wavelength": (array([(0.05, 0)], Disk(0.2)), 0.25),
    "short wires": (array([(-0.4, 0), (0.6, 0.2)], rectangle(2, 1)), 0.01),
    "four wavelengths": (array([(-1, 0.1), (0.7, 0)], rectangle(6, 1.5)), 0.65),
}


@cache
def solved(name, method="full_wave", refinement=1):
    antenna, height = ARRAYS[name]
    return monopoles.solve(antenna, height * SPEED_OF_LIGHT, method, refinement=refinement)


def wrapped(degrees):
    return (np.asarray(degrees) + 180) % 360 - 180


def difference(values, reference):
    """The largest difference, relative to the largest reference value."""
    return np.abs(values - reference).max() / np.abs(reference).max()
