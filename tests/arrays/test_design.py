import re

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from antlib import arrays
from antlib.arrays._design import _level_db


@pytest.mark.parametrize(
    ("level_db", "fitted", "exact"),
    [
        (-17, 0.223, 0.186),
        (-18, 0.265, 0.226),
        (-20, 0.341, 0.296),
        (-22, 0.409, 0.356),
        (-25, 0.500, 0.470),
        (-30, 0.632, 0.631),
        (-35, 0.747, 0.739),
    ],
)
def test_reference_tapers(level_db, fitted, exact):
    assert arrays.design(level_db, method="seminar").delta == pytest.approx(fitted, abs=6e-4)
    assert arrays.design(level_db).delta == pytest.approx(exact, abs=6e-4)


@pytest.mark.parametrize(
    ("level_db", "scan_deg", "method", "alpha", "lobe_deg", "spacing"),
    [
        (-22, 30, "seminar", 2.409, 69.54, 0.696),
        (-22, 30, "exact", 2.409, 72.38, 0.688),
        (-18, 15, "seminar", 9.997, 35.63, 1.1885),
        (-18, 15, "exact", 9.997, 38.27, 1.1387),
    ],
)
def test_example_2_and_task_1(level_db, scan_deg, method, alpha, lobe_deg, spacing):
    plan = arrays.design(level_db, scan_deg, method=method)
    assert plan.element_exponent == pytest.approx(alpha, abs=5e-4)
    assert plan.grating_lobe_deg == pytest.approx(lobe_deg, abs=5e-3)
    assert plan.spacing_wavelengths == pytest.approx(spacing, abs=3e-4)


def test_example_2_misses_by_3_db():
    recipe = arrays.design(-22, 30, method="seminar")
    assert recipe.element_gain == pytest.approx(4.26, abs=5e-3)
    assert recipe.array(elements=4000).sidelobe_db == pytest.approx(-22 + 3.01, abs=0.01)


@pytest.mark.parametrize(("count", "level_db", "margin"), [(32, -20.4, 0.1), (512, -22.07, 0.01)])
def test_a_short_array_needs_more_margin(count, level_db, margin):
    weights = arrays.CosineOnPedestal(0.41).weights(count)
    array = arrays.LinearArray(weights, 0.688, 30, 2.409)
    assert array.sidelobe_db == pytest.approx(level_db, abs=margin)


@settings(max_examples=25)
@given(st.floats(-36, -8), st.just(0) | st.floats(2, 75), st.integers(2, 200))
@example(-22, 30, 2)
@example(-22, 30, 3)
@example(-30, 45, 5)
@example(-40, 30, 64)
@example(-22, 30, 10_000)
def test_the_computed_pattern_meets_the_level_with_little_to_spare(level_db, scan_deg, count):
    plan = arrays.design(level_db, scan_deg, count)
    worst_db = max(_level_db(plan.array(scan)) for scan in np.linspace(-scan_deg, scan_deg, 21))
    assert level_db - 0.1 < worst_db <= level_db + 1e-6


def test_the_floor_is_reachable_and_is_quoted_beyond():
    assert arrays.design(-43.18).delta == pytest.approx(0.8575, abs=2e-4)
    for method in ("exact", "seminar"):
        with pytest.raises(
            ValueError, match=r"-50 cannot be met.*-43\.19 dB, at delta = 0\.85[78]"
        ):
            arrays.design(-50, method=method)


def test_the_best_level_quoted_for_a_finite_array_can_be_had():
    with pytest.raises(ValueError, match="16 elements") as refusal:
        arrays.design(-45, 30, 16)
    best_db = float(re.search(r"best is (\S+) dB", str(refusal.value))[1])
    assert arrays.design(best_db + 0.01, 30, 16).array().sidelobe_db <= best_db + 0.01


def test_a_mild_level_needs_no_taper():
    assert arrays.design(-10).delta == arrays.design(-10, method="seminar").delta == 0


@pytest.mark.parametrize(
    "bad",
    [
        {"sidelobe_db": 22},
        {"sidelobe_db": np.nan},
        {"scan_deg": 90},
        {"scan_deg": -30},
        {"elements": 1},
        {"elements": 7.5},
        {"method": "fit"},
    ],
)
def test_impossible_input_is_named(bad):
    with pytest.raises(ValueError, match=next(iter(bad))):
        arrays.design(**{"sidelobe_db": -22, "scan_deg": 30} | bad)
