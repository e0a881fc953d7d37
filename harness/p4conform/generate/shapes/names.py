"""Names that clash: with those of other routines, and with those that a compiler makes up."""

from collections import Counter
from dataclasses import replace

from p4conform.generate.shapes.shaper import Shaper, fixed_parts, top_level
from p4interp.syntax import tree as t
from p4interp.syntax.walk import rewrite, walk

_STEMS = ("tmp", "x", "retval", "hasReturned", "hasExited", "arg", "val", "act")
_TEMPTING = ("key_0", *(stem + ending for stem in _STEMS for ending in ("", "_0", "_1")))
_RENAMED = t.Variable | t.Parameter | t.Name


def rename(program: t.Program, shaper: Shaper) -> t.Program:
    """Each routine takes its names from one short list, so that inlining brings them together."""
    fixed = {node.name for node in top_level(program) if hasattr(node, "name")}
    fixed |= {n.name for n in fixed_parts(program) if isinstance(n, t.Name)}
    fixed |= {n.name for n in walk(program) if isinstance(n, t.Argument) and n.name}
    # An instance must name its parameters as the type that it stands for does.
    types = (node for node in program.declarations if isinstance(node, t.BlockType))
    fixed |= {parameter.name for node in types for parameter in node.parameters}
    names = [name for name in shaper.choices.shuffled(_TEMPTING) if name not in fixed]
    renamed = (_renamed(each, names, fixed, shaper) for each in program.declarations)
    return _with_aliases(t.Program(tuple(renamed)), shaper)


def _with_aliases(program: t.Program, shaper: Shaper) -> t.Program:
    """Actions and tables get other names, and keep theirs for the control plane by `@name`."""
    declared = [node for node in walk(program) if isinstance(node, t.Annotated)]
    counts = Counter(getattr(node, "name", "") for node in declared)
    objects = (node for node in declared if isinstance(node, t.Action | t.Table))
    plain = [node.name for node in objects if counts[node.name] == 1 and not node.annotations]
    new = {name: shaper.fresh("own") for name in plain if shaper.chance(15)}

    def change(node: t.Node) -> t.Node:
        if not isinstance(node, t.Action | t.Table | t.Name) or node.name not in new:
            return node
        if isinstance(node, t.Name):
            return replace(node, name=new[node.name])
        is_absolute = node in program.declarations and shaper.choices.chance(50)
        shown = t.Annotation("name", (f'"{"." * is_absolute}{node.name}"',))
        return replace(node, name=new[node.name], annotations=(shown,))

    return rewrite(program, change) if new else program


def _renamed(
    declaration: t.Declaration, names: list[str], fixed: set[str], shaper: Shaper
) -> t.Declaration:
    if not isinstance(declaration, t.Function | t.Action | t.Control | t.Parser):
        return declaration
    own: dict[str, None] = {}
    others = set(fixed)
    for node in walk(declaration):
        match node:
            case t.Variable(name=name):
                own[name] = None
            case t.Parameter(direction, name=name) if direction is not t.Direction.NONE:
                own[name] = None
            case t.Annotated() if hasattr(node, "name"):
                # The control plane or a transition may know it by that name.
                others.add(node.name)
    old = [name for name in own if name not in others and shaper.chance(30)]
    free = [name for name in names if name not in others and name not in own]
    new = dict(zip(old, free, strict=False))

    def change(node: t.Node) -> t.Node:
        if isinstance(node, _RENAMED) and node.name in new:
            return replace(node, name=new[node.name])
        return node

    return rewrite(declaration, change)
