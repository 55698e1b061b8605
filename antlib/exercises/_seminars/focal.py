"""Exercises of Seminar 4."""

from collections.abc import Iterator
from types import SimpleNamespace

import numpy as np
from scipy.optimize import brentq

from antlib import focal, units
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
from antlib.exercises._requirements import at_least, at_most
from antlib.units import _ONE_METRE


def _region(g: SimpleNamespace, distance: float = np.inf) -> focal.FocalRegion:
    return focal.FocalRegion(g.diameter, g.focal_length, g.frequency_ghz * 1e9, distance)


def _focus_db(g: SimpleNamespace) -> float:
    return units.field_to_db(_region(g).field(0, 0, g.focal_length)[0])


def _half_rim_db(g: SimpleNamespace) -> float:
    half = np.arctan(g.diameter / (4 * g.focal_length))
    return _focus_db(g) + units.field_to_db((1 - np.cos(half)) / (1 - np.cos(2 * half)))


def _crossing_mm(g: SimpleNamespace, share: float) -> float:
    region = focal.FocalRegion(g.diameter, g.focal_length, 1e9, g.distance)
    return 1000 * (region.ray_crossing(share * g.diameter / 2) - g.focal_length)


def _cut(g: SimpleNamespace, radius: float, azimuth_deg: float = 90) -> float:
    region = focal.FocalRegion(5000, 5000 * g.f_over_d, _ONE_METRE)
    place = np.array([0, radius]) * np.exp(1j * np.radians(azimuth_deg))
    centre, there = region.field(place.real, place.imag, region.focal_length)[:, 0]
    return float((there / centre).real)


def _level_db(g: SimpleNamespace, distance: float, shift: float) -> float:
    field = _region(g, distance).field(0, 0, g.focal_length + shift)[0]
    return units.field_to_db(field) - _focus_db(g)


def _nearest_tower(g: SimpleNamespace) -> float:
    def excess_db(distance: float) -> float:
        return -units.power_to_db(_region(g, distance).spot().peak_relative) - g.loss_db

    ends = (focal.source_distance(g.diameter, g.frequency_ghz * 1e9, n) for n in (90, 5))
    return brentq(excess_db, *ends, rtol=1e-3)


def _near_the_least(what: str, value: float, least: float, percent: int) -> tuple[bool, str]:
    """The least value is what the student seeks, so the sentence does not give it."""
    close = value <= least * (1 + percent / 100)
    excess = f"{'at most' if close else 'over'} {percent} %"
    return (
        close,
        f"{what} is {excess} more than the least that does it at the spot.",
    )


def _review_range(
    g: SimpleNamespace, distance: float, shift_mm: float
) -> Iterator[tuple[bool, str]]:
    loss_db = -_level_db(g, distance, shift_mm / 1000)
    yield at_most("the loss at the feed", loss_db, g.loss_db, " dB")
    yield _near_the_least("the distance", distance, _nearest_tower(g), 5)


def _nearby(g: SimpleNamespace) -> focal.FocalRegion:
    distance = focal.source_distance(500, _ONE_METRE, g.fresnel_number)
    return focal.FocalRegion(500, 200, _ONE_METRE, distance)


def _review_horn(
    g: SimpleNamespace, radius_wavelengths: float, shift_wavelengths: float
) -> Iterator[tuple[bool, str]]:
    region, radii = _nearby(g), np.linspace(0, 4, 401)
    least = radii[np.argmax(region.encircled_power(radii) >= g.least_percent / 100)]
    yield _near_the_least("the mouth's radius", radius_wavelengths, least, 10)
    if radius_wavelengths < 20:
        share = region.encircled_power(radius_wavelengths, 200 + shift_wavelengths)
        yield at_least("the power through the mouth", 100 * share, g.least_percent, " %", digits=1)


_DISH = {"diameter": Given(18, 14, 22), "focal_length": Given(7.0, 6, 8, 0.5)}

