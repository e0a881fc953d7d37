"""The constructs of the language that a case uses. Those of a minimal case name its fault.

Even a minimal case holds some that only carry a wrong value to the output, and which differ from
hit to hit. So the weaker kinds count only where there is nothing stronger, and an operator counts
only if the fault goes away with other operators in its place.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace

import p4stf
from p4conform.minimize.subject import Subject
from p4interp.core.types import ArrayType, Bits, StructType
from p4interp.p4_14 import tree as p4_14
from p4interp.syntax import tree as t
from p4interp.syntax.walk import Place, find, rewrite

_KINDS: dict[type[t.Node], str] = {
    t.Mask: "mask", t.Range: "range", t.Dots: "...", t.Invalid: "{#}", t.Switch: "switch",
    t.For: "for", t.ForIn: "for", t.Exit: "exit", t.Break: "break", t.Continue: "continue",
    t.Entry: "constant entry", t.Select: "select", t.ValueSet: "value set", t.Table: "table",
    t.HeaderUnion: "header union", t.ArrayType: "stack", t.VarbitType: "varbit",
    t.Action: "action", t.Function: "function", t.Cast: "cast", t.Conditional: "?:", t.If: "if",
    t.TupleExpression: "list expression", t.StructExpression: "list expression",
    t.EnumDeclaration: "enum", t.Return: "return", t.Variable: "variable",
    p4_14.Select: "select", p4_14.Handler: "parser exception", p4_14.ValueSet: "value set",
    p4_14.CalculatedField: "calculated field", p4_14.Branch: "apply branch", p4_14.If: "if",
}  # fmt: skip
_SCOPES = frozenset(("action", "function", "sub-block"))
_ADAPTERS = frozenset(("cast", "slice", "constant cast"))
_CARRIERS = frozenset(("if", "?:", "list expression", "enum", "return", "variable"))
_EVERYWHERE = frozenset(("apply", "extract", "emit"))
_PARTS = frozenset(("next", "last", "lastIndex", "hit", "miss", "action_run"))
_RIVALS = (("^", "+", "|", "&", "-", "*", "saturation", "<<", ">>", "/", "%"),
           ("==", "!=", "<", ">", "<=", ">="), ("&&", "||", "==", "!="))  # fmt: skip
_SATURATING = ("|+|", "|-|")
"""Compilers build both from one clamp."""
_VOTES = 2
"""How many other operators must keep a fault, or lose it, to settle whether one matters."""


def constructs(subject: Subject, keeps_fault: Callable[[Subject], bool] | None = None) -> list[str]:
    """The telling ones, in order. Operators are put to the test only with `keeps_fault`."""
    found = set(_of_script(subject.script))
    if subject.root is not None:
        for place, node in find(subject.root, t.Node):
            found.update(_labels(subject, place, node))
    if keeps_fault:
        found -= {name for name in sorted(found) if _is_incidental(subject, name, keeps_fault)}
    if "select" not in found and "table" not in found:
        found.discard("negative constant")
    if "table" in found:
        found.discard("action")
    telling = found - _SCOPES - _ADAPTERS - _CARRIERS or found & _ADAPTERS
    if telling:
        return sorted(telling | found & _SCOPES)
    flow = [_data_flow(subject)] if subject.script.packets else []
    return [*sorted(found - {"variable"}), *flow]


def is_one_operator(telling: list[str]) -> bool:
    return len(telling) == 1 and any(telling[0].removeprefix("signed ") in kin for kin in _RIVALS)


def as_lowered(telling: list[str], lowered: Subject) -> list[str]:
    """With the one operator that the back end is given, as when `a - 1` has become `a + 255`."""
    given = {_operation(lowered, node) for _, node in find(lowered.root or t.Empty(), t.Node)}
    given.discard(None)
    if len(given) == 1 and is_one_operator(telling):
        return [name for name in given if name]
    return telling


def _of_script(script: p4stf.Script) -> Iterator[str]:
    for command in script.commands:
        if isinstance(command, p4stf.Add):
            yield "entry"
        elif not isinstance(command, p4stf.Packet | p4stf.Expect | p4stf.NoPacket | p4stf.Wait):
            yield p4stf.render(p4stf.Script((command,))).split()[0]


def _labels(subject: Subject, place: Place[t.Node], node: t.Node) -> Iterator[str]:
    if isinstance(node, t.Expression) and subject.constant_of(node) is not None:
        yield from _of_constant(node)
        return
    if operation := _operation(subject, node):
        yield operation
    match node:
        case t.Assignment(target) if isinstance(subject.type_of(target), StructType | ArrayType):
            yield "aggregate assignment"
        case t.Unary(operator):
            yield f"unary {operator}"
        case t.Slice() | t.OffsetSlice():
            written = place.field == "target" or isinstance(place.parent, t.Argument)
            yield "slice as l-value" if written else "slice"
        case t.Index(_, index) if subject.constant_of(index) is None:
            yield "run-time index"
        case t.Call(t.Name(name) | t.Member(_, name)) | p4_14.Invocation(name):
            if name not in _EVERYWHERE and name not in _declared(subject):
                yield name
        case t.Member(_, name) if name in _PARTS:
            yield name
        case t.Member(t.Name(), name) if place.field != "callee" and "egress_" not in name:
            if name not in _declared(subject):
                yield name
        case t.DontCare() | t.Default() if len(getattr(place.parent, "keyset", ())) > 1:
            yield "wildcard column"
        case t.KeyElement(_, kind) | p4_14.Match(_, kind):
            yield f"{kind} key"
        case p4_14.Resource(kind):
            yield kind
        case p4_14.Instance(initializer=(_, *_)):
            yield "initializer"
        case p4_14.Field(modifiers=modifiers):
            yield from modifiers
        case t.TypeMember(_, "apply"):
            yield "sub-block"
        case t.Instantiation(t.NamedType(name)) if name in _declared(subject):
            yield "sub-block"
        case _ if type(node) in _KINDS:
            yield _KINDS[type(node)]


def _of_constant(expression: t.Node) -> Iterator[str]:
    """The minimizer would have put its value in its place, unless the fault is in folding it."""
    match expression:
        case t.Binary(operator):
            yield f"constant {operator}"
        case t.Unary(operator, operand) if not isinstance(operand, t.Integer):
            yield f"constant {operator}"
        case t.Unary("-"):
            yield "negative constant"
        case t.Cast() | t.Slice() | t.OffsetSlice() | t.Conditional():
            yield f"constant {_KINDS.get(type(expression), 'slice')}"


def _declared(subject: Subject) -> set[str]:
    kinds = (t.Action, t.Function, t.Control, t.Parser, t.Field)
    legacy = (p4_14.Action, p4_14.Control, p4_14.Field)
    return {node.name for _, node in find(subject.root or t.Empty(), (*kinds, *legacy))}


def _operation(subject: Subject, node: t.Node) -> str | None:
    match node:
        case t.Binary(operator, operand) | t.Assignment(operand, _, str(operator)):
            type_ = subject.type_of(operand)
            name = "saturation" if operator in _SATURATING else operator
            return f"signed {name}" if isinstance(type_, Bits) and type_.signed else name
    return None


def _is_incidental(subject: Subject, label: str, keeps_fault: Callable[[Subject], bool]) -> bool:
    """Whether the fault stays when other operators take the place of this one."""
    operator = label.removeprefix("signed ")
    rivals = next((group for group in _RIVALS if operator in group), None)
    if rivals is None or subject.root is None:
        return False
    kept = lost = 0
    for rival in rivals:

        def swap(node: t.Node, rival: str = rival) -> t.Node:
            if isinstance(node, t.Binary | t.Assignment) and _operation(subject, node) == label:
                return replace(node, operator=rival)
            return node

        other = subject.edited(rewrite(subject.root, swap))
        # A test must go the same way as before, or what it guards is not run at all.
        if rival in (operator, "saturation") or (
            rivals is not _RIVALS[0] and other.behaviour != subject.behaviour
        ):
            continue
        if keeps_fault(other):
            kept += 1
        else:
            lost += 1
        if _VOTES in (kept, lost):
            break
    return kept >= max(lost, 1)


def _data_flow(subject: Subject) -> str:
    """The assignments, with a letter for each place in order of appearance: `a=b b=0 b=a`."""
    places: dict[t.Node, str] = {}

    def letters(expression: t.Node) -> str:
        found = [
            places.setdefault(node, chr(ord("a") + len(places) % 26))
            for place, node in find(expression, t.Name | t.Member)
            if not isinstance(place.parent, t.Member)
        ]
        return "".join(dict.fromkeys(found)) or "0"

    flows = [
        f"{letters(node.target)}={letters(node.value)}"
        for _, node in find(subject.root or t.Empty(), t.Assignment)
        if "egress_" not in getattr(node.target, "name", "")
    ]
    return " ".join(flows) or "no assignment"
