"""Types that go by another name."""

from dataclasses import replace

from p4conform.generate.shapes.shaper import Shaper, fixed_parts
from p4interp.syntax import tree as t
from p4interp.syntax.walk import rewrite, walk

_TYPED = t.Variable | t.Constant | t.Parameter | t.Field | t.Cast


def name_types(program: t.Program, shaper: Shaper) -> t.Program:
    data: set[str] = set()
    aliases: dict[t.Type, str] = {}
    made: list[t.Declaration] = []
    kept = set(fixed_parts(program))

    def is_global(part: t.Node) -> bool:
        """Whether it means the same at the top level, and is allowed in a typedef."""
        match part:
            case t.NamedType(name, arguments):
                return name in data and arguments is None
            case t.BaseType(keyword):
                return keyword in ("bool", "error")
        return isinstance(part, t.BitType | t.ArrayType | t.TupleType | t.Integer)

    def alias(type_: t.Type) -> t.Type:
        if type_ not in aliases:
            aliases[type_] = shaper.fresh("alias") + "_t"
            made.append(t.Typedef(type_, aliases[type_]))
        named = t.NamedType(aliases[type_])
        return alias(named) if shaper.choices.chance(15) else named

    def change(node: t.Node) -> t.Node:
        if isinstance(node, _TYPED) and shaper.chance(6) and all(map(is_global, walk(node.type))):
            return node if node in kept else replace(node, type=alias(node.type))
        return node

    for declaration in program.declarations:
        changed = rewrite(declaration, change)
        made.append(changed)
        if isinstance(declaration, t.Record | t.EnumDeclaration | t.NewType):
            data.add(declaration.name)
    return t.Program(tuple(made))