EXERCISES = [
    Exercise(
        "4.1",
        "move the feed",
        statement="""
            A dish <<diameter>> m across has a focal length of <<focal_length>> m, and works at
            <<frequency_ghz>> GHz. A test transmitter stands <<distance>> m away. Find the Fresnel
            number. By formula (3), how many millimetres must the feed move away from the dish?
        """,
        given={**_DISH, "frequency_ghz": Given(15, 10, 20), "distance": Given(900, 800, 1500, 50)},
        judge=Calculation(
            Quantity(
                "fresnel_number",
                "",
                lambda g: _region(g, g.distance).fresnel_number,
                slips=[
                    Slip(
                        lambda g: _region(g, g.distance).fresnel_number / 8,
                        "That is the Fresnel number of optics. This seminar's is defined by (1).",
                    ),
                    Slip(
                        lambda g: _region(g, g.distance).fresnel_number / 4,
                        "Formula (1) takes the diameter, not the radius.",
                    ),
                ],
            ),
            Quantity(
                "shift_mm",
                "mm",
                lambda g: 1000 * _region(g, g.distance).estimated_shift,
                slips=[
                    Slip(
                        lambda g: _crossing_mm(g, 0),
                        "That is where the central rays meet. The outer ones cross further out.",
                    ),
                    Slip(lambda g: _crossing_mm(g, 1), "That is where the rim's rays cross."),
                ],
            ),
        ),
        hint="Work in metres, and convert at the end. Does the shift depend on the wavelength?",
        solution="""
            The Fresnel number is the far-zone distance over the actual one. The shift is pure
            geometry, so one setting of the feed serves every frequency.
        """,
        solution_code="""
            wavelength = 0.299792458 / frequency_ghz
            fresnel_number = 2 * diameter**2 / (wavelength * distance)
            depth_factor = 1 + (diameter / (4 * focal_length)) ** 2
            shift_mm = 1000 * focal_length**2 / (distance - focal_length) * depth_factor
        """,
    ),
    Exercise(
        "4.2",
        "the length of the blur",
        statement="""
            A dish <<diameter>> m across has a focal length of <<focal_length>> m, and a source is
            <<distance>> m away. Over what length of the axis, in millimetres, do the reflected rays
            cross it?
        """,
        given={**_DISH, "distance": Given(400, 300, 600, 50)},
        judge=Calculation(
            Quantity(
                "length_mm",
                "mm",
                lambda g: _crossing_mm(g, 1) - _crossing_mm(g, 0),
                slips=[
                    Slip(
                        lambda g: _crossing_mm(g, 1), "The central rays do not cross at the focus."
                    ),
                    Slip(
                        lambda g: (
                            (_crossing_mm(g, 1) * _crossing_mm(g, 0)) ** 0.5 - _crossing_mm(g, 0)
                        ),
                        "The bracket in (2) is squared.",
                    ),
                ],
            )
        ),
        hint="Use (2) for the centre and for the rim.",
        solution=r"""
            At the centre $\tau = 0$, and at the rim $\tau = D/4f$. No position of the feed suits
            the whole of this length, so the peak falls once it is more than about a wavelength.
        """,
        solution_code="""
            t = diameter / (4 * focal_length)
            central = focal_length**2 / (distance - focal_length)
            length_mm = 1000 * central * ((1 + t**2) ** 2 - 1)
        """,
    ),
    Exercise(
        "4.3",
        "how strong is the focus?",
        statement="""
            A plane wave of <<frequency_ghz>> GHz falls on a dish <<diameter>> m across, whose focal
            length is <<focal_length>> m. By how many decibels is the field at the focus above the
            incident field?
        """,
        given={**_DISH, "frequency_ghz": Given(8, 4, 12)},
        judge=Calculation(
            Quantity(
                "level_db",
                "dB",
                _focus_db,
                slips=[
                    Slip(
                        lambda g: units.field_to_db(
                            np.pi * g.diameter**2 / (4 * g.focal_length * _region(g).wavelength)
                        ),
                        "That is for a shallow dish. This one needs the rim angle itself.",
                    ),
                    Slip(_half_rim_db, "The arctangent gives only half of the rim angle."),
                    Slip(lambda g: _focus_db(g) - 15.96, "The wavenumber is 2π/λ."),
                ],
            )
        ),
        hint=r"Use (7), with $\tan(\psi_0/2) = D/4f$.",
        solution=r"""
            At the focus only $\mathcal{E}_0$ is left, and its size is $kf(1 - \cos\psi_0)$. It is a
            ratio of fields. It is not the dish's gain, which also depends on what collects this
            field.
        """,
        solution_code="""
            import numpy as np

            k = 2 * np.pi * frequency_ghz / 0.299792458
            rim = 2 * np.arctan(diameter / (4 * focal_length))
            level_db = 20 * np.log10(k * focal_length * (1 - np.cos(rim)))
        """,
    ),
    Exercise(
        "4.4",
        "the spot in the H-plane",
        statement=r"""
            A plane wave falls on a large dish with $f/D$ = <<f_over_d>>. Write a function that
            returns $E_x$ in the focal plane at $\varphi = 90^\circ$, divided by $E_x$ at the focus,
            for one radius in wavelengths. The result is real, keeps its sign, and must be right to
            0.005. Use `scipy.special.jv`, but not `antlib`.
        """,
        given={"f_over_d": Given(0.3, 0.25, 0.45, 0.002)},
        judge=Function(
            "h_plane",
            ["radius_wavelengths"],
            _cut,
            [(0.25,), (0.5,), (0.8,), (1.3,), (0.0,)],
            tolerance=0.005,
            slips=[
                Slip(lambda g, r: _cut(g, r, 0), "That is the E-plane. What is cos 2φ at 90°?"),
                Slip(
                    lambda g, r: _cut(g, r, 45),
                    "That is the first integral alone, as on the diagonal.",
                ),
                Slip(lambda g, r: abs(_cut(g, r)), "Keep the sign."),
                Slip(
                    lambda g, r: _cut(g, r) ** 2, "That is the intensity, and the field is wanted."
                ),
            ],
        ),
        hint=r"""
            At $\varphi = 90^\circ$, formula (5) is $\mathcal{E}_0 - \mathcal{E}_2$. The constant in
            (6) cancels.
        """,
        solution=r"""
            Integrate $\sin\psi\,[\mathrm{J}_0 - \tan^2(\psi/2)\,\mathrm{J}_2]$ up to the rim, and
            divide by its value at the focus, $1 - \cos\psi_0$. Subtracting $\mathcal{E}_2$ makes
            the spot narrower in this plane.
        """,
        solution_code="""
            import numpy as np
            from scipy.special import jv


            def h_plane(radius_wavelengths):
                psi = np.linspace(0, 2 * np.arctan(1 / (4 * f_over_d)), 1001)
                x = 2 * np.pi * radius_wavelengths * np.sin(psi)
                rings = np.sin(psi) * (jv(0, x) - np.tan(psi / 2) ** 2 * jv(2, x))
                return np.trapezoid(rings, psi) / (1 - np.cos(psi[-1]))
        """,
    ),
    Exercise(
        "4.5",
        "plan a test",
        statement="""
            You will test a dish <<diameter>> m across, of focal length <<focal_length>> m, at
            <<frequency_ghz>> GHz. The intensity at the feed, for the same field at the vertex, may
            be at most <<loss_db>> dB under that of a far source at the focus. Land is dear, so the
            transmitter may be at most 5 % further away than the nearest that would do. Choose its
            distance in metres, and the feed's shift in millimetres.
        """,
        given={**_DISH, "frequency_ghz": Given(22, 15, 30), "loss_db": Given(0.5, 0.3, 1, 0.1)},
        judge=Design(["distance", "shift_mm"], _review_range),
        hint="""
            `FocalRegion(...).spot()` gives `.peak_relative` and `.shift`. The loss in decibels goes
            nearly as the inverse square of the distance.
        """,
        solution="""
            Search for the distance at which the spot has just the allowed loss, and add a little
            for safety. The loss there is all aberration, so the feed must be at the spot itself.
            The lens formula, without the bracket of (3), is far out: try it, and see how little of
            the signal is left.
        """,
        solution_code="""
            from scipy.optimize import brentq

            from antlib import focal, units


            def spot(distance):
                hertz = frequency_ghz * 1e9
                return focal.FocalRegion(diameter, focal_length, hertz, distance).spot()


            least = units.db_to_power(-loss_db)
            distance = 1.02 * brentq(lambda x: spot(x).peak_relative - least, 300, 20_000)
            shift_mm = 1000 * spot(distance).shift
        """,
    ),
    Exercise(
        "4.6",
        "a horn for the blurred spot",
        statement="""
            A dish 500 wavelengths across, with $f/D$ = 0.4, looks at a source at the Fresnel number
            <<fresnel_number>>. Choose the radius of a horn's mouth, and its shift from the focus,
            both in wavelengths. At least <<least_percent>> % of the power that the dish catches
            must flow through the mouth. A large horn casts a large shadow, so its radius may be at
            most 10 % more than the least that would do at the spot.
        """,
        given={"fresnel_number": Given(70, 55, 95, 5), "least_percent": Given(70, 62, 76, 2)},
        judge=Design(["radius_wavelengths", "shift_wavelengths"], _review_horn),
        hint="""
            At the frequency `units.SPEED_OF_LIGHT` the wavelength is 1 m, so that every length is
            in wavelengths. Then use `spot()` and `encircled_power`.
        """,
        solution="""
            Put the mouth at the spot, and widen it until enough power flows through. For a far
            source a radius of half a wavelength catches 71 %. Here much of the power has moved into
            the sidelobes.
        """,
        solution_code="""
            import numpy as np

            from antlib import focal, units

            distance = 2 * 500**2 / fresnel_number
            region = focal.FocalRegion(500, 200, units.SPEED_OF_LIGHT, distance)
            shift_wavelengths = region.spot().shift
            radii = np.linspace(0, 4, 401)
            enough = region.encircled_power(radii) >= least_percent / 100
            radius_wavelengths = radii[enough][0]
        """,
    ),
    Exercise(
        "4.7",
        "a jump in a smooth world",
        statement="""
            As a source moves smoothly closer, the field changes smoothly at every point. Yet the
            best position of the feed jumps by more than a wavelength. Explain in three or four
            sentences how that can be, and why the spot is wider after the jump.
        """,
        judge=Explanation(),
        hint="How many lobes are there along the axis? Which rings of the dish feed each of them?",
        solution="""
            The rays cross the axis over a stretch, and there they interfere into a row of lobes.
            Each lobe moves and changes its height smoothly, but the one that was highest sinks
            while its neighbour grows, and "the highest" passes from one to the other at once. The
            new lobe is nearer to the dish, where the rays of the inner rings cross, and the
            outermost rings now work against it. The useful part of the dish is smaller, and a
            smaller aperture makes a wider spot.
        """,
    ),
]
