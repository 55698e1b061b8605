"""TICRA's .cut format.

A cut is a line of text, the line ``V_INI V_INC V_NUM C ICOMP ICUT NCOMP``, and V_NUM rows of
complex components. Nothing marks a new frequency but a value of C that comes round again.
"""

import math
import re
from pathlib import Path
from typing import NamedTuple

import numpy as np

from antlib.feeds._cuts import Basis, Cut
from antlib.feeds._numbers import is_clipped, value_of

_BASES: dict[int, Basis] = {1: "spherical", 2: "circular", 3: "ludwig"}
_PARTIAL = {4: "the axes of the polarisation ellipse", 9: "total power and a ratio"}
_PARTIAL |= dict.fromkeys(range(5, 9), "ratios of components")
# A fixed format leaves no space before a minus sign.
_RUN_TOGETHER = re.compile(r"(?<=\d)(?=-\d*\.)")


class _Heading(NamedTuple):
    line: int
    start_deg: float
    step_deg: float
    rows: int
    phi_deg: float
    icomp: int
    icut: int
    ncomp: int


def looks_like_cuts(text: str) -> bool:
    """Whether the text starts as a .cut file does, whatever the file is called."""
    lines = text[:5000].split("\n")[:8]
    return any(
        (heading := _heading(lines, at)) and len(_words(lines[at + 1])) == 2 * heading.ncomp
        for at in range(len(lines) - 1)
    )


class CutFile:
    """The layout of a whole file, which is checked at once. Numbers are read on demand."""

    def __init__(self, path: Path, text: str) -> None:
        self._path = path
        self._lines = text.rstrip().split("\n")
        self._sets: list[list[_Heading]] = []
        at = 0
        while at < len(self._lines):
            heading = self._next_heading(at)
            self._check(heading)
            if not self._sets or any(heading.phi_deg == seen.phi_deg for seen in self._sets[-1]):
                self._sets.append([])
            self._sets[-1].append(heading)
            at = heading.line + heading.rows
        self._check_the_end(heading, ends_mid_line=not text[-1].isspace())

    def __len__(self) -> int:
        return len(self._sets)

    def __getitem__(self, index: int) -> list[Cut]:
        return [self._cut(heading) for heading in self._sets[index]]

    def _error(self, line: int, cause: str) -> ValueError:
        return ValueError(f"{self._path}, line {line}: {cause}")

    def _next_heading(self, start: int) -> _Heading:
        """A title may be blank, missing, on several lines, or made of numbers."""
        for at in range(start, len(self._lines)):
            if heading := _heading(self._lines, at):
                return (_heading(self._lines, at + 1) if at == start else None) or heading
            numbers = [value_of(word) is not None for word in _words(self._lines[at])]
            if len(numbers) >= 4 and all(numbers) and start < at < len(self._lines) - 1:
                raise self._error(
                    at + 1,
                    "expected the seven numbers V_INI V_INC V_NUM C ICOMP ICUT NCOMP that start a "
                    f"cut, but found {self._lines[at].strip()!r:.80}"
                    + (". The cut above may have more rows than its V_NUM" if start else ""),
                )
        raise self._error(
            len(self._lines),
            "the file is cut short, or is no .cut file: it ends where the line "
            "V_INI V_INC V_NUM C ICOMP ICUT NCOMP should come",
        )

    def _check(self, heading: _Heading) -> None:
        line, icomp = heading.line, heading.icomp
        if heading.ncomp == 3:
            raise self._error(line, "NCOMP is 3, so this is a near field. Export the far field.")
        if heading.ncomp != 2:
            raise self._error(line, f"NCOMP must be 2, for a far field, but it is {heading.ncomp}")
        if heading.icut != 1:
            kind = "a conical cut" if heading.icut == 2 else "no polar cut"
            raise self._error(
                line, f"ICUT is {heading.icut}, so this is {kind}. Export polar cuts, with ICUT 1."
            )
        if icomp not in _BASES:
            cause = (
                "the components belong to another coordinate system"
                if -icomp in _BASES
                else f"the components ({_PARTIAL.get(abs(icomp), 'of no known kind')}) do not "
                "hold the whole field"
            )
            raise self._error(
                line, f"ICOMP is {icomp}, so {cause}. Export θ/φ, circular or Ludwig-3 (1, 2 or 3)."
            )
        if heading.rows < 3 or heading.step_deg == 0:
            raise self._error(line, "a cut needs a V_NUM of 3 or more, and a V_INC that is not 0")
        if (left := len(self._lines) - line) < heading.rows:
            raise self._error(
                len(self._lines),
                f"the file is cut short. The cut on line {line} has {left} of {heading.rows} rows.",
            )
        # Rows lost in the middle would bring the next heading into this cut.
        for at in range(line, line + heading.rows):
            if len(self._lines[at].split()) != 4:
                self._row(at, heading)

    def _check_the_end(self, last: _Heading, ends_mid_line: bool) -> None:
        end = len(self._lines)
        self._row(end - 1, last)
        column = [_words(line)[-1] for line in self._lines[max(last.line, end - 51) :]]
        if ends_mid_line and is_clipped(column):
            raise self._error(end, f"the file is cut short within its last number, {column[-1]}")
        if len(self._sets) > 1:
            before, final = ([cut.phi_deg for cut in cuts] for cuts in self._sets[-2:])
            if len(final) < len(before) and final == before[: len(final)]:
                raise self._error(
                    end,
                    f"the file is cut short. Its last frequency has {len(final)} of "
                    f"{len(before)} cuts, and lacks φ = {before[len(final)]:g}°.",
                )

    def _row(self, at: int, heading: _Heading) -> list[float]:
        values = [value_of(word) for word in _words(self._lines[at])]
        finite = [value for value in values if value is not None and abs(value) < 1e100]
        if len(values) == len(finite) == 4:
            return finite
        found = f"expected four finite numbers, but found {self._lines[at].strip()!r:.90}"
        if at == len(self._lines) - 1:
            found = f"the file may be cut short: {found}"
        elif len(values) != 4:
            found += f". The cut on line {heading.line} may be cut short of its {heading.rows} rows"
        raise self._error(at + 1, found)

    def _cut(self, heading: _Heading) -> Cut:
        rows = [self._row(at, heading) for at in range(heading.line, heading.line + heading.rows)]
        theta_deg = heading.start_deg + heading.step_deg * np.arange(heading.rows)
        components = np.array(rows).view(complex)
        # TICRA's programs scale a field so that its square is the gain, but others may not.
        basis = _BASES[heading.icomp]
        return Cut(heading.line, heading.phi_deg, theta_deg, components, basis, True, "gain")


def _words(line: str) -> list[str]:
    if "." in line or ", " in line or " " not in line.strip():  # or else commas are decimal
        line = line.replace(",", " ")
    return _RUN_TOGETHER.sub(" ", line).split()


def _heading(lines: list[str], at: int) -> _Heading | None:
    words = _words(lines[at]) if at < len(lines) else []
    values = [value for word in words if (value := value_of(word)) is not None]
    if len(words) != 7 or len(values) != 7 or not all(map(math.isfinite, values)):
        return None
    start, step, rows, phi, icomp, icut, ncomp = values
    if any(value % 1 for value in (rows, icomp, icut, ncomp)):
        return None
    return _Heading(at + 1, start, step, int(rows), phi, int(icomp), int(icut), int(ncomp))
