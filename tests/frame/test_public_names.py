"""Public names are permanent: ``public_names.txt`` lists them, and none may go.

To pin what has been added to the modules in the list, and any further modules, run

    python -m tests.frame.test_public_names [antlib.MODULE ...]
"""

import dataclasses
import importlib
import inspect
import sys
from functools import cached_property
from pathlib import Path
from types import SimpleNamespace

import pytest

LIST = Path(__file__).with_name("public_names.txt")
PINNED = LIST.read_text("utf-8").splitlines()
PROTOCOLS = {"__call__", "__contains__", "__getitem__", "__iter__", "__len__"}


def arguments(function):
    """What a caller may rely on: each name, its place, and whether it may be left out."""
    try:
        parameters = list(inspect.signature(function).parameters.values())
    except ValueError:  # a class that inherits a built-in constructor, such as a warning
        return []
    if any(one.name.startswith("_") and one.default is one.empty for one in parameters):
        return []  # only the library can make one
    found = []
    for place, one in enumerate((one for one in parameters if one.name != "self"), start=1):
        if not one.name.startswith("_"):
            stars = {one.VAR_POSITIONAL: "*", one.VAR_KEYWORD: "**"}.get(one.kind, "")
            by_place = one.kind in (one.POSITIONAL_ONLY, one.POSITIONAL_OR_KEYWORD)
            optional = "=" * (one.default is not one.empty)
            found.append(f"{place}:" * by_place + stars + one.name + optional)
    return found


def members(kind):
    """A class's public attributes, with those that it inherits from the package's own classes."""
    package = kind.__module__.partition(".")[0]
    ours = [base for base in kind.__mro__ if base.__module__.partition(".")[0] == package]
    names = {name for base in ours for name in [*vars(base), *inspect.get_annotations(base)]}
    return sorted(name for name in names if not name.startswith("_") or name in PROTOCOLS)


def public(module):
    """Each name in ``__all__``, and each member of its classes, with the thing itself."""
    for name in module.__all__:
        thing = getattr(module, name)
        yield name, thing
        if inspect.isclass(thing):
            for member in members(thing):
                yield f"{name}.{member}", getattr(thing, member, None)


def surface(module):
    """The arguments of each public name."""
    return {name: arguments(thing) if callable(thing) else [] for name, thing in public(module)}


def pinned(module_name):
    rows = (line.split() for line in PINNED)
    return {name: taken for module, name, *taken in rows if module == module_name}


def broken(before, now):
    """What would stop a caller's code. New names, and new optional arguments, do not."""
    faults = []
    for name, taken in before.items():
        if name not in now:
            faults.append(f"{name} has gone")
            continue
        still = {*now[name], *(one.rstrip("=") for one in now[name])}
        still |= {one.partition(":")[2] for one in still}
        faults += [f"{name} no longer takes {one}" for one in taken if one not in still]
        known = {one.rstrip("=").rpartition(":")[2] for one in taken}
        needed = (one for one in now[name] if not one.endswith("=") and "*" not in one)
        faults += [f"{name} now needs {one}" for one in needed if one.split(":")[-1] not in known]
    return faults


def pin(new_modules):
    """Rewrite the list from the code. It refuses to drop anything."""
    lines = []
    for name in sorted({*MODULES, *new_modules}):
        now = surface(importlib.import_module(name))
        if faults := broken(pinned(name), now):
            sys.exit(f"{name}: {'; '.join(faults)}")
        lines += [" ".join([name, member, *taken]) for member, taken in sorted(now.items())]
    LIST.write_text("\n".join(lines) + "\n", "utf-8", newline="\n")


MODULES = sorted({line.split()[0] for line in PINNED})


@pytest.mark.parametrize("name", MODULES)
def test_nothing_public_has_gone_or_been_renamed(name):
    assert broken(pinned(name), surface(importlib.import_module(name))) == []


@pytest.mark.parametrize("name", MODULES)
def test_everything_public_has_a_docstring(name):
    def lacks_one(thing):
        if inspect.isclass(thing):  # a dataclass is given its signature for a docstring
            return (thing.__doc__ or f"{thing.__name__}(").startswith(f"{thing.__name__}(")
        code = inspect.isfunction(thing) or isinstance(thing, property | cached_property)
        return code and not inspect.getdoc(thing)

    everything = public(importlib.import_module(name))
    assert [key for key, thing in everything if lacks_one(thing) and "__" not in key] == []


@pytest.mark.parametrize(
    ("changed", "fault"),
    [
        (lambda size, gain=1, *, fast=False, more=0: 0, None),
        (lambda size=1, gain=1, fast=False: 0, None),
        (lambda width, gain=1, *, fast=False: 0, "no longer takes 1:size"),
        (lambda size, more=0, gain=1, *, fast=False: 0, "no longer takes 2:gain="),
        (lambda size, gain, *, fast=False: 0, "no longer takes 2:gain="),
        (lambda size, gain=1: 0, "no longer takes fast="),
        (lambda size, gain=1, *, fast=False, more: 0, "now needs more"),
    ],
)
def test_additions_pass_and_other_changes_to_arguments_fail(changed, fault):
    before = {"f": arguments(lambda size, gain=1, *, fast=False: 0)}
    faults = broken(before, {"f": arguments(changed), "g": []})
    assert faults[:1] == ([f"f {fault}"] if fault else [])


def test_a_lost_field_or_property_fails():
    @dataclasses.dataclass
    class Base:
        size: float

        @property
        def area(self):
            return self.size**2

    class Plate(Base):
        pass

    before = surface(SimpleNamespace(__all__=["Plate"], Plate=Plate))
    assert broken(before, {"Plate": before["Plate"]}) == [
        "Plate.area has gone",
        "Plate.size has gone",
    ]


if __name__ == "__main__":
    pin(sys.argv[1:])
