"""Assigning and grading a class of 30, and one of 300. Each runs as the real command."""

import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil

from antlib.figures import Table
from tests.classroom.handing_in import hand_in, solved

EXERCISES = "1.2,1.5,2.3,2.6"


def measured(*arguments):
    """Seconds, and the most memory that the command and its kernels held together."""
    start, peak = time.perf_counter(), 0
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = psutil.Popen([sys.executable, "-m", "antlib", *map(str, arguments)], **quiet)
    while process.poll() is None:
        with suppress(psutil.Error):
            peak = max(peak, sum(p.memory_info().rss for p in [process, *process.children()]))
        time.sleep(0.1)
    assert process.returncode == 0
    return time.perf_counter() - start, peak / 1e6


def main():
    rows = []
    for size in (30, 300):
        with tempfile.TemporaryDirectory() as scratch:
            roster, folder = Path(scratch, "roster.csv"), Path(scratch, "out")
            roster.write_text("id,name\n" + "".join(f"{n},Student {n}\n" for n in range(size)))
            assigning = measured("assign", roster, "--exercises", EXERCISES, "--out", folder)
            for n in range(size):
                hand_in(folder, f"{n}.ipynb", solved(folder, str(n)))
            rows.append([size, *assigning, *measured("grade", folder)])
            assert (folder / "grades.csv").read_text("utf-8").count(",100,100,100,100,100,") == size
    rows.append(
        ["Ratio", *(large / small for small, large in zip(rows[0][1:], rows[1][1:], strict=True))]
    )
    print(Table(["Students", "Assign (s)", "Memory (MB)", "Grade (s)", "Memory (MB)"], rows, 2))
