"""Exercises of Seminar 2."""

from collections.abc import Iterator
from functools import cache
from types import SimpleNamespace

import numpy as np
from scipy.optimize import brentq

from antlib import feeds, paraboloid, units
from antlib._numerics import least_taper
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
from antlib.paraboloid import Aperture

_design = cache(paraboloid.design)
_RADIUS = "Check where the formula takes the radius, and where the diameter."


def _wavelength(g: SimpleNamespace) -> float:
    return units.wavelength(g.frequency_ghz * 1e9)


def _gain_dbi(g: SimpleNamespace) -> float:
    return units.power_to_db(g.efficiency * (np.pi * g.diameter / _wavelength(g)) ** 2)


def _shadows(g: SimpleNamespace, feed_scale: float = 1, struts: int | None = None) -> float:
    aperture = Aperture(g.delta, 1, feed_scale * g.feed_diameter_cm / 100 / g.diameter)
    strut = paraboloid.strut_efficiency(aperture, g.strut_width_cm / 100, g.diameter)
    return aperture.blockage_efficiency * strut ** (g.struts if struts is None else struts)


def _surface_loss_db(g: SimpleNamespace, rms_mm: float) -> float:
    return -units.power_to_db(np.exp(-((4 * np.pi * rms_mm / 1000 / _wavelength(g)) ** 2)))


def _best_frequency_ghz(g: SimpleNamespace) -> float:
    return units.SPEED_OF_LIGHT / (4 * np.pi * g.rms_mm / 1000) / 1e9


def _caught(g: SimpleNamespace, f_over_d: float, scale: float = 1) -> float:
    return paraboloid.illumination(feeds.HalfAngleCosine(scale * g.beta), f_over_d).spillover


def _review_quiet(g: SimpleNamespace, f_over_d: float) -> Iterator[tuple[bool, str]]:
    lit = paraboloid.illumination(feeds.Cosine(g.alpha), f_over_d)
    yield at_most("the spilled power", 100 * (1 - lit.spillover), g.spilled_percent, " %")
    yield at_least("spillover times taper", lit.total, g.least_product, digits=3)


def _quiet_limit(g: SimpleNamespace) -> dict[str, float]:
    feed, caught = feeds.Cosine(g.alpha), 1 - g.spilled_percent / 100
    longest = brentq(lambda x: paraboloid.illumination(feed, x).spillover - caught, 0.25, 2)
    return {"least_product": round_down(paraboloid.illumination(feed, 0.95 * longest).total)}


def _review_task(
    g: SimpleNamespace, diameter: float, delta: float, power: float, feed_radius_wavelengths: float
) -> Iterator[tuple[bool, str]]:
    dish = paraboloid.Dish(
        diameter,
        g.frequency_ghz * 1e9,
        0.25,
        delta,
        power,
        feed_radius_wavelengths=feed_radius_wavelengths,
    )
    yield at_least("the gain", dish.gain_dbi, g.gain_dbi, " dBi")
    met, text = at_most("the sidelobe level", dish.sidelobe_db, g.sidelobe_db, " dB")
    eta = dish.aperture.blockage_ratio
    best_db = least_taper(lambda x: Aperture(x, power, eta).sidelobe_db, g.sidelobe_db)[1]
    if not met and best_db > g.sidelobe_db:
        text += " No Δ mends that, with this exponent and this shadow."
    yield met, text
    yield at_most("the diameter", diameter, g.largest_diameter, " m", digits=3)
    yield at_least("the feed's radius", feed_radius_wavelengths, 0.5, " λ")


def _task_limit(g: SimpleNamespace) -> dict[str, float]:
    dish = _design(g.gain_dbi, g.frequency_ghz * 1e9, g.sidelobe_db, 0.25)
    return {"largest_diameter": round_up(1.07 * dish.diameter)}


