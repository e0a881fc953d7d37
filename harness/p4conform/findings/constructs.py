"""The constructs of the language that a case uses. Those of a minimal case name its fault."""

from collections.abc import Iterator

import p4stf
from p4conform.minimize.subject import Subject
from p4interp.core.types import Bits
from p4interp.syntax import tree as t
from p4interp.syntax.walk import find, walk

_KINDS: dict[type[t.Node], str] = {
    t.Cast: "cast", t.Slice: "slice", t.OffsetSlice: "slice", t.Conditional: "?:",
    t.Mask: "mask", t.Range: "range", t.TupleExpression: "list expression", t.Dots: "...",
    t.StructExpression: "list expression", t.Invalid: "{#}", t.If: "if", t.Switch: "switch",
    t.For: "for", t.ForIn: "for", t.Exit: "exit", t.Break: "break", t.Continue: "continue",
    t.Return: "return", t.Action: "action", t.Function: "function", t.Table: "table",
    t.Entry: "constant entry", t.Select: "select", t.ValueSet: "value set",
    t.HeaderUnion: "header union", t.ArrayType: "stack", t.VarbitType: "varbit",
    t.EnumDeclaration: "enum", t.Variable: "variable",
}  # fmt: skip
_EVERYWHERE = {"apply", "extract", "emit"}
_PARTS = {"next", "last", "lastIndex", "hit", "miss", "action_run"}


def constructs(subject: Subject) -> frozenset[str]:
    found = set(_of_script(subject.script))
    if isinstance(subject.root, t.Program):
        found.update(_of_program(subject))
    elif subject.root is not None:
        found.update(type(node).__name__ for node in walk(subject.root))
    return frozenset(found)


def _of_script(script: p4stf.Script) -> Iterator[str]:
    for command in script.commands:
        if isinstance(command, p4stf.Add):
            yield "entry"
        elif not isinstance(command, p4stf.Packet | p4stf.Expect | p4stf.NoPacket | p4stf.Wait):
            yield p4stf.render(p4stf.Script((command,))).split()[0]


def _of_program(subject: Subject) -> Iterator[str]:
    program = subject.program
    own = {node.name for _, node in find(program, t.Action | t.Function | t.Control | t.Parser)}
    for place, node in find(program, t.Node):
        match node:
            case t.Binary(operator, operand) | t.Assignment(operand, _, str(operator)):
                yield _operation(subject, operator, operand)
            case t.Unary(operator, operand) if not isinstance(operand, t.Integer):
                yield f"unary {operator}"
            case t.Index(_, index) if not isinstance(index, t.Integer):
                yield "run-time index"
            case t.Call(t.Name(name) | t.Member(_, name)) if name not in own | _EVERYWHERE:
                yield name
            case t.Member(_, name) if name in _PARTS:
                yield name
            case t.Member(t.Name(), name) if place.field != "callee" and _is_intrinsic(
                subject, name
            ):
                yield name
            case t.KeyElement(_, kind):
                yield f"{kind} key"
            case t.Instantiation(t.NamedType(name)) if name in own:
                yield "sub-block"
            case t.TypeMember(_, "apply"):
                yield "sub-block"
            case _ if type(node) in _KINDS:
                yield _KINDS[type(node)]


def _operation(subject: Subject, operator: str, operand: t.Expression) -> str:
    type_ = subject.type_of(operand)
    return f"signed {operator}" if isinstance(type_, Bits) and type_.signed else operator


def _is_intrinsic(subject: Subject, name: str) -> bool:
    """Whether it is a field that the architecture declares, other than the choice of a port."""
    declared = {field.name for _, field in find(subject.program, t.Field)}
    return name not in declared and "egress_" not in name
