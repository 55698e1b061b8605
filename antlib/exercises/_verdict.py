"""What the checker says."""

from dataclasses import dataclass
from html import escape
from typing import Literal

Status = Literal["correct", "wrong", "invalid", "unanswered", "written", "accepted"]

_LOOK = {
    "correct": ("✓", "#009E73"),
    "wrong": ("✗", "#D55E00"),
    "invalid": ("✗", "#D55E00"),
    "unanswered": ("○", "#8a8a8a"),
    "accepted": ("•", "#0072B2"),
    "written": ("✎", "#0072B2"),
}


@dataclass(frozen=True)
class Verdict:
    """The outcome of a check. It is true only for a correct answer.

    Attributes
    ----------
    status : str
        "correct"; "wrong"; "invalid" for an answer of the wrong form; "unanswered"; "written"
        for an explanation, which only a person can judge; or, in a handout, "accepted" for an
        answer of the right form.
    message : str
        Help for the student. It never holds the right value.
    """

    status: Status
    message: str

    @property
    def correct(self) -> bool:
        """Whether the answer is right."""
        return self.status == "correct"

    def __bool__(self) -> bool:
        return self.correct

    def __repr__(self) -> str:
        return self.message

    def _repr_html_(self) -> str:
        mark, colour = _LOOK[self.status]
        text = escape(self.message).replace("\n", "<br>")
        return (
            f'<div class="antlib-verdict" style="border-left:4px solid {colour};'
            f'background:{colour}1f;padding:0.4em 0.8em">{mark} {text}</div>'
        )


class ShownVerdict(Verdict):
    """Already on the screen, so a notebook need not show it again as the cell's value."""

    def _ipython_display_(self) -> None:
        pass
