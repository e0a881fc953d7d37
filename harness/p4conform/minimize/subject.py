"""A case under reduction. What passes want to know of it is worked out when first asked for."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeAlias

import p4stf
from p4conform.case import Case
from p4conform.edit.languages import language_of
from p4conform.edit.typed import Refused, Typed
from p4conform.minimize.blemishes import Blemish, of_p4_14, of_p4_16
from p4conform.minimize.execution import CANNOT_RUN, Execution, behaviour_of, execute, field_bits
from p4conform.minimize.reconcile import reconcile
from p4conform.minimize.size import Size, size
from p4conform.minimize.suspects import Suspect, Suspicion
from p4conform.minimize.trials import Occasion, Slip, Trial, Trials
from p4conform.oracle.verdicts import Judgement, Verdict
from p4conform.reference import Undefined
from p4interp.core import tree as core
from p4interp.core.types import Type
from p4interp.diagnostics import Position, ProgramError, UnsupportedError
from p4interp.syntax import tree as t

Proposal: TypeAlias = t.Node | str | p4stf.Script | tuple[t.Node | str, p4stf.Script]
"""A new program as a tree or as text, a new script, or both."""
_FEW_PACKETS = 3
"""With more, a search for suspects costs more than it saves."""


@dataclass(frozen=True)
class Subject:
    case: Case
    undefined: Undefined = Undefined.ANY
    watched: frozenset[str] = frozenset()
    """The fields of the output in which the fault shows. Empty if that is not known."""
    judgement: Judgement | None = None
    """Set once a target has run this very case."""
    inherited: tuple[Suspect, ...] = ()
    """The suspects of the judged case that this one was made from."""

    def edited(self, proposal: Proposal, *, moves_symptom: bool = False) -> Subject:
        source, script = self.case.source, self.case.script
        for part in proposal if isinstance(proposal, tuple) else (proposal,):
            if isinstance(part, p4stf.Script):
                script = part
            else:
                source = part if isinstance(part, str) else language_of(self.case).render(part)
        case = replace(self.case, source=source, script=script)
        watched = frozenset() if moves_symptom else self.watched
        edited = Subject(case, self.undefined, watched, inherited=self.suspects)
        if source == self.case.source:
            edited._learn(self, {"_front", "root", "is_printed", "blemishes"})
        return edited

    def judged(self, judgement: Judgement, watched: frozenset[str]) -> Subject:
        judged = replace(self, judgement=judgement, watched=watched)
        stale = {"suspects", "ways", "missed"}
        if watched != self.watched:
            stale |= {"behaviour", "prospects", "suspicion"}
        judged._learn(self, vars(self).keys() - vars(judged).keys() - stale)
        return judged

    def _learn(self, other: Subject, names: set[str]) -> None:
        vars(self).update({name: known for name, known in vars(other).items() if name in names})

    def reprinted(self) -> Subject | None:
        """The same program as the printer writes it, if it parses and is not written so yet."""
        return None if self.root is None or self.is_printed else self.edited(self.root)

    def reconciled(self) -> Subject:
        """With the script's commands cut to the tables and externs that the program still has."""
        script = reconcile(self.case) if self.is_well_typed else self.script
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
        if self.typed:
            return self.typed.program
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
    def _front(self) -> Typed | core.Program | ProgramError | UnsupportedError:
        try:
            return Typed.of(self.case) if self.case.options.std == "p4-16" else self.case.checked()
        except (ProgramError, UnsupportedError) as error:
            return error

    @property
    def checked(self) -> core.Program | ProgramError | UnsupportedError:
        if not isinstance(front := self._front, Typed):
            return front
        self.case.remember(front.core)
        return front.core

    @property
    def is_well_typed(self) -> bool:
        return isinstance(self.checked, core.Program)

    @cached_property
    def execution(self) -> Execution | None:
        """None if there is no packet, or the reference cannot run the case."""
        if not (self.script.packets and self.is_well_typed):
            return None
        try:
            return execute(self.case, self.undefined)
        except CANNOT_RUN:
            return None

    @cached_property
    def behaviour(self) -> Hashable | None:
        """What the reference sends for the last packet, as far as the fault shows in it."""
        return self.execution and behaviour_of(self.execution.packets[-1].outcomes, self.watched)

    @cached_property
    def prospects(self) -> Hashable:
        """What an edit must leave alone for the fault to be likely to stay.

        A target that goes the wrong way needs a packet long enough to go on.
        """
        return self.behaviour, self.execution and "packet.too-short" in self.execution.trace.rules

    @cached_property
    def suspicion(self) -> Suspicion | None:
        is_run = self.is_well_typed and self.execution
        return Suspicion(Trials(self.case, self.undefined), self.watched) if is_run else None

    @cached_property
    def suspects(self) -> tuple[Suspect, ...]:
        if self.judgement is None:
            return self.inherited
        mismatch = self.judgement.mismatch
        is_short = len(self.script.packets) <= _FEW_PACKETS
        if mismatch and self.judgement.verdict is Verdict.VIOLATION and is_short and self.suspicion:
            return self.suspicion.suspects(mismatch.observed)
        return ()

    def chance_of(self, slip: Slip) -> float:
        return self.suspicion.chance_of(slip) if self.suspicion else 0

    @cached_property
    def ways(self) -> Mapping[Occasion, Trial]:
        """How the target may go through the program."""
        return self.suspicion.ways(self.suspects) if self.suspects and self.suspicion else {}

    @cached_property
    def missed(self) -> set[Position]:
        """What neither the reference reaches nor, as far as is known, the target."""
        missed = self.execution.missed if self.execution else set()
        return missed.difference(*(trial.reached for trial in self.ways.values()))

    @property
    def observed(self) -> Hashable:
        """What the target sent in the watched fields."""
        mismatch = self.judgement.mismatch if self.judgement else None
        if mismatch is None or not mismatch.allowed:
            return None
        pairs = zip(mismatch.allowed[0], mismatch.observed, strict=False)
        return tuple(
            tuple(field_bits(seen.data, span) for span in due.fields if span.name in self.watched)
            for due, seen in pairs
        )

    @property
    def watches_a_field(self) -> bool:
        """The fault may instead show in a port, a length or the number of packets."""
        return bool(self.execution and self.watched & self.execution.field_names)

    def watches(self, place: t.Node) -> bool:
        """Whether an l-value has the name of a field in which the fault shows."""
        return any(name.rpartition(".")[2] == written_name(place) for name in self.watched)

    @property
    def typed(self) -> Typed | None:
        """None unless it is a well-typed program in P4_16."""
        return self._front if isinstance(self._front, Typed) else None

    @cached_property
    def refused(self) -> Refused | None:
        """None unless it is a program in P4_16 that parses and does not check."""
        if isinstance(self._front, ProgramError) and isinstance(self.root, t.Program):
            return Refused(self.root, self.case.options)
        return None

    @cached_property
    def of_errors(self) -> set[Position]:
        """Where the nodes begin that hold an error. They stay, even if nothing uses them."""
        tree = self.refused
        nodes = tree.nodes(t.Node) if tree else ()
        return {node.position for node in nodes if tree and id(node) in tree.around_errors}

    @cached_property
    def blemishes(self) -> Counter[Blemish]:
        return Counter(of_p4_16(self.typed) if self.typed else of_p4_14(self.root or t.Empty()))

    def type_of(self, node: t.Node) -> Type | None:
        return self.typed.type_of(node) if self.typed else None

    def constant_of(self, expression: t.Node) -> int | None:
        return self.typed.constant_of(expression) if self.typed else None

    def value_of(self, expression: t.Node) -> int | None:
        """The one value that the reference computed for a scalar expression."""
        if (constant := self.constant_of(expression)) is not None or self.execution is None:
            return constant
        return self.execution.value_at(expression.position)


def written_name(place: t.Node) -> str:
    """The field or variable that an l-value is, or is a part of."""
    while isinstance(place, t.Slice | t.OffsetSlice | t.Index):
        place = place.base
    return getattr(place, "name", "")
