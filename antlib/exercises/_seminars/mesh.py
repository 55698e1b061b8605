"""Exercises of Seminar 3."""

from collections.abc import Iterator
from types import SimpleNamespace

import numpy as np

from antlib import mesh, units
from antlib._numerics import gauss_panels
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
from antlib.units import _ONE_METRE

_DIAMETER = "The wire's diameter is given, and the formulas take its radius."
_ALUMINIUM, _DENSITY = 25e6, 2700


def _kappa(g: SimpleNamespace, thicker: float = 1, frequency: float | None = None) -> float:
    wavelength_mm = 1000 * units.wavelength(frequency or g.frequency_ghz * 1e9)
    return 2 * g.period_mm / wavelength_mm * np.log(g.period_mm / (np.pi * thicker * g.wire_mm))


def _wires(g: SimpleNamespace, *metal: float) -> mesh.WireMesh:
    return mesh.WireMesh(g.period_mm / 1000, g.wire_mm / 2000, *metal)


def _leak_db(kappa: float) -> float:
    return units.power_to_db(kappa**2 / (1 + kappa**2))


def _highest_ghz(g: SimpleNamespace, thicker: float = 1, per_decade: float = 10) -> float:
    return np.sqrt(10 ** (g.loss_db / per_decade) - 1) / _kappa(g, thicker, 1e9)


def _doubled_wire(g: SimpleNamespace) -> SimpleNamespace:
    return SimpleNamespace(**vars(g) | {"wire_mm": 2 * g.wire_mm})


def _heat_percent(g: SimpleNamespace, permeability: float) -> float:
    wires = _wires(g, g.conductivity_ms * 1e6, permeability)
    reflected = wires.reflection(g.frequency_ghz * 1e9)[1]
    return 100 * (1 - abs(reflected) ** 2 - abs(1 + reflected) ** 2)


def _skin_um(g: SimpleNamespace) -> float:
    return 1e6 * _wires(g, g.conductivity_ms * 1e6, g.permeability).skin_depth(
        g.frequency_ghz * 1e9
    )


def _gain_dbi(g: SimpleNamespace, exponent: float = 1) -> float:
    frequency = g.frequency_ghz * 1e9
    solid = g.solid_efficiency * (np.pi * g.diameter / units.wavelength(frequency)) ** 2
    return units.power_to_db(solid * mesh.flat_efficiency(_wires(g), frequency) ** exponent)


def _leaked(g: SimpleNamespace, f_over_d: float, parallel_share: float = 0.5) -> float:
    rho, weights = gauss_panels([0, 0.25, 1], 24)
    wires = mesh.WireMesh(0.1, 0.1 / (2 * np.pi) * np.exp(-g.kappa / 0.2))
    pair = wires.reflection(_ONE_METRE, np.degrees(np.arctan(rho / (4 * f_over_d))))
    reflected = np.array([parallel_share, 1 - parallel_share]) @ np.abs(pair) ** 2
    return float(1 - 2 * rho * weights @ reflected)


def _review_light(
    g: SimpleNamespace, period_mm: float, wire_mm: float
) -> Iterator[tuple[bool, str]]:
    wires = mesh.WireMesh(period_mm / 1000, wire_mm / 2000, _ALUMINIUM)
    loss_db = -units.power_to_db(mesh.efficiency(wires, g.frequency_ghz * 1e9, 0.4))
    yield at_most("the loss of gain", loss_db, g.loss_db, " dB", digits=3)
    yield at_least("the wire's diameter", wire_mm, g.thinnest_mm, " mm", digits=4)
    yield at_most("the mass", 1000 * wires.mass_per_area(_DENSITY), g.most_grams, " g/m²", digits=0)


def _light_limit(g: SimpleNamespace) -> dict[str, float]:
    radius = g.thinnest_mm / 2000
    period = mesh.largest_period(radius, g.frequency_ghz * 1e9, 0.4, g.loss_db, _ALUMINIUM)
    grams = 1000 * mesh.WireMesh(period, radius).mass_per_area(_DENSITY)
    return {"most_grams": int(round_up(1.06 * grams, 0))}


