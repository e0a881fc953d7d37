"""Reads of values that the specification leaves open. Each ends in a slot and goes no further."""

from __future__ import annotations

from p4conform.generate.lines import Lines, if_else
from p4conform.generate.programs import externs, statements, values
from p4conform.generate.programs import types as t
from p4conform.generate.programs.scope import Scope, Site
from p4conform.generate.programs.text import Expr, binary, literal


def read(scope: Scope) -> Lines | None:
    if scope.routine.site is Site.PARSER or not scope.routine.sees_packet:
        return None
    choices, type_ = scope.choices, scope.number_type()
    name = scope.draft.name("u")
    unknown, declared = Expr(name), [f"{type_} {name};"]
    header = scope.draft.header("opt")
    field, member = choices.pick(header.fields)
    match choices.below(10):
        case 1:
            return values.observe(scope, Expr(f"hdr.opt.{field}"), member)
        case 2:
            made_valid = [f"{header} {name};", f"{name}.setValid();"]
            return made_valid + values.observe(scope, Expr(f"{name}.{field}"), member)
        case 3:
            mask = literal(type_, choices.bits(type_.width))
            return declared + values.observe(
                scope, binary(unknown, choices.pick("&|"), mask), type_
            )
        case 4:
            copy = scope.draft.name("u")
            twice = [line for _ in range(2) for line in values.observe(scope, Expr(copy), type_)]
            return [*declared, f"{type_} {copy} = {name};", *twice]
        case 5 if not scope.depth:
            return declared + if_else(f"{name} == 0", statements.observation(scope.pure()))
        case 6:
            function = scope.draft.name("skip")
            scope.draft.declarations.append(f"void {function}(out {type_} p) {{ }}")
            call = [f"{type_} {name} = {values.known(scope, type_)};", f"{function}({name});"]
            return call + values.observe(scope, unknown, type_)
        case 7 if isinstance(union := scope.draft.headers.get("choice"), t.Union):
            return _union(scope, union, name)
        case 8 if scope.draft.externs.open_bytes and scope.locals:
            return externs.open_byte(scope, scope.locals, name)
        case _:
            return declared + values.observe(scope, unknown, type_)


def _union(scope: Scope, union: t.Union, name: str) -> Lines:
    """A read of a valid member, after it is made valid again or the other one is written."""
    (valid, header), (other, invalid) = scope.choices.shuffled(union.fields)
    field, member = header.fields[0]
    written, type_ = invalid.fields[0]
    write = f"{name}.{other}.{written} = {values.known(scope, type_)};"
    return [
        f"{union} {name};",
        f"{name}.{valid} = {values.known(scope, header)};",
        scope.choices.pick((f"{name}.{valid}.setValid();", write)),
        *values.observe(scope, Expr(f"{name}.{valid}.{field}"), member),
    ]
