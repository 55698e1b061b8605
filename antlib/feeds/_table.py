"""From the blocks of a table to cuts through the pattern."""

import re
from collections import defaultdict
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from antlib._checks import Complexes, Floats
from antlib.feeds._columns import Column, frequency_in, plane_in
from antlib.feeds._cuts import Basis, Cut, Scale
from antlib.feeds._layout import Block
from antlib.feeds._quantities import Units, Values

_PAIRS: list[tuple[str, str, Basis]] = [
    ("theta", "phi", "spherical"),
    ("co", "cross", "ludwig"),
    ("x", "y", "ludwig"),
    ("right", "left", "circular"),
    ("horizontal", "vertical", "ludwig"),
]


def cut_sets(path: Path, blocks: list[Block], units: Units, axis_is_given: bool) -> list[list[Cut]]:
    """The cuts at each frequency, in the file's order."""
    sets: list[list[Cut]] = []
    latest: dict[str, list[Cut]] = {}
    blocks = _rejoined(blocks)
    for block in blocks:
        _check_the_count(path, block)
        by_case = defaultdict(list)
        for case, cut in _Reader(path, block, units, axis_is_given).cuts():
            by_case[case].append(cut)
        for case, cuts in by_case.items():
            # A plane that comes round again starts another frequency.
            if case not in latest or cuts[0].phi_deg in [cut.phi_deg for cut in latest[case]]:
                sets.append([])
                latest[case] = sets[-1]
            latest[case] += cuts
    for cuts in sets:
        if len(cuts) > 1 and (unnamed := [cut for cut in cuts if cut.phi_deg is None]):
            raise ValueError(
                f"{path}, line {unnamed[0].line}: this cut does not say which plane it lies in, "
                "as the others do. Put 'E-plane', 'H-plane' or 'phi=45' in its level's name."
            )
    _check_the_end(path, sets, blocks[-1].rows[-1].line)
    return sets


def _rejoined(blocks: list[Block]) -> list[Block]:
    """Undo the breaks that a comment or a repeated header makes within one table."""
    joined = [blocks[0]._replace(rows=list(blocks[0].rows))]
    for block in blocks[1:]:
        before = joined[-1]
        keys = [p for p, c in enumerate(block.columns) if c.is_angle or c.role == "frequency"]
        first, *seen = (
            [row.cells[p : p + 1] for p in keys] for row in [block.rows[0], *before.rows]
        )
        if (
            block.columns == before.columns
            and first not in seen
            and all(
                read(block.caption) in (None, "", read(before.caption))
                for read in (plane_in, frequency_in)
            )
        ):
            before.rows.extend(block.rows)
        else:
            joined.append(block._replace(rows=list(block.rows)))
    return joined


def _check_the_count(path: Path, block: Block) -> None:
    """FEKO says how many rows will follow."""
    counts = re.findall(r"No\. of (?:Theta|Phi) Samples: *(\d+)", block.caption)
    if len(counts) == 2 and len(block.rows) < (expected := int(counts[0]) * int(counts[1])):
        raise ValueError(
            f"{path}, line {block.rows[-1].line}: the file is cut short. The table has "
            f"{len(block.rows)} of its {expected} rows."
        )
    if re.search(r"File Type: *(Electric|Magnetic) near", block.caption, re.IGNORECASE):
        raise ValueError(f"{path}, line 1: this is a near field. Export the far field.")


def _check_the_end(path: Path, sets: list[list[Cut]], line: int) -> None:
    *others, last = sets[-1] if len(sets[-1]) > 1 or len(sets) == 1 else sets[-2] + sets[-1]
    if len(sets) > 1:
        before, final = ([cut.phi_deg for cut in cuts] for cuts in sets[-2:])
        if len(final) < len(before) and final == before[: len(final)]:
            raise ValueError(
                f"{path}, line {line}: the file is cut short. Its last frequency has "
                f"{len(final)} of {len(before)} cuts."
            )
    if others and last.line > others[-1].line:
        whole, part = others[-1].theta_deg, last.theta_deg
        if part.size < whole.size - 2 and np.array_equal(part, whole[: part.size]):
            raise ValueError(
                f"{path}, line {line}: the file is cut short. The cut that starts on line "
                f"{last.line} stops at {part[-1]:g}°, and the one before goes on to {whole[-1]:g}°."
            )


