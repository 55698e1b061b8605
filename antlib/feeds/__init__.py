"""Patterns of feeds and of array elements: formulas, samples, and files.

An exponent is always the field's, never the power's.
"""

from antlib.feeds._cosines import _MAX_EXPONENT as _MAX_EXPONENT
from antlib.feeds._cosines import Cosine, HalfAngleCosine
from antlib.feeds._feed import Feed
from antlib.feeds._read import read
from antlib.feeds._sampled import Sampled

__all__ = ["Cosine", "Feed", "HalfAngleCosine", "Sampled", "read"]
