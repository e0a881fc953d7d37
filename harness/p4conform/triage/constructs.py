"""The constructs that a case uses. Those of a reduced case name a fault that no rewrite cures.

Even a minimal case holds some that only carry a wrong value to the output, and which differ from
hit to hit. So constructs have ranks, and only those of the highest rank that is present count.
"""

from __future__ import annotations

from collections.abc import Iterator
from enum import IntEnum
from typing import NamedTuple

import p4stf
from p4conform.minimize.subject import Subject
from p4conform.triage.dependence import needless_write, stale_read
from p4interp.core.types import ArrayType, Bits, NewType, StructType, TupleType, VarBits
from p4interp.p4_14 import tree as p4_14
from p4interp.syntax import tree as t
from p4interp.syntax.walk import Place, find, walk


class Rank(IntEnum):
    """A construct is a likelier cause the harder the minimizer finds it to need one by chance."""

    CARRIER = 0
    ADAPTER = 1
    CONTAINER = 2
    VALIDITY = 3
    FEATURE = 4
    MATCHING = 5


class Construct(NamedTuple):
    rank: Rank
    name: str


_NAMES: dict[Rank, dict[type[t.Node], str]] = {
    Rank.FEATURE: {
        t.Dots: "...", t.Switch: "switch", t.For: "for", t.ForIn: "for", t.Exit: "exit",
        t.Break: "break", t.Continue: "continue", t.ValueSet: "value set",
        t.HeaderUnion: "header union", t.VarbitType: "varbit", p4_14.ValueSet: "value set",
        p4_14.Handler: "parser exception", p4_14.CalculatedField: "calculated field",
        p4_14.Branch: "apply branch",
    },
    Rank.VALIDITY: {t.Invalid: "setInvalid"},
    Rank.CONTAINER: {
        t.Select: "select", t.Table: "table", t.ArrayType: "stack", p4_14.Select: "select",
    },
    Rank.ADAPTER: {t.Cast: "cast"},
    Rank.CARRIER: {
        t.Action: "action", t.Function: "function", t.Conditional: "?:", t.If: "if",
        t.TupleExpression: "list expression", t.StructExpression: "list expression",
        t.EnumDeclaration: "enum", t.Return: "return", p4_14.If: "if",
    },
}  # fmt: skip
_KINDS = {
    kind: Construct(rank, name) for rank, names in _NAMES.items() for kind, name in names.items()
}
_FEATURES = [each for each in _KINDS.values() if each.rank is Rank.FEATURE]
_NEVER_MADE = {each.name for each in _FEATURES} | {"select", "table", "stack", "function", "enum"}
_BUILT_IN_RANKS = {
    "setInvalid": Rank.VALIDITY,
    **dict.fromkeys(("setValid", "isValid", "next", "parser_error"), Rank.CONTAINER),
}
"""For the names that a program uses without declaring them. All others are features."""
_EVERYWHERE = frozenset(("apply", "extract", "emit", "egress_spec", "send_to_port", "NoAction"))
_PARTS = frozenset(("next", "last", "lastIndex", "hit", "miss", "action_run"))
_SYNONYMS = {"miss": "hit", "optional": "ternary"}
_DECLARING = (t.Action, t.Function, t.Control, t.Parser, t.Field)
_DECLARING_IN_P4_14 = (p4_14.Action, p4_14.Control, p4_14.Field)
_ANYTHING = (t.Default, t.DontCare)
_TRAFFIC = (p4stf.Packet, p4stf.Expect, p4stf.NoPacket, p4stf.Wait)


def telling(subject: Subject) -> list[str]:
    """Those of the highest rank, in order. Operators have triggers, which are tried first."""
    found = _constructs(subject)
    top = max((each.rank for each in found), default=Rank.CARRIER)
    names = sorted({each.name for each in found if each.rank is top})
    # An extern only brings a value, but the language's own features have faults of this kind too.
    is_language = top is Rank.FEATURE and any(each in found for each in _FEATURES)
    if top < Rank.MATCHING and not is_language and (stale := stale_read(subject)):
        return [stale]
    if top <= Rank.CONTAINER and (needless := needless_write(subject)):
        return [needless]
    if top <= Rank.ADAPTER and _has_signs(subject):
        return ["sign"]
    return names or ["plain statements"] * bool(subject.script.packets)


def essential(subject: Subject) -> frozenset[str]:
    """Those that a reduction keeps or drops, but never brings in."""
    found = _constructs(subject)
    return frozenset(each.name for each in found if each.name in _NEVER_MADE)


def _constructs(subject: Subject) -> set[Construct]:
    found = set(_of_script(subject.script))
    places = list(find(subject.root, t.Node)) if subject.root else []
    declared = {n.name for _, n in places if isinstance(n, _DECLARING + _DECLARING_IN_P4_14)}
    for place, node in places:
        if isinstance(subject.type_of(node), NewType) and _is_cast_number(node):
            continue
        if isinstance(node, t.Expression) and subject.constant_of(node) is not None:
            found.update(Construct(Rank.FEATURE, f"constant {name}") for name in _folded(node))
        else:
            found.update(_of_node(subject, place, node, declared))
    return found