def _review_deep(
    g: SimpleNamespace, period_wavelengths: float, radius_wavelengths: float
) -> Iterator[tuple[bool, str]]:
    wires = mesh.WireMesh(period_wavelengths, radius_wavelengths)
    ratio = mesh.efficiency(wires, _ONE_METRE, g.f_over_d)
    yield at_least("the mesh efficiency", ratio, g.least_efficiency, digits=3)
    yield at_least("the wire's radius", radius_wavelengths, 0.0005, " λ", digits=5)


def _deep_limit(g: SimpleNamespace) -> dict[str, float]:
    best = max(mesh.lossless_efficiency(kappa, g.f_over_d) for kappa in np.linspace(0.05, 1.5, 30))
    return {"least_efficiency": round_down(1 + 0.93 * (best - 1))}


EXERCISES = [
    Exercise(
        "3.1",
        "garden netting",
        statement=r"""
            A square mesh has a period of <<period_mm>> mm, and perfect wires <<wire_mm>> mm in
            diameter. Find $\kappa$ at <<frequency_ghz>> GHz. Then find the level, in dB, of the
            wave that leaks through at normal incidence, relative to the incident one.
        """,
        given={
            "period_mm": Given(20, 16, 25),
            "wire_mm": Given(1.2, 0.8, 1.4, 0.1),
            "frequency_ghz": Given(1.42, 1.2, 1.7, 0.02),
        },
        judge=Calculation(
            Quantity(
                "kappa",
                "",
                lambda g: _wires(g).kappa(g.frequency_ghz * 1e9),
                slips=[
                    Slip(lambda g: _kappa(g, 2), _DIAMETER),
                    Slip(
                        lambda g: _kappa(g) / np.log(10), "The logarithm in κ is the natural one."
                    ),
                ],
            ),
            Quantity(
                "leak_db",
                "dB",
                lambda g: _leak_db(_kappa(g)),
                slips=[
                    Slip(lambda g: _leak_db(_kappa(g, 2)), _DIAMETER),
                    Slip(lambda g: units.field_to_db(_kappa(g)), "This κ is not small. Use 1 + Γ."),
                    Slip(lambda g: _leak_db(1 / _kappa(g)), "That is the reflected wave's level."),
                ],
            ),
        ),
        hint=r"""
            The leaked field is $1 + \Gamma$, and at normal incidence $\Gamma = -1/(1 + j\kappa)$.
        """,
        solution=r"""
            The leaked field is $1 + \Gamma = j\kappa/(1 + j\kappa)$, so its share of the power is
            $\kappa^2/(1 + \kappa^2)$. For a fine mesh, $\kappa$ is simply the leaked field.
        """,
        solution_code="""
            import numpy as np

            wavelength_mm = 299.792458 / frequency_ghz
            kappa = 2 * period_mm / wavelength_mm * np.log(period_mm / (np.pi * wire_mm))
            leak_db = 10 * np.log10(kappa**2 / (1 + kappa**2))
        """,
    ),
    Exercise(
        "3.2",
        "an old dish at a new frequency",
        statement="""
            You inherit a shallow dish whose mesh has a period of <<period_mm>> mm, and perfect
            wires <<wire_mm>> mm in diameter. Up to what frequency, in GHz, does the mesh cost at
            most <<loss_db>> dB of gain? Use the flat-mesh estimate (8).
        """,
        given={
            "period_mm": Given(8, 6, 12),
            "wire_mm": Given(0.6, 0.4, 0.7, 0.1),
            "loss_db": Given(0.5, 0.3, 0.8, 0.1),
        },
        judge=Calculation(
            Quantity(
                "frequency_ghz",
                "GHz",
                _highest_ghz,
                slips=[
                    Slip(lambda g: _highest_ghz(g, thicker=2), _DIAMETER),
                    Slip(lambda g: _highest_ghz(g, per_decade=20), "Gain is a ratio of powers."),
                    Slip(lambda g: 1e9 * _highest_ghz(g), "That is in hertz, not GHz."),
                ],
            )
        ),
        hint=r"Solve (8) for $\kappa$. How does $\kappa$ depend on the frequency?",
        solution=r"""
            The loss factor is $1 + \kappa^2$, which gives the largest $\kappa$. That is
            proportional to the frequency, so a small loss in decibels grows as the frequency
            squared, just as that of a rough surface does.
        """,
        solution_code="""
            import numpy as np

            kappa = np.sqrt(10 ** (loss_db / 10) - 1)
            wavelength_mm = 2 * period_mm * np.log(period_mm / (np.pi * wire_mm)) / kappa
            frequency_ghz = 299.792458 / wavelength_mm
        """,
    ),
    Exercise(
        "3.3",
        "bare steel",
        statement="""
            A mesh of period <<period_mm>> mm has steel wires <<wire_mm>> mm in diameter, with a
            conductivity of <<conductivity_ms>> MS/m and a relative permeability of
            <<permeability>>. At <<frequency_ghz>> GHz, find the skin depth in micrometres. What
            percentage of a normally incident wave turns into heat?
        """,
        given={
            "period_mm": Given(12, 10, 16),
            "wire_mm": Given(0.5, 0.4, 0.8, 0.1),
            "conductivity_ms": Given(6, 4, 8),
            "permeability": Given(50, 30, 100, 10),
            "frequency_ghz": Given(1.42, 1.2, 1.7, 0.02),
        },
        judge=Calculation(
            Quantity(
                "skin_depth_um",
                "µm",
                _skin_um,
                slips=[
                    Slip(lambda g: _skin_um(g) * g.permeability**0.5, "Where is the permeability?"),
                    Slip(
                        lambda g: _skin_um(g) * (2 * np.pi) ** 0.5, "ω is 2π times the frequency."
                    ),
                    Slip(lambda g: _skin_um(g) / 1e6, "That is in metres, not micrometres."),
                ],
            ),
            Quantity(
                "heat_percent",
                "%",
                lambda g: _heat_percent(g, g.permeability),
                slips=[
                    Slip(
                        lambda g: _heat_percent(g, 1), "That is for a metal that is not magnetic."
                    ),
                    Slip(lambda g: _heat_percent(_doubled_wire(g), g.permeability), _DIAMETER),
                    Slip(lambda g: _heat_percent(g, g.permeability) / 100, "Give it in per cent."),
                    Slip(
                        lambda g: (
                            100
                            - 100
                            * mesh.flat_efficiency(
                                _wires(g, g.conductivity_ms * 1e6, g.permeability),
                                g.frequency_ghz * 1e9,
                            )
                        ),
                        "That includes the power that leaks through.",
                    ),
                ],
            ),
        ),
        hint=r"""
            The skin is thin, so the short form of $Z_\mathrm{w}$ will do. Heat is what is neither
            reflected nor leaked: $1 - |\Gamma|^2 - |1 + \Gamma|^2$.
        """,
        solution=r"""
            A thin skin gives $Z_\mathrm{w} = (1 + j)/(2\pi r_0 \sigma \delta_\mathrm{s})$. Add
            $aZ_\mathrm{w}$ to the sheet's reactance, and find $\Gamma$. The permeability thins the
            skin, and so raises the heat by its square root. A coat of zinc a few skin depths thick
            removes that penalty.
        """,
        solution_code="""
            import numpy as np

            a, radius, sigma = period_mm / 1000, wire_mm / 2000, conductivity_ms * 1e6
            omega, mu_0 = 2 * np.pi * frequency_ghz * 1e9, 4e-7 * np.pi
            depth = np.sqrt(2 / (omega * mu_0 * permeability * sigma))
            inside = (1 + 1j) / (2 * np.pi * radius * sigma * depth)
            outside = 1j * omega * mu_0 / (2 * np.pi) * np.log(a / (2 * np.pi * radius))
            gamma = -1 / (1 + 2 * a * (inside + outside) / 376.73)
            skin_depth_um = 1e6 * depth
            heat_percent = 100 * (1 - abs(gamma) ** 2 - abs(1 + gamma) ** 2)
        """,
    ),
    Exercise(
        "3.4",
        "one more line in the budget",
        statement="""
            A dish <<diameter>> m across would have an aperture efficiency of <<solid_efficiency>>
            in solid metal. It is made of a mesh with a period of <<period_mm>> mm, and perfect
            wires <<wire_mm>> mm in diameter. Find its gain at <<frequency_ghz>> GHz, in dBi. It is
            shallow enough for (8).
        """,
        given={
            "diameter": Given(7.5, 5, 12, 0.5),
            "solid_efficiency": Given(0.62, 0.5, 0.7, 0.02),
            "period_mm": Given(15, 14, 18),
            "wire_mm": Given(1.0, 0.7, 1.1, 0.1),
            "frequency_ghz": Given(3.3, 3, 4, 0.1),
        },
        judge=Calculation(
            Quantity(
                "gain_dbi",
                "dBi",
                _gain_dbi,
                slips=[
                    Slip(lambda g: _gain_dbi(g, 0), "That is the solid dish's gain."),
                    Slip(lambda g: _gain_dbi(_doubled_wire(g)), _DIAMETER),
                    Slip(lambda g: _gain_dbi(g, 0.5), "Gain goes as the square of |Γ|."),
                    Slip(lambda g: _gain_dbi(g, 2), "Formula (8) is already a ratio of powers."),
                ],
            )
        ),
        hint=r"""
            The mesh efficiency multiplies the other factors in $G = \varepsilon(\pi D/\lambda)^2$.
        """,
        solution=r"Find $\kappa$, then (8), and multiply the solid dish's gain by it.",
        solution_code="""
            import numpy as np

            wavelength_mm = 299.792458 / frequency_ghz
            kappa = 2 * period_mm / wavelength_mm * np.log(period_mm / (np.pi * wire_mm))
            solid = solid_efficiency * (np.pi * 1000 * diameter / wavelength_mm) ** 2
            gain_dbi = 10 * np.log10(solid / (1 + kappa**2))
        """,
    ),
    Exercise(
        "3.5",
        "how much goes through?",
        statement=r"""
            The mesh efficiency compares fields at the focus, and is not a balance of power. Write a
            function that gives the balance: the share of a plane wave's power that passes *through*
            a dish of a given $f/D$. The wires are perfect, and $\kappa$ = <<kappa>>. The result
            must be right to 0.001.
        """,
        given={"kappa": Given(0.4, 0.25, 0.6, 0.005)},
        judge=Function(
            "leaked_share",
            ["f_over_d"],
            _leaked,
            [(0.25,), (0.4,), (0.1,), (0.05,), (5.0,)],
            slips=[
                Slip(lambda g, x: 1 - _leaked(g, x), "That is the share that is reflected."),
                Slip(
                    lambda g, x: 1 - mesh.lossless_efficiency(g.kappa, x),
                    "That is 1 minus the mesh efficiency, which is not a power.",
                ),
                Slip(lambda g, x: _leaked(g, x, 0), "Half of each ring's power is parallel."),
                Slip(lambda g, x: _leaked(g, x, 1), "Half of each ring's power is perpendicular."),
                Slip(lambda g, x: _leaked(g, 1e6), "The angle of incidence grows toward the rim."),
            ],
        ),
        hint=r"""
            At $\rho = 2r/D$ the angle of incidence has $\tan\theta_\mathrm{i} = \rho D/4f$. Round a
            ring, half of the power is in each polarisation. Average over the aperture's *area*.
        """,
        solution=r"""
            A ring reflects the mean of $|\Gamma_\parallel|^2$ and $|\Gamma_\perp|^2$, and the plane
            wave brings equal power to equal areas of the aperture. Try `leaked_share(0.05)`: the
            dish that beats a solid one leaks *more* than a flat mesh does.
        """,
        solution_code="""
            import numpy as np


            def leaked_share(f_over_d):
                rho = np.linspace(0, 1, 2001)
                cos = np.cos(np.arctan(rho / (4 * f_over_d)))
                perpendicular = 1 / (1 + (kappa * cos) ** 2)
                parallel = cos**2 / (cos**2 + (kappa * (1 + cos**2) / 2) ** 2)
                return 1 - np.trapezoid((parallel + perpendicular) * rho, rho)
        """,
    ),
    Exercise(
        "3.6",
        "a light skin",
        statement="""
            A dish with $f/D$ = 0.4 works at <<frequency_ghz>> GHz, and its mesh may cost
            <<loss_db>> dB of gain. The wire is an aluminium alloy (25 MS/m, 2700 kg/m³), and must
            be at least <<thinnest_mm>> mm in diameter to carry ice. Choose the period and the
            wire's diameter, in millimetres, so that the mesh weighs at most <<most_grams>> g/m².
            Any mesh that does so passes.
        """,
        given={
            "frequency_ghz": Given(2.3, 1.4, 2.6, 0.1),
            "loss_db": Given(0.2, 0.15, 0.4, 0.05),
            "thinnest_mm": Given(0.7, 0.5, 1.2, 0.1),
        },
        derived=_light_limit,
        judge=Design(["period_mm", "wire_mm"], _review_light),
        hint=r"Mass goes as $r_0^2/a$, and $\kappa$ depends on $r_0$ only through a logarithm.",
        solution="""
            Thicker wire buys very little period, so take the thinnest that is allowed. Then open
            the cells until the loss budget is spent.
        """,
        solution_code="""
            from antlib import mesh

            wire_mm, period_mm = thinnest_mm, 30.0
            while True:
                period_mm -= 0.1
                if period_mm > 299.79 / frequency_ghz / 4:
                    continue  # not yet a dense mesh
                wires = mesh.WireMesh(period_mm / 1000, wire_mm / 2000, conductivity=25e6)
                if mesh.efficiency(wires, frequency_ghz * 1e9, 0.4) >= 10 ** (-loss_db / 10):
                    break
        """,
    ),
    Exercise(
        "3.7",
        "beat the solid dish",
        statement="""
            A dish has $f/D$ = <<f_over_d>> and a dipole feed. Choose a mesh of perfect wires that
            gives it at least <<least_efficiency>> times the gain of solid metal. Give the period
            and the wire's radius in wavelengths. The mesh must stay within the model: a period of
            at most a quarter of a wavelength, and a radius of at most an eighth of the period. No
            wire is made with a radius under 0.0005 λ.
        """,
        given={"f_over_d": Given(0.06, 0.045, 0.075, 0.001)},
        derived=_deep_limit,
        judge=Design(["period_wavelengths", "radius_wavelengths"], _review_deep),
        hint=r"""
            With perfect wires only $\kappa$ matters. Find the best one with
            `mesh.lossless_efficiency(kappa, f_over_d)`, and then a mesh that has it.
        """,
        solution=r"""
            A small $\kappa$ keeps the antiphase zones, and a large one loses the useful zones too,
            so there is a best value between. Choose a wide but dense period, and solve the
            definition of $\kappa$ for the radius.
        """,
        solution_code="""
            import numpy as np

            from antlib import mesh

            kappas = np.linspace(0.05, 1.5, 30)
            kappa = max(kappas, key=lambda k: mesh.lossless_efficiency(k, f_over_d))
            period_wavelengths = 0.2
            radius_wavelengths = 0.2 / (2 * np.pi) * np.exp(-kappa / (2 * 0.2))
        """,
    ),
    Exercise(
        "3.8",
        "free gain?",
        statement=r"""
            A colleague reads that a mesh dish with $f/D = 0.05$ has half as much gain again as a
            solid one, and proposes to build your telescope that way. Explain in three or four
            sentences why the result breaks no law, and why the proposal is still a bad one.
        """,
        judge=Explanation(),
        hint="Half as much again as *what*? Compare with a solid dish of ordinary depth.",
        solution=r"""
            The comparison is with a solid dish of the *same shape*, in which the zones beyond $\psi
            = 90^\circ$ near the E-plane send the focus a field of the wrong sign. The mesh lets
            much of that wave through, so less power is reflected, but what arrives cancels less.
            Both dishes are very poor: for a given diameter, the solid one has about a seventh of
            the gain that it would have at $f/D = 0.25$. The mesh recovers only a little of that,
            and the deep dish needs several times as much surface.
        """,
    ),
]
