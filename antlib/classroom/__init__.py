"""From a class list to individual handouts, and from submissions to marks."""

from antlib.classroom._assign import assign
from antlib.classroom._checker import checker
from antlib.classroom._grade import Mark, grade
from antlib.classroom._roster import Student, read_roster

__all__ = ["Mark", "Student", "assign", "checker", "grade", "read_roster"]
