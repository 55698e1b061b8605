"""Exercises of Seminar 6."""

from collections.abc import Iterator
from functools import lru_cache
from types import SimpleNamespace
from typing import Any

import numpy as np

from antlib import bearings, monopoles, units
from antlib._checks import finite_array, number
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
from antlib.exercises._requirements import at_least, at_most, round_down
from antlib.units import _ONE_METRE

_TURNS = np.radians([0, 120, 240])
_RING = np.column_stack([np.cos(_TURNS), np.sin(_TURNS)])
_AZIMUTHS = np.arange(0, 360, 5.0)


def _current_ma(g: SimpleNamespace, reactance: float) -> float:
    return g.voltage_mv / abs(g.resistance + g.load + 1j * reactance)


def _lead_deg(g: SimpleNamespace, tilt: float | None = None) -> float:
    along = np.sin(np.radians(g.theta_deg)) if tilt is None else tilt
    spacing = g.spacing / units.wavelength(g.frequency_mhz * 1e6)
    return 360 * spacing * along * np.cos(np.radians(g.phi_deg))


def _pair_lead_deg(g: SimpleNamespace, load: float = 50, sign: int = 1) -> float:
    own, mutual = 43 + 25j + load, sign * (g.mutual_resistance + 1j * g.mutual_reactance)
    first, second = np.linalg.solve(
        [[own, mutual], [mutual, own]], [1, np.exp(1j * np.radians(g.wave_lead_deg))]
    )
    return float(np.angle(second / first, deg=True))


@lru_cache(maxsize=64)
def _pair_matrix(height: float, spacing: float) -> Any:
    pair = monopoles.Array([(0, 0), (spacing, 0)], height, height / 200)
    return monopoles.solve(pair, _ONE_METRE).impedance_matrix


def _mutual(g: SimpleNamespace, spacing: float) -> complex:
    return _pair_matrix(g.height_wavelengths, spacing)[0, 1]


def _worst_error_deg(solution: monopoles.Solution, load: float) -> float:
    ideal = np.exp(1j * np.radians(solution.undisturbed_phase_differences_deg(60, _AZIMUTHS)))
    found = bearings.bearing_deg(solution.load_currents(60, _AZIMUTHS, load), ideal)
    return float(np.abs(bearings.error_deg(found, _AZIMUTHS)).max())


def _ring(g: SimpleNamespace, height: float) -> monopoles.Solution:
    array = monopoles.Array(g.ring_wavelengths * _RING, height, 0.001)
    return monopoles.solve(array, _ONE_METRE)


def _weakest_volts(solution: monopoles.Solution, load: float) -> float:
    return float(load * np.abs(solution.load_currents(60, _AZIMUTHS, load)).min())


def _review_ring(
    g: SimpleNamespace, height_wavelengths: float, load: float
) -> Iterator[tuple[bool, str]]:
    yield at_most("the load", load, g.highest_load, " Ω", digits=0)
    solution = _ring(g, number("height_wavelengths", height_wavelengths, at_least=0.01, at_most=2))
    yield at_most("the worst bearing error", _worst_error_deg(solution, load), g.error_deg, "°")
    yield at_least(
        "the weakest voltage", 1000 * _weakest_volts(solution, load), g.least_mv, " mV", 0
    )


def _ring_limit(g: SimpleNamespace) -> dict[str, float]:
    solutions = (_ring(g, height) for height in np.arange(0.3, 0.05, -0.005))
    tallest = next(one for one in solutions if _worst_error_deg(one, g.highest_load) <= g.error_deg)
    return {"least_mv": int(round_down(930 * _weakest_volts(tallest, g.highest_load), 0))}


@lru_cache(maxsize=4)
def _on_the_roof(length: float, width: float, frequency_mhz: float) -> monopoles.Solution:
    corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * (length / 2, width / 2)
    array = monopoles.Array(0.4 * _RING, 0.4, 0.002, monopoles.Polygon(corners))
    return monopoles.solve(array, frequency_mhz * 1e6)


def _review_table(g: SimpleNamespace, table: Any) -> Iterator[tuple[bool, str]]:
    rows = finite_array("table", table, allow_complex=True)
    if rows.ndim != 2 or rows.shape[1] != 3 or len(rows) < 8:
        raise ValueError(
            f"table must have 3 columns and 8 rows or more, not the shape {rows.shape}"
        )
    true_deg = _AZIMUTHS + 1.7
    heard = _on_the_roof(g.length, g.width, g.frequency_mhz).load_currents(
        g.theta_deg, true_deg, 50
    )
    worst = np.abs(bearings.error_deg(bearings.bearing_deg(heard, rows), true_deg)).max()
    yield at_most("the number of rows", len(rows), 36, digits=0)
    yield at_most("the worst bearing error", worst, 1, "°")


