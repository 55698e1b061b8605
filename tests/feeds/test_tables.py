import re

import numpy as np
import openpyxl
import pytest

from antlib import ValidityWarning, feeds
from tests.feeds.antennas import F_OVER_D, Horn, db, efficiencies, phase, table_text

THETA = np.arange(0, 181, 3.0)
RIM = 2 * np.arctan(1 / (4 * F_OVER_D))
HORN = Horn()
E, H = HORN.planes(np.radians(THETA))
PHI = np.arange(0, 360, 45.0)[:, None]
ALONG, ACROSS = HORN.components(1, THETA, PHI)
TOTAL = np.hypot(abs(ALONG), abs(ACROSS))


def pattern(theta_deg, exponent=10):
    return np.abs(np.cos(np.radians(theta_deg) / 2)) ** exponent


def closed_form(n=10, tolerance=1e-5):
    """Spillover and total efficiency of the field cos(θ/2)ⁿ."""
    c = np.cos(RIM / 2)
    total = 4 * (n + 1) * ((1 - c**n) / (n * np.tan(RIM / 2))) ** 2
    return pytest.approx((1 - c ** (2 * n + 2), total), abs=tolerance)


def direct_integral(horn=HORN):
    return pytest.approx(horn.efficiencies, abs=1e-5)


FIELD = pattern(THETA)
PLAIN = table_text("theta_deg,level_db", THETA, db(FIELD))


