"""Annotations that change no packet, on everything that can have one."""

from dataclasses import replace
from functools import partial

from p4conform.generate.shapes.shaper import Shaper, fixed_parts
from p4interp.syntax import tree as t
from p4interp.syntax.walk import rewrite

_HOLDERS = t.Variable | t.Parameter
_ONE = t.Integer(1)
_VALUES: tuple[t.Expression, ...] = (
    _ONE,
    t.String("text"),
    t.Boolean(True),
    t.Binary("+", _ONE, _ONE),
)
_ANYWHERE = (
    t.Annotation("remark"),
    t.Annotation("remark", ('"text"', ",", "1")),
    t.Annotation("noWarn", ('"unused"',)),
    t.Annotation("facts", structured=_VALUES),
    t.Annotation("facts", structured=tuple(map(t.NamedValue, "abcd", _VALUES))),
)
_OF_BLOCKS = ("atomic", "likely", "unlikely")
_OPTIONS = ("--loopsUnroll", "--loopsUnroll", "--parser-inline-opt", "--ndebug")
"""Those of p4c that add a pass, or take another way through one."""


def set_compiler_option(program: t.Program, shaper: Shaper) -> t.Program:
    """p4c reads options from an annotation, which means nothing to other compilers."""
    option = t.Annotation("command_line", (f'"{shaper.choices.pick(_OPTIONS)}"',))
    # No reduction takes `main` for unused.
    return t.Program(
        tuple(
            replace(each, annotations=(*each.annotations, option))
            if isinstance(each, t.Instantiation) and each.name == "main"
            else each
            for each in program.declarations
        )
    )


def annotate(program: t.Program, shaper: Shaper) -> t.Program:
    in_keys = {node.name for node in fixed_parts(program) if isinstance(node, t.Name)}

    def change(node: t.Node, in_parser: bool) -> t.Node:
        if not isinstance(node, t.Annotated) or node.annotations or not shaper.chance(6):
            return node
        special = []
        match node:
            case t.Block() if in_parser:
                # bmv2 states that it takes no such block.
                return node
            case t.Block():
                special = [*map(t.Annotation, _OF_BLOCKS)]
            case t.Action() | t.Table():
                special = [t.Annotation("brief", ('"text"',)), t.Annotation("deprecated", ('"a"',))]
            case t.For():
                special = [t.Annotation("unroll"), t.Annotation("nounroll")]
            case t.Variable(name=name) | t.State(name=name) if name not in ("start", *in_keys):
                special = [t.Annotation("name", (f'"{shaper.fresh("shown")}"',))]
        # p4c stops at any but `@name` on a variable that holds a struct within a struct.
        is_named = isinstance(node, _HOLDERS) and isinstance(node.type, t.NamedType | t.TupleType)
        options = special if is_named else (*_ANYWHERE, *special * 4)
        return replace(node, annotations=(shaper.choices.pick(options),)) if options else node

    return t.Program(
        tuple(
            rewrite(each, partial(change, in_parser=isinstance(each, t.Parser)))
            for each in program.declarations
        )
    )
