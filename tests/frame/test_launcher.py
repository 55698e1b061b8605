"""course.py on a stand-in project, whose one package installs with no network."""

import errno
import os
import shutil
import subprocess
import sys
import zipfile

import pytest

from antlib import _launcher
from tests.support import ROOT


def make_wheel(project):
    with zipfile.ZipFile(project / "antenna_seminars-1-py3-none-any.whl", "w") as wheel:
        wheel.writestr("_antenna_seminars.pth", "a path that the launcher must replace")
        info = "antenna_seminars-1.dist-info"
        wheel.writestr(
            f"{info}/METADATA", "Metadata-Version: 2.1\nName: antenna-seminars\nVersion: 1"
        )
        wheel.writestr(
            f"{info}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any"
        )
        wheel.writestr(f"{info}/RECORD", "")
    return wheel.filename


def course(project, *arguments):
    return subprocess.run(
        [sys.executable, project / "course.py", *arguments],
        cwd=project.parent,
        env={**os.environ, "PIP_NO_INDEX": "1", "PYTHONUTF8": "1"},
        capture_output=True,
        encoding="utf-8",
    )


def test_failed_install_then_recovery_then_quick_start_then_a_move(tmp_path):
    project = tmp_path / "курс антенн"
    (project / "antlib").mkdir(parents=True)
    for name in ("course.py", "pyproject.toml", "antlib/_launcher.py"):
        shutil.copy(ROOT / name, project / name)
    (project / "antlib/__init__.py").touch()
    (project / "antlib/__main__.py").write_text("import sys; print(sys.argv[1:]); sys.exit(7)")
    (project / "requirements.txt").write_text("--find-links .\nantenna-seminars==1")
    (project / ".venv").mkdir()  # as left by a set-up that was stopped at once

    failed = course(project)
    assert failed.returncode == 1
    assert "The installation failed" in failed.stderr
    assert "antenna-seminars==1" in failed.stderr
    assert "Traceback" not in failed.stderr

    wheel = make_wheel(project)
    recovered = course(project, "--no-browser")
    assert recovered.returncode == 7, recovered.stderr
    assert "Installing packages" in recovered.stdout
    assert recovered.stdout.endswith("['lab', '--no-browser']\n")

    (project / wheel).unlink()
    moved = project.rename(tmp_path / "другое место")
    assert course(moved, "copy", "a b").stdout == "['copy', 'a b']\n"


def test_too_old_a_python():
    pretend = "import sys, runpy; sys.version_info = (3, 9, 2); runpy.run_path('course.py')"
    result = subprocess.run(
        [sys.executable, "-c", pretend], cwd=ROOT, capture_output=True, text=True
    )
    assert result.returncode == 1
    assert "needs Python 3.11 or newer, and this is Python 3.9" in result.stderr


@pytest.fixture
def no_environment(monkeypatch, tmp_path):
    monkeypatch.setattr(_launcher, "STAMP", tmp_path / "none")


def test_a_read_only_folder(monkeypatch, capsys, no_environment):
    def refuse(**_):
        raise OSError(errno.EACCES, "Permission denied")

    monkeypatch.setattr(_launcher.tempfile, "TemporaryFile", refuse)
    assert _launcher.main([]) == 1
    assert "Copy this read-only folder" in capsys.readouterr().err


def test_pins_with_no_wheel_fall_back_on_the_ranges(monkeypatch):
    calls = []
    outputs = iter(["Could not find a version (from versions: 2.5.0, 2.6.0)", None])
    monkeypatch.setattr(_launcher, "pip", lambda options: calls.append(options) or next(outputs))
    _launcher.install([])
    assert calls == [["-r", "requirements.txt"], ["-e", ".[book,test]"]]
