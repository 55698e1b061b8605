"""Exercises of Seminar 1."""

import warnings
from collections.abc import Callable, Iterator
from functools import cache
from types import SimpleNamespace
from typing import Any

import numpy as np

from antlib import arrays, units
from antlib._checks import finite_array
from antlib.arrays._design import _level_db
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
from antlib.exercises._requirements import at_most, round_up

_design = cache(arrays.design)
_EXACT_NOT_FIT = "That comes from the exact pattern, well found. This exercise asks for the fits."


def _taper_quantities(suffix: str, level: Callable[[SimpleNamespace], float]) -> list[Quantity]:
    """Δ, A and the efficiency by the source's fits."""

    def fit(g: SimpleNamespace) -> arrays.Design:
        return _design(level(g), method="seminar")

    return [
        Quantity(
            f"delta{suffix}",
            "",
            lambda g: fit(g).delta,
            tolerance=0.006,
            slips=[
                Slip(lambda g: _design(level(g)).delta, _EXACT_NOT_FIT),
                Slip(lambda g: -fit(g).delta - 13 / 22, "Take the root that lies between 0 and 1."),
            ],
        ),
        Quantity(
            f"factor{suffix}_deg",
            "degrees",
            lambda g: fit(g).beamwidth_factor_deg,
            slips=[
                Slip(lambda g: _design(level(g)).beamwidth_factor_deg, _EXACT_NOT_FIT),
                Slip(
                    lambda g: arrays.CosineOnPedestal(fit(g).delta).beamwidth_factor_deg,
                    _EXACT_NOT_FIT,
                ),
                Slip(lambda g: 51 * (1 + 0.636 * fit(g).delta), "Δ is squared in the fit."),
            ],
        ),
        Quantity(
            f"efficiency{suffix}",
            "share",
            lambda g: fit(g).efficiency,
            tolerance=0.006,
            slips=[
                Slip(lambda g: _design(level(g)).efficiency, _EXACT_NOT_FIT),
                Slip(lambda g: 1 / fit(g).efficiency, "A taper can only lower the directivity."),
                Slip(lambda g: 1 / (1 + fit(g).delta ** 2), "What is the mean of cos² over L?"),
            ],
        ),
    ]


def _recipe(g: SimpleNamespace) -> arrays.Design:
    return _design(g.sidelobe_db, g.scan_deg, method="seminar")


def _spacing_for(g: SimpleNamespace, level_db: float) -> float:
    return _design(level_db, g.scan_deg, method="seminar").spacing_wavelengths


def _isotropic_spacing_mm(g: SimpleNamespace) -> float:
    return (
        1e3
        * units.wavelength(g.frequency_ghz * 1e9)
        * arrays.largest_spacing_wavelengths(g.scan_deg)
    )


def _broadside_count(g: SimpleNamespace) -> float:
    return g.factor_deg / g.beamwidth_deg / arrays.largest_spacing_wavelengths(g.scan_deg)


def _edge_count(g: SimpleNamespace) -> float:
    return _broadside_count(g) / np.cos(np.radians(g.scan_deg))


def _lobes_in_view(g: SimpleNamespace, spacing: float, scan_deg: float) -> Any:
    lobes = arrays.grating_lobes_deg(spacing, scan_deg)
    return lobes[np.abs(lobes) <= g.view_deg]


def _review_sector(
    g: SimpleNamespace, delta: float, spacing_wavelengths: float
) -> Iterator[tuple[bool, str]]:
    weights = arrays.CosineOnPedestal(delta).weights(g.elements)
    alpha = arrays.element_exponent(g.scan_deg)
    scanned = [
        arrays.LinearArray(weights, spacing_wavelengths, scan, alpha)
        for scan in np.linspace(0, g.scan_deg, 13)
    ]
    worst = max(scanned, key=_level_db)
    where = (
        f"the highest lobe (at {worst.sidelobe_deg:z.0f}°, with the scan at {worst.scan_deg:.0f}°)"
    )
    yield at_most(where, worst.sidelobe_db, g.sidelobe_db, " dB")
    yield at_most("the broadside beamwidth", scanned[0].beamwidth_deg, g.beamwidth_deg, "°")


