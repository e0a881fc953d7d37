"""A P4_14 program as a P4_16 program on v1model, with positions in the user's file.

The rules of P4_14 are checked on the way, so the result is always well typed.
"""

from collections.abc import Iterable
from dataclasses import replace
from functools import cache
from pathlib import Path

from p4interp.diagnostics import NOWHERE, UnsupportedError
from p4interp.p4_14 import build, rules
from p4interp.p4_14 import tree as p
from p4interp.p4_14.actions import Budget, translate_action
from p4interp.p4_14.calculations import Calculations
from p4interp.p4_14.deparsing import deparser, parse_order
from p4interp.p4_14.headers import Headers
from p4interp.p4_14.memories import Memories
from p4interp.p4_14.parser import parse
from p4interp.p4_14.parsing import ENTRY, ENTRY_SHAPE, Parsing
from p4interp.p4_14.pipelines import Pipeline
from p4interp.p4_14.primitives import DROPPED
from p4interp.p4_14.site import Site
from p4interp.p4_14.symbols import Symbols
from p4interp.syntax import parser as p4_16
from p4interp.syntax import tree as t
from p4interp.syntax.walk import rewrite

_SKELETON = f"""
#include <core.p4>
#include <v1model.p4>
struct headers {{}} struct metadata {{}}
parser parse(packet_in packet, out headers hdr, inout metadata meta,
             inout standard_metadata_t standard_metadata) {{ state start {{}} }}
control verify_checksums(inout headers hdr, inout metadata meta) {{ apply {{}} }}
control ingress(inout headers hdr, inout metadata meta,
                inout standard_metadata_t standard_metadata) {{ apply {{}} }}
control egress(inout headers hdr, inout metadata meta,
               inout standard_metadata_t standard_metadata) {{ apply {{}} }}
control update_checksums(inout headers hdr, inout metadata meta) {{ apply {{}} }}
control deparse(packet_out packet, in headers hdr) {{ apply {{}} }}
@renames("unspecified.invalid-header", "{rules.INVALID_HEADER.id}")
V1Switch(parse(), verify_checksums(), ingress(), egress(), update_checksums(), deparse()) main;
"""


def translate_text(
    text: str,
    filename: str,
    include_dirs: Iterable[Path | str] = (),
    defines: Iterable[str] = (),
    one_reading: bool = False,
) -> t.Program:
    """Parse, check and translate. Raises `ProgramError` or `UnsupportedError`."""
    return translate(parse(text, filename, include_dirs, defines), one_reading)


def translate(program: p.Program, one_reading: bool = False) -> t.Program:
    """With `one_reading`, what the specification leaves open is settled as a compiler might."""
    writer = build.Writer(one_reading)
    symbols = Symbols(program)
    headers = Headers(symbols)
    calculations = Calculations(headers, writer)
    memories = Memories(calculations)
    parsing = Parsing(headers, writer)
    value_sets, states = parsing.body()

    budget = Budget()
    list_numbers: dict[str, int] = {}
    ingress, egress, unused = (
        Pipeline(Site(headers, writer, calculations, memories, list_numbers, name), budget)
        for name in ("ingress", "egress", None)
    )
    ingress_body = _entry_points(parsing, ingress)
    egress_body = egress.control(symbols.controls["egress"]) if "egress" in symbols.controls else []
    if shared := [name for name in ingress.tables if name in egress.tables]:
        message = f"table {shared[0]} is applied in both pipelines, which v1model cannot do"
        raise UnsupportedError(message, symbols.tables[shared[0]].position)
    if egress.site.drops:
        egress.variables[DROPPED.name] = t.Variable(build.BOOL, DROPPED.name, t.Boolean(False))
        again = writer.under(rules.EGRESS_DROP, [build.call("mark_to_drop", build.STANDARD)])
        egress_body.append(build.branch(DROPPED, again))

    groups = parse_order(headers)
    _check_unused(unused, ingress, egress)
    verification = calculations.verification(groups)
    updates = calculations.updates(groups)
    ingress_body[:0] = parsing.handling(verifies_checksums=bool(verification))

    bodies: dict[str, tuple[list[t.ControlLocal], list[t.Statement]]] = {
        "verify_checksums": ([], verification),
        "ingress": (ingress.locals, ingress_body),
        "egress": (egress.locals, egress_body),
        "update_checksums": ([], updates),
        "deparse": ([], deparser(groups, writer)),
    }
    own_fields = [t.Field(ENTRY_SHAPE.type, ENTRY.name)] if len(parsing.entries) > 1 else []
    declarations: list[t.Declaration] = []
    for part in _skeleton():
        if isinstance(part, t.Parser):
            declarations += [*parsing.errors(), *headers.declarations(own_fields)]
            declarations += [
                memory.instance for memory in memories.memories.values() if memory.instance
            ]
            declarations += (ingress.profiles | egress.profiles).values()
            declarations.append(replace(part, locals=value_sets, states=states))
        elif isinstance(part, t.Control):
            locals_, body = bodies[part.name]
            declarations.append(replace(part, locals=tuple(locals_), body=build.block(body)))
        elif not isinstance(part, t.Struct):
            declarations.append(part)
    return t.Program(tuple(declarations), position=program.position)


@cache
def _skeleton() -> tuple[t.Declaration, ...]:
    skeleton = rewrite(p4_16.parse(_SKELETON), lambda node: replace(node, position=NOWHERE))
    return skeleton.declarations


def _entry_points(parsing: Parsing, ingress: Pipeline) -> list[t.Statement]:
    controls = parsing.headers.symbols.controls
    bodies = [ingress.control(controls[name]) for name in parsing.entries]
    if len(bodies) == 1:
        return bodies[0]
    cases = [
        t.SwitchCase(ENTRY_SHAPE.literal(n), build.block(body)) for n, body in enumerate(bodies)
    ]
    return [t.Switch(ENTRY, tuple(cases))]


def _check_unused(unused: Pipeline, *used: Pipeline) -> None:
    """What no pipeline reaches is translated too, for its errors alone.

    An action that other actions call may take fields and headers, and is checked at those calls.
    """
    symbols = unused.site.headers.symbols
    for name, control in symbols.controls.items():
        if not any(name in pipeline.called for pipeline in (unused, *used)):
            unused.control(control)
    for name, table in symbols.tables.items():
        if not any(name in pipeline.tables for pipeline in used):
            unused.table(table)
    called = {
        call.name
        for action in symbols.actions.values()
        for call in action.body
        if call.name != action.name
    }
    for name, action in symbols.actions.items():
        listed = any(
            build.mangled("action", name) in pipeline.actions for pipeline in (unused, *used)
        )
        if not listed and not (action.parameters and name in called):
            unused.site.table = None
            translate_action(action, unused.site, unused.budget)
