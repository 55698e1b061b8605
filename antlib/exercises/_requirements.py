"""Wording for the requirements of design exercises."""

import math


def at_most(
    what: str, value: float, limit: float, unit: str = "", digits: int = 2
) -> tuple[bool, str]:
    """Judged as printed, so that a figure that reads as equal to its limit passes."""
    text = f"{what} is {value:z.{digits}f}{unit}, and may be at most {limit:g}{unit}."
    return round(value, digits) <= limit, text


def at_least(
    what: str, value: float, limit: float, unit: str = "", digits: int = 2
) -> tuple[bool, str]:
    """Judged as printed, like ``at_most``."""
    text = f"{what} is {value:z.{digits}f}{unit}, and must be at least {limit:g}{unit}."
    return round(value, digits) >= limit, text


def round_up(value: float, digits: int = 2) -> float:
    return math.ceil(value * 10**digits) / 10**digits


def round_down(value: float, digits: int = 2) -> float:
    return math.floor(value * 10**digits) / 10**digits