def _sector_limit(g: SimpleNamespace) -> dict[str, float]:
    best = _design(g.sidelobe_db, g.scan_deg, g.elements).array(scan_deg=0)
    return {"beamwidth_deg": round_up(1.04 * best.beamwidth_deg)}


def _review_weights(g: SimpleNamespace, weights: Any) -> Iterator[tuple[bool, str]]:
    currents = finite_array("weights", weights, allow_complex=True)
    if currents.shape != (g.elements,):
        raise ValueError(f"weights must be a list of {g.elements} numbers, not {currents.size}")
    array = arrays.LinearArray(currents)
    yield at_most("the beam's distance from the normal", abs(array.peak_deg), 0.1, "°")
    yield at_most("the beamwidth", array.beamwidth_deg, g.beamwidth_deg, "°")
    yield at_most("the sidelobe level", array.sidelobe_db, g.sidelobe_db, " dB")


def _weights_limit(g: SimpleNamespace) -> dict[str, float]:
    from scipy.signal.windows import chebwin  # slow to import, and needed only here

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
        narrowest = arrays.LinearArray(chebwin(g.elements, -g.sidelobe_db))
    return {"beamwidth_deg": round_up(1.06 * narrowest.beamwidth_deg)}


_TASK_1 = {"scan_deg": Given(15, 12, 28), "sidelobe_db": Given(-18, -21, -16)}

