"""Exercises of the capstone. They share one specification, so they share their given numbers."""

from functools import partial
from types import SimpleNamespace

import numpy as np

from antlib import telescope
from antlib.exercises import (
    Calculation,
    Design,
    Exercise,
    Explanation,
    Given,
    Quantity,
    Slip,
    _capstone,
)

_Step = partial(Exercise, project="capstone")

_DISH = {"diameter": Given(4, 3.6, 4.4, 0.1), "frequency_ghz": Given(4.85, 4.6, 5.4, 0.05)}
_DOME = {"largest_f_over_d": Given(0.62, 0.6, 0.68, 0.01)}
_SKIN = {"thinnest_mm": Given(0.4, 0.3, 0.5, 0.05), "open_percent": Given(78, 74, 80)}
_YOURS = "Your dish is <<diameter>> m across, for a band 500 MHz wide round <<frequency_ghz>> GHz."


def _temperature(g: SimpleNamespace, leak: bool = True, sky: float = 6) -> float:
    ground = (g.spilled_percent + g.leaked_percent * leak) / 100
    return g.receiver_kelvin + 290 * ground + sky * (1 - ground)


def _sensitivity(g: SimpleNamespace) -> float:
    return g.efficiency * np.pi * g.diameter**2 / 4 / _temperature(g)


def _place(g: SimpleNamespace) -> tuple[float, float]:
    x, y = telescope.crossing([(0, 0), (g.baseline, 0)], [g.first_deg, g.second_deg])
    return x, y


def _miss(g: SimpleNamespace) -> float:
    return np.hypot(*_place(g)) * np.radians(g.error_deg)