EXERCISES = [
    Exercise(
        "2.1",
        "gain and beamwidth",
        statement=r"""
            A dish <<diameter>> m across works at <<frequency_ghz>> GHz, with an aperture efficiency
            of <<efficiency>> and a beamwidth factor of <<factor_deg>>°. Find its gain in dBi and
            its beamwidth in degrees.
        """,
        given={
            "diameter": Given(2.4, 0.9, 4.5, 0.3),
            "frequency_ghz": Given(6, 4, 14),
            "efficiency": Given(0.62, 0.5, 0.7, 0.02),
            "factor_deg": Given(66, 63, 72),
        },
        judge=Calculation(
            Quantity(
                "gain_dbi",
                "dBi",
                _gain_dbi,
                slips=[
                    Slip(lambda g: _gain_dbi(g) + 6.02, _RADIUS),
                    Slip(lambda g: _gain_dbi(g) - 6.02, _RADIUS),
                    Slip(
                        lambda g: _gain_dbi(g) - units.power_to_db(g.efficiency),
                        "That is a perfect aperture's gain. Where is the efficiency?",
                    ),
                ],
            ),
            Quantity(
                "beamwidth_deg",
                "degrees",
                lambda g: g.factor_deg * _wavelength(g) / g.diameter,
                slips=[Slip(lambda g: 2 * g.factor_deg * _wavelength(g) / g.diameter, _RADIUS)],
            ),
        ),
        hint=r"Use (1), and $\Theta = A\lambda/D$. Gain is a ratio of powers.",
        solution=r"""
            With $S = \pi D^2/4$, formula (1) is $G = \varepsilon (\pi D/\lambda)^2$. Both answers
            depend on the size only through $D/\lambda$.
        """,
        solution_code="""
            import numpy as np

            wavelength = 299_792_458 / (frequency_ghz * 1e9)
            gain_dbi = 10 * np.log10(efficiency * (np.pi * diameter / wavelength) ** 2)
            beamwidth_deg = factor_deg * wavelength / diameter
        """,
    ),
    Exercise(
        "2.2",
        "the price of the shadows",
        statement=r"""
            A dish <<diameter>> m across has a parabolic taper ($p = 1$) of depth <<delta>>. Its
            feed is <<feed_diameter_cm>> cm across. It hangs on <<struts>> struts, each
            <<strut_width_cm>> cm wide, and the cable runs inside one of them. Find the blockage
            efficiency $\varepsilon_\mathrm{b}$ of feed and struts together, as a share of 1. The
            short forms (5) and (7) are too rough for this.
        """,
        given={
            "diameter": Given(1.5, 1.2, 1.8, 0.1),
            "delta": Given(0.8, 0.6, 0.9, 0.05),
            "feed_diameter_cm": Given(18, 16, 20),
            "struts": Given(4, 3, 4),
            "strut_width_cm": Given(2.5, 2, 3, 0.5),
        },
        judge=Calculation(
            Quantity(
                "blockage",
                "share",
                _shadows,
                tolerance=0.004,
                slips=[
                    Slip(lambda g: _shadows(g, feed_scale=2), "η compares radius with radius."),
                    Slip(lambda g: _shadows(g, feed_scale=0.5), "η compares radius with radius."),
                    Slip(
                        lambda g: _shadows(SimpleNamespace(**vars(g) | {"delta": 0})),
                        "That is for a uniform field. Where is the field strongest?",
                    ),
                    Slip(lambda g: _shadows(g, struts=1), "Each strut has a factor of its own."),
                    Slip(lambda g: _shadows(g, struts=0), "That is the feed alone."),
                    Slip(lambda g: _shadows(g) ** 0.5, "That is the loss of field. Gain is power."),
                ],
            )
        ),
        hint="Use (4) once, and (6) once for each strut. Keep all lengths in one unit.",
        solution="""
            Each shadow takes a share of the field on the axis, and the gain goes as its square. The
            struts look slight, but together they cover more area than the feed.
        """,
        solution_code="""
            import numpy as np

            eta = feed_diameter_cm / 100 / diameter
            feed = (1 - eta**2 / (1 - delta / 2)) ** 2
            share = 2 * (strut_width_cm / 100) / (np.pi * diameter)
            strut = (1 - share * (1 - delta / 3) / (1 - delta / 2)) ** 2
            blockage = feed * strut**struts
        """,
    ),
    Exercise(
        "2.3",
        "tolerances (the source's task, first half)",
        statement=r"""
            A dish with $f/D$ = <<f_over_d>> works at <<frequency_ghz>> GHz. For a phase error of at
            most $\pi/8$, find the tolerance of the surface at the centre, and that of the feed's
            position along the axis. Give both in millimetres, without the ±. A cheaper workshop
            offers an rms surface error of <<rms_mm>> mm. How many decibels of gain would that cost?
            Give the loss as a positive number.
        """,
        given={
            "f_over_d": Given(0.25, 0.25, 0.45, 0.05),
            "frequency_ghz": Given(3.0, 3, 5, 0.5),
            "rms_mm": Given(4.0, 3, 5, 0.5),
        },
        judge=Calculation(
            Quantity(
                "surface_tolerance_mm",
                "mm",
                lambda g: 1e3 * paraboloid.surface_tolerance(_wavelength(g)),
                slips=[
                    Slip(
                        lambda g: 1e3 * _wavelength(g) / 16,
                        "The wave crosses a dent twice, on its way in and on its way out.",
                    ),
                    Slip(
                        lambda g: (
                            1e3
                            * paraboloid.surface_tolerance(
                                _wavelength(g), paraboloid.rim_angle_deg(g.f_over_d)
                            )
                        ),
                        "That is the tolerance at the rim. At the centre, ψ = 0.",
                    ),
                ],
            ),
            Quantity(
                "feed_tolerance_mm",
                "mm",
                lambda g: 1e3 * paraboloid.feed_tolerance(_wavelength(g), g.f_over_d),
                slips=[
                    Slip(
                        lambda g: 1e3 * paraboloid.feed_tolerance(_wavelength(g), g.f_over_d / 2),
                        _RADIUS,
                    ),
                    Slip(
                        lambda g: (
                            1e3
                            * _wavelength(g)
                            / 32
                            / np.sin(np.radians(paraboloid.rim_angle_deg(g.f_over_d))) ** 2
                        ),
                        "Formula (9) takes half of the rim angle.",
                    ),
                ],
            ),
            Quantity(
                "loss_db",
                "dB",
                lambda g: _surface_loss_db(g, g.rms_mm),
                tolerance=0.03,
                slips=[
                    Slip(lambda g: _surface_loss_db(g, g.rms_mm / 2), "A dent is crossed twice."),
                    Slip(
                        lambda g: _surface_loss_db(g, g.rms_mm / 2.6),
                        "The workshop's figure is already an rms value.",
                    ),
                    Slip(
                        lambda g: units.db_to_power(-_surface_loss_db(g, g.rms_mm)),
                        "That is the factor. Give the loss in decibels.",
                    ),
                ],
            ),
        ),
        hint=r"Find the rim angle from $\tan(\psi_0/2) = D/4f$. Then use (11), (9) and (10).",
        solution=r"""
            The surface is strictest at the centre, where (11) gives $\lambda/32$. The feed's
            tolerance depends on the depth of the dish, through the rim angle. The loss is (10) in
            decibels, which grows as the square of the error.
        """,
        solution_code="""
            import numpy as np

            wavelength_mm = 299.792458 / frequency_ghz
            half_rim = np.arctan(1 / (4 * f_over_d))
            surface_tolerance_mm = wavelength_mm / 32
            feed_tolerance_mm = wavelength_mm / (32 * np.sin(half_rim) ** 2)
            loss_db = -10 * np.log10(np.exp(-((4 * np.pi * rms_mm / wavelength_mm) ** 2)))
        """,
    ),
    Exercise(
        "2.4",
        "the highest useful frequency",
        statement="""
            A dish <<diameter>> m across has an rms surface error of <<rms_mm>> mm. Its other
            factors multiply to <<other_factors>> at every frequency. At what frequency, in GHz, is
            its gain greatest, and what is that gain in dBi?
        """,
        given={
            "diameter": Given(12, 6, 30, 2),
            "rms_mm": Given(0.8, 0.4, 1.5, 0.1),
            "other_factors": Given(0.7, 0.6, 0.8, 0.05),
        },
        judge=Calculation(
            Quantity(
                "frequency_ghz",
                "GHz",
                _best_frequency_ghz,
                slips=[
                    Slip(lambda g: 1e9 * _best_frequency_ghz(g), "That is in hertz, not GHz."),
                    Slip(
                        lambda g: 2 * _best_frequency_ghz(g),
                        "The phase error is 4π times the rms error, over λ.",
                    ),
                ],
            ),
            Quantity(
                "gain_dbi",
                "dBi",
                lambda g: units.power_to_db(
                    g.other_factors * (250 * g.diameter / g.rms_mm) ** 2 / np.e
                ),
                slips=[
                    Slip(
                        lambda g: units.power_to_db(
                            g.other_factors * (250 * g.diameter / g.rms_mm) ** 2
                        ),
                        "That leaves out the surface's own factor at this frequency.",
                    )
                ],
            ),
        ),
        hint=r"""
            Multiply (1) by (10). With $\Phi = 4\pi h_\mathrm{rms}/\lambda$, the gain goes as
            $\Phi^2e^{-\Phi^2}$. Differentiate, or search a fine grid of frequencies.
        """,
        solution=r"""
            The gain goes as $\Phi^2e^{-\Phi^2}$, which is greatest at $\Phi = 1$, where $\lambda =
            4\pi h_\mathrm{rms}$. There the surface keeps only $1/e$ of the gain, and $G =
            (D/4h_\mathrm{rms})^2 / e$, times the other factors. The best gain of a dish is set by
            how many rms errors fit across it.
        """,
        solution_code="""
            import numpy as np

            wavelength = 4 * np.pi * rms_mm / 1000
            frequency_ghz = 299_792_458 / wavelength / 1e9
            gain = other_factors * (np.pi * diameter / wavelength) ** 2 * np.exp(-1)
            gain_dbi = 10 * np.log10(gain)
        """,
    ),
    Exercise(
        "2.5",
        "spillover of another feed",
        statement=r"""
            A feed has the *field* pattern $F_\mathrm{f}(\psi) = \cos^\beta(\psi/2)$ over the whole
            sphere, with $\beta$ = <<beta>>; note the half angle. Write a function that returns its
            spillover efficiency, as a share of 1, in a dish of a given $f/D$. It must be right to
            0.001, for deep dishes too. Integrate numerically or by hand, but without `antlib`.
        """,
        given={"beta": Given(6, 3, 12, 0.1)},
        judge=Function(
            "spillover",
            ["f_over_d"],
            _caught,
            [(0.5,), (0.35,), (0.25,), (0.18,), (1.2,)],
            slips=[
                Slip(lambda g, x: _caught(g, x, 0.5), "Power goes as the square of the field."),
                Slip(lambda g, x: 100 * _caught(g, x), "Give a share of 1, not a percentage."),
                Slip(lambda g, x: 1 - _caught(g, x), "The efficiency is the share that is caught."),
                Slip(lambda g, x: _caught(g, x / 2), "The rim angle has tan(ψ₀/2) = D / 4f."),
                Slip(lambda g, x: _caught(g, 2 * x), "The rim angle has tan(ψ₀/2) = D / 4f."),
            ],
        ),
        hint=r"""
            Integrate $F_\mathrm{f}^2 \sin\psi$ up to the rim, and divide by the integral up to
            180°. By hand, substitute $\xi = \cos(\psi/2)$.
        """,
        solution=r"""
            With $\xi = \cos(\psi/2)$ we have $\sin\psi\,d\psi = -4\xi\,d\xi$, so the power inside
            the rim is proportional to $1 - \xi_0^{2\beta+2}$, and the whole sphere gives 1.
        """,
        solution_code="""
            import numpy as np


            def spillover(f_over_d):
                half_rim = np.arctan(1 / (4 * f_over_d))
                return 1 - np.cos(half_rim) ** (2 * beta + 2)
        """,
    ),
    Exercise(
        "2.6",
        "a quiet dish",
        statement=r"""
            When a radio telescope looks up, its feed sees the warm ground past the rim, so
            spillover adds noise. Your feed is `feeds.Cosine(alpha)`, with $\alpha$ = <<alpha>>.
            Choose $f/D$ so that at most <<spilled_percent>> % of its power spills, while spillover
            times taper stays at <<least_product>> or more. Any such $f/D$ passes.
        """,
        given={"alpha": Given(3.0, 1.5, 6, 0.5), "spilled_percent": Given(3.0, 2, 4, 0.5)},
        derived=_quiet_limit,
        judge=Design(["f_over_d"], _review_quiet),
        hint="""
            The $f/D$ with the best product spills too much. Which way must you move from it? Print
            `paraboloid.illumination(feed, f_over_d)` for a few values.
        """,
        solution="""
            A deeper dish catches more of the feed's power, but its rim is dimmer. So take the
            largest $f/D$ that meets the limit on spillover. The product's maximum is broad, so
            halving the spilled power costs only a few per cent of gain.
        """,
        solution_code="""
            from antlib import feeds, paraboloid

            feed = feeds.Cosine(alpha)
            f_over_d = round(paraboloid.best_f_over_d(feed), 2)
            while paraboloid.illumination(feed, f_over_d).spillover < 1 - spilled_percent / 100:
                f_over_d -= 0.005
        """,
    ),
    Exercise(
        "2.7",
        "a small, deep dish (the source's task, second half)",
        statement=r"""
            Design a dish with $f/D$ = 0.25 for <<frequency_ghz>> GHz, with a gain of at least
            <<gain_dbi>> dBi and sidelobes of <<sidelobe_db>> dB or lower. It may be at most
            <<largest_diameter>> m across, and no feed has a radius under 0.5 λ. Choose the diameter
            in metres, the taper's $\Delta$ and $p$ (`power`), and the feed's radius in wavelengths.

            The source prescribes the parabolic taper, $p = 1$. Try that first, and find out what is
            wrong with it. The check builds a `paraboloid.Dish` from your four numbers, with its
            defaults: a line 0.4 λ wide, three struts of 0.25 λ, a spillover of 0.95, and a surface
            made to ±λ/32. Any design that works passes.
        """,
        given={
            "frequency_ghz": Given(3.0, 2, 6, 0.5),
            "gain_dbi": Given(27, 27, 32),
            "sidelobe_db": Given(-25.0, -26, -25, 0.5),
        },
        derived=_task_limit,
        judge=Design(["diameter", "delta", "power", "feed_radius_wavelengths"], _review_task),
        hint=r"""
            What is the lowest sidelobe level that $p = 1$ can give, even with no shadow? And how
            large is $\eta$ if you take the worked example's feed?
        """,
        solution=r"""
            **As the source sets it, the task has no solution.** With $p = 1$ the sidelobes never go
            below −24.6 dB, and any shadow raises them. The worked example's feed, of radius
            $2\lambda$, would also cover much of so small a dish. Take the smallest feed and $p =
            2$. The largest diameter allowed makes the shadow least, and then the shallowest taper
            that meets the level leaves the most gain.
        """,
        solution_code="""
            from antlib import paraboloid

            diameter, power, feed_radius_wavelengths = largest_diameter, 2, 0.5
            for hundredths in range(50, 100):
                delta = hundredths / 100
                dish = paraboloid.Dish(
                    diameter, frequency_ghz * 1e9, 0.25, delta, power, feed_radius_wavelengths=0.5
                )
                if dish.sidelobe_db <= sidelobe_db:
                    break
        """,
    ),
    Exercise(
        "2.8",
        "one per cent of the area",
        statement="""
            A feed covers 1 % of a tapered aperture. A colleague expects it to cost 1 % of the gain,
            and to leave the sidelobes alone. Explain in three or four sentences why it costs about
            3 %, and why it matters more, the lower the sidelobes that you design for.
        """,
        judge=Explanation(),
        hint="Think of the shadow as a small aperture with the opposite field. Where does it sit, "
        "and how wide is its pattern?",
        solution="""
            The shadow sits at the centre, where the field is about one and a half times its mean,
            so it removes about 1.5 % of the field on the axis. Gain goes as the square of that
            field, which doubles the loss to 3 %. The shadow acts as a small aperture with the
            opposite sign, and its pattern is so broad that it subtracts nearly the same 1.5 % of
            the peak from each of the near sidelobes. That is little beside a negative sidelobe of
            13 % (−17.6 dB), but it nearly doubles one of 1.8 % (−35 dB).
        """,
    ),
]