EXERCISES = [
    Exercise(
        "1.1",
        "two tapers (the source's Task 2)",
        statement=r"""
            One line source must keep its sidelobes at <<mild_db>> dB, and another at
            <<deep_db>> dB. For each, find the taper depth $\Delta$, the beamwidth factor $A$ in
            degrees, and the taper efficiency $\varepsilon_\mathrm{t}$ as a share of 1. Use the
            fits (3) and (4), as in Example 1.
        """,
        given={"mild_db": Given(-17, -22, -16), "deep_db": Given(-35, -37, -28)},
        judge=Calculation(
            *_taper_quantities("_mild", lambda g: g.mild_db),
            *_taper_quantities("_deep", lambda g: g.deep_db),
        ),
        hint=r"Fit (3) is a quadratic in $\Delta$. Only one of its roots lies between 0 and 1.",
        solution=r"""
            Fit (3) gives $22\Delta^2 + 13\Delta + 13 + \mathrm{SLL} = 0$. Take the positive root,
            and put it into (4) and (5). The mild taper costs almost nothing. The deep one widens
            the beam by a fifth or more, and so needs an array that much longer.
        """,
        solution_code="""
            def taper(level_db):
                delta = (-13 + (13**2 - 4 * 22 * (13 + level_db)) ** 0.5) / (2 * 22)
                return delta, 51 * (1 + 0.636 * delta**2), 1 / (1 + delta**2 / 2)


            delta_mild, factor_mild_deg, efficiency_mild = taper(mild_db)
            delta_deep, factor_deep_deg, efficiency_deep = taper(deep_db)
        """,
    ),
    Exercise(
        "1.2",
        "how many elements?",
        statement=r"""
            An array of isotropic elements works at <<frequency_ghz>> GHz and scans to
            ±<<scan_deg>>°. Its taper has $A$ = <<factor_deg>>°. Find the largest spacing that rule
            (7) allows, in millimetres. At that spacing, what is the fewest elements that keep
            the beam no wider than <<beamwidth_deg>>° *everywhere* in the sector?
        """,
        given={
            "frequency_ghz": Given(9.4, 2, 12, 0.2),
            "scan_deg": Given(45, 35, 60, 5),
            "factor_deg": Given(62, 56, 70),
            "beamwidth_deg": Given(2.0, 1.5, 3, 0.25),
        },
        judge=Calculation(
            Quantity(
                "spacing_mm",
                "mm",
                _isotropic_spacing_mm,
                slips=[
                    Slip(
                        lambda g: arrays.largest_spacing_wavelengths(g.scan_deg),
                        "That is in wavelengths. The answer is wanted in millimetres.",
                    ),
                    Slip(
                        lambda g: (
                            1e3 * units.wavelength(g.frequency_ghz * 1e9) / (1 + np.sin(g.scan_deg))
                        ),
                        "np.sin takes radians, and the scan angle is in degrees.",
                    ),
                ],
            ),
            Quantity(
                "elements",
                "",
                lambda g: np.ceil(_edge_count(g)),
                whole=True,
                # Rounding the spacing by a part in a thousand may tip the count either way.
                also=[
                    lambda g: np.ceil(0.998 * _edge_count(g)),
                    lambda g: np.ceil(1.002 * _edge_count(g)),
                ],
                slips=[
                    Slip(
                        lambda g: np.ceil(_broadside_count(g)),
                        "That is enough at broadside. What happens to the beam as it scans?",
                    ),
                    Slip(lambda g: np.floor(_edge_count(g)), "Nearly. Which way must you round?"),
                ],
            ),
        ),
        hint=r"The beam is widest at the edge of the sector, and $L = Nd$.",
        solution=r"""
            Rule (7) gives $d$. At the edge of the sector the beamwidth is
            $A\lambda / (N d \cos\theta_\mathrm{s})$; solve for $N$ and round up. Wide scanning is
            paid for twice: the elements must stand closer, and the array must be longer.
        """,
        solution_code="""
            import numpy as np

            wavelength_mm = 299.792458 / frequency_ghz
            scan = np.radians(scan_deg)
            spacing_mm = wavelength_mm / (1 + np.sin(scan))
            length_mm = factor_deg * wavelength_mm / (beamwidth_deg * np.cos(scan))
            elements = int(np.ceil(length_mm / spacing_mm))
        """,
    ),
    Exercise(
        "1.3",
        "the spacing for a narrow sector (the source's Task 1)",
        statement=r"""
            An array scans to ±<<scan_deg>>°, and its sidelobes must stay at <<sidelobe_db>> dB.
            The elements have the field pattern $\cos^\alpha\theta$, with their power halved at
            the edge of the sector. Find the largest spacing for a long array, in wavelengths.
            The recipe of Example 2 passes, and so does the corrected one.
        """,
        given=_TASK_1,
        judge=Calculation(
            Quantity(
                "spacing_wavelengths",
                "wavelengths",
                lambda g: _design(g.sidelobe_db, g.scan_deg).spacing_wavelengths,
                also=[
                    Slip(
                        lambda g: _recipe(g).spacing_wavelengths,
                        "That is the source's recipe, which misses the level by 3 dB at the edge. "
                        "Can you correct it with (11)?",
                    )
                ],
                slips=[
                    Slip(
                        lambda g: arrays.largest_spacing_wavelengths(g.scan_deg),
                        "That is the spacing for isotropic elements. What does the element "
                        "pattern do to the grating lobe?",
                    ),
                    Slip(
                        lambda g: _spacing_for(g, 2 * g.sidelobe_db),
                        "The element's field is cos^α and its power cos^2α. Which does your level "
                        "belong to: 20 log or 10 log?",
                    ),
                    Slip(
                        lambda g: _spacing_for(g, g.sidelobe_db / 2),
                        "Your grating lobe is only half as many decibels down as it should be. "
                        "Check α, and which of field and power your level belongs to.",
                    ),
                ],
            )
        ),
        hint=r"""
            Find $\alpha$ from (9). Then find the angle $\theta_\mathrm{g}$ at which the element
            has fallen to the sidelobe level, and use (8).
        """,
        solution=r"""
            A narrow sector allows a narrow element, which hides a grating lobe quite close to the
            normal. The code follows Example 2. For the corrected recipe, multiply `level` by
            $\sqrt{1/2}$, the field of the scanned beam; the spacing comes out a few per cent
            smaller.
        """,
        solution_code="""
            import numpy as np

            scan = np.radians(scan_deg)
            alpha = np.log(0.5) / (2 * np.log(np.cos(scan)))
            level = 10 ** (sidelobe_db / 20)
            grating = np.arccos(level ** (1 / alpha))
            spacing_wavelengths = 1 / (np.sin(grating) + np.sin(scan))
        """,
    ),
    Exercise(
        "1.4",
        "the rest of Task 1",
        statement=r"""
            Finish the design for ±<<scan_deg>>° and <<sidelobe_db>> dB by the recipe of Example 2.
            Give $\Delta$, $A$ in degrees and $\varepsilon_\mathrm{t}$ from the fits. Then give the
            gain, in dBi, of one element of a planar array with either spacing of Exercise 1.3, for
            an element whose aperture efficiency is 0.7.
        """,
        given=_TASK_1,
        judge=Calculation(
            *_taper_quantities("", lambda g: g.sidelobe_db),
            Quantity(
                "element_gain_dbi",
                "dBi",
                lambda g: units.power_to_db(_recipe(g).element_gain),
                also=[lambda g: units.power_to_db(_design(g.sidelobe_db, g.scan_deg).element_gain)],
                slips=[
                    Slip(
                        lambda g: units.power_to_db(_recipe(g).element_gain / 0.7),
                        "That element would use its whole cell. Its efficiency is 0.7.",
                    ),
                ],
            ),
        ),
        hint="The taper does not depend on the sector. The element's gain is (10), with the "
        "spacing found as in Exercise 1.3.",
        solution="""
            The taper follows from the level alone. The element fills a square cell, so its gain
            goes as the square of the spacing: the narrower the sector, the fewer and larger the
            elements that make up a given gain.
        """,
        solution_code="""
            import numpy as np

            delta = (-13 + (13**2 - 4 * 22 * (13 + sidelobe_db)) ** 0.5) / (2 * 22)
            factor_deg = 51 * (1 + 0.636 * delta**2)
            efficiency = 1 / (1 + delta**2 / 2)

            scan = np.radians(scan_deg)
            alpha = np.log(0.5) / (2 * np.log(np.cos(scan)))
            grating = np.arccos(10 ** (sidelobe_db / 20 / alpha))
            spacing = 1 / (np.sin(grating) + np.sin(scan))
            element_gain_dbi = 10 * np.log10(4 * np.pi * spacing**2 * 0.7)
        """,
    ),
    Exercise(
        "1.5",
        "find the grating lobes",
        statement="""
            A radar can be fooled by grating lobes within ±<<view_deg>>° of the normal; its housing
            absorbs the rest. Write a function that returns the directions of those lobes, in
            degrees and in rising order, as a list or an array. Leave out the main lobe. The
            spacing may be several wavelengths, and the scan angle may be negative.
        """,
        given={"view_deg": Given(70, 55, 85)},
        judge=Function(
            "grating_lobes",
            ["spacing_wavelengths", "scan_deg"],
            _lobes_in_view,
            [(1.0, 30), (0.5, 20), (1.5, 0), (2.3, -12), (0.668, 30), (5.2, 41)],
            slips=[
                Slip(
                    lambda g, d, scan: np.radians(_lobes_in_view(g, d, scan)),
                    "Your angles are in radians.",
                ),
                Slip(
                    lambda g, d, scan: np.sort([*_lobes_in_view(g, d, scan), scan]),
                    "The order m = 0 is the main lobe.",
                ),
                Slip(
                    lambda g, d, scan: arrays.grating_lobes_deg(d, scan),
                    "Keep only the lobes within ±view_deg.",
                ),
                Slip(
                    lambda g, d, scan: _lobes_in_view(g, d, scan)[::-1], "Put them in rising order."
                ),
            ],
        ),
        hint=r"""
            Lobes stand at $\sin\theta = \sin\theta_\mathrm{s} + m\lambda/d$. No order beyond
            $|m| = 2d/\lambda$ can be real. Select the sines before you take the arcsine.
        """,
        solution=r"""
            List every order that could be real, drop $m = 0$, and keep the sines that lie in view.
            Taking the arcsine last avoids NaN.
        """,
        solution_code="""
            import numpy as np


            def grating_lobes(spacing_wavelengths, scan_deg):
                highest = int(2 * spacing_wavelengths)
                m = np.arange(-highest, highest + 1)
                sines = np.sin(np.radians(scan_deg)) + m[m != 0] / spacing_wavelengths
                in_view = np.abs(sines) <= np.sin(np.radians(view_deg))
                return np.degrees(np.arcsin(sines[in_view]))
        """,
    ),
    Exercise(
        "1.6",
        "a design that really works",
        statement=r"""
            You have <<elements>> cosine elements, whose power is halved at <<scan_deg>>°. Choose
            the taper depth and the spacing, in wavelengths, so that at every scan within
            ±<<scan_deg>>° no other lobe is above <<sidelobe_db>> dB, relative to the scanned beam.
            The broadside beam may be at most <<beamwidth_deg>>° wide. The check computes your
            array's patterns, and any design that meets both limits passes. Find one with
            `arrays.LinearArray`, before you ask `arrays.design` for its choice.
        """,
        given={**_TASK_1, "elements": Given(24, 20, 40, 2)},
        derived=_sector_limit,
        judge=Design(["delta", "spacing_wavelengths"], _review_sector),
        hint="""
            Start from Exercises 1.3 and 1.4, and scan to the edge. Look at `.sidelobe_deg`: a high
            lobe next to the beam asks for more taper, and one on the far side for less spacing.
        """,
        solution="""
            Two different lobes can break the limit, and each has its own cure. Start from the
            long-array design, see which lobe is the highest at the edge of the sector, and apply
            its cure in small steps. Both cures widen the beam, so stop as soon as the level is met.
        """,
        solution_code="""
            import numpy as np

            from antlib import arrays

            start = arrays.design(sidelobe_db, scan_deg)
            delta, spacing_wavelengths = start.delta, start.spacing_wavelengths
            while True:
                weights = arrays.CosineOnPedestal(delta).weights(elements)
                edge = arrays.LinearArray(
                    weights, spacing_wavelengths, scan_deg, start.element_exponent
                )
                if edge.sidelobe_db <= sidelobe_db:
                    break
                if edge.sidelobe_deg < -scan_deg:  # the grating lobe
                    spacing_wavelengths -= 0.002
                else:
                    delta += 0.005
        """,
    ),
    Exercise(
        "1.7",
        "below the floor",
        statement="""
            A weather radar needs sidelobes of <<sidelobe_db>> dB or lower from <<elements>>
            isotropic elements, half a wavelength apart. Its beam points along the normal, and may
            be at most <<beamwidth_deg>>° wide. Give the element currents, as a list or an array.
            Any currents that meet the specification pass.
        """,
        given={"sidelobe_db": Given(-50, -60, -46), "elements": Given(24, 16, 48, 2)},
        derived=_weights_limit,
        judge=Design(["weights"], _review_weights, lists=["weights"]),
        hint="No cosine on a pedestal goes this low. Which taper of Section 7 has the narrowest "
        "beam for its level? SciPy wants the level as a positive number.",
        solution="""
            The pedestal has one free number, and its sidelobes stop near −43 dB. Dolph–Chebyshev
            currents reach any level, with the narrowest beam that the level allows. A Taylor taper
            passes too, if `nbar` is large enough and you ask it for a decibel or so more.
        """,
        solution_code="""
            from scipy.signal import windows

            weights = windows.chebwin(elements, at=-sidelobe_db + 0.1)
        """,
    ),
    Exercise(
        "1.8",
        "a colleague's cure",
        statement="""
            At the edge of its sector, an array shows a grating lobe that is too high. A colleague
            proposes to deepen the taper, "because tapering lowers sidelobes". Explain in three or
            four sentences what that will do to the grating lobe, and what you would change instead.
        """,
        judge=Explanation(),
        hint="What are the phases of the elements' waves in the direction of a grating lobe?",
        solution="""
            Toward a grating lobe the waves of neighbouring elements differ by whole turns, so they
            all add in phase, just as in the main lobe. The array factor is therefore as high there
            as in the main lobe, whatever the amplitudes are. A deeper taper only widens the lobe,
            so that its skirt reaches angles where the element radiates more, and the level gets
            slightly *worse*. The cures are a smaller spacing or sector, which push the lobe
            outward, or a narrower element, which costs gain at the edge of the sector.
        """,
    ),
]
