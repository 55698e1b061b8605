"""The instructor's commands. Each imports what it needs when it runs, so that --help is quick."""

import argparse
import re
from pathlib import Path
from typing import Any


def add_to(commands: Any) -> None:
    listing = commands.add_parser("exercises", help="list every exercise, with its kind and topic")
    listing.set_defaults(run=_list, folder=Path())

    assign = commands.add_parser("assign", help="make individual handouts from a class list")
    assign.add_argument("roster", metavar="ROSTER", type=Path, help="a CSV or .xlsx class list")
    assign.add_argument("--seminar", metavar="N", type=int, help="all exercises of one seminar")
    assign.add_argument("--exercises", metavar="IDS", nargs="+", help="such as 1.2,1.5,2.3")
    assign.add_argument("--out", metavar="DIR", dest="folder", type=Path, required=True)
    assign.add_argument("--practice", action="store_true", help="let check say what is right")
    assign.add_argument("--seed", default="", help="any text; another one draws other numbers")
    assign.add_argument("--encoding", help="of a CSV file, if it cannot be told; such as koi8-r")
    assign.set_defaults(run=_assign)

    grade = commands.add_parser(
        "grade", help="mark what was handed in", epilog="This runs students' code with your rights."
    )
    grade.add_argument("folder", metavar="DIR", type=Path, help="as made by assign")
    grade.add_argument("--submissions", metavar="FOLDER", help="default: DIR/submissions")
    grade.add_argument("--jobs", metavar="N", type=int, help="default: one for each core")
    grade.add_argument("--time-limit", metavar="S", type=float, default=30, help="for each cell")
    grade.add_argument(
        "--memory-limit", metavar="MB", type=int, default=2000, help="for each student"
    )
    grade.set_defaults(run=_grade)


def _list(_options: argparse.Namespace) -> None:
    from antlib._tables import Table
    from antlib.exercises import all_exercises

    print(Table(["Id", "Kind", "Topic"], [[x.id, x.kind, x.topic] for x in all_exercises()]))


def _assign(options: argparse.Namespace) -> None:
    from antlib import classroom, exercises

    if options.exercises:
        ids = re.findall(r"[^\s,;]+", " ".join(options.exercises))
    elif options.seminar is None:
        raise ValueError("say what to assign, with --seminar N or --exercises 1.2,1.5")
    else:
        every = [exercise.id for exercise in exercises.all_exercises()]
        if not (ids := [one for one in every if one.startswith(f"{options.seminar}.")]):
            last = every[-1].partition(".")[0]
            raise ValueError(f"--seminar must be from 0 to {last}, but it is {options.seminar}")
    students = classroom.read_roster(options.roster, options.encoding)
    added = classroom.assign(
        students, ids, options.folder, practice=options.practice, seed=options.seed
    )
    print(f"Assigned {', '.join(ids)} to {len(added)} new of {len(students)} students.")
    print(f"Hand out the folders in {options.folder / 'handouts'}, and keep the rest to yourself.")
    print(f"Put what comes back in {options.folder / 'submissions'}, and run 'antlib grade'.")


def _grade(options: argparse.Namespace) -> None:
    from antlib import classroom

    marks = classroom.grade(
        options.folder,
        submissions=options.submissions,
        jobs=options.jobs,
        time_limit=options.time_limit,
        memory_limit=options.memory_limit,
    )
    print(
        f"Graded {len(marks)} students; {sum(bool(mark.remark) for mark in marks)} have a remark."
    )
