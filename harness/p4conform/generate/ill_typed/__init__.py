"""Ill-typed mutants: a valid program with exactly one typing rule broken in one place.

`edits` and `grafts` only propose. The checker says whether a proposal is a mutant, and of what.
"""

from p4conform.generate.choices import Choices
from p4conform.generate.ill_typed.edits import EDITS
from p4conform.generate.ill_typed.grafts import graft
from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.frontend import load_text
from p4interp.rules import Phase
from p4interp.syntax import tree as t
from p4interp.syntax.printer import render

_ATTEMPTS = 40
_GRAFT_ATTEMPTS = 3

LEFT_TO_TARGETS = frozenset(
    {
        # A compiler may be cleverer, or the text does not plainly forbid it.
        "type.table.key-name",
        "type.table.order",
        "type.table.key-type",
        "type.annotation.pkginfo",
        "type.instance.main",
        "type.generic.inferred",
        "type.generic.dont-care",
        "type.braces.context",
        "type.function.result",
        # The text says where `extract` is executed, and a control that is never used executes none.
        "type.library.extract-place",
        # These concern the control plane, which a front end alone does not have.
        "type.control-plane.unique",
        "type.entry.prefix",
        "type.entry.optional",
    }
)
"""Rules that a compiler may waive, wholly or in part, and still conform. No mutant breaks one."""


def break_one_rule(program: t.Program, choices: Choices, seed: int) -> tuple[t.Program, str] | None:
    """A mutant of a valid program and the id of the rule that it breaks, if one is found.

    Odd seeds try a graft first. The donors take turns, so that a campaign leaves none out.
    """
    for attempt in range(_ATTEMPTS):
        if seed % 2 and attempt < _GRAFT_ATTEMPTS:
            mutant = graft(program, choices, seed // 2)
        else:
            mutant = choices.weighted(EDITS)(program, choices)
        if mutant and (rule := _only_broken_rule(mutant)):
            return mutant, rule
    return None


def _only_broken_rule(program: t.Program) -> str | None:
    """It checks the printed text, which is what a target will see."""
    try:
        load_text(render(program), "mutant.p4")
    except ProgramError as error:
        rule = error.diagnostics[0].rule
        if len(error.diagnostics) == 1 and rule.phase is Phase.TYPING:
            return None if rule.id in LEFT_TO_TARGETS else rule.id
    except UnsupportedError:
        pass
    return None