EXERCISES = [
    Exercise(
        "6.1",
        "the equivalent circuit",
        statement="""
            A monopole has a resistance of <<resistance>> Ω and a reactance of <<reactance>> Ω. A
            wave gives it an open-circuit voltage of <<voltage_mv>> mV, peak. Find the peak current
            in a load of <<load>> Ω, in mA. What is the most power, in microwatts, that any load
            could take?
        """,
        given={
            "resistance": Given(18, 12, 28),
            "reactance": Given(-140, -200, -90, 10),
            "voltage_mv": Given(120, 80, 200, 10),
            "load": Given(50, 50, 100, 25),
        },
        judge=Calculation(
            Quantity(
                "current_ma",
                "mA",
                lambda g: _current_ma(g, g.reactance),
                slips=[
                    Slip(lambda g: _current_ma(g, 0), "The reactance limits the current too."),
                    Slip(lambda g: _current_ma(g, g.reactance) / 1000, "That is in amperes."),
                ],
            ),
            Quantity(
                "available_uw",
                "µW",
                lambda g: g.voltage_mv**2 / (8 * g.resistance),
                slips=[
                    Slip(
                        lambda g: g.voltage_mv**2 / (4 * g.resistance),
                        "The voltage is a peak value, so the mean power takes a half.",
                    ),
                    Slip(
                        lambda g: _current_ma(g, g.reactance) ** 2 * g.load / 2,
                        "That is what this load takes. The best load also cancels the reactance.",
                    ),
                    Slip(
                        lambda g: (
                            g.voltage_mv**2
                            / (4 * (np.hypot(g.resistance, g.reactance) + g.resistance))
                        ),
                        "That is what the best resistor takes. A load may have a reactance too.",
                    ),
                ],
            ),
        ),
        hint="Use (1). The best load is the complex conjugate of the antenna's impedance.",
        solution=r"""
            The conjugate load cancels the reactance, and takes half of the voltage, so its power is
            $|U|^2/(8\operatorname{Re}Z)$. A short monopole into 50 Ω delivers only a small part of
            that.
        """,
        solution_code="""
            current_ma = voltage_mv / abs(resistance + 1j * reactance + load)
            available_uw = voltage_mv**2 / (8 * resistance)
        """,
    ),
    Exercise(
        "6.2",
        "from a phase to a bearing",
        statement=r"""
            Wire 2 stands <<spacing>> m from wire 1, in the direction $\varphi = 0$. A wave of
            <<frequency_mhz>> MHz comes from $\theta$ = <<theta_deg>>° and $\varphi$ = <<phi_deg>>°.
            By how many degrees does the undisturbed wave at wire 2 lead that at wire 1? To first
            order, how large a bearing error, in degrees, does a phase error of <<phase_error_deg>>°
            make? Give it as a positive number.
        """,
        given={
            "spacing": Given(0.7, 0.5, 0.8, 0.05),
            "frequency_mhz": Given(145, 110, 170, 5),
            "theta_deg": Given(60, 50, 70, 5),
            "phi_deg": Given(55, 50, 70, 5),
            "phase_error_deg": Given(8, 4, 12),
        },
        judge=Calculation(
            Quantity(
                "lead_deg",
                "degrees",
                _lead_deg,
                slips=[
                    Slip(lambda g: _lead_deg(g, 1), "That is for a wave along the ground."),
                    Slip(
                        lambda g: _lead_deg(g, np.cos(np.radians(g.theta_deg))),
                        "θ counts from the zenith, not from the horizon.",
                    ),
                ],
            ),
            Quantity(
                "bearing_error_deg",
                "degrees",
                lambda g: (
                    g.phase_error_deg / np.radians(_lead_deg(g) * np.tan(np.radians(g.phi_deg)))
                ),
                slips=[
                    Slip(
                        lambda g: g.phase_error_deg / np.radians(_lead_deg(g)),
                        "Differentiate the lead: the cosine of the bearing turns into a sine.",
                    )
                ],
            ),
        ),
        hint=r"Use (6), and differentiate it with respect to $\varphi$.",
        solution=r"""
            The lead is $kd\sin\theta\cos\varphi$, and its slope is $-kd\sin\theta\sin\varphi$, in
            radians per radian. A phase error is divided by that slope, so a small array, or a wave
            along its baseline, magnifies it.
        """,
        solution_code="""
            import numpy as np

            kd = 2 * np.pi * spacing * frequency_mhz / 299.792458
            theta, phi = np.radians(theta_deg), np.radians(phi_deg)
            lead_deg = np.degrees(kd * np.sin(theta) * np.cos(phi))
            bearing_error_deg = phase_error_deg / (kd * np.sin(theta) * np.sin(phi))
        """,
    ),
    Exercise(
        "6.3",
        "two coupled wires",
        statement="""
            Two equal monopoles each have the impedance 43 + j25 Ω. Their mutual impedance has a
            real part of <<mutual_resistance>> Ω, and an imaginary part of <<mutual_reactance>> Ω.
            Their open-circuit voltages are equal in size, and the second leads by
            <<wave_lead_deg>>°. By how many degrees does the second's current lead, with loads of 50
            Ω?
        """,
        given={
            "mutual_resistance": Given(20, 14, 26),
            "mutual_reactance": Given(-17, -22, -12),
            "wave_lead_deg": Given(60, 40, 75, 5),
        },
        judge=Calculation(
            Quantity(
                "lead_deg",
                "degrees",
                _pair_lead_deg,
                slips=[
                    Slip(lambda g: g.wave_lead_deg, "That ignores the coupling."),
                    Slip(lambda g: _pair_lead_deg(g, load=0), "The loads add to the diagonal."),
                    Slip(lambda g: _pair_lead_deg(g, sign=-1), "Check the mutual term's sign."),
                ],
            )
        ),
        hint="Formula (7) is now two equations. `np.linalg.solve` and `np.angle` do the rest.",
        solution="""
            Put the loads on the diagonal and solve. The mutual impedance is about a quarter of the
            diagonal, and moves the phase by many degrees.
        """,
        solution_code="""
            import numpy as np

            own, mutual = 43 + 25j + 50, mutual_resistance + 1j * mutual_reactance
            voltages = [1, np.exp(1j * np.radians(wave_lead_deg))]
            first, second = np.linalg.solve([[own, mutual], [mutual, own]], voltages)
            lead_deg = float(np.angle(second / first, deg=True))
        """,
    ),
    Exercise(
        "6.4",
        "fill a moment matrix for two wires",
        statement=r"""
            Two monopoles stand on an infinite plane. Each is <<height_wavelengths>> wavelengths
            tall, and its radius is a two-hundredth of that. Write a function that returns their
            complex mutual impedance in ohms, for a spacing in wavelengths. Extend the matrix of
            Section 3, with 20 pieces a wire, and do not use `antlib`. The currents for 1 V at each
            port in turn make the inverse of $\mathsf{Z}$. An answer within 8 % passes.
        """,
        given={"height_wavelengths": Given(0.24, 0.2, 0.25, 0.01)},
        judge=Function(
            "mutual_impedance",
            ["spacing_wavelengths"],
            _mutual,
            [(0.15,), (0.25,), (0.43,), (0.8,)],
            tolerance=0.08,
            slips=[
                Slip(
                    lambda g, d: 2 * _mutual(g, d),
                    "That is twice too much. Is the piece at the foot counted twice?",
                ),
                Slip(lambda g, d: -_mutual(g, d), "The sign is wrong. Which drive is which?"),
                Slip(lambda g, d: _mutual(g, d).conjugate(), "The time factor is exp(+jωt)."),
            ],
        ),
        hint=r"""
            Drive both wires alike, and the currents are equal: add the kernel at the distance $d$
            to the wire's own, and the impedance is $Z_{11} + Z_{12}$. Drive them oppositely, and
            subtract.
        """,
        solution=r"""
            By symmetry, two problems of one wire's size do the work. Equal drives see $Z_{11} +
            Z_{12}$, and opposite ones $Z_{11} - Z_{12}$. The neighbour's kernel is the same
            function, with the spacing in place of the radius.
        """,
        solution_code="""
            import numpy as np


            def mutual_impedance(spacing_wavelengths):
                k, step = 2 * np.pi, height_wavelengths / 20
                z = step * np.arange(21)

                def piece(rise, across):
                    distance = np.hypot(rise, across)
                    upper, lower = (rise + step / 2) / across, (rise - step / 2) / across
                    smooth = step * (np.exp(-1j * k * distance) - 1) / distance
                    return np.arcsinh(upper) - np.arcsinh(lower) + smooth

                def block(across):
                    matrix = piece(z[:, None] - z[:-1], across)
                    matrix[:, 1:] += piece(z[:, None] + z[1:-1], across)
                    return matrix

                def impedance(sign):
                    own, other = block(height_wavelengths / 200), block(spacing_wavelengths)
                    system = np.column_stack([own + sign * other, -np.cos(k * z)])
                    drive = -4j * np.pi / 376.73 * np.sin(k * z)
                    return 1 / np.linalg.solve(system, drive)[0]

                return (impedance(+1) - impedance(-1)) / 2
        """,
    ),
    Exercise(
        "6.5",
        "an honest ring",
        statement=r"""
            Three monopoles, of radius 0.001 λ, stand at 0°, 120° and 240° on a circle of radius
            <<ring_wavelengths>> λ, on an infinite plane. The finder uses the table of the
            undisturbed wave, and waves come from $\theta = 60^\circ$. Choose the height in
            wavelengths, and a resistive load of at most <<highest_load>> Ω. At every bearing the
            error may be at most <<error_deg>>°, and each load must get at least <<least_mv>> mV,
            for a wavelength of 1 m and a wave of 1 V/m.
        """,
        given={
            "ring_wavelengths": Given(0.2, 0.16, 0.24, 0.02),
            "highest_load": Given(200, 100, 300, 50),
            "error_deg": Given(1.0, 0.6, 1.2, 0.2),
        },
        derived=_ring_limit,
        judge=Design(["height_wavelengths", "load"], _review_ring),
        hint="""
            A higher load gives more voltage. Scan the height at the highest load: the window is
            narrow. At the frequency `units.SPEED_OF_LIGHT` the wavelength is 1 m.
        """,
        solution="""
            Take the highest load. Short wires carry little current, and so hardly disturb each
            other, but they also give little voltage. Shorten them from a quarter-wave just until
            the error is within its limit.
        """,
        solution_code="""
            import numpy as np

            from antlib import bearings, monopoles, units

            load, phi = highest_load, np.arange(0, 360, 5)
            turns = np.radians([0, 120, 240])
            feet = ring_wavelengths * np.column_stack([np.cos(turns), np.sin(turns)])
            for thousandths in range(300, 50, -5):
                height_wavelengths = thousandths / 1000
                array = monopoles.Array(feet, height_wavelengths, wire_radius=0.001)
                solution = monopoles.solve(array, units.SPEED_OF_LIGHT)
                leads = solution.undisturbed_phase_differences_deg(60, phi)
                signals = solution.load_currents(60, phi, load)
                found = bearings.bearing_deg(signals, np.exp(1j * np.radians(leads)))
                if np.abs(bearings.error_deg(found, phi)).max() <= error_deg:
                    break
        """,
    ),
    Exercise(
        "6.6",
        "calibrate a van",
        statement=r"""
            This seminar's ring (0.4 m tall, 0.4 m in radius, wires of radius 2 mm, loads of 50 Ω)
            stands at the centre of a roof <<length>> m long in $x$ and <<width>> m wide. It listens
            at <<frequency_mhz>> MHz, to waves from $\theta$ = <<theta_deg>>°. The receiver has room
            for a table of 8 to 36 rows, at even steps from $\varphi = 0$. Give a table of complex
            signals, with one column for each wire, that keeps the bearing error within 1°.
        """,
        given={
            "length": Given(2.2, 1.8, 2.4, 0.2),
            "width": Given(1.3, 1.1, 1.5, 0.1),
            "frequency_mhz": Given(120, 100, 130, 10),
            "theta_deg": Given(75, 65, 80, 5),
        },
        judge=Design(["table"], _review_table, lists=["table"]),
        hint="Describe the roof as a `monopoles.Polygon`, solve once, and ask for 36 directions.",
        solution="""
            The table is the array's own computed response. One solve gives every row, and the
            response is so smooth that 10° between rows is enough. Try `method="paper"` as well: the
            rough model of the plate cannot calibrate it.
        """,
        solution_code="""
            import numpy as np

            from antlib import monopoles

            turns = np.radians([0, 120, 240])
            feet = 0.4 * np.column_stack([np.cos(turns), np.sin(turns)])
            x, y = length / 2, width / 2
            roof = monopoles.Polygon([(-x, -y), (x, -y), (x, y), (-x, y)])
            array = monopoles.Array(feet, height=0.4, wire_radius=0.002, ground=roof)
            solution = monopoles.solve(array, frequency_mhz * 1e6)
            table = solution.load_currents(theta_deg, np.arange(0, 360, 10), load=50)
        """,
    ),
    Exercise(
        "6.7",
        "read the error curve",
        statement="""
            On the disc, the bearing error repeats every 120°, and is zero at every multiple of 60°.
            On the roof, it is forced to zero only at 0° and 180°. Explain both in three or four
            sentences. Would open-circuit loads cure either error?
        """,
        judge=Explanation(),
        hint="""
            Which turns and mirrors leave the ring and its plate unchanged? What drives the plate's
            current?
        """,
        solution="""
            A turn of 120° maps the ring and the disc onto themselves, so the error must repeat. At
            every multiple of 60° the wave lies in a mirror plane of both, and an error to the left
            would be as good as one to the right, so there is none. The ring and the rectangle share
            only one mirror plane, along $x$, and so only two zeros are forced. Open loads remove
            most of the *wires'* currents, but the plate's current is driven by the wave itself, so
            both errors stay.
        """,
    ),
]
