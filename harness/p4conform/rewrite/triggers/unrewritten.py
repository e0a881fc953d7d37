"""Triggers that no rewrite takes away. They name the cause of a fault that nothing cures."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import p4stf
from p4conform.edit.tree import Tree
from p4conform.edit.typed import Typed
from p4conform.rewrite.trigger import Breadth, Trigger, register, trigger
from p4interp.core.types import Bits
from p4interp.p4_14 import tree as p4_14
from p4interp.syntax import tree as t
from p4interp.syntax.walk import walk

_EVERYWHERE = (
    *("apply", "extract", "emit", "egress_spec", "egress_port", "send_to_port"),
    *("modify_field", "set_metadata"),
)
_OF_HEADERS = ("setValid", "isValid", "next", "parser_error")
_REWRITTEN = ("setInvalid", "push_front", "pop_front", "hit", "miss")
_DECLARING = t.Action | t.Function | t.Control | t.Parser | t.Field | t.EnumDeclaration
_DECLARING_IN_P4_14 = p4_14.Action | p4_14.Control | p4_14.Field
_COMMON = p4stf.Packet | p4stf.Expectation | p4stf.Wait | p4stf.Add | p4stf.SetDefault


def _kind(cause: str, kind: Any, breadth: Breadth = Breadth.CONSTRUCT, std: str = "p4-16") -> None:
    register(Trigger(f"{std} {cause}", cause, breadth, cause, kind, lambda *_: True, None, std))


def _named(
    summary: str,
    kind: Any,
    word: Callable[[Any, Any], object],
    breadth: Breadth = Breadth.CONSTRUCT,
    std: str = "p4-16",
) -> None:
    register(Trigger(f"{std} {summary}", summary, breadth, "", kind, word, None, std))


def _predefined(tree: Tree[Any], node: t.Node) -> str:
    """The name of an extern, a primitive or an intrinsic field, if the node uses one."""
    declared = {each.name for each in tree.nodes(_DECLARING | _DECLARING_IN_P4_14)}
    match node:
        case t.Call(t.Name(name)) | t.Member(_, name) | p4_14.Invocation(name):
            return "" if name in declared or name in _EVERYWHERE + _REWRITTEN else name
    return ""


def _commands(tree: Tree[Any], _: t.Node) -> str:
    rare = (each for each in tree.script.commands if not isinstance(each, _COMMON))
    return ", ".join(sorted({p4stf.render(p4stf.Script((each,))).split()[0] for each in rare}))


def _matching(typed: Typed, table: t.Table) -> str:
    """A fault that needs two entries lies in the choice between them, whatever the kind of key."""
    kinds = {key.match_kind for key in walk(table) if isinstance(key, t.KeyElement)} - {"exact"}
    added = (c.table for c in typed.script.commands if isinstance(c, p4stf.Add))
    entries = sum(isinstance(node, t.Entry) for node in walk(table))
    entries += sum(name.rpartition(".")[2] == table.name for name in added)
    if entries > 1 and kinds:
        return "longest prefix" if kinds == {"lpm"} else "entry priority"
    return ", ".join(
        sorted(f"{kind} key".replace("optional", "ternary") for kind in kinds if entries)
    )


_kind("...", t.Dots)
_kind("value set", t.ValueSet)
_kind("header union", t.HeaderUnion)
_kind("varbit", t.VarbitType)
_kind("select", t.Select, Breadth.CONTAINER)
_kind("table", t.Table, Breadth.CONTAINER)
_kind("stack", t.ArrayType, Breadth.CONTAINER)
_kind("if", t.If, Breadth.CARRIER)
_kind("enum", t.EnumDeclaration, Breadth.CARRIER)
_kind("list expression", t.TupleExpression | t.StructExpression, Breadth.CARRIER)
_named("the entries of a table", t.Table, _matching, Breadth.VARIANT)
_named("a command of the control plane", t.Program, _commands)
_named(
    "an extern or an intrinsic field",
    t.Call | t.Member,
    lambda tree, node: (name := _predefined(tree, node)) not in _OF_HEADERS and name,
    Breadth.OPERATOR,
)
_named(
    "a member of every header or stack",
    t.Member,
    lambda _, node: node.name in _OF_HEADERS and node.name,
    Breadth.CONTAINER,
)


@trigger("slice-as-key", t.KeyElement, None, Breadth.VARIANT, "slice as key")
def _slice_as_key(typed: Typed, node: t.KeyElement) -> object:
    """A key that is a slice."""
    return isinstance(node.expression, t.Slice | t.OffsetSlice)


@trigger("sub-block", t.Instantiation | t.TypeMember, None, Breadth.CARRIER)
def _sub_block(typed: Typed, node: t.Instantiation | t.TypeMember) -> object:
    """A parser or control that another applies."""
    own = {each.name for each in typed.nodes(t.Parser | t.Control)}
    return isinstance(node.type, t.NamedType) and node.type.name in own


@trigger("signed-type", t.BitType, None, Breadth.CONTAINER, "sign")
def _signed_type(typed: Typed, node: t.BitType) -> object:
    """A signed number."""
    return isinstance(type_ := typed.type_of(node), Bits) and type_.signed


_kind("value set", p4_14.ValueSet, std="p4-14")
_kind("parser exception", p4_14.Handler, std="p4-14")
_kind("calculated field", p4_14.CalculatedField, std="p4-14")
_kind("apply branch", p4_14.Branch, std="p4-14")
_kind("select", p4_14.Select, Breadth.CONTAINER, "p4-14")
_kind("if", p4_14.If, Breadth.CARRIER, "p4-14")
_named("a command of the control plane", p4_14.Program, _commands, std="p4-14")
_named("a primitive or an intrinsic field", p4_14.Invocation | t.Member, _predefined, std="p4-14")
_named("a declaration of attributes", p4_14.Resource, lambda _, node: node.kind, std="p4-14")
_named("a modifier", p4_14.Field, lambda _, node: ", ".join(node.modifiers), std="p4-14")
_named("an initializer", p4_14.Instance, lambda _, n: n.initializer and "initializer", std="p4-14")
_named(
    "a key that is not exact",
    p4_14.Match,
    lambda _, node: node.kind != "exact" and f"{node.kind} key",
    Breadth.VARIANT,
    "p4-14",
)
