"""The constructs that a compiler may lack: how to ask for each, find it, and do without it."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from functools import cache

from p4conform.case import Case
from p4conform.edit.typed import parsed
from p4conform.generate.features import Feature, with_needs
from p4interp.syntax import tree as t
from p4interp.syntax.printer import render
from p4interp.syntax.walk import rewrite, walk


@dataclass(frozen=True, slots=True)
class Construct:
    """The texts are its part of a probe, in which `h.h` has the bytes `a` and `b`."""

    is_at: Callable[[t.Node], bool] | None = None
    """None if its feature alone decides whether a program has it."""
    declaration: str = ""
    member: str = ""
    """The type of a member of `h`, which `$` names in the other texts."""
    in_parser: str = ""
    local: str = ""
    statement: str = ""


def _is(kind: type[t.Node] | tuple[type[t.Node], ...]) -> Callable[[t.Node], bool]:
    return lambda node: isinstance(node, kind)


def _is_array(node: t.Node) -> bool:
    return isinstance(node, t.ArrayType) and isinstance(node.element, t.BitType)


def _joins_strings(node: t.Node) -> bool:
    return isinstance(node, t.Binary) and isinstance(node.left, t.String)


CONSTRUCTS = {
    "signed": Construct(
        lambda node: isinstance(node, t.BitType) and node.signed,
        statement="if ((int<8>)h.h.a < 0) { h.h.b = 1; }",
    ),
    "wide": Construct(None, "header $_t { bit<200> f; }", "$_t", "p.extract(h.$);"),
    "enum": Construct(
        _is(t.EnumDeclaration),
        "enum bit<8> $_t { A = 1 }",
        statement="if (h.h.a == (bit<8>)$_t.A) { h.h.b = 2; }",
    ),
    "new-type": Construct(_is(t.NewType), "type bit<8> $_t;"),
    "tuple": Construct(
        _is(t.TupleType), statement="tuple<bit<8>, bit<8>> $ = { h.h.b, h.h.a }; h.h.a = $[0];"
    ),
    "stack": Construct(_is(t.ArrayType), "", "h_t[2]", "p.extract(h.$.next);"),
    "union": Construct(
        _is(t.HeaderUnion), "header_union $_t { h_t x; h_t y; }", "$_t", "p.extract(h.$.x);"
    ),
    "varbit": Construct(
        _is(t.VarbitType), "header $_t { varbit<16> f; }", "$_t", "p.extract(h.$, 8);"
    ),
    "multiply": Construct(statement="h.h.a = h.h.a * h.h.b;"),
    "saturate": Construct(statement="h.h.a = h.h.a |+| h.h.b;"),
    "variable-shift": Construct(statement="h.h.a = h.h.a << h.h.b;"),
    "exit": Construct(_is(t.Exit), statement="if (h.h.a == 200) { exit; }"),
    "switch": Construct(statement="switch (h.h.a) { 1: { h.h.b = 3; } default: { } }"),
    "lookahead": Construct(in_parser="h.h.b = p.lookahead<bit<8>>();"),
    "default-value": Construct(_is(t.Dots), statement="bit<8> $ = ...; h.h.a = h.h.a | $;"),
    "invalid-header": Construct(_is(t.Invalid), "control $(out h_t x) { apply { x = {#}; } }"),
    "entry-priority": Construct(
        lambda node: isinstance(node, t.Entry) and node.priority is not None,
        local="action $_set() { h.h.b = 4; } table $ { key = { h.h.a: ternary; } "
        "actions = { $_set; } largest_priority_wins = true; "
        "entries = { priority=10: 1 &&& 1: $_set(); } }",
        statement="$.apply();",
    ),
    "loop": Construct(
        _is((t.For, t.ForIn)),
        local="action $() { for (bit<8> i = 0; i < 2; i = i + 1) { h.h.a = h.h.a + i; } }",
        statement="$();",
    ),
    "offset-slice": Construct(_is(t.OffsetSlice), statement="h.h.a[1+:2] = 1;"),
    "compound-assignment": Construct(
        lambda node: isinstance(node, t.Assignment) and node.operator is not None,
        statement="h.h.a += 1;",
    ),
    "string-concatenation": Construct(_joins_strings, 'const string $ = "a" ++ "b";'),
    "annotation": Construct(None, "@remark[1] void $(@remark(1) in bit<8> x) { }"),
    "named-constant": Construct(
        None, "const int $_width = 2 > 1 ? 8 : 4; const bit<($_width)> $ = -(int)8w1 + 2;"
    ),
    "constant-expression": Construct(statement="h.h.a = h.h.a + (1 == 2 ? 3 : (int)8w9 >> 1);"),
    "carried-operand": Construct(
        None, "struct $_t { bit<8> n; bool f; }", statement="$_t $; $ = { f = true, n = h.h.a };"
    ),
    "branch-in-action": Construct(
        local="action $() { if (h.h.a == 9) { h.h.setInvalid(); exit; } }", statement="$();"
    ),
    "unwanted-result": Construct(
        None, "action $(inout bit<8> x, out bit<8> y) { y = x; }", statement="$(h.h.a, _);"
    ),
    "typedef": Construct(None, "typedef bit<8> $_t;", statement="h.h.a = h.h.a & ~($_t)1;"),
    "typed-key": Construct(
        local='table $ { key = { h.h.a > 1: ternary @name("k"); } actions = { NoAction; } '
        "const entries = { true: NoAction(); } }",
        statement="$.apply();",
    ),
    "sub-parser": Construct(
        declaration="enum $_t { A, B } parser $(out bit<2> x, $_t e) { state start { "
        "x = (bit)(e == $_t.A) ++ (bit)(e == $_t.B); transition accept; } }",
        in_parser="$.apply(h.h.b[1:0], $_t.A);",
    ),
    "unused-declaration": Construct(
        declaration="header $_t<T> { T f; } struct $_u<T> { $_t<T> x; $_t<bit<16>> y; } "
        "control $(inout $_u<bit<8>> u) { apply { u.x.setValid(); } }"
    ),
    "division": Construct(statement="h.h.a = h.h.a / 4 + h.h.b % 2;"),
    "generic-block": Construct(
        declaration="control $<T>(out T x, in T y) { apply { x = y; } }",
        statement="$<bit<8>>.apply(h.h.a, h.h.b);",
    ),
    "compiler-option": Construct(None, '@command_line("--loopsUnroll") const bit $ = 0;'),
    "array-type": Construct(_is_array, "struct $_t { bit<8>[2] f; }"),
}
"""Most are named for their feature. The others are spellings that many features use."""

_FEATURES = {feature.value: feature for feature in Feature}
NAMES = frozenset({*_FEATURES, *CONSTRUCTS})
"""All that a target can be said to lack."""

_RESTING_ON = {
    "array-type": "array",
    "offset-slice": "variable-slice",
    "compound-assignment": "compound-side-effect",
    "invalid-header": "header-variable union varbit stack validity",
}


@cache
def features_without(lacks: frozenset[str]) -> frozenset[Feature]:
    """Those that a program cannot have if it is to do without these."""
    names = [each for name in lacks for each in _RESTING_ON.get(name, name).split()]
    named = {_FEATURES[name] for name in names if name in _FEATURES}
    return frozenset(feature for feature in Feature if named & with_needs(feature))


def without(case: Case, lacks: Collection[str]) -> tuple[Case, bool]:
    """The case in spellings that the target has, and whether it now needs nothing that it lacks."""

    def respelt(node: t.Node) -> t.Node:
        match node:
            case t.Assignment(target, value, str(operator)) if "compound-assignment" in lacks:
                return t.Assignment(target, t.Binary(operator, target, value))
            case t.OffsetSlice(base, t.Integer(low), t.Integer(width)) if "offset-slice" in lacks:
                return t.Slice(base, t.Integer(low + width - 1), t.Integer(low))
            case t.Cast(t.NamedType(name), operand) if "typedef" in lacks and name in numbers:
                return t.Cast(numbers[name], operand)
        return node

    tests = [test for name, each in CONSTRUCTS.items() if name in lacks and (test := each.is_at)]
    if not tests and "typedef" not in lacks:
        return case, True
    written = parsed(case)
    typedefs = (each for each in written.declarations if isinstance(each, t.Typedef))
    numbers = {each.name: each.type for each in typedefs if isinstance(each.type, t.BitType)}
    program = rewrite(written, respelt)
    own = (each for each in program.declarations if not isinstance(each, t.Include))
    is_free = not any(test(node) for each in own for node in walk(each) for test in tests)
    return case if program is written else replace(case, source=render(program)), is_free
