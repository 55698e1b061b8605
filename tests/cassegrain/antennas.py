"""Antennas unlike the paper's. At ``HERTZ`` the wavelength is 1 m, so lengths are wavelengths."""

from dataclasses import dataclass

import numpy as np

from antlib.cassegrain import Antenna
from antlib.feeds import Cosine, Feed, HalfAngleCosine

HERTZ = 299_792_458.0


@dataclass(frozen=True)
class TabulatedHorn(Feed):
    """Like a measured pattern: complex, with sidelobes, and with a kink at every degree."""

    def field(self, theta_deg):
        degrees = np.arange(181.0)
        samples = np.sinc(degrees / 22) * np.exp(0.002j * degrees**2 - degrees / 60)
        return np.interp(np.abs(theta_deg), degrees, samples)


SMALL = Antenna(7, 2.8, 2, 2.4, 1.9, HalfAngleCosine(18), sub_shift=-0.1)

VARIED = {
    "small": SMALL,
    "deep": Antenna(24, 4.8, 4, 1.6, 2.2, Cosine(7.3)),
    "shallow": Antenna(30, 36, 5, 3, 14, Cosine(60)),
    "small subreflector": Antenna(40, 16, 1.6, 1.8, 3, HalfAngleCosine(120)),
    "large subreflector": Antenna(20, 8, 10, 4, 6, Cosine(1.5)),
    "pointed subreflector": Antenna(25, 9, 4, 1.08, 7, Cosine(40)),
    "nearly closed resonator": Antenna(20, 8, 7, 9, 6, Cosine(4), sub_shift=0.2),
    "mirrors close together": Antenna(12, 4, 4, 3, 3.9, Cosine(2), sub_shift=-1.7),
    "wide feed": Antenna(18, 7, 4, 2.2, 4, Cosine(0.3)),
    "narrow feed": Antenna(18, 7, 6, 2.2, 4, Cosine(3000)),
    "feed at the vertex": Antenna(20, 7, 3, 1.4, 7, Cosine(25.5)),
    "out of focus": Antenna(30, 12, 5, 2, 6, HalfAngleCosine(50), sub_shift=1.3),
    "tabulated feed": Antenna(24, 9, 5, 2, 5, TabulatedHorn()),
}

# Their feeds shine straight onto the dish, which only the full wave allows for.
LIT_DIRECTLY = {
    "feed ends abruptly inside the dish": Antenna(16, 3.2, 3, 2, 2.2, Cosine(0)),
    "nearly isotropic feed": Antenna(12, 5, 3, 2, 3, HalfAngleCosine(0.5)),
}
