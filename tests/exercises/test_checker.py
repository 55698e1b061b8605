import numpy as np
import pytest
from scipy.signal import windows

from antlib import arrays, exercises
from antlib.exercises import check


@pytest.mark.parametrize(
    ("exercise", "answers", "words"),
    [
        ("0.1", [10 * np.log10(0.05)], "20 log"),
        ("0.1", [26.02], "sign"),
        ("0.1", [20 * np.log(0.05)], "not ln"),
        ("0.1", [(-26, 2)], "decimal point"),
        ("0.1", ["-26 dB"], "no quotes"),
        ("0.1", [-25.8], "Close"),
        ("0.4", [2882], "unit of length"),
        ("0.4", [7.2], "radius"),
        ("1.3", [0.794], "isotropic"),
        ("1.2", [18.68, 74.84], "whole number"),
        ("2.1", [14_100, 1.374], "in dBi"),
        ("2.1", [41.5, np.radians(1.374)], "radians"),
        ("2.2", [85.8], "percentage"),
        ("2.5", [lambda f_over_d: 1 / 0], "ZeroDivisionError"),
        ("2.5", [lambda f_over_d: None], "return missing"),
        ("2.7", [0.99, 1, 1, 0.5], "No Δ mends that"),
        ("2.7", [0.99, 7, 2, 0.5], "delta must be"),
        ("1.7", [np.ones(5)], "24 numbers"),
    ],
)
def test_usual_slips_get_their_help(exercise, answers, words):
    verdict = check(exercise, *answers)
    assert not verdict
    assert words in verdict.message


def test_task_1_passes_by_either_recipe():
    assert check("1.3", 1.19)
    assert check("1.3", spacing_wavelengths=np.array([1.139]))
    assert not check("1.3", 1.165)


def test_task_2_from_the_source_s_rounded_values():
    assert check("1.1", 0.22, 52.6, 0.976, 0.75, 69.1, 0.78)


def test_a_partial_answer_says_what_is_right_so_far():
    verdict = check("2.1", 41.5, ...)
    assert verdict.status == "unanswered"
    assert "gain_dbi: correct" in verdict.message


def test_any_design_that_works_passes_and_the_source_s_recipe_does_not():
    plan = arrays.design(-18, 15, 24)
    assert check("1.6", plan.delta, plan.spacing_wavelengths)
    assert check("1.6", 0.3, 1.12)
    assert not check("1.6", 0.265, 1.1885)
    assert not check("1.6", 0.8, 0.5)  # quiet, but its beam is too wide
    assert check("1.7", list(windows.taylor(24, nbar=8, sll=52)))
    assert not check("1.7", windows.blackman(24))


def test_a_wrong_call_shows_the_right_one():
    assert 'check("1.3", spacing_wavelengths)' in check("1.3", 1, 2).message
    assert check("1.3", spacing=1).status == "invalid"
    with pytest.raises(ValueError, match=r"no exercise 1\.3.*in quotes"):
        check(1.3, 1)


def test_a_student_s_text_stays_text():
    def fails(f_over_d):
        raise ValueError("<script>")

    assert "<script>" not in check("2.5", fails)._repr_html_()


def test_released_ids_and_answer_names_stay():
    released = {
        "0.1": "level_db",
        "0.2": "length_wavelengths",
        "0.3": "gain_dbi",
        "0.4": "distance",
        "1.1": "delta_mild factor_mild_deg efficiency_mild delta_deep factor_deep_deg "
        "efficiency_deep",
        "1.2": "spacing_mm elements",
        "1.3": "spacing_wavelengths",
        "1.4": "delta factor_deg efficiency element_gain_dbi",
        "1.5": "grating_lobes",
        "1.6": "delta spacing_wavelengths",
        "1.7": "weights",
        "1.8": "explanation",
        "2.1": "gain_dbi beamwidth_deg",
        "2.2": "blockage",
        "2.3": "surface_tolerance_mm feed_tolerance_mm loss_db",
        "2.4": "frequency_ghz gain_dbi",
        "2.5": "spillover",
        "2.6": "f_over_d",
        "2.7": "diameter delta power feed_radius_wavelengths",
        "2.8": "explanation",
        "3.1": "kappa leak_db",
        "3.2": "frequency_ghz",
        "3.3": "skin_depth_um heat_percent",
        "3.4": "gain_dbi",
        "3.5": "leaked_share",
        "3.6": "period_mm wire_mm",
        "3.7": "period_wavelengths radius_wavelengths",
        "3.8": "explanation",
        "4.1": "fresnel_number shift_mm",
        "4.2": "length_mm",
        "4.3": "level_db",
        "4.4": "h_plane",
        "4.5": "distance shift_mm",
        "4.6": "radius_wavelengths shift_wavelengths",
        "4.7": "explanation",
        "5.1": "equivalent_f_over_d period_mhz",
        "5.2": "distance echo_db",
        "5.3": "terms",
        "5.4": "efficiency",
        "5.5": "shift_mm",
        "5.6": "eccentricity sub_diameter",
        "5.7": "explanation",
        "6.1": "current_ma available_uw",
        "6.2": "lead_deg bearing_error_deg",
        "6.3": "lead_deg",
        "6.4": "mutual_impedance",
        "6.5": "height_wavelengths load",
        "6.6": "table",
        "6.7": "explanation",
        "7.1": "system_temperature sensitivity",
        "7.2": "feed f_over_d",
        "7.3": "period_mm wire_mm",
        "7.4": "feed subreflector",
        "7.5": "distance shift_mm",
        "7.6": "elements spacing_wavelengths delta",
        "7.7": "ring_radius height",
        "7.8": "x y miss",
        "7.9": "feed f_over_d period_mm wire_mm subreflector",
        "7.10": "explanation",
    }
    assert {one.id: " ".join(one.answers) for one in exercises.all_exercises()} == released