EXERCISES = [
    _Step(
        "7.1",
        "a noise budget",
        statement="""
            A dish <<diameter>> m across has an aperture efficiency of <<efficiency>>, and a
            receiver of <<receiver_kelvin>> K. Of its feed's power, <<spilled_percent>> % would
            reach the ground past the rim, and another <<leaked_percent>> % through the mesh. The
            ground is at 290 K, and the sky at 6 K. Find the system temperature in kelvin, and the
            sensitivity in m²/K.
        """,
        given={
            "diameter": _DISH["diameter"],
            "efficiency": Given(0.62, 0.55, 0.68, 0.01),
            "receiver_kelvin": Given(40, 30, 50),
            "spilled_percent": Given(3, 2, 5, 0.5),
            "leaked_percent": Given(1.5, 1, 2.5, 0.1),
        },
        judge=Calculation(
            Quantity(
                "system_temperature",
                "K",
                _temperature,
                slips=[
                    Slip(
                        partial(_temperature, leak=False), "The ground shines through the mesh too."
                    ),
                    Slip(partial(_temperature, sky=0), "The sky adds noise as well."),
                    Slip(lambda g: _temperature(g) - g.receiver_kelvin, "Add the receiver."),
                ],
            ),
            Quantity(
                "sensitivity",
                "m²/K",
                _sensitivity,
                slips=[
                    Slip(lambda g: 4 * _sensitivity(g), "The area is πD²/4."),
                    Slip(lambda g: _sensitivity(g) / g.efficiency, "Use the effective area."),
                    Slip(lambda g: 1 / _sensitivity(g), "That is the inverse."),
                ],
            ),
        ),
        hint="Use (2), with both ways to the ground in one share, and then (1).",
        solution="""
            Each per cent of the feed's power that reaches the ground adds nearly 3 K. That is about
            5 % of the system temperature, so it costs five times as much as a per cent of gain.
        """,
        solution_code="""
            import numpy as np

            ground = (spilled_percent + leaked_percent) / 100
            system_temperature = receiver_kelvin + 290 * ground + 6 * (1 - ground)
            sensitivity = efficiency * np.pi * diameter**2 / 4 / system_temperature
        """,
    ),
    _Step(
        "7.2",
        "the feed and the depth",
        statement=f"""
            {_YOURS} For now it is solid, with the feed at the prime focus. Your dome allows an
            $f/D$ of up to <<largest_f_over_d>>. Choose the feed and $f/D$ for a sensitivity of at
            least <<least_sensitivity>> m²/K. The feed may be a `telescope.Horn`, or your own from
            `feeds.read`; if you hand in your work, hand in that file too.

            Import `telescope` from `antlib`, and try your designs with
            `telescope.Telescope(diameter, f_over_d, feed, frequency_ghz * 1e9, 0.5e9)`. All the
            checks of the capstone use that class, with its defaults, and any design that works
            passes.
        """,
        given=_DISH | _DOME,
        derived=_capstone.feed_limits,
        judge=Design(["feed", "f_over_d"], _capstone.review_feed, feeds=["feed"]),
        hint="""
            A larger corrugated horn has a cleaner beam, and needs a shallower dish. Take the
            shallowest that you may, and scan the mouth.
        """,
        solution="""
            A shallow dish with a large corrugated horn spills the least, so use all of the dome.
            Then scan the mouth. The best is larger than the one with the highest efficiency, since
            a darker rim keeps the ground out.
        """,
        solution_code="""
            import numpy as np

            from antlib import telescope

            f_over_d = largest_f_over_d
            horns = [telescope.Horn(mouth, True) for mouth in np.arange(1.5, 2.5, 0.05)]
            band = frequency_ghz * 1e9, 0.5e9
            scopes = [telescope.Telescope(diameter, f_over_d, one, *band) for one in horns]
            feed = max(scopes, key=lambda scope: scope.sensitivity).feed
        """,
    ),
    _Step(
        "7.3",
        "the skin",
        statement=f"""
            {_YOURS} To judge the skin alone, take $f/D$ = 0.5 and `telescope.Horn(1.7,
            corrugated=True)`. The wire has a conductivity of 25 MS/m, and is at least
            <<thinnest_mm>> mm in diameter. To shed the wind, <<open_percent>> % of the skin or more
            must be open. Choose the period and the wire's diameter, in millimetres, for a
            sensitivity of at least <<least_sensitivity>> m²/K. The telescope takes them as
            `wires=mesh.WireMesh(period_mm / 1000, wire_mm / 2000, 25e6)`.
        """,
        given=_DISH | _SKIN,
        derived=_capstone.skin_limits,
        judge=Design(["period_mm", "wire_mm"], _capstone.review_skin),
        hint=r"""
            The open area is $(1 - 2r_0/a)^2$, so it fixes the ratio of wire to period. At that
            ratio, what is $\kappa$ proportional to?
        """,
        solution=r"""
            The open area fixes the logarithm in $\kappa$, which is then proportional to the period.
            So take the thinnest wire, and the smallest period that is open enough. In Seminar 3 you
            opened the cells until the gain suffered; here the noise makes you close them.
        """,
        solution_code="""
            wire_mm = thinnest_mm
            period_mm = wire_mm / (1 - (open_percent / 100) ** 0.5)
        """,
    ),
    _Step(
        "7.4",
        "the other layout",
        statement=f"""
            {_YOURS} Make it a solid Cassegrain with $f/D$ = 0.35. Choose the feed and the
            subreflector, for a sensitivity of at least <<least_sensitivity>> m²/K throughout the
            band, and a ripple of at most <<most_ripple_db>> dB. The horn's shadow may be no larger
            than the subreflector. Give the subreflector as `telescope.fitted_subreflector` does, or
            as a list of its diameter, its eccentricity and the distance between its foci.
        """,
        given=_DISH,
        derived=_capstone.cassegrain_limits,
        judge=Design(
            ["feed", "subreflector"],
            _capstone.review_cassegrain,
            lists=["subreflector"],
            feeds=["feed"],
        ),
        hint="""
            Start with a subreflector of an eighth of the dish, seen at 28°. Scan its diameter and
            the horn's mouth.
        """,
        solution="""
            A small subreflector spills by diffraction, and lies inside the horn's shadow. A large
            one blocks more, and sends back a stronger echo. A large horn crowds its power into the
            centre, which the subreflector blocks. The best is in the middle of both ranges, where
            the subreflector is about the geometric mean of the dish's diameter and the wavelength.
        """,
        solution_code="""
            from antlib import telescope

            feed, band = telescope.Horn(2.5, corrugated=True), (frequency_ghz * 1e9, 0.5e9)
            mean = (diameter * 0.299792458 / frequency_ghz) ** 0.5


            def sensitivity(sub):
                scope = telescope.Telescope(diameter, 0.35, feed, *band, subreflector=sub)
                return scope.sensitivity


            subs = [telescope.fitted_subreflector(x * mean, 0.35, 28) for x in (1, 1.05, 1.1)]
            subreflector = max(subs, key=sensitivity)
        """,
    ),
    _Step(
        "7.5",
        "the test",
        statement="""
            Test a dish <<diameter>> m across, with $f/D$ = 0.5, at <<frequency_ghz>> GHz. The
            transmitter is <<mast_height>> m above the dish, and must be at least 5° above its
            horizon. The probe can move <<travel_mm>> mm from the focus. Choose the straight
            distance to the transmitter in metres, and the probe's shift in millimetres, so that it
            gets at most 0.2 dB less than it would from a far source. The check uses
            `telescope.Range(...).level_db`.
        """,
        given=_DISH | {"mast_height": Given(6, 5, 8, 0.5)},
        derived=_capstone.range_limits,
        judge=Design(["distance", "shift_mm"], _capstone.review_range),
        hint="""
            The elevation gives the longest distance, and formula (6) with the travel gives the
            shortest.
        """,
        solution="""
            The two limits leave a window of distances. Stay inside it, since a mast is never
            exactly where it was planned, and set the probe by formula (6).
        """,
        solution_code="""
            import numpy as np

            distance = 0.93 * mast_height / np.sin(np.radians(5))
            focus = diameter / 2
            shift_mm = 1000 * focus**2 / (distance - focus) * (1 + (diameter / (4 * focus)) ** 2)
        """,
    ),
    _Step(
        "7.6",
        "an array instead",
        statement=r"""
            A dish <<diameter>> m across has a beam <<beamwidth_deg>>° wide at <<frequency_ghz>>
            GHz. Design one row of a square array whose broadside beam is no wider. It scans to
            ±<<scan_deg>>°, with no other lobe above −20 dB. The elements are cosines, with their
            power halved at the edge of the sector. Choose their number, which may be at most
            <<most_elements>>, their spacing in wavelengths, and the taper depth $\Delta$ of a
            cosine on a pedestal.
        """,
        given=_DISH | {"scan_deg": Given(20, 12, 30)},
        derived=_capstone.array_limits,
        judge=Design(["elements", "spacing_wavelengths", "delta"], _capstone.review_array),
        hint="""
            `arrays.design` gives the spacing and the taper for a number of elements. Which number
            is enough?
        """,
        solution="""
            The sector fixes the spacing, the sidelobe level fixes the taper, and the beamwidth then
            fixes the length. Square the number of elements, and compare it with the dish's single
            receiver.
        """,
        solution_code="""
            from antlib import arrays

            for elements in range(most_elements - 2, most_elements + 1):
                plan = arrays.design(sidelobe_db=-20, scan_deg=scan_deg, elements=elements)
                if plan.array(scan_deg=0).beamwidth_deg <= beamwidth_deg:
                    break
            spacing_wavelengths, delta = plan.spacing_wavelengths, plan.delta
        """,
    ),
    _Step(
        "7.7",
        "a direction finder",
        statement="""
            An interferer at <<interferer_mhz>> MHz gets into your receiver's cables. You have a
            round plate of radius <<plate_radius>> m, and three receivers whose phases may each be
            off by <<phase_error_deg>>°. Choose the radius of the ring and the height of its whips,
            in metres. The worst bearing error may be <<most_error_deg>>°, and a wave of 1 V/m must
            give each load at least <<least_mv>> mV. The check builds a `telescope.Finder`.
        """,
        given={
            "interferer_mhz": Given(250, 220, 300, 5),
            "phase_error_deg": Given(2.5, 2, 3.5, 0.1),
        },
        derived=_capstone.finder_limits,
        judge=Design(["ring_radius", "height"], _capstone.review_finder),
        hint="""
            Work in wavelengths. How wide may the ring be before two bearings look alike? At what
            height does a whip match 50 Ω?
        """,
        solution="""
            The error falls as the ring grows, until two bearings give the same phases, at a radius
            of about a third of a wavelength. Stay a little under that. Whips just short of a
            quarter-wave resonate, and give the most signal. They are strongly coupled, but the
            calibrated table expects that.
        """,
        solution_code="""
            wavelength = 299.792458 / interferer_mhz
            ring_radius, height = 0.28 * wavelength, 0.23 * wavelength
        """,
    ),
    _Step(
        "7.8",
        "where is it?",
        statement=r"""
            At the telescope, which is the origin, the interferer has the bearing $\varphi$ =
            <<first_deg>>°. You carry the finder <<baseline>> m along the $x$ axis, and there read
            <<second_deg>>°. Bearings count from the $x$ axis toward the $y$ axis. Find the
            interferer's $x$ and $y$, in metres. By how many metres does the first bearing's line
            miss it, if that bearing is off by <<error_deg>>°?
        """,
        given={
            "baseline": Given(400, 300, 600, 10),
            "first_deg": Given(58, 52, 66),
            "second_deg": Given(104, 96, 115),
            "error_deg": Given(2, 1.5, 3, 0.1),
        },
        judge=Calculation(
            Quantity(
                "x",
                "m",
                lambda g: _place(g)[0],
                slips=[
                    Slip(lambda g: _place(g)[1], "Bearings count from x here, not from north."),
                    Slip(lambda g: _place(g)[0] - g.baseline, "Measure from the telescope."),
                ],
            ),
            Quantity(
                "y",
                "m",
                lambda g: _place(g)[1],
                slips=[Slip(lambda g: np.hypot(*_place(g)), "That is the distance, and not y.")],
            ),
            Quantity(
                "miss",
                "m",
                _miss,
                slips=[
                    Slip(lambda g: np.degrees(_miss(g)), "The angle must be in radians."),
                    Slip(lambda g: 2 * _miss(g), "That is the wedge's full width."),
                ],
            ),
        ),
        hint="Formula (8) gives the distance from the first station.",
        solution="""
            The law of sines gives the distance along the first bearing. A small angle in radians,
            times that distance, is the miss. To find the very roof, walk closer and take a third
            bearing.
        """,
        solution_code="""
            import numpy as np

            first, second = np.radians([first_deg, second_deg])
            distance = baseline * np.sin(second) / np.sin(second - first)
            x, y = distance * np.cos(first), distance * np.sin(first)
            miss = distance * np.radians(error_deg)
        """,
    ),
    _Step(
        "7.9",
        "your telescope",
        statement=f"""
            Put it all together. {_YOURS} It must have:

            - a sensitivity of at least <<least_sensitivity>> m²/K throughout the band;
            - a ripple of at most <<most_ripple_db>> dB;
            - sidelobes of <<sidelobe_db>> dB or lower;
            - an $f/D$ of at most <<largest_f_over_d>>;
            - a mesh of 25 MS/m that is at least <<open_percent>> % open;
            - wire that is at least <<thinnest_mm>> mm in diameter.

            Either layout can do it. For the prime focus, write `subreflector = []`. A subreflector
            must cover the horn's shadow. Then build your design as `scope` in a further cell, and
            make its page with `summary(scope)` from `antlib.figures.telescope`. The page is for a
            reader, and is not in the automatic score.
        """,
        given=_DISH | _DOME | _SKIN,
        derived=_capstone.whole_limits,
        judge=Design(
            ["feed", "f_over_d", "period_mm", "wire_mm", "subreflector"],
            _capstone.review_whole,
            lists=["subreflector"],
            feeds=["feed"],
        ),
        hint="""
            Put the skin of Exercise 7.3 on the dish of Exercise 7.2, and then on that of 7.4. A
            design that only just passed there may need tuning here.
        """,
        solution="""
            This is the prime-focus answer. The Cassegrain of Exercise 7.4 passes too, with the same
            skin. The mesh's noise adds to that of the rest, so it costs the quieter design the
            larger share.
        """,
        solution_code="""
            from antlib import telescope

            f_over_d, subreflector = largest_f_over_d, []
            feed = telescope.Horn(3.15 * f_over_d, corrugated=True)
            wire_mm = thinnest_mm
            period_mm = wire_mm / (1 - (open_percent / 100) ** 0.5)
        """,
    ),
    _Step(
        "7.10",
        "the design review",
        statement="""
            Defend your telescope in five or six sentences. Why did you take this layout and not the
            other? Which line of your budget would you improve first, and at what price? Which of
            your numbers do you trust least, and how would you measure it?
        """,
        judge=Explanation(),
        hint="""
            Compare each loss in decibels with each noise as a share of the system temperature. Then
            read Section 10.
        """,
        solution="""
            For the prime focus: the two layouts are within a few per cent in sensitivity, and this
            one has far lower sidelobes, a flatter baseline and one mirror to make. The receiver is
            about three quarters of the noise, so a better amplifier would gain more than any change
            to the dish, at the price of cooling it at the focus. The spillover noise is the least
            certain number, since it rests on the model horn's far skirts, and leaves out what the
            struts scatter. It can be measured by tipping the dish from the zenith toward the
            horizon, and watching the noise rise. A case for the Cassegrain is as good if it argues
            from its own numbers: a shorter structure, a receiver within reach, and a ripple that
            two positions of the subreflector can average away.
        """,
    ),
]
