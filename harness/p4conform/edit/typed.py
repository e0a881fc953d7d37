"""A surface tree with what the checker made of each node."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, lru_cache, wraps
from typing import Any, TypeVar

from p4conform.case import Case
from p4conform.edit.tree import Tree
from p4interp.check import check_program
from p4interp.check.conversions import Open
from p4interp.check.environment import Notes, Symbol
from p4interp.core import tree as core
from p4interp.core.types import Type
from p4interp.diagnostics import Diagnostic, ProgramError
from p4interp.frontend import SourceOptions, parse_text
from p4interp.syntax import tree as t
from p4stf import Script

_Node = TypeVar("_Node", bound=t.Node)
_Answer = TypeVar("_Answer")


@lru_cache(maxsize=4)
def parsed(case: Case) -> t.Program:
    """A case in P4_16."""
    return parse_text(case.source, case.filename, case.options)


class Typed(Tree[t.Program]):
    """Making one raises `ProgramError` or `UnsupportedError` if the program does not check."""

    def __init__(
        self, program: t.Program, options: SourceOptions | None = None, script: Script | None = None
    ) -> None:
        super().__init__(program, script)
        self.options = options or SourceOptions()
        self.answers: dict[tuple[object, int], tuple[t.Node, Any]] = {}
        self._notes = Notes()
        self._check()

    def _check(self) -> None:
        unique_names = self.options.unique_names
        self.core = check_program(self.program, unique_names=unique_names, notes=self._notes)

    @staticmethod
    @lru_cache(maxsize=4)
    def of(case: Case) -> Typed:
        """A case in P4_16."""
        return Typed(parsed(case), case.options, case.script)

    def checked(self, node: t.Node) -> core.Expression | core.Statement | None:
        """An expression or a statement in the core, before any implicit cast."""
        return self._notes.checked.get(id(node)) if id(node) in self._places else None

    def coerced(self, node: t.Node) -> core.Expression | None:
        """An expression in the core, as its context takes it."""
        checked = self.checked(node)
        if not isinstance(checked, core.Expression):
            return None
        while (taken := self._notes.coerced.get(checked, checked)) is not checked:
            checked = taken
        place = self.place(node)
        match self.checked(place.parent) if place.parent else None:
            case core.Binary(left=left, right=right) if isinstance(place.parent, t.Binary):
                return left if place.field == "left" else right
            case core.Assign(value=value) if place.field == "value":
                return value
            case core.Conditional(then=then, otherwise=otherwise) if place.field != "condition":
                if isinstance(place.parent, t.Conditional):
                    return then if place.field == "then" else otherwise
        return checked

    def declared(self, node: t.Node) -> Symbol | None:
        """What a declaration's name stands for in the core."""
        return self._notes.declared.get(id(node)) if node in self else None

    def type_of(self, node: t.Node) -> Type | None:
        """The type that is written, that a declaration gives, or that an expression has by itself.

        Braces and `...` have none but their context's, and so have that.
        """
        if node not in self:
            return None
        if isinstance(node, t.Variable | t.Constant | t.Parameter | t.Field):
            node = node.type
        checked = self.checked(node)
        if isinstance(checked, Open):
            return self.type_in_context(node)
        if isinstance(checked, core.Expression):
            return checked.type
        return self._notes.types.get(id(node))

    def type_in_context(self, node: t.Node) -> Type | None:
        """The type of an expression after any implicit cast."""
        coerced = self.coerced(node)
        return None if coerced is None or isinstance(coerced, Open) else coerced.type

    def constant_of(self, node: t.Node) -> int | None:
        """The value of a scalar that is known at compile time, as `core.Constant` holds it."""
        match self.checked(node):
            case core.Constant(value=int(value)):
                return value
        return None


class Refused(Typed):
    """A program that does not check, with what the checker made of it up to each error."""

    errors: tuple[Diagnostic, ...] = ()

    def _check(self) -> None:
        try:
            super()._check()
        except ProgramError as error:
            self.errors = error.diagnostics

    @cached_property
    def around_errors(self) -> set[int]:
        """The ids of the nodes at which an error is reported, and of those that hold them."""
        positions = {error.position for error in self.errors}
        blamed = (node for node in self.nodes(t.Node) if node.position in positions)
        return {id(place.node) for node in blamed for place in self.around(node)}


def remembered(question: Callable[[Typed, _Node], _Answer]) -> Callable[[Typed, _Node], _Answer]:
    """Answer a question about a node once. The node is kept, so that no other gets its id."""

    @wraps(question)
    def asked(typed: Typed, node: _Node) -> _Answer:
        if (key := (question, id(node))) not in typed.answers:
            typed.answers[key] = node, question(typed, node)
        answer: _Answer = typed.answers[key][1]
        return answer

    return asked