def _of_script(script: p4stf.Script) -> Iterator[Construct]:
    for command in script.commands:
        if isinstance(command, p4stf.Add):
            yield Construct(Rank.CONTAINER, "entry")
        elif not isinstance(command, (*_TRAFFIC, p4stf.SetDefault)):
            yield Construct(Rank.FEATURE, p4stf.render(p4stf.Script((command,))).split()[0])


def _of_node(
    subject: Subject, place: Place[t.Node], node: t.Node, declared: set[str]
) -> Iterator[Construct]:
    if type(node) in _KINDS:
        yield _KINDS[type(node)]
    match node:
        case t.Table():
            yield from _of_table(subject, node)
        case t.Select():
            yield from _of_select(node)
        case t.KeyElement(t.Slice() | t.OffsetSlice()):
            yield Construct(Rank.MATCHING, "slice as key")
        case t.Entry():
            yield Construct(Rank.CONTAINER, "entry")
        case t.Assignment(target) if isinstance(subject.type_of(target), StructType | ArrayType):
            yield Construct(Rank.VALIDITY, "aggregate assignment")
        case t.Binary("==" | "!=", left) if not _is_scalar(subject, left):
            yield Construct(Rank.FEATURE, "aggregate equality")
        case t.Slice() | t.OffsetSlice():
            is_written = place.field == "target" or isinstance(place.parent, t.Argument)
            as_lvalue = Construct(Rank.FEATURE, "slice as l-value")
            yield as_lvalue if is_written else Construct(Rank.ADAPTER, "slice")
        case t.Unary("~" | "!" as operator) | t.Binary("++" as operator):
            yield Construct(Rank.ADAPTER, operator)
        case t.Index(_, index) if subject.constant_of(index) is None:
            yield Construct(Rank.FEATURE, "run-time index")
        case t.Call(t.Name(name) | t.Member(_, name)) | p4_14.Invocation(name):
            yield from _built_in(name, declared)
        case t.Member(base, name) if name in _PARTS or isinstance(base, t.Name):
            if place.field != "callee" and "egress_" not in name:
                yield from _built_in(name, declared)
        case p4_14.Match(_, kind):
            yield Construct(Rank.CONTAINER if kind == "exact" else Rank.MATCHING, f"{kind} key")
        case p4_14.Resource(kind):
            yield Construct(Rank.FEATURE, kind)
        case p4_14.Instance(initializer=(_, *_)):
            yield Construct(Rank.FEATURE, "initializer")
        case p4_14.Field(modifiers=modifiers):
            yield from (Construct(Rank.FEATURE, modifier) for modifier in modifiers)
        case t.TypeMember(t.NamedType(name), "apply") | t.Instantiation(t.NamedType(name)):
            if name in declared:
                yield Construct(Rank.CARRIER, "sub-block")


def _built_in(name: str, declared: set[str]) -> Iterator[Construct]:
    if name not in declared and name not in _EVERYWHERE:
        yield Construct(_BUILT_IN_RANKS.get(name, Rank.FEATURE), _SYNONYMS.get(name, name))


def _of_table(subject: Subject, table: t.Table) -> Iterator[Construct]:
    """A fault that needs two entries lies in the choice between them, whatever the kind of key."""
    kinds = {key.match_kind for key in walk(table) if isinstance(key, t.KeyElement)} - {"exact"}
    added = (c.table for c in subject.script.commands if isinstance(c, p4stf.Add))
    entries = sum(isinstance(node, t.Entry) for node in walk(table))
    entries += sum(name.rpartition(".")[2] == table.name for name in added)
    if entries > 1 and kinds:
        yield Construct(Rank.MATCHING, "longest prefix" if kinds == {"lpm"} else "entry priority")
    for kind in kinds if entries == 1 else ():
        yield Construct(Rank.MATCHING, f"{_SYNONYMS.get(kind, kind)} key")


def _of_select(select: t.Select) -> Iterator[Construct]:
    """As with a table. Compilers turn ranges and wildcards into masks."""
    cases = [c for c in select.cases if not all(isinstance(k, _ANYTHING) for k in c.keyset)]
    keys = [key for case in cases for key in case.keyset]
    if len(cases) > 1:
        yield Construct(Rank.MATCHING, "case order")
    elif any(isinstance(key, (t.Mask, t.Range, *_ANYTHING)) for key in keys):
        yield Construct(Rank.MATCHING, "masked case")


def _folded(expression: t.Node) -> Iterator[str]:
    """The minimizer would have put its value in its place, unless the fault is in folding it."""
    match expression:
        case t.Binary(operator):
            yield operator
        case t.Unary(operator, operand) if not isinstance(operand, t.Integer):
            yield operator
        case t.Cast(_, operand) if not isinstance(operand, t.Integer):
            yield "cast"
        case t.Slice() | t.OffsetSlice():
            yield "slice"
        case t.Conditional():
            yield "?:"


def _is_cast_number(node: t.Node) -> bool:
    """A constant of a new type can only be written so."""
    return isinstance(node, t.Cast) and (
        isinstance(node.operand, t.Integer) or _is_cast_number(node.operand)
    )


def _is_scalar(subject: Subject, expression: t.Node) -> bool:
    return not isinstance(subject.type_of(expression), StructType | ArrayType | TupleType | VarBits)


def _has_signs(subject: Subject) -> bool:
    types = map(subject.type_of, walk(subject.root or t.Empty()))
    return any(isinstance(type_, Bits) and type_.signed for type_ in types)
