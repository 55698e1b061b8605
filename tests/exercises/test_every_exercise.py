"""The same demands on every exercise of the course."""

import re
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import pytest

from antlib import exercises
from antlib.exercises import check

ALL = exercises.all_exercises()


def each(*kinds):
    chosen = [one for one in ALL if not kinds or one.kind in kinds]
    return pytest.mark.parametrize("exercise", chosen, ids=[one.id for one in chosen])


judged = each("calculation", "function", "design")


@judged
def test_the_solution_passes_check(exercise):
    verdict = check(exercise.id, *exercise.solve().values())
    assert verdict.correct, verdict


@judged
def test_variants_differ_and_are_solvable(exercise):
    seeds = 8 if exercise.kind == "design" else 60  # a design's limits take a search to find
    variants = [exercise.numbers(seed) for seed in range(seeds)]
    assert variants[3] == exercise.numbers(3)
    assert len({exercise.text(numbers) for numbers in variants}) > 2
    for end in (0, -1):
        corner = {name: given.choices[end] for name, given in exercise.given.items()}
        derived = exercise.derived(SimpleNamespace(**corner)) if exercise.derived else {}
        variants.append(corner | derived)
    for numbers in variants:
        verdict = exercise.check(exercise.solve(numbers), numbers)
        assert verdict.correct, (numbers, verdict)


@each()
def test_the_statement_holds_every_given_number(exercise):
    assert set(re.findall(r"<<(\w+)>>", exercise.statement)) == set(exercise.numbers())
    assert not set(exercise.numbers()) & set(exercise.answers)
    assert exercise.hint.strip() and exercise.solution.strip()
    # A lost r before the quotes turns the start of \tau or \beta into a control character.
    assert not re.search("[\a\b\f\r\t\v]", exercise.statement + exercise.hint + exercise.solution)


@each()
def test_a_stored_assignment_still_holds_every_number_that_it_needs(exercise):
    lines = Path(__file__).with_name("given_names.txt").read_text("utf-8").splitlines()
    stored = {line.split()[0]: set(line.split()[1:]) for line in lines}
    assert set(exercise.numbers()) <= stored.get(exercise.id, set(exercise.numbers()))


@each()
def test_the_untouched_cell_is_not_answered_yet(exercise):
    scope = {}
    exec(exercise.judge._blanks(), scope)
    verdict = check(exercise.id, *(scope[name] for name in exercise.answers))
    assert verdict.status == "unanswered"
    assert "not answered yet" in verdict.message


@judged
@pytest.mark.parametrize(
    "rubbish", [float("nan"), "12", [], {}, 1j, 0, -1e300, 10**400, True, print]
)
def test_rubbish_gets_a_verdict_and_no_exception(exercise, rubbish):
    assert check(exercise.id, *[rubbish] * len(exercise.answers)).status in ("wrong", "invalid")


@each("calculation")
def test_every_slip_fails_with_its_own_help_and_without_the_value(exercise):
    right, given = exercise.solve(), SimpleNamespace(**exercise.numbers())
    for quantity in exercise.judge.quantities:
        value = right[quantity.name]
        for slip in quantity.slips:
            verdict = exercise.check(right | {quantity.name: slip.value(given)})
            if verdict.correct:  # the two methods agree here, within the margin
                assert "exact pattern" in slip.help
            else:
                assert slip.help in verdict.message
        for factor in (-1, 0.5, 2, 100):
            verdict = exercise.check(right | {quantity.name: factor * value})
            assert verdict.status == "wrong"
            assert f"{abs(value):.3g}" not in verdict.message.partition(quantity.name)[2].split()


@each("function")
def test_every_slip_in_a_function_gets_its_help(exercise):
    given = SimpleNamespace(**exercise.numbers())
    for slip in exercise.judge.slips:
        verdict = check(exercise.id, partial(slip.value, given))
        assert verdict.status == "wrong"
        assert slip.help in verdict.message


@each("design")
def test_a_design_twice_or_half_as_large_fails(exercise):
    if not exercise.judge.lists:
        for factor in (0.5, 2):
            answers = exercise.solve().items()
            scaled = (x if name in exercise.judge.feeds else factor * x for name, x in answers)
            assert not check(exercise.id, *scaled)


@each("explanation")
def test_words_are_not_marked(exercise):
    assert check(exercise.id, "Because of the phases.").status == "written"
    assert check(exercise.id, 42).status == "invalid"
