"""What a reduced case is, up to names, widths, constants and the scaffolding of every program."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import fields

import p4stf
from p4conform.edit.operands import method_name
from p4conform.minimize.size import TOKEN
from p4conform.minimize.subject import Subject
from p4interp.core.types import Bits, Simple, StructType
from p4interp.diagnostics import Diagnostic
from p4interp.p4_14 import tree as p4_14
from p4interp.syntax import tree as t
from p4interp.syntax.walk import children, walk

_MACHINE_WORD = 64
"""Faults of values that are wider than this are not those of narrower ones."""
_USES = (
    t.Name, t.Member, t.TypeMember, t.NamedType, t.Include, t.Annotation, t.Property, t.Argument,
    p4_14.Invocation, p4_14.Attribute,
)  # fmt: skip
"""The nodes whose `name` declares nothing."""
_HOLDERS = (t.Struct, t.Header, t.Parser, t.Control, t.State, t.Block)
_UNORDERED = ("declarations", "fields", "locals", "states", "properties", "actions")
_TRAFFIC = p4stf.Packet | p4stf.Expectation | p4stf.Wait
_NEVER_MADE = (
    t.Dots, t.Switch, t.For, t.ForIn, t.Exit, t.Break, t.Continue, t.ValueSet, t.HeaderUnion,
    t.VarbitType, t.Select, t.Table, t.ArrayType, t.Function, t.EnumDeclaration, p4_14.ValueSet,
    p4_14.Handler, p4_14.CalculatedField, p4_14.Branch, p4_14.Select,
)  # fmt: skip
_MADE_CALLS = (
    *("apply", "extract", "emit", "isValid", "setValid", "setInvalid", "send_to_port"),
    *("modify_field", "set_metadata"),
)


def essential(subject: Subject) -> frozenset[Hashable]:
    """Its constructs and externs that a reduction keeps or drops, but never brings in."""
    nodes = list(walk(subject.root or t.Empty()))
    called = {method_name(node) for node in nodes if isinstance(node, t.Call)}
    called |= {node.name for node in nodes if isinstance(node, p4_14.Invocation)}
    externs = called.difference(_declared(nodes), _MADE_CALLS)
    return frozenset(map(type, nodes)).intersection(_NEVER_MADE) | externs


def _declared(nodes: Iterable[t.Node]) -> set[str | None]:
    return {getattr(node, "name", None) for node in nodes if not isinstance(node, _USES)}


def form_of(subject: Subject) -> Hashable:
    commands = frozenset(type(c) for c in subject.script.commands if not isinstance(c, _TRAFFIC))
    if subject.root is None:
        return tuple(TOKEN.findall(subject.case.source)), commands
    eraser = _Eraser(subject, subject.root)
    if subject.refused:
        wordings = frozenset(map(eraser.wording, subject.refused.errors))
        return frozenset(filter(None, eraser.contents(subject.root))), commands, wordings
    return eraser.form(subject.root), commands


class _Eraser:
    def __init__(self, subject: Subject, root: t.Node) -> None:
        self._subject = subject
        self._declared = _declared(walk(root))
        self._blamed = {e.position for e in subject.refused.errors} if subject.refused else ()

    def form(self, node: t.Node) -> Hashable:
        """None for what any program that passes a packet has."""
        if self._is_scaffolding(node):
            return None
        match node:
            case t.Integer() | t.Boolean() | t.String():
                return "constant"
            case t.Name() | t.Member() if self._is_own_place(node):
                return self._kind(node)
            case t.BitType(t.Integer(width), signed):
                return signed, width > _MACHINE_WORD
            case t.Block((only,), annotations=()):
                return self.form(only)
            case t.Assignment(
                place, t.Conditional(test, t.Integer() as one, t.Integer()), None
            ) if self._compares_more_than_numbers(test):
                # Either way only shows the comparison, and a reduction keeps the one it is given.
                return self.form(t.If(test, t.Assignment(place, one)))
        parts = {
            each.name: part
            for each in fields(node)
            if each.compare and (part := self._part(node, each.name))
        }
        is_idle = isinstance(node, _HOLDERS) and node.position not in self._blamed
        return (type(node), *parts.items()) if parts or not is_idle else None

    def contents(self, node: t.Node) -> Iterator[Hashable]:
        """Whichever control or action has them. Where the place matters, the error says so."""
        is_body = isinstance(node, t.Program | t.Control | t.Action | t.Block)
        if not is_body or node.position in self._blamed:
            yield self.form(node)
            return
        if isinstance(node, t.Control | t.Action):
            yield self._part(node, "parameters")
        parameters = getattr(node, "parameters", ())
        for child in (each for each in children(node) if each not in parameters):
            yield from self.contents(child)

    def wording(self, error: Diagnostic) -> Hashable:
        """One rule may have several checks, and which of them fails may hang on a constant."""
        words = re.findall(r"[A-Za-z_]\w*", error.message)
        return error.rule, *(word for word in words if word not in self._declared)

    def _part(self, node: t.Node, name: str) -> Hashable:
        value = getattr(node, name)
        if not isinstance(value, tuple):
            return self._item(value)
        if name == "parameters" and isinstance(node, t.Parser | t.Control):
            used = {each.name for each in walk(node) if isinstance(each, t.Name)}
            own = (each for each in value if each.name in used or self._holds_error(each))
            value = [each for each in own if not isinstance(each.type, t.NamedType)]
        items = filter(None, map(self._item, value))
        return frozenset(items) if name in _UNORDERED else tuple(items)

    def _item(self, value: Hashable) -> Hashable:
        if isinstance(value, t.Node):
            return self.form(value)
        is_number = isinstance(value, int) and not isinstance(value, bool)
        return None if is_number or value in self._declared else value

    def _compares_more_than_numbers(self, test: t.Expression) -> bool:
        compared = self._subject.type_of(test.left) if isinstance(test, t.Binary) else None
        return compared is not None and not isinstance(compared, Bits | Simple)

    def _is_own_place(self, node: t.Node) -> bool:
        """Whether it is a path of names that the program itself declares."""
        if isinstance(node, t.Member):
            return node.name in self._declared and self._is_own_place(node.base)
        return isinstance(node, t.Name) and node.name in self._declared

    def _kind(self, place: t.Node) -> Hashable:
        match self._subject.type_of(place):
            case Bits() as bits:
                return "place", bits.signed, bits.width > _MACHINE_WORD
            case StructType() as record:
                return "place", record.kind
            case Simple() as simple:
                return "place", simple
            case other:
                return "place", type(other).__name__

    def _holds_error(self, node: t.Node) -> bool:
        return node.position in self._subject.of_errors

    def _is_scaffolding(self, node: t.Node) -> bool:
        match node:
            case t.PackageType() | t.ControlType():
                return not self._holds_error(node)
            case t.Include("core.p4" | "v1model.p4") | t.Instantiation(name="main"):
                return True
            case t.Name("accept" | "start") | t.Empty():
                return True
            case t.Field(t.NamedType(arguments=None), annotations=()):
                return True
            case t.Field(t.BitType(t.Integer(width), False), annotations=()):
                return width <= _MACHINE_WORD
            case t.Assignment(t.Member(_, "egress_spec" | "ucast_egress_port"), t.Integer(), None):
                return True
            case t.CallStatement(t.Call(t.Member(_, "extract" | "emit"), (t.Argument(header),))):
                return self._is_own_place(header)
        return False
