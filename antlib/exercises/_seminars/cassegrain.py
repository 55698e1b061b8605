"""Exercises of Seminar 5."""

from collections.abc import Iterator
from dataclasses import replace
from types import SimpleNamespace

import numpy as np

from antlib import cassegrain, feeds, units
from antlib.cassegrain.published import ANTENNA
from antlib.exercises import (
    Calculation,
    Design,
    Exercise,
    Explanation,
    Function,
    Given,
    Quantity,
    Slip,
)
from antlib.exercises._requirements import at_least, at_most, round_down, round_up

_BOTH_WAYS = "The wave goes there and back."
_LIGHT_MHZ = units.SPEED_OF_LIGHT / 1e6


def _antenna(g: SimpleNamespace) -> cassegrain.Antenna:
    sub_diameter = g.diameter / 10  # neither answer depends on it
    sizes = g.diameter, g.focal_length, sub_diameter, g.eccentricity, g.interfocal_distance
    return cassegrain.Antenna(*sizes, ANTENNA.feed)


def _echo(g: SimpleNamespace, per_decade: float = 20) -> float:
    swing = 10 ** (g.ripple_db / per_decade)
    return (swing - 1) / (swing + 1)


def _trips(g: SimpleNamespace, tail: bool = True, power: int = 1) -> float:
    allowed = g.error_percent / 100 * (1 - g.factor if tail else 1)
    return np.ceil(np.log(allowed) / np.log(g.factor**power))


def _model(g: SimpleNamespace, ghz: float, trips: int = 200, path_scale: float = 1) -> float:
    turn = np.exp(-2j * np.pi * path_scale * g.round_trip / units.wavelength(ghz * 1e9))
    return abs(0.8 + g.echo * turn * np.sum((g.factor * turn) ** np.arange(trips))) ** 2


def _moved(g: SimpleNamespace, shift_mm: float) -> cassegrain.Solution:
    return cassegrain.solve(replace(ANTENNA, sub_shift=shift_mm / 1000), g.frequency_mhz * 1e6)


def _review_shift(g: SimpleNamespace, shift_mm: float) -> Iterator[tuple[bool, str]]:
    solution = _moved(g, shift_mm)
    yield at_least("the directivity", solution.directivity_dbi, g.least_dbi, " dBi")
    yield at_most("the first sidelobe", solution.first_sidelobe_db, g.sidelobe_db, " dB", digits=1)


def _shift_limits(g: SimpleNamespace) -> dict[str, float]:
    quarter = _moved(g, -1000 * _LIGHT_MHZ / g.frequency_mhz / 4)
    return {
        "least_dbi": round_down(quarter.directivity_dbi - 0.15, 1),
        "sidelobe_db": round_up(quarter.first_sidelobe_db + 0.7, 0),
    }


def _refitted(g: SimpleNamespace, eccentricity: float, sub_diameter: float) -> float:
    """The lowest efficiency, over more than one period of the ripple."""
    feed = feeds.HalfAngleCosine(g.beta)
    antenna = cassegrain.Antenna(5, 2, sub_diameter, eccentricity, 1.2, feed)
    return float(cassegrain.sweep(antenna, np.linspace(7.95e9, 8.05e9, 21)).efficiency.min())


def _review_sub(
    g: SimpleNamespace, eccentricity: float, sub_diameter: float
) -> Iterator[tuple[bool, str]]:
    efficiency = _refitted(g, eccentricity, sub_diameter)
    yield at_least("the lowest aperture efficiency", efficiency, g.least_efficiency, digits=3)


def _sub_limit(g: SimpleNamespace) -> dict[str, float]:
    half_feed, half_dish = np.arccos(10 ** (-0.55 / g.beta)), np.arctan(0.625)
    ratio = np.tan(half_dish) / np.tan(half_feed)
    sub_diameter = 2.4 / (1 / np.tan(2 * half_dish) + 1 / np.tan(2 * half_feed))
    enlarged = _refitted(g, (ratio + 1) / (ratio - 1), 1.2 * sub_diameter)
    return {"least_efficiency": round_down(enlarged - 0.01)}


