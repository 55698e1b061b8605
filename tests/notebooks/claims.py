"""Ties a number in a notebook's prose to a computation."""

import re
from functools import cache

import pytest

from tests.support import read_notebook


@cache
def _prose(number):
    text = " ".join(c.source for c in read_notebook(number).cells if c.cell_type == "markdown")
    return " ".join(text.split()).replace("−", "-")


def says(number, phrase):
    """Fail unless notebook ``number`` holds the phrase, which the caller builds from results."""
    if phrase.replace("−", "-") not in _prose(number):
        pytest.fail(f"notebook {number} does not say: {phrase}")


def reads(explorer, label, **setting):
    """The first number that an explorer prints under ``label``, as it is printed."""
    return re.search(r"-?\d+\.?\d*", explorer._frame(**setting).numbers[label])[0]
