"""Exercises of the primer."""

from antlib import arrays, units
from antlib.exercises import Calculation, Exercise, Given, Quantity, Slip

_UNIFORM = arrays.CosineOnPedestal(0)

EXERCISES = [
    Exercise(
        "0.1",
        "a sidelobe in decibels",
        statement="""
            The field in a sidelobe is <<field_ratio>> times the field at the peak of the main
            lobe. What is the sidelobe's level relative to that peak, in dB?
        """,
        given={"field_ratio": Given(0.05, 0.02, 0.3, 0.01)},
        judge=Calculation(Quantity("level_db", "dB", lambda g: units.field_to_db(g.field_ratio))),
        hint="This is a ratio of fields, not of powers. The logarithm to base 10 is `np.log10`.",
        solution=r"""
            Power goes as the square of the field, so the level is
            $10\log_{10}(F^2) = 20\log_{10}F$. It is negative because the sidelobe is the weaker.
        """,
        solution_code="""
            import numpy as np

            level_db = 20 * np.log10(field_ratio)
        """,
    ),
    Exercise(
        "0.2",
        "the length for a beamwidth",
        statement="""
            How many wavelengths long must an antenna without taper be, for its beam to be
            <<beamwidth_deg>>° wide? Read it from the explorer above, or use the rule that you
            found there. An answer within half a wavelength passes.
        """,
        given={"beamwidth_deg": Given(4.0, 3, 6, 0.25)},
        judge=Calculation(
            Quantity(
                "length_wavelengths",
                "wavelengths",
                lambda g: _UNIFORM.beamwidth_factor_deg / g.beamwidth_deg,
                tolerance=0.5,
                slips=[
                    Slip(
                        lambda g: _UNIFORM.beamwidth_factor_deg / g.beamwidth_deg / 2,
                        "The beamwidth is the full width, from one half-power point to the other.",
                    )
                ],
            )
        ),
        hint="Set Δ to 0. Multiply any length by the beamwidth that it gives: what do you notice?",
        solution=r"""
            Without taper the beamwidth is $\Theta \approx 51^\circ \lambda / L$. Solve for
            $L / \lambda$.
        """,
        solution_code="length_wavelengths = 51 / beamwidth_deg",
    ),
    Exercise(
        "0.3",
        "from directivity to gain",
        statement="""
            An antenna has a directivity of <<directivity_dbi>> dBi. Of the power that it takes
            in, <<heat_percent>> % turns into heat. What is its gain, in dBi?
        """,
        given={"directivity_dbi": Given(26, 15, 40), "heat_percent": Given(20, 15, 40, 5)},
        judge=Calculation(
            Quantity(
                "gain_dbi",
                "dBi",
                lambda g: g.directivity_dbi + units.power_to_db(1 - g.heat_percent / 100),
                slips=[
                    Slip(
                        lambda g: g.directivity_dbi * (1 - g.heat_percent / 100),
                        "Decibels are not multiplied by a ratio. Turn the ratio into dB and add.",
                    ),
                    Slip(
                        lambda g: g.directivity_dbi + units.field_to_db(1 - g.heat_percent / 100),
                        "The radiation efficiency is a ratio of powers. Which factor does it take?",
                    ),
                    Slip(
                        lambda g: g.directivity_dbi + units.power_to_db(g.heat_percent / 100),
                        "That uses the share that is lost. What share is radiated?",
                    ),
                ],
            )
        ),
        hint="Find the share of the power that is radiated, and express it in dB.",
        solution="""
            The gain is the directivity times the share that is radiated. In decibels the product
            becomes a sum, and a ratio of powers takes the factor 10.
        """,
        solution_code="""
            import numpy as np

            radiated = 1 - heat_percent / 100
            gain_dbi = directivity_dbi + 10 * np.log10(radiated)
        """,
    ),
    Exercise(
        "0.4",
        "room for a measurement",
        statement="""
            You must measure the pattern of a satellite dish <<diameter_cm>> cm across, at
            <<frequency_ghz>> GHz. At what distance, in metres, does its far zone begin?
        """,
        given={"diameter_cm": Given(60, 40, 180, 10), "frequency_ghz": Given(12, 4, 20)},
        judge=Calculation(
            Quantity(
                "distance",
                "m",
                lambda g: units.far_zone_distance(g.diameter_cm / 100, g.frequency_ghz * 1e9),
                slips=[
                    Slip(
                        lambda g: (
                            (g.diameter_cm / 100) ** 2 / units.wavelength(g.frequency_ghz * 1e9)
                        ),
                        "There the ends still lag by 45°. Is a factor missing?",
                    ),
                    Slip(
                        lambda g: units.far_zone_distance(
                            g.diameter_cm / 200, g.frequency_ghz * 1e9
                        ),
                        "That uses the radius. The formula takes the antenna's largest dimension.",
                    ),
                    Slip(
                        lambda g: units.far_zone_distance(g.diameter_cm, g.frequency_ghz * 1e9),
                        "The diameter is in centimetres. Turn it into metres before you square it.",
                    ),
                ],
            )
        ),
        hint="Work in metres and hertz. The wavelength is the speed of light over the frequency.",
        solution=r"""
            The largest dimension of a dish is its diameter $D$, so the far zone begins at
            $2D^2/\lambda$. Even a small dish needs more room than most laboratories have.
        """,
        solution_code="""
            wavelength = 299_792_458 / (frequency_ghz * 1e9)
            distance = 2 * (diameter_cm / 100) ** 2 / wavelength
        """,
    ),
]
