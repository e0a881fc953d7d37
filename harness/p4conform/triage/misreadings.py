"""Simple ways to get an operator wrong, or a whole family of them.

If a target sends just what the reference sends for the misread program, that is how it is wrong,
and it is wrong in nothing else. A fault in `|-|` is the known fault in `|+|` only if one misreading
explains both.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import permutations
from random import Random

import p4stf
from p4conform.case import Case
from p4conform.minimize.passes.headers import unsigned
from p4conform.minimize.subject import Subject
from p4conform.oracle.judge import judge
from p4conform.oracle.verdicts import Verdict
from p4conform.reference import Undefined
from p4conform.targets.protocol import Ran, Target
from p4interp.syntax import tree as t
from p4interp.syntax.walk import rewrite

_MORE_PACKETS = 16
_RIVALS = ("+ - * & | ^ |+| |-| << >>", "== != < > <= >=", "&& ||")


@dataclass(frozen=True, slots=True)
class Misreading:
    swaps: tuple[tuple[str, str], ...] = ()
    """Each operator, and the one that it is taken for."""
    ignores_signs: bool = False

    def of(self, program: t.Program) -> t.Program:
        operators = dict(self.swaps)

        def swap(node: t.Node) -> t.Node:
            if isinstance(node, t.Binary | t.Assignment) and node.operator in operators:
                return replace(node, operator=operators[node.operator or ""])
            return node

        return unsigned(program) if self.ignores_signs else rewrite(program, swap)


ALL = (
    Misreading((("|+|", "+"), ("|-|", "-"))),
    Misreading((("<", "<="), (">", ">="))),
    Misreading((("<=", "<"), (">=", ">"))),
    Misreading(ignores_signs=True),
    *(Misreading((swap,)) for rivals in _RIVALS for swap in permutations(rivals.split(), 2)),
)


def touches(misreadings: Iterable[Misreading], subject: Subject) -> bool:
    root = subject.root
    return isinstance(root, t.Program) and any(each.of(root) != root for each in misreadings)


def explaining(
    misreadings: Iterable[Misreading], case: Case, target: Target, undefined: Undefined
) -> Iterator[Misreading]:
    """Those that explain all that the target sends for a case, and for packets like its last."""
    script = p4stf.Script((*case.script.commands, *_variations(case.script)))
    subject = Subject(replace(case, script=script), undefined)
    tried = [each for each in misreadings if touches([each], subject)]
    if not (tried and script.packets and isinstance(seen := target.run(subject.case), Ran)):
        return
    for misreading in tried:
        other = subject.edited(misreading.of(subject.program))
        if other.is_well_typed:
            judgement = judge(other.case, seen, undefined=undefined, latitude=target.latitude)
            if judgement.verdict in (Verdict.AGREE, Verdict.PORTABILITY):
                yield misreading


def _variations(script: p4stf.Script) -> Iterator[p4stf.Packet]:
    """On one packet, a wrong reading may give the same result by chance."""
    chance = Random(0)
    for packet in script.packets[-1:]:
        for _ in range(_MORE_PACKETS):
            data = (chance.choice((byte, 0, 0xFF, chance.randrange(256))) for byte in packet.data)
            yield replace(packet, data=bytes(data))
