"""Ways to get a whole family of operators wrong.

If a target sends just what the reference sends for the misread program, that is how it is wrong.
Two faults in kindred triggers, such as `|+|` and `|-|`, are one only if they are wrong in one way.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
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


def _swapped(operators: Mapping[str, str], program: t.Program) -> t.Program:
    def swap(node: t.Node) -> t.Node:
        if isinstance(node, t.Binary | t.Assignment) and node.operator:
            return replace(node, operator=operators.get(node.operator, node.operator))
        return node

    return rewrite(program, swap)


_MISREADINGS: dict[str, Callable[[t.Program], t.Program]] = {
    "saturation wraps": partial(_swapped, {"|+|": "+", "|-|": "-"}),
    "a strict bound is included": partial(_swapped, {"<": "<=", ">": ">="}),
    "an inclusive bound is left out": partial(_swapped, {"<=": "<", ">=": ">"}),
    "signs are ignored": unsigned,
}


def misreadings(case: Case, target: Target, undefined: Undefined) -> frozenset[str]:
    """Those that explain what the target sends for a small case, and for packets like its own."""
    script = p4stf.Script((*case.script.commands, *_variations(case.script)))
    subject = Subject(replace(case, script=script), undefined)
    if not (isinstance(subject.root, t.Program) and script.packets):
        return frozenset()
    programs = {name: misread(subject.program) for name, misread in _MISREADINGS.items()}
    others = {name: subject.edited(each) for name, each in programs.items() if each != subject.root}
    if not others or not isinstance(seen := target.run(subject.case), Ran):
        return frozenset()
    return frozenset(
        name
        for name, other in others.items()
        if other.execution
        and judge(other.case, seen, undefined=undefined, latitude=target.latitude).verdict
        in (Verdict.AGREE, Verdict.PORTABILITY)
    )


def _variations(script: p4stf.Script) -> Iterator[p4stf.Packet]:
    """On one packet, a wrong reading may give the same result by chance."""
    chance = Random(0)
    for packet in script.packets[-1:]:
        for _ in range(_MORE_PACKETS):
            data = (chance.choice((byte, 0xFF, chance.randrange(256))) for byte in packet.data)
            yield replace(packet, data=bytes(data))
