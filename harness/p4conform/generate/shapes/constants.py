"""Literals that become named constants, or expressions that a compiler must fold."""

from dataclasses import dataclass, field, replace
from typing import TypeVar

from p4conform.generate.features import Feature
from p4conform.generate.shapes.shaper import Shaper, fixed_parts
from p4interp.syntax import tree as t
from p4interp.syntax.walk import children, rewrite, walk

_Node = TypeVar("_Node", bound=t.Node)
_KEYSETS = t.Entry | t.SelectCase


def name_constants(program: t.Program, shaper: Shaper) -> t.Program:
    made: list[t.Declaration] = []
    for declaration in program.declarations:
        kept = fixed_parts(declaration)
        if Feature.NAMED_BOUND not in shaper.features:
            kept += _written_bounds(declaration)
        speller = _Speller(shaper, made, set(map(id, kept)))
        if isinstance(declaration, t.Control | t.Parser) and shaper.choices.chance(40):
            # Its parameters cannot see its constants.
            inside = replace(declaration, parameters=(), constructor_parameters=())
            changed = speller.within(inside)
            made.append(
                replace(
                    changed,
                    parameters=declaration.parameters,
                    constructor_parameters=declaration.constructor_parameters,
                    locals=(*speller.constants, *changed.locals),  # type: ignore[arg-type]
                )
            )
        else:
            last = speller.within(declaration)
            made += (*speller.constants, last)
    return t.Program(tuple(made))


def _written_bounds(declaration: t.Node) -> list[t.Node]:
    targets = (node.target for node in walk(declaration) if isinstance(node, t.Assignment))
    slices = (target for target in targets if isinstance(target, t.Slice | t.OffsetSlice))
    return [node for each in slices for node in walk(each)]


@dataclass(slots=True)
class _Speller:
    """Respells the literals of one top-level declaration."""

    shaper: Shaper
    types: list[t.Declaration]
    """Where new types go."""
    kept: set[int]
    constants: list[t.Constant] = field(default_factory=list)

    def within(self, declaration: _Node) -> _Node:
        in_keysets = {
            id(operand)
            for node in walk(declaration)
            if isinstance(node, _KEYSETS)
            for cell in node.keyset
            for operand in (children(cell) if isinstance(cell, t.Mask | t.Range) else (cell,))
        }

        # p4c wants these folded before it knows the types.
        bounds = {
            id(end) for n in walk(declaration) if isinstance(n, t.Slice) for end in (n.high, n.low)
        }

        def change(node: t.Node) -> t.Node:
            if not isinstance(node, t.Integer) or id(node) in self.kept:
                return node
            if id(node) in bounds and node.width:
                return node
            if id(node) in in_keysets and node.width and self.shaper.chance(15):
                return self._member(node)
            return self._spelled(node) if self.shaper.chance(3) else node

        return rewrite(declaration, change)

    def _spelled(self, literal: t.Integer) -> t.Expression:
        choices, type_ = self.shaper.choices, _type_of(literal)
        other = replace(literal, value=literal.value // 2)
        match choices.below(5 if literal.width is None else 10):
            case 2:
                return t.Binary("+", other, replace(literal, value=literal.value - other.value))
            case 3:
                test = t.Binary(">=", t.Integer(literal.value), t.Integer(other.value))
                return t.Conditional(test, literal, other)
            case 5:
                return t.Cast(type_, t.Integer(literal.value))
            case 6 if literal.width and not literal.signed:
                wider = t.Integer(literal.value << 2 | 1, literal.width + 3)
                return t.Slice(wider, t.Integer(literal.width + 1), t.Integer(2))
            case 7:
                pair = t.TupleExpression((other, literal))
                return t.Index(self._named(t.TupleType((type_, type_)), pair), t.Integer(1))
            case 8:
                name = self.shaper.fresh("limits") + "_t"
                self.types.append(t.Struct(name, (t.Field(type_, "low"), t.Field(type_, "high"))))
                fields = (t.NamedValue("high", literal), t.NamedValue("low", other))
                return t.Member(self._named(t.NamedType(name), t.StructExpression(fields)), "high")
            case 9 if literal.width:
                return t.Cast(type_, self._member(literal))
        return self._named(type_, self._spelled(literal) if choices.chance(30) else literal)

    def _named(self, type_: t.Type, value: t.Expression) -> t.Name:
        self.constants.append(t.Constant(type_, self.shaper.fresh("CONSTANT"), value))
        return t.Name(self.constants[-1].name)

    def _member(self, literal: t.Integer) -> t.TypeMember:
        name = self.shaper.fresh("named") + "_t"
        members = (t.EnumMember("VALUE", literal),)
        self.types.append(t.EnumDeclaration(name, members, _type_of(literal)))
        return t.TypeMember(t.NamedType(name), "VALUE")


def _type_of(literal: t.Integer) -> t.Type:
    if literal.width is None:
        return t.BaseType("int")
    return t.BitType(t.Integer(literal.width), literal.signed)
