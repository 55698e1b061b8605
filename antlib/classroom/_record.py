"""``assignment.json``: who got which numbers. Every later release must still read version 1."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path

from antlib import exercises
from antlib.classroom._files import replace_file
from antlib.classroom._roster import id_problem

FORMAT = 1
FILE = "assignment.json"


@dataclass(frozen=True)
class Variant:
    """A student, and their given numbers for each exercise."""

    id: str
    name: str
    numbers: dict[str, dict[str, float]]


@dataclass(frozen=True)
class Assignment:
    exercises: list[str]
    practice: bool
    seed: str
    students: list[Variant] = field(default_factory=list)

    def save(self, folder: Path) -> None:
        text = json.dumps({"format": FORMAT, **asdict(self)}, ensure_ascii=False, indent=1)
        replace_file(folder / FILE, text.encode())


def load(folder: Path) -> Assignment:
    path = folder / FILE
    if not path.is_file():
        raise ValueError(f"{folder} has no {FILE}. Give the folder that 'antlib assign' made.")
    try:
        stored = json.loads(path.read_bytes())
        if (version := stored["format"]) != FORMAT:
            raise ValueError(f"its format is {version}, and this release reads {FORMAT}. Update it")
        students = [Variant(one["id"], one["name"], one["numbers"]) for one in stored["students"]]
        for student in students:
            if problem := id_problem(student.id):
                raise ValueError(problem)
            for exercise_id in stored["exercises"]:
                for name in exercises.get(exercise_id).given:
                    float(student.numbers[exercise_id][name])
        return Assignment(stored["exercises"], stored["practice"], stored["seed"], students)
    except (ValueError, KeyError, TypeError) as error:
        cause = f"it lacks {error}" if isinstance(error, KeyError) else error
        raise ValueError(f"{path} cannot be used: {cause}") from None
