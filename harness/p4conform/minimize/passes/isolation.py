"""The pass that lifts operations out of their program, with operands that come from the packet.

Many faults lie in one operator on certain values. Constants in place of its operands would be
folded by the compiler, and hide the fault; fields of the packet cannot be.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count, filterfalse
from typing import NamedTuple

from p4conform.edit.build import literal, type_node
from p4conform.minimize.execution import Extract
from p4conform.minimize.passes.editing import (
    LITERALS,
    mentions,
    swept,
    with_field,
)
from p4conform.minimize.passes.layout import Content, extracted_fields, relaid
from p4conform.minimize.subject import Proposal, Subject
from p4interp.core.types import Bits, Simple, Type
from p4interp.syntax import tree as t
from p4interp.syntax.walk import find, rewrite, walk

_OPERANDS = ("left", "right", "operand", "base", "condition", "then", "otherwise")
_FLAG = Bits(8)
_MOST_NESTED = 3


class Site(NamedTuple):
    """A control that can read and write the first header that is both received and sent."""

    control: t.Control
    header: t.Expression
    extract: Extract


def isolate_operations(subject: Subject) -> Iterator[Proposal]:
    """Keep only some of the operations that were executed, each in an assignment of its own."""
    if (spelled := rewrite(subject.program, _spelled_out)) is not subject.program:
        subject = subject.edited(spelled)
    site = next(sites(subject), None)
    if site is None:
        return
    operations = list(_operations(subject))
    # Each one brings a statement and some fields, and the result must still be smaller.
    at_once = max(1, sum(1 for _ in find(subject.program, t.Statement)) // 4)
    for start in range(0, len(operations), at_once):
        yield _isolated(subject, site, operations[start : start + at_once])
    # A fault may need one operation inside another, as a carry that is kept does.
    if 1 < len(operations) <= _MOST_NESTED:
        yield _isolated(subject, site, operations[:1], nested=operations[1:])


def _spelled_out(node: t.Node) -> t.Node:
    """`a = a + b` for `a += b`, so that the reference tells the value of `a`."""
    if isinstance(node, t.Assignment) and node.operator:
        return t.Assignment(node.target, t.Binary(node.operator, node.target, node.value))
    return node


def _operations(subject: Subject) -> Iterator[t.Expression]:
    """Those with known operands, at least one of which is not a constant."""
    for node in walk(subject.program):
        if not isinstance(node, t.Binary | t.Unary | t.Cast | t.Slice | t.Conditional):
            continue
        parts = [getattr(node, name) for name in _OPERANDS if hasattr(node, name)]
        fed = [part for part in parts if subject.constant_of(part) is None]
        if fed and _is_scalar(subject, node) and all(_is_scalar(subject, part) for part in fed):
            known = [subject.value_of(part) is not None for part in fed]
            if all(known) or (isinstance(node, t.Conditional) and known[0]):
                yield node


def _is_scalar(subject: Subject, node: t.Node) -> bool:
    type_ = subject.type_of(node)
    return type_ is Simple.BOOL or (isinstance(type_, Bits) and type_.width > 0)


def sites(subject: Subject) -> Iterator[Site]:
    if subject.execution is None or not (extracts := subject.execution.packets[-1].extracts):
        return
    sent = {name.rpartition(".")[0].partition(".")[2] for name in subject.execution.field_names}
    extract = min(extracts, key=lambda each: each.name.partition(".")[2] not in sent)
    member = extract.name.partition(".")[2]
    owners = {
        s.name for _, s in find(subject.program, t.Struct) for f in s.fields if f.name == member
    }
    passed = {made.type.name for _, made in find(subject.program, t.Construct)}
    controls = [each for _, each in find(subject.program, t.Control) if each.name in passed]
    reached = subject.execution.reached
    active = [each for each in controls if any(n.position in reached for n in walk(each.body))]
    # If only the parser computes, one with the most parameters is no checksum or deparser.
    for control in [*active, *sorted(controls, key=lambda each: -len(each.parameters))[:1]]:
        for parameter in control.parameters:
            writable = parameter.direction is t.Direction.INOUT
            if writable and getattr(parameter.type, "name", "") in owners:
                yield Site(control, t.Member(t.Name(parameter.name), member), extract)


def _isolated(
    subject: Subject,
    site: Site,
    operations: Sequence[t.Expression],
    nested: Sequence[t.Expression] = (),
) -> Proposal:
    """The `nested` operations stay where they are operands."""
    added: list[tuple[t.Field, int, int]] = []
    taken = {field.name for _, field in find(subject.program, t.Field)}
    names = (f"f{n}" for n in count() if f"f{n}" not in taken)

    def field(type_: Bits, value: int) -> t.Expression:
        added.append((t.Field(type_node(type_), next(names)), type_.width, value))
        return t.Member(site.header, added[-1][0].name)

    def fed(operation: t.Expression, fields: dict[Type, t.Expression]) -> t.Expression:
        for name in _OPERANDS:
            part = getattr(operation, name, None)
            if part is None or isinstance(part, LITERALS):
                continue
            type_, value = subject.type_of(part), subject.value_of(part) or 0
            if subject.constant_of(part) is not None:
                part = literal(value, type_) or part
            elif any(part is each for each in nested):
                part = fed(part, fields)
            elif not isinstance(type_, Bits):
                part = t.Binary("==", field(_FLAG, value), t.Integer(1))
            else:
                part = fields[type_] = field(type_, value)
            operation = with_field(operation, name, part)
        return operation

    statements: list[t.Statement] = []
    for operation in operations:
        fields: dict[Type, t.Expression] = {}
        result, operation = subject.type_of(operation), fed(operation, fields)
        if not isinstance(result, Bits):
            result, operation = _FLAG, t.Conditional(operation, t.Integer(1, 8), t.Integer(2, 8))
        statements.append(t.Assignment(fields.get(result) or field(result, 0), operation))
    cleared = {each.control.name for each in sites(subject)}

    def clear(node: t.Node) -> t.Node:
        if isinstance(node, t.State):
            return replace(node, statements=tuple(filterfalse(_only_computes, node.statements)))
        if not isinstance(node, t.Control) or node.name not in cleared:
            return node
        kept = [
            statement for statement in node.body.statements if _forwards(subject, statement, node)
        ]
        more = statements if node.name == site.control.name else []
        return replace(node, locals=(), body=t.Block((*kept, *more)))

    program = swept(rewrite(subject.program, clear))
    named = mentions(program)
    widths = {name: width for name, _, width in extracted_fields(site.extract)}
    spare = {name for name in widths if not named[name]}
    if padding := (sum(widths[name] for name in spare) - sum(w for _, w, _ in added)) % 8:
        field(Bits(padding), 0)

    def refit(node: t.Node) -> t.Node:
        if isinstance(node, t.Header) and node.name == site.extract.type.name:
            old = (field for field in node.fields if field.name not in spare)
            return replace(node, fields=(*old, *(new for new, _, _ in added)))
        return node

    def reshape(extract: Extract, content: Content) -> Content:
        if extract.type != site.extract.type:
            return content
        old = [field for field in content if field[0] not in spare]
        return old + [(new.name, width, value) for new, width, value in added]

    return rewrite(program, refit), relaid(subject, reshape)


def _only_computes(statement: t.Statement) -> bool:
    """Of a parser's statement: whether it neither takes bits nor sets a variable."""
    return not any(
        isinstance(node, t.CallStatement | t.Variable)
        or (isinstance(node, t.Assignment) and isinstance(node.target, t.Name))
        for node in walk(statement)
    )


def _forwards(subject: Subject, statement: t.Statement, control: t.Control) -> bool:
    """Whether it sets the architecture's own metadata to a constant, as to choose a port."""
    declared = {struct.name for _, struct in find(subject.program, t.Struct)}
    own = {p.name for p in control.parameters if getattr(p.type, "name", "") not in declared}
    match statement:
        case t.Assignment(t.Member(t.Name(name)), value):
            return name in own and isinstance(value, LITERALS)
        case t.CallStatement(t.Call(t.Name(), arguments)) if own:
            # As PSA's `send_to_port(ostd, (PortId_t)1)`.
            values = [argument.value for argument in arguments]
            varying = [value for value in values if subject.constant_of(value) is None]
            return len(values) > len(varying) == 1 and getattr(varying[0], "name", "") in own
    return False