class _Reader:
    """Reads one block, in which cuts may stand side by side, or one below another, or both."""

    def __init__(self, path: Path, block: Block, units: Units, axis_is_given: bool) -> None:
        self.path, self.block, self.units, self.axis_is_given = path, block, units, axis_is_given
        self.columns = _with_phases_placed(block.columns)
        for row in block.rows:
            if any(re.fullmatch(r"[-+\d.,eE]+", cell) for cell in row.cells[len(self.columns) :]):
                raise ValueError(
                    f"{path}, line {row.line}: there are more numbers than the "
                    f"{len(self.columns)} columns. With decimal commas, part the columns with "
                    "semicolons or tabs."
                )

    def cuts(self) -> list[tuple[str, Cut]]:
        """Each cut, with a label for its frequency."""
        groups = defaultdict(list)
        for place, column in enumerate(self.columns):
            if column.is_value:
                groups[column.case, column.phi_deg].append(place)
        # A lone phase, beside the levels of several planes, is for them all.
        shared = groups.get(("", None), [])
        if len(groups) > 1 and [self.columns[place].role for place in shared] == ["phase"]:
            del groups["", None]
            for places in groups.values():
                places += shared
        found = []
        frequencies = [p for p, column in enumerate(self.columns) if column.role == "frequency"]
        for (case, plane), places in groups.items():
            theta, phi, angles = self._angles(places[0])
            field, basis, coherent, scale = self._field(places)
            blank = np.isnan(field).any(axis=1)
            if len(groups) == 1:  # side by side, one cut may have fewer angles than another
                self._values(places[0]).refuse(
                    blank & ~np.isnan(theta), "has an empty cell in its row"
                )
            angles.refuse(np.isnan(theta) & ~blank, "is empty")
            if all(column.phi_deg is None for column in self.columns):
                plane = plane_in(self.block.caption)
            rows = defaultdict(list)
            for at in np.flatnonzero(~blank).tolist():
                cells = self.block.rows[at].cells
                label = case + " ".join(cells[p] for p in frequencies if p < len(cells))
                rows[label, plane if phi is None else float(phi[at])].append(at)
            for (label, phi_deg), chosen in rows.items():
                _check_repeats(angles, chosen, theta, field)
                line = self.block.rows[chosen[0]].line
                cut = Cut(line, phi_deg, theta[chosen], field[chosen], basis, coherent, scale)
                found.append((label, cut))
        if not found:
            raise ValueError(f"{self.path}, line {self.block.rows[0].line}: there are no levels")
        return found

    def _values(self, place: int) -> Values:
        return Values.of(self.path, self.block.rows, place, self.columns[place])

    def _angles(self, level: int) -> tuple[Floats, Floats | None, Values]:
        """θ and φ of each row in degrees, and the column that θ came from."""
        places = defaultdict(list)
        for place, column in enumerate(self.columns):
            places[column.role].append(place)
        role = next(r for r in ("theta", "angle", "elevation", "azimuth", "phi") if places[r])
        # Cuts that stand side by side may each have their own angles.
        along = self._values(max((p for p in places[role] if p < level), default=places[role][0]))
        others = [p for r in ("phi", "azimuth") if r != role for p in places[r]]
        around = self._values(others[0]) if others else None
        cone = self.columns[level].theta_deg
        if around and np.ptp(along.numbers) == 0 and np.ptp(around.numbers) > 0:
            cone, along, around = along.numbers[0], around, None
        elif around and role == "elevation" and np.ptp(around.numbers) > 0:
            raise along.error(0, "and the azimuth make a grid. Export cuts in θ and φ instead.")
        if cone is not None and not (
            self.axis_is_given and cone == (0 if role == "elevation" else 90)
        ):
            raise along.error(
                0,
                f"runs round a conical cut, at {cone:g}°. Export cuts through the feed's axis. If "
                "this one does pass through it, give the angle at which it does as axis_deg.",
            )
        unit = along.angle_unit(self.units)
        theta = np.degrees(along.numbers) if unit == "rad" else along.numbers
        if around is None:
            return theta, None, along
        around.refuse(np.isnan(around.numbers), "is empty")
        radians = (self.units.angles or around.column.unit or unit) == "rad"
        radians &= bool(np.abs(around.numbers).max() < 6.3)
        return theta, np.round(np.degrees(around.numbers) if radians else around.numbers, 6), along

    def _field(self, places: list[int]) -> tuple[Complexes, Basis, bool, Scale]:
        """Two components for each row, from the best that the columns offer."""
        parts: dict[str, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
        for place in places:
            parts[self.columns[place].component][self.columns[place].role].append(place)
        whole = {
            name
            for name, has in parts.items()
            if has["level"] or (has["real"] and has["imaginary"])
        }
        phased = {name for name in whole if parts[name]["phase"] or parts[name]["imaginary"]}
        pairs = [pair for pair in _PAIRS if {*pair[:2]} <= whole]
        common = (
            np.exp(1j * np.nan_to_num(self._values(parts[""]["phase"][0]).phase(self.units)))
            if parts[""]["phase"]
            else 1
        )
        if pairs:
            first, second, basis = max(pairs, key=lambda pair: {*pair[:2]} <= phased)
            (one, scale), (other, _) = self._component(parts[first]), self._component(parts[second])
            field = np.stack([one, other], axis=1)
            coherent = {first, second} <= phased
            if not phased & {first, second}:
                field = field * np.reshape(common, (-1, 1))
            if scale == "relative" and "" in whole:
                field, scale = self._made_absolute(field, parts[""])
            return field, basis, coherent, scale
        names = sorted(whole - {"", "cross"})
        if not names and "" not in whole:
            raise self._values(places[0]).error(0, "and its neighbours do not hold the whole field")
        name = "" if "" in whole and names != ["co"] else names[0]
        one, scale = self._component(parts[name])
        other = np.zeros_like(one)
        if name == "co" and "" in whole:
            other += np.sqrt(np.maximum(abs(self._component(parts[""])[0]) ** 2 - abs(one) ** 2, 0))
        elif "cross" in whole:
            other += self._component(parts["cross"])[0]
        if name not in phased:
            one = one * common
        total = name == "" and not other.any() and any(self.columns[p].is_total for p in places)
        return np.stack([one, other], axis=1), "total" if total else "ludwig", False, scale

    def _component(self, has: dict[str, list[int]]) -> tuple[Any, Scale]:
        if has["real"] and has["imaginary"]:
            real, imaginary = (self._values(has[part][0]) for part in ("real", "imaginary"))
            return (
                real.numbers * real.column.factor
                + 1j * imaginary.numbers * imaginary.column.factor,
                "relative",
            )
        levels = [self._values(place) for place in has["level"]]
        levels = [v for v in levels if v.level_unit(self.units, self.block.caption)] or levels
        (field, scale), *others = (v.field(self.units, self.block.caption) for v in levels)
        for values, (other, _) in zip(levels[1:], others, strict=True):
            # A gain and a directivity, or decibels and a linear scale, say the same.
            shapes = [np.abs(f) / (np.nanmax(np.abs(f)) or 1) for f in (field, other)]
            if np.nanmax(np.abs(shapes[0] - shapes[1])) > 0.02:
                raise values.error(
                    0,
                    f"differs from {levels[0].column.name!r}, and the header does not say how. "
                    "Name the columns, with '' for one to pass over, as in "
                    "columns=['theta', 'E-plane dB', 'H-plane dB'].",
                )
        if not has["phase"]:
            return field.astype(complex), scale
        phase = self._values(has["phase"][0]).phase(self.units)
        null = np.abs(field) <= 1e-10 * np.nanmax(np.abs(field), initial=0)
        return field * np.exp(1j * np.where(null, 0, phase)), scale

    def _made_absolute(
        self, field: Complexes, total: dict[str, list[int]]
    ) -> tuple[Complexes, Scale]:
        """Components in volts take their scale from a total gain beside them."""
        if total["level"] and (values := self._values(total["level"][0])).level_unit(
            self.units, ""
        ):
            level, scale = values.field(self.units, "")
            if scale != "relative" and (peak := np.nanmax(np.linalg.norm(field, axis=1))) > 0:
                return field * np.nanmax(level) / peak, scale
        return field, "relative"


def _with_phases_placed(columns: list[Column]) -> list[Column]:
    """A column called just "phase" belongs to the level before it, if there are several."""
    bare = [
        place
        for place, c in enumerate(columns)
        if c.role == "phase" and c.phi_deg is None and not c.component and not c.case
    ]
    placed = list(columns)
    levels = [(place, c) for place, c in enumerate(columns) if c.role == "level"]
    if len(bare) > 1:
        for place in bare:
            for _, level in [pair for pair in levels if pair[0] < place][-1:]:
                placed[place] = replace(
                    columns[place],
                    phi_deg=level.phi_deg,
                    component=level.component,
                    case=level.case,
                )
    return placed


def _check_repeats(angles: Values, chosen: list[int], theta: Floats, field: Complexes) -> None:
    """An angle may come twice, but not with two different levels."""
    level = np.linalg.norm(field[chosen], axis=1)
    order = np.argsort(theta[chosen], kind="stable")
    clashes = (np.diff(theta[chosen][order]) == 0) & (
        np.abs(np.diff(level[order])) > 1e-3 * level.max()
    )
    if clashes.any():
        earlier, later = (chosen[at] for at in order[clashes.argmax() :][:2])
        raise angles.error(
            later,
            f"repeats {theta[later]:g}° from line {angles.lines[earlier]}, with another level. If "
            "these are different planes or frequencies, add a column 'phi' or 'frequency'.",
        )