EXERCISES = [
    Exercise(
        "5.1",
        "read the drawing",
        statement=r"""
            A Cassegrain antenna has a dish <<diameter>> m across, with a focal length of
            <<focal_length>> m. The subreflector has an eccentricity of <<eccentricity>>, and its
            foci are <<interfocal_distance>> m apart. Find the focal ratio of the equivalent
            paraboloid, and the period of the gain's ripple in MHz.
        """,
        given={
            "diameter": Given(12, 10, 14),
            "focal_length": Given(4.5, 4, 5, 0.25),
            "eccentricity": Given(1.6, 1.4, 1.9, 0.05),
            "interfocal_distance": Given(2.4, 2, 3, 0.2),
        },
        judge=Calculation(
            Quantity(
                "equivalent_f_over_d",
                "",
                lambda g: _antenna(g).equivalent_focal_length / g.diameter,
                slips=[
                    Slip(
                        lambda g: g.focal_length / _antenna(g).magnification / g.diameter,
                        "The subreflector lengthens the focus.",
                    ),
                    Slip(lambda g: _antenna(g).equivalent_focal_length, "Divide by the diameter."),
                ],
            ),
            Quantity(
                "period_mhz",
                "MHz",
                lambda g: _antenna(g).ripple_period / 1e6,
                slips=[
                    Slip(lambda g: 2 * _antenna(g).ripple_period / 1e6, _BOTH_WAYS),
                    Slip(
                        lambda g: _LIGHT_MHZ / (2 * g.focal_length),
                        "The subreflector's vertex is short of the focus.",
                    ),
                    Slip(lambda g: _antenna(g).ripple_period, "That is in hertz, not MHz."),
                ],
            ),
        ),
        hint="Use (1) for the focal length, and (2) with (7) for the period.",
        solution=r"""
            The subreflector multiplies the focal length by $(e_\mathrm{h} + 1)/(e_\mathrm{h} - 1)$.
            The ripple repeats whenever one more wavelength fits into the trip from vertex to vertex
            and back.
        """,
        solution_code="""
            e = eccentricity
            equivalent_f_over_d = (e + 1) / (e - 1) * focal_length / diameter
            round_trip = 2 * focal_length - interfocal_distance * (1 - 1 / e)
            period_mhz = 299.792458 / round_trip
        """,
    ),
    Exercise(
        "5.2",
        "a wavy baseline",
        statement="""
            A telescope's spectrum of a steady source has a ripple with a period of <<period_mhz>>
            MHz, and of <<ripple_db>> dB from peak to dip. Take it to come from a single echo
            between two surfaces. How many metres apart are they? What is the echo's level, in dB,
            relative to the direct wave?
        """,
        given={"period_mhz": Given(5.7, 4, 14, 0.1), "ripple_db": Given(0.3, 0.1, 0.8, 0.05)},
        judge=Calculation(
            Quantity(
                "distance",
                "m",
                lambda g: _LIGHT_MHZ / g.period_mhz / 2,
                slips=[Slip(lambda g: _LIGHT_MHZ / g.period_mhz, _BOTH_WAYS)],
            ),
            Quantity(
                "echo_db",
                "dB",
                lambda g: units.field_to_db(_echo(g)),
                slips=[
                    Slip(
                        lambda g: units.field_to_db(_echo(g, 10)),
                        "Twice too much field. The waves add as fields, and the ripple is from "
                        "peak to dip.",
                    ),
                    Slip(
                        lambda g: units.field_to_db(10 ** (g.ripple_db / 20) - 1),
                        "The dip is as far below the direct wave as the peak is above it.",
                    ),
                ],
            ),
        ),
        hint="The field swings from 1 plus the echo's relative field to 1 minus it.",
        solution=r"""
            The period is $c/L_\mathrm{rt}$, and $L_\mathrm{rt}$ is twice the distance. The ratio of
            the fields at peak and dip is $(1 + F_\mathrm{echo})/(1 - F_\mathrm{echo})$. An echo
            that carries a few ten-thousandths of the power is plain to see, because fields add
            before they are squared.
        """,
        solution_code="""
            import numpy as np

            distance = 299.792458 / period_mhz / 2
            swing = 10 ** (ripple_db / 20)
            echo_db = 20 * np.log10((swing - 1) / (swing + 1))
        """,
    ),
    Exercise(
        "5.3",
        "when to stop",
        statement=r"""
            In some antenna, each round trip multiplies the current by $q$ = <<factor>>. At the
            worst frequency all trips are in phase, so that the current is $1 + q + q^2 + \dots$
            times the first. What is the fewest terms of that sum to keep, so that *all the others
            together* are at most <<error_percent>> % of the first term?
        """,
        given={"factor": Given(0.6, 0.55, 0.8, 0.05), "error_percent": Given(0.5, 0.2, 1, 0.1)},
        judge=Calculation(
            Quantity(
                "terms",
                "",
                _trips,
                whole=True,
                slips=[
                    Slip(lambda g: _trips(g, tail=False), "That bounds only the next term."),
                    Slip(
                        lambda g: _trips(g, power=2),
                        "The factor is the current's, not the power's.",
                    ),
                    Slip(lambda g: _trips(g) + 1, "That is enough, but not the fewest."),
                    Slip(lambda g: _trips(g) - 1, "One short. The 1 is a term too, and round up."),
                ],
            )
        ),
        hint="With $n$ terms kept, the rest is a geometric series that starts at $q^n$.",
        solution="""
            The rest is $q^n/(1 - q)$. Solve for $n$, and round up. As $q$ nears 1 the count grows
            without limit, while the linear solve (6) costs the same for any $q$.
        """,
        solution_code="""
            import numpy as np

            allowed = error_percent / 100 * (1 - factor)
            terms = int(np.ceil(np.log(allowed) / np.log(factor)))
        """,
    ),
    Exercise(
        "5.4",
        "a resonator in one line",
        statement=r"""
            Model the field on the axis as a direct part 0.8, plus echoes. The first echo is
            <<echo>> times $e^{-jkL_\mathrm{rt}}$, with $L_\mathrm{rt}$ = <<round_trip>> m. Each
            later one is the one before times <<factor>> $e^{-jkL_\mathrm{rt}}$. Write a function
            that returns the efficiency, which is the squared modulus of the whole sum, for a
            frequency in GHz. It must be right to 0.001, so use the exact speed of light.
        """,
        given={
            "echo": Given(0.14, 0.08, 0.16, 0.01),
            "round_trip": Given(3.5, 3, 5, 0.1),
            "factor": Given(0.35, 0.25, 0.5, 0.05),
        },
        judge=Function(
            "efficiency",
            ["frequency_ghz"],
            _model,
            [(1.4,), (1.456,), (1.7,), (1.73,), (3.3,)],
            slips=[
                Slip(lambda g, x: _model(g, x, trips=1), "That is the first echo alone."),
                Slip(
                    lambda g, x: _model(g, x * _LIGHT_MHZ / 300), "The speed of light is not 3e8."
                ),
                Slip(lambda g, x: _model(g, x) ** 0.5, "The efficiency is the field squared."),
                Slip(
                    lambda g, x: _model(g, x, path_scale=2),
                    "The given length is the whole round trip.",
                ),
            ],
        ),
        hint="The echoes are a geometric series with a complex ratio.",
        solution="""
            The series sums to its first term over one minus its ratio, which is (6) with a number
            in place of the matrix. Plot it: the later echoes make the peaks sharper than the dips.
        """,
        solution_code="""
            import numpy as np


            def efficiency(frequency_ghz):
                turn = np.exp(-2j * np.pi * round_trip * frequency_ghz / 0.299792458)
                return abs(0.8 + echo * turn / (1 - factor * turn)) ** 2
        """,
    ),
    Exercise(
        "5.5",
        "out of the dip",
        statement="""
            The paper's antenna must serve a narrow link at <<frequency_mhz>> MHz, which falls in a
            dip. Choose the subreflector's shift in millimetres, negative toward the dish, for a
            directivity of at least <<least_dbi>> dBi and a first sidelobe of <<sidelobe_db>> dB or
            lower. The check solves it with all reflections, at that very frequency, and any shift
            that works passes.
        """,
        given={"frequency_mhz": Given(2050, 1448, 2050, 86)},
        derived=_shift_limits,
        judge=Design(["shift_mm"], _review_shift),
        hint="What shift changes the round trip by half a wavelength? Try it in both directions.",
        solution="""
            A quarter of a wavelength changes the round trip by a half, and turns the echo from
            against the beam to with it. Either direction does that. But the move also defocuses the
            antenna, and toward the dish is the side that keeps the sidelobe low.
        """,
        solution_code="shift_mm = -299_792.458 / frequency_mhz / 4",
    ),
    Exercise(
        "5.6",
        "a subreflector for another feed",
        statement=r"""
            Keep the paper's dish, with $D$ = 5 m and $f$ = 2 m. Your feed is
            `feeds.HalfAngleCosine(beta)`, with $\beta$ = <<beta>>, and stands $\ell$ = 1.2 m from
            the focus. Choose the subreflector's eccentricity, and its diameter in metres, for an
            aperture efficiency of at least <<least_efficiency>> from 7.95 to 8.05 GHz, with all
            reflections. Start from the design by rays, which is not enough, and improve on it.
        """,
        given={"beta": Given(120, 90, 180, 10)},
        derived=_sub_limit,
        judge=Design(["eccentricity", "sub_diameter"], _review_sub),
        hint=r"""
            Seminar 2 wants the rim about 11 dB down, which fixes $\psi_\mathrm{s}$. Section 1 has
            the formulas for the $e_\mathrm{h}$ and the $D_\mathrm{s}$ that take that ray to the
            dish's rim. Then try a larger $D_\mathrm{s}$.
        """,
        solution=r"""
            Find the angle at which the feed is 11 dB down, and the eccentricity that maps it to the
            dish's rim. The two rays meet where $\ell = (D_\mathrm{s}/2)(\cot\psi_\mathrm{s} +
            \cot\psi_0)$. A subreflector a fifth larger than that does much better, since it catches
            some of what diffraction spreads.
        """,
        solution_code="""
            import numpy as np

            feed_rim = 2 * np.arccos(10 ** (-11 / 20 / beta))
            dish_rim = 2 * np.arctan(5 / (4 * 2))
            ratio = np.tan(dish_rim / 2) / np.tan(feed_rim / 2)
            eccentricity = (ratio + 1) / (ratio - 1)
            by_rays = 2 * 1.2 / (1 / np.tan(feed_rim) + 1 / np.tan(dish_rim))
            sub_diameter = 1.2 * by_rays
        """,
    ),
    Exercise(
        "5.7",
        "too good to be true",
        statement="""
            Near 1.4 GHz the computed efficiency is almost 0.9. Yet by rays, spillover and taper
            alone leave this antenna only about 0.8. A colleague concludes that the echoes have made
            the beam better than rays allow. Explain in three or four sentences what has really
            happened, and what you would see at the terminals of a real feed.
        """,
        judge=Explanation(),
        hint="By what power is the intensity divided? Does the feed still give that power?",
        solution="""
            The efficiency is counted against the power that the feed would radiate in free space.
            Part of the wave comes back to the feed, and at this frequency its phase makes an ideal
            source give up about a third more power. Against the power really delivered, the
            efficiency is only about 0.63, so the beam is no better than rays predict. A real feed
            shows the returning wave as a reflection coefficient that circles with frequency. A
            transmitter matched to the feed alone cannot give more than its available power, so it
            would not see the whole of that peak.
        """,
    ),
]