@pytest.mark.parametrize(
    ("header", "levels"),
    [
        ("", db(FIELD)),
        ("Angle,Level", db(FIELD) + 12),
        ("x,y", db(FIELD)),
        ("theta,horn", db(FIELD)),
        ("THETA (DEG),GAIN (DBI)", db(FIELD) + 10),
        ("Theta,Gain\n[deg],[dB]", db(FIELD) + 400 / 3),
        ("Horn,10,GHz,61,points\n\n# it's 5\" long\nangle,dB", db(FIELD)),
        ("angle,power (linear)", FIELD**2),
        ("angle,Directivity", 11 * FIELD**2),
        ("Theta [deg],GainTotal []", 11 * FIELD**2),
        ("angle,amplitude", FIELD),
        ("angle,amplitude squared", FIELD**2),
        ("angle,|E|²", FIELD**2),
        ("angle,power ratio", FIELD**2),
        ("Theta [deg],dB10normalize(rETotal) []", db(FIELD) / 2),
        ("angle,|E| (V/m)", 37 * FIELD),
        ("Theta [deg],mag(rETotal) [mV]", 900 * FIELD),
        ('"Угол, град","Уровень, дБ"', db(FIELD)),
        ("θ (°),Мощность (отн. ед.)", FIELD**2),
        ("Угол,Амплитуда поля", FIELD),
        ("Azimuth,Amplitude", db(FIELD)),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_headers_and_units(read, header, levels):
    assert efficiencies(read(table_text(header, THETA, levels))) == closed_form()


@pytest.mark.parametrize("delimiter", [";", "\t", " ", "    "])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_delimiters_decimal_commas_and_encodings(read, delimiter, encoding):
    header = f"Рупор на 10 ГГц\nУгол, град{delimiter}Уровень, дБ"
    text = table_text(header, THETA, db(FIELD), delimiter=delimiter, form=".5f").replace(".", ",")
    assert efficiencies(read(text.replace("\n", "\r\n"), saved_as=encoding)) == closed_form()


@pytest.mark.parametrize(
    "text",
    [
        PLAIN.replace("-", "−"),
        PLAIN.replace("-300", "-inf"),
        PLAIN.replace("-300", "-999.99"),
        PLAIN.replace("\n", ",,\n"),
        re.sub(r"(?m)^(?=.)", ",", PLAIN),
        PLAIN.replace("\n", ",run 1\n"),
        PLAIN.replace(",", " , "),
        PLAIN.replace("\n90,", "\n\n# second half\ntheta_deg,level_db\n90,"),
        PLAIN + "Mean,-40\nEnd of export\n",
        PLAIN.rstrip(),
        "# " + PLAIN.replace(",", " "),
        re.sub(r"(?m)^(\d+),(.*)", r"\1°,\2 dB", PLAIN.split("\n", 1)[1]),
        table_text("theta,power", THETA, np.where(THETA < 180, FIELD**2, -999)),
        table_text("No,theta,dB,power", THETA / 3 + 1, THETA, db(FIELD), FIELD**2),
        table_text("gain dB,theta", db(FIELD), THETA),
    ],
    ids=range(15),
)
def test_untidy_tables(read, text):
    assert efficiencies(read(text)) == closed_form()


@pytest.mark.parametrize(
    "theta",
    [
        np.arange(-180, 181, 3),
        np.arange(-180, 180, 3),
        np.arange(-179, 180, 2),
        np.arange(0, 361, 3),
        np.arange(0, 360, 3),
        np.arange(180, -1, -3),
        np.arange(-180, 1, 3),
        np.r_[0:60:2, 60:181:5],
        np.random.default_rng(1).permutation(THETA),
    ],
    ids=range(9),
)
def test_ranges_of_angle(read, theta):
    assert efficiencies(read(table_text("", theta, db(pattern(theta))))) == closed_form()


@pytest.mark.parametrize("header", ["theta (rad),dB", "theta,dB"])
@pytest.mark.parametrize("end", [180, 360])
def test_radians(read, header, end):
    theta = np.arange(0, end + 1, 3)
    text = table_text(header, np.radians(theta).round(5), db(pattern(theta)))
    assert efficiencies(read(text)) == closed_form()


@pytest.mark.parametrize(
    "header",
    [
        "theta,E-plane (dB),E-plane phase (deg),H-plane (dB),H-plane phase (deg)",
        "theta,E_dB,E_phase,H_dB,H_phase",
        "theta,gainE,phaseE,gainH,phaseH",
        "theta,xz (dB),angle (deg),yz (dB),angle (deg)",
        "theta,E plane dB,Phase,H plane dB,Phase",
        "theta,gain_phi0_db,phase_phi0_deg,gain_phi90_db,phase_phi90_deg",
        ",E-plane,,H-plane,\ntheta,dB,phase,dB,phase",
        "Угол,Плоскость Е (дБ),Фаза (град),Плоскость Н (дБ),Фаза (град)",
    ],
)
def test_both_planes_with_phases(read, header):
    text = table_text(header, THETA, db(E), phase(E), db(H), phase(H))
    assert efficiencies(read(text)) == direct_integral()


def test_both_planes_without_phases(read):
    expected = feeds.Sampled(THETA, (abs(E) + abs(H)) / 2, (abs(E) ** 2 + abs(H) ** 2) / 2)
    rows = {name: table_text("", THETA, db(plane)) for name, plane in [("E", E), ("H", H)]}
    for text in [
        table_text("Angle E plane H plane", THETA, db(E), db(H), delimiter=" "),
        table_text("Angle,Vertical (dB),Horizontal (dB)", THETA, db(E), db(H)),
        table_text("Theta\\Phi,0,90", THETA, db(E), db(H)),
        table_text("theta,E dB,theta,H dB", THETA, db(E), THETA[::-1], db(H)[::-1]),
        "".join(f"{name}-plane\ntheta,dB\n{rows[name]}" for name in "EH"),
        "plane,theta,dB\n" + "".join(re.sub(r"(?m)^(?=.)", f"{n},", rows[n]) for n in "EH"),
        table_text("phi,theta,dB", np.array([[0], [90]]), THETA, db([E, H])),
        table_text("theta,phi,dB", THETA[:, None], [0, 90], db([E, H]).T),
    ]:
        assert efficiencies(read(text)) == pytest.approx(efficiencies(expected)), text[:50]


def test_one_phase_serves_both_planes(read):
    text = table_text("theta,E dB,H dB,phase deg", THETA, db(FIELD), db(FIELD), phase(E))
    assert read(text).phase_centre_wavelengths(60) == pytest.approx(HORN.ahead, abs=1e-5)


def test_co_and_cross_polar_levels(read):
    cross = 0.3 * FIELD * np.sin(np.radians(THETA))
    expected = efficiencies(feeds.Sampled(THETA, FIELD, FIELD**2 + cross**2))
    for header, other in [
        ("theta,co-pol dB,cross-pol dB", cross),
        ("theta,LHCP dB,RHCP dB", cross),
        ("theta,co dB,total dB", np.hypot(FIELD, cross)),
    ]:
        text = table_text(header, THETA, db(FIELD), db(other))
        assert efficiencies(read(text)) == pytest.approx(expected)


def test_cst(read):
    header = (
        "Theta [deg.]  Phi   [deg.]  Abs(Dir.)[dBi   ]   Abs(Theta)[dBi   ]  Phase(Theta)[deg.]  "
        "Abs(Phi  )[dBi   ]  Phase(Phi  )[deg.]  Ax.Ratio[dB    ]\n" + "-" * 150
    )
    columns = THETA, PHI, db(TOTAL), db(ALONG), phase(ALONG), db(ACROSS), phase(ACROSS), 40
    text = table_text(header, *columns, delimiter="   ", form=".6e")
    assert efficiencies(read(text)) == direct_integral()
    with pytest.raises(ValueError, match="cut short"):
        read("".join(text.splitlines(keepends=True)[:-20]))
    for lost in (3, 40):
        with pytest.raises(ValueError, match="cut short"):
            read(text[:-lost])


def test_cst_source_file(read):
    header = (
        "// CST Farfield Source File\n// Version:\n3.0\n// Position\n0 0 0\n// >> Total #phi "
        "samples, total #theta samples\n8 61\n// >> Phi, Theta, Re(E_Theta), Im(E_Theta), "
        "Re(E_Phi), Im(E_Phi):"
    )
    columns = PHI, THETA, ALONG.real, ALONG.imag, ACROSS.real, ACROSS.imag
    assert efficiencies(read(table_text(header, *columns, delimiter=" "))) == direct_integral()


def test_hfss_report_with_a_column_for_each_frequency_and_plane(read):
    names = [
        f"\"{quantity} - Freq='{ghz}GHz' Phi='{phi}deg'\""
        for ghz in (10, 11)
        for phi, part in [(0, "rETheta"), (90, "rEPhi")]
        for quantity in (f"dB({part}) []", f"ang_deg({part}) [deg]")
    ]
    columns = [db(FIELD), 0, db(FIELD), 180, db(E), phase(E), db(H), phase(-H)]
    text = table_text(",".join(['"Theta [deg]"', *names]), THETA, *columns)
    assert efficiencies(read(text)) == closed_form()
    assert efficiencies(read(text, index=1)) == direct_integral()


def test_hfss_report_in_rows_with_mixed_prefixes(read):
    header = "Freq [GHz],Phi [deg],Theta [deg],re(rETheta) [V],im(rETheta) [mV],"
    header += "re(rEPhi) [V],im(rEPhi) [V]"
    columns = PHI, THETA, ALONG.real, 1e3 * ALONG.imag, ACROSS.real, ACROSS.imag
    text = table_text(header, np.array([9, 10])[:, None, None], *columns)
    assert efficiencies(read(text, index=1)) == direct_integral()


def test_hfss_far_field_data(read):
    parts = (part.T for part in (ALONG.real, ALONG.imag, ACROSS.real, ACROSS.imag))
    text = "0 180 61\n0 315 8\nFrequencies 1\n" + table_text(
        "Frequency 1e10", *parts, delimiter=" "
    )
    assert efficiencies(read(text)) == direct_integral()
    with pytest.raises(ValueError, match="cut short"):
        read(text[:-200])


def test_feko(read):
    names = "Theta Phi Re(Etheta) Im(Etheta) Re(Ephi) Im(Ephi) Gain(Theta) Gain(Phi) Gain(Total)"
    text = "##File Type: Far field\n** File exported by FEKO\n"
    horns = [Horn(ahead=0), Horn((1, 1j))]
    for number, horn in enumerate(horns):
        header = (
            f"\n#Frequency: {number + 1}.0E+09\n#No. of Theta Samples: 61\n#No. of Phi Samples: 8\n"
            "#No. of Header Lines: 1\n#  " + "  ".join(f'"{name}"' for name in names.split())
        )
        a, b = horn.components(1, THETA, PHI)
        columns = (
            THETA,
            PHI,
            a.real,
            a.imag,
            b.real,
            b.imag,
            db(a),
            db(b),
            db(np.hypot(abs(a), abs(b))),
        )
        text += table_text(header, *columns, delimiter="  ", form=".8E")
    for index, horn in enumerate(horns):
        assert efficiencies(read(text, index=index)) == direct_integral(horn)
    with pytest.raises(ValueError, match=r"cut short.*427 of its 488 rows"):
        read("".join(text.splitlines(keepends=True)[:-61]))


def test_nec_listing(read):
    text = "CURRENTS\n 1 1 0.1 0.2 0.3\n\n - - - RADIATION PATTERNS - - -\n\n THETA PHI VERT.\n"
    for row in zip(
        *(x.ravel() for x in np.broadcast_arrays(THETA, PHI, ALONG, ACROSS, TOTAL)), strict=True
    ):
        theta, phi, a, b, total = row
        sense = "LINEAR" if total > 1e-9 else ""
        text += f"{theta:8.2f}{phi:8.2f}{db(a):9.2f}{db(b):9.2f}{db(total):9.2f} 0.0 0.0 {sense:7}"
        text += f"{abs(a):13.5E}{phase(a):9.3f}{abs(b):13.5E}{phase(b):9.3f}\n"
    assert efficiencies(read(text + "\n RUN TIME = 0.1\n")) == direct_integral()


def test_levels_of_theta_and_phi_components_show_the_cross_polar_power(read):
    expected = feeds.Sampled(THETA, (abs(E) + abs(H)) / 2, (abs(E) ** 2 + abs(H) ** 2) / 2)
    for names in ["dB(GainTheta),dB(GainPhi)", "Vert-gain,Hor-gain"]:
        text = table_text(f"Theta,Phi,{names}", THETA, PHI, db(ALONG), db(ACROSS))
        assert efficiencies(read(text)) == pytest.approx(efficiencies(expected))


@pytest.mark.parametrize(("phis", "along"), [(PHI, (1, 0)), (PHI[:3], (0, 1)), (PHI, (2, 1))])
def test_a_total_gain_in_many_planes_gives_what_the_principal_planes_do(read, phis, along):
    expected = feeds.Sampled(THETA, (abs(E) + abs(H)) / 2, (abs(E) ** 2 + abs(H) ** 2) / 2)
    total = np.linalg.norm(Horn(along).components(1, THETA, phis), axis=0)
    text = table_text("Theta,Phi,dB(GainTotal)", THETA, phis, db(total))
    assert efficiencies(read(text)) == pytest.approx(efficiencies(expected))


def test_workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Measured on the roof"])
    sheet = book.create_sheet()
    sheet.append(["Угол, °", "Уровень, дБ"])
    for row in zip(THETA, db(FIELD), strict=True):
        sheet.append(row)
    book.save(tmp_path / "feed.xlsx")
    assert efficiencies(feeds.read(tmp_path / "feed.xlsx")) == closed_form()


def test_workbook_with_a_sheet_for_each_plane(tmp_path):
    book = openpyxl.Workbook()
    for row in [["Frequency", "S11"], [1, -9], [2, -20], [3, -12]]:
        book.active.append(row)
    for title, plane in [("E-plane", E), ("H-plane", H)]:
        sheet = book.create_sheet(title)
        for row in [["theta", "dB", "phase"], *zip(THETA, db(plane), phase(plane), strict=True)]:
            sheet.append(row)
    book.save(tmp_path / "feed.xlsx")
    assert efficiencies(feeds.read(tmp_path / "feed.xlsx")) == direct_integral()


@pytest.mark.parametrize(
    ("text", "option", "value"),
    [
        (table_text("", THETA, FIELD), "units", "field"),
        (table_text("theta,level (linear)", THETA, FIELD**2), "units", "power"),
        (table_text("theta,power", THETA, db(FIELD).clip(-70) + 90), "units", "dB"),
        (table_text("", THETA, db(FIELD), 0), "columns", ["theta", "dB", "phase"]),
        (
            table_text("theta,old dB,new dB", THETA, db(E), db(FIELD)),
            "columns",
            ["theta", "", "dB"],
        ),
        (table_text("theta,dB,phase", THETA, db(FIELD), THETA / 1e4), "phase_units", "deg"),
        (table_text("theta,dB", THETA * 2, db(pattern(THETA * 2 - 90))), "axis_deg", None),
        (table_text("theta,dB", THETA * 2, db(pattern(THETA * 2 - 180))), "axis_deg", 180),
        (table_text("theta,phi,dB", 90, THETA, db(FIELD)), "axis_deg", 0),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 20 else "",
)
def test_an_ambiguous_table_names_the_option_that_settles_it(read, text, option, value):
    with pytest.raises(ValueError, match=rf"feed.txt, line \d+: .*{option}"):
        read(text)
    if value is not None:
        assert efficiencies(read(text, **{option: value})) == closed_form()


def test_small_angles_may_be_degrees_or_radians(read):
    text = table_text("", np.radians(THETA[:51]), db(FIELD[:51]))
    with pytest.raises(ValueError, match="angle_units"):
        read(text)
    assert efficiencies(read(text, angle_units="rad")) == closed_form()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("id,name\n1,Ann\n", "no table"),
        (re.sub("\n30,.*", "\n30,n/a", PLAIN), "line 12: .*'n/a'"),
        (re.sub("\n30,.*", "\n30,NaN", PLAIN), "line 12: .*'NaN'"),
        (re.sub("\n30,.*", "\n30,", PLAIN), "line 12: .*empty"),
        (re.sub("\n30,.*", "\n30,inf", PLAIN), "line 12: .*finite"),
        (PLAIN.replace("\n30,", "\n3O,"), "line 12: '3O'"),
        (PLAIN.replace("\n0,", "\n#DIV/0!,"), "line 2: '#DIV/0!'"),
        (PLAIN.replace("\n30,", "\n,"), "line 12: .*empty"),
        (PLAIN.replace("\n30,", "\n27,"), "line 12: .*repeats 27° from line 11"),
        (PLAIN.replace(".", ","), "line 3: .*decimal commas"),
        (PLAIN.replace("level_db", "power (linear)"), "line 3: .*linear power"),
        (PLAIN.replace("level_db", "cross-pol dB"), "whole field"),
        (table_text("theta,phi,Etheta dB", THETA, PHI, db(ALONG)), "whole field"),
        (table_text("theta,dB,H-plane dB", THETA, db(E), db(H)), "which plane"),
        (table_text("theta,phi,dB", 30, 2 * THETA, 0), "conical"),
        (table_text("", THETA * 1.5, db(pattern(THETA * 1.5))), "cut short"),
        (table_text("", THETA[10:], db(FIELD[10:])), "next to the axis"),
        (table_text("", THETA * 3, db(FIELD)), "one turn"),
        (table_text("theta,field", THETA, np.sin(np.radians(THETA))), "null on the axis"),
        (table_text("theta,field", THETA, 0), "zero at every angle"),
    ],
    ids=lambda value: value if len(value) < 40 else "",
)
def test_faults(read, text, cause):
    with pytest.raises(ValueError, match=f"feed.txt.*{cause}"):
        read(text)


@pytest.mark.parametrize(
    "options",
    [{"units": "volts"}, {"index": -1}, {"index": 1}, {"columns": "theta"}, {"columns": ["a", "b"]},
     {"axis_deg": np.nan}, {"encoding": "none"}, {"angle_units": 1}],
    ids=str,
)  # fmt: skip
def test_bad_options(read, options):
    with pytest.raises(ValueError, match=f"{next(iter(options))} must"):
        read(PLAIN, **options)


def part(end, header="theta,dB", offset_db=0):
    theta = np.arange(end + 1)
    return table_text(header, theta, db(pattern(theta)) + offset_db)


def test_a_pattern_that_has_died_away_may_stop_early(read):
    assert efficiencies(read(part(130))) == closed_form()


def test_a_pattern_that_has_nearly_died_away_is_read_with_a_warning(read):
    with pytest.warns(ValidityWarning, match="stops at 90°"):
        assert efficiencies(read(part(90))) == closed_form(tolerance=2**-11)  # the power behind


def test_relative_levels_over_part_of_the_beam_cannot_give_spillover(read):
    for header in ("theta,dB", "theta,gain (dBi)"):
        with pytest.raises(ValueError, match="too little of the sphere to give spillover"):
            read(part(40, header))


def test_absolute_levels_account_for_the_rest(read):
    with pytest.warns(ValidityWarning, match=r"4\.2% of the power"):  # cos(30°)²²
        feed = read(part(60, "theta,gain (dBi)", 10 * np.log10(11)))
    assert efficiencies(feed) == closed_form()


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        (table_text("", np.r_[-180:41], db(pattern(np.r_[-180:41]))), "one side"),
        (table_text("", THETA[::20], db(FIELD[::20])), "too long a step"),
        (table_text("theta,E dB,H dB", THETA, db(E), db(H) - 3), "scaled to agree"),
    ],
    ids=["one side", "coarse", "unequal"],
)
def test_doubts(read, text, doubt):
    with pytest.warns(ValidityWarning, match=doubt):
        read(text)
