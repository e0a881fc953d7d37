"""Another program as a guest: its blocks become a sub-parser and sub-controls of a generated one.

A packet reaches it through `hdr.test.parse`, and carries the guest's own after the fixed headers.
"""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

import p4stf
from p4conform.case import Case
from p4conform.generate.lines import Lines, block, if_else
from p4conform.generate.programs.architecture import Stage
from p4interp.frontend import parse_text
from p4interp.syntax import tree as t
from p4interp.syntax.printer import render

PARSE = 200
"""The value of `hdr.test.parse` for its packets."""
_MOST_PACKETS = 12
_ARGUMENTS = "hdr.guest, meta.guest, sm"


@dataclass(frozen=True, slots=True)
class Guest:
    declarations: Lines
    headers: str
    metadata: str
    blocks: tuple[str, ...]
    """In the order of `V1Switch`."""
    commands: tuple[p4stf.Command, ...]
    packets: tuple[p4stf.Packet, ...]

    @staticmethod
    def of(case: Case) -> Guest | None:
        """None unless it is a plain v1model program, whose test has only entries and packets."""
        own = parse_text(case.source, case.filename, case.options).declarations
        own = tuple(node for node in own if not isinstance(node, t.Include))
        names = {name for node in own for name in _declared(node)}

        def renamed(text: str) -> str:
            return re.sub(r"\w+", lambda word: "guest_" * (word[0] in names) + word[0], text)

        match own:
            case (*rest, t.Instantiation(t.NamedType("V1Switch"), arguments)):
                made = [each.value for each in arguments if not each.name]
            case _:
                return None
        blocks = [n.type.name for n in made if isinstance(n, t.Construct) and not n.arguments]
        parsers = [n for n in rest if isinstance(n, t.Parser) and [n.name] == blocks[:1]]
        others = [each for each in case.script.commands if not isinstance(each, p4stf.Packet)]
        entries = [each for each in others if isinstance(each, p4stf.Add | p4stf.SetDefault)]
        if len(blocks) < len(arguments) or not parsers or entries != others:
            return None
        headers, metadata = (renamed(render(each.type)) for each in parsers[0].parameters[1:3])

        def short(name: str) -> str:
            return renamed(name.rpartition(".")[2])

        return Guest(
            renamed(render(t.Program(tuple(rest)))).splitlines(),
            headers.strip(),
            metadata.strip(),
            tuple(map(renamed, blocks)),
            tuple(
                replace(
                    e, table=short(e.table), action=replace(e.action, name=short(e.action.name))
                )
                for e in entries
            ),
            tuple(case.script.packets[:_MOST_PACKETS]),
        )

    def state(self, parser: Stage) -> tuple[str, Lines]:
        parser.locals.append(f"{self.blocks[0]}() guest;")
        steps = [f"guest.apply(pkt, {_ARGUMENTS});", "transition accept;"]
        return "guest_state", block("state guest_state", steps)

    def join(self, ingress: Stage, egress: Stage, emits: Lines) -> None:
        for stage, name in ((ingress, self.blocks[2]), (egress, self.blocks[3])):
            stage.locals.append(f"{name}() guest;")
            stage.body += if_else(f"hdr.test.parse == {PARSE}", [f"guest.apply({_ARGUMENTS});"])
        emits.append(f"{self.blocks[5]}.apply(pkt, hdr.guest);")


def _declared(node: t.Declaration) -> list[str]:
    if isinstance(node, t.ErrorDeclaration | t.MatchKindDeclaration):
        return [member.name for member in node.members]
    return [node.name]
