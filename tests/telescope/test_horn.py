import numpy as np
import pytest
from scipy.special import j1, jnp_zeros, jvp

from antlib import feeds, paraboloid
from antlib.telescope import Horn

THETA_DEG = np.linspace(0.5, 179, 80)


def test_smooth_horn_has_the_closed_forms_of_the_te11_mode():
    theta, root = np.radians(THETA_DEG), jnp_zeros(1, 1)[0]
    v, patch = np.pi * 2.3 * np.sin(theta), (1 + np.cos(theta)) / 2
    assert Horn(2.3).e_plane(THETA_DEG) == pytest.approx(patch * 2 * j1(v) / v)
    assert Horn(2.3).h_plane(THETA_DEG) == pytest.approx(
        patch * 2 * jvp(1, v) / (1 - (v / root) ** 2)
    )


@pytest.mark.parametrize(("corrugated", "efficiency"), [(False, 0.837), (True, 0.692)])
def test_a_large_horn_has_the_taper_efficiency_of_its_mode(corrugated, efficiency):
    directivity = 10 ** (Horn(15, corrugated).directivity_dbi / 10)
    assert directivity / (np.pi * 15) ** 2 == pytest.approx(efficiency, rel=0.01)


def test_the_pattern_is_smooth_where_its_closed_form_is_zero_over_zero():
    angle_deg = np.degrees(np.arcsin(jnp_zeros(1, 1)[0] / (2 * np.pi)))
    before, at, after = Horn(2).h_plane(angle_deg + np.array([-0.01, 0, 0.01]))
    assert at == pytest.approx((before + after) / 2, abs=1e-6)


def test_a_smooth_horn_gives_the_same_efficiency_from_a_file_of_its_planes(tmp_path):
    horn, theta_deg = Horn(1.2), np.arange(181)
    lines = []
    for phi_deg, field in [(0, horn.e_plane(theta_deg)), (90, horn.h_plane(theta_deg))]:
        lines += ["cut", f"0 1 181 {phi_deg} 3 1 2", *(f"{x:e} 0 0 0" for x in field)]
    (tmp_path / "horn.cut").write_text("\n".join(lines) + "\n")
    read = paraboloid.illumination(feeds.read(tmp_path / "horn.cut"), 0.4)
    assert read.total == pytest.approx(paraboloid.illumination(horn, 0.4).total, rel=1e-4)


@pytest.mark.parametrize("arguments", [(0.5,), (1, True), (np.nan,), (21,), (2, "yes")])
def test_impossible_horns_are_refused(arguments):
    with pytest.raises(ValueError, match=r"mouth_wavelengths|corrugated"):
        Horn(*arguments)
