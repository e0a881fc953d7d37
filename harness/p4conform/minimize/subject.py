"""A case under reduction. What passes want to know of it is worked out when first asked for."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, fields, is_dataclass, replace
from functools import cached_property
from typing import TypeAlias

import p4stf
from p4conform.case import Case
from p4conform.minimize.execution import CANNOT_RUN, Execution, execute, field_bits
from p4conform.minimize.languages import language_of
from p4conform.minimize.reconcile import reconcile
from p4conform.minimize.size import Size, size
from p4conform.oracle.verdicts import Judgement
from p4conform.reference import Undefined
from p4interp.core import tree as core
from p4interp.core.types import Type
from p4interp.diagnostics import Position, ProgramError, UnsupportedError
from p4interp.syntax import tree as t

Proposal: TypeAlias = t.Node | str | p4stf.Script | tuple[t.Node | str, p4stf.Script]
"""A new program as a tree or as text, a new script, or both."""


@dataclass(frozen=True)
class Subject:
    case: Case
    undefined: Undefined = Undefined.ANY
    watched: frozenset[str] = frozenset()
    """The fields of the output in which the fault shows. Empty if that is not known."""
    judgement: Judgement | None = None
    """Set once a target has run this very case."""

    def edited(self, proposal: Proposal, *, moves_symptom: bool = False) -> Subject:
        source, script = self.case.source, self.case.script
        for part in proposal if isinstance(proposal, tuple) else (proposal,):
            if isinstance(part, p4stf.Script):
                script = part
            else:
                source = part if isinstance(part, str) else language_of(self.case).render(part)
        case = replace(self.case, source=source, script=script)
        return Subject(case, self.undefined, frozenset() if moves_symptom else self.watched)

    def judged(self, judgement: Judgement, watched: frozenset[str]) -> Subject:
        judged = replace(self, judgement=judgement, watched=watched)
        for known in vars(self).keys() & {"size", "pieces", "root", "checked", "execution"}:
            vars(judged)[known] = vars(self)[known]
        return judged

    def reprinted(self) -> Subject | None:
        """The same program as the printer writes it, if it parses and is not written so yet."""
        return None if self.root is None or self.is_printed else self.edited(self.root)

    def reconciled(self) -> Subject:
        """With the script's commands cut to the tables and externs that the program still has."""
        script = reconcile(self.case)
        return self if script == self.case.script else self.edited(script)

    @property
    def script(self) -> p4stf.Script:
        return self.case.script

    @cached_property
    def size(self) -> Size:
        return size(self.case)

    @cached_property
    def pieces(self) -> Counter[str]:
        """Roughly its statements, declarations and commands, wherever they stand."""
        text = self.case.source + p4stf.render(self.script)
        return Counter(filter(None, map(str.strip, re.split(r"[;{}\n]", text))))

    @cached_property
    def root(self) -> t.Node | None:
        """The tree in the program's own language, if it parses."""
        try:
            return language_of(self.case).parse(self.case)
        except (ProgramError, UnsupportedError):
            return None

    @property
    def program(self) -> t.Program:
        """The P4_16 tree. The passes that use it are run only where there is one."""
        assert isinstance(self.root, t.Program)
        return self.root

    @cached_property
    def is_printed(self) -> bool:
        root = self.root
        return root is not None and language_of(self.case).render(root) == self.case.source

    @cached_property
    def checked(self) -> core.Program | ProgramError | UnsupportedError:
        try:
            return self.case.checked()
        except (ProgramError, UnsupportedError) as error:
            return error

    @property
    def is_well_typed(self) -> bool:
        return isinstance(self.checked, core.Program)

    @cached_property
    def execution(self) -> Execution | None:
        """None if there is no packet, or the reference cannot run the case."""
        if not self.script.packets:
            return None
        try:
            return execute(self.case, self.undefined)
        except CANNOT_RUN:
            return None

    @cached_property
    def behaviour(self) -> Hashable | None:
        """What the reference sends for the last packet, as far as the fault shows in it."""
        if self.execution is None:
            return None
        named = self.watched & self.execution.field_names
        return frozenset(
            tuple(
                tuple(field_bits(o.data, span) for span in o.fields if span.name in self.watched)
                if named
                else (o.port if isinstance(o.port, int) else None, o.data)
                for o in outcome.outputs
            )
            for outcome in self.execution.packets[-1].outcomes
        )

    def watches(self, place: t.Node) -> bool:
        """Whether an l-value has the name of a field in which the fault shows."""
        return any(name.rpartition(".")[2] == written_name(place) for name in self.watched)

    def type_of(self, expression: t.Node) -> Type | None:
        """The type of an expression before any implicit cast."""
        typed = self._typed.get(expression.position)
        if typed is None and isinstance(expression, t.Cast):
            # The checker drops a cast to the type that its operand has.
            return self.type_of(expression.operand)
        return typed.type if typed else None

    def constant_of(self, expression: t.Node) -> int | None:
        """The value of an expression that is known at compile time."""
        typed = self._typed.get(expression.position)
        return (
            typed.value
            if isinstance(typed, core.Constant) and isinstance(typed.value, int)
            else None
        )

    def value_of(self, expression: t.Node) -> int | None:
        """The one value that the reference computed for a scalar expression."""
        if (constant := self.constant_of(expression)) is not None or self.execution is None:
            return constant
        return self.execution.value_at(expression.position)

    @cached_property
    def _typed(self) -> dict[Position, core.Expression]:
        typed: dict[Position, core.Expression] = {}
        if isinstance(self.checked, core.Program):
            for node in _core_nodes(self.checked.declarations):
                if isinstance(node, core.Expression):
                    # Parts that the checker adds, such as implicit casts, share a position.
                    outer = typed.get(node.position)
                    if outer is None or (isinstance(outer, core.Cast) and outer.operand is node):
                        typed[node.position] = node
        return typed


def written_name(place: t.Node) -> str:
    """The field or variable that an l-value is, or is a part of."""
    while isinstance(place, t.Slice | t.OffsetSlice | t.Index):
        place = place.base
    return getattr(place, "name", "")


def _core_nodes(roots: tuple[core.Declaration, ...]) -> Iterator[object]:
    seen: set[int] = set()
    pending: list[object] = [roots]
    while pending:
        item = pending.pop()
        if isinstance(item, tuple):
            pending += item
        elif is_dataclass(item) and id(item) not in seen:
            seen.add(id(item))
            yield item
            parts = (part.name for part in fields(item) if part.name not in ("type", "position"))
            pending += [getattr(item, name) for name in parts]
