"""The ways that an operand can take and arrive unchanged.

In their texts `E` is the operand, `T` its type and `$` a fresh stem for names. For a number, `W` is
the width, `J` and `K` are any two constants, and `C` lies between 0 and `W`.
"""

import re
from dataclasses import dataclass

from p4conform.generate.choices import Choices
from p4conform.generate.features import Feature
from p4interp.core import types as c

_WORDS = (
    "number unsigned wide bytes bool scalar branch in-parser no-parser locals control once capture"
)
"""What a way may need besides features: a kind of type, or what its place allows."""


@dataclass(frozen=True, slots=True)
class Way:
    needs: frozenset[Feature | str]
    result: str
    steps: str
    top: str
    local: str

    @property
    def reads_once(self) -> bool:
        return len(re.findall(r"\bE\b", self.result)) == 1

    def program(self, stem: str, type_: c.Type, choices: Choices) -> str:
        """A program whose last control ends by assigning the result."""
        body = f"{self.steps} result = {self.result};"
        text = f"typedef bool T; {self.top} control c() {{ {self.local} apply {{ {body} }} }}"
        if isinstance(type_, c.Bits):
            width = type_.width
            numbers = {"W": width, "C": choices.between(1, max(width - 1, 1))}
            numbers |= {name: choices.edgy_bits(width - type_.signed) for name in "JK"}
            text = re.sub(r"\b[WCJK]\b", lambda name: str(numbers[name[0]]), text)
        return text.replace("$", f"{stem}_")


def kinds_of(type_: c.Type) -> set[str]:
    """The words that describe a type. A type with none takes no way."""
    match type_:
        case c.Bits(width, signed) if width:
            kinds = {"unsigned": not signed, "wide": width > 1, "bytes": width % 8 == 0}
            return {"scalar", "number", *(kind for kind, holds in kinds.items() if holds)}
        case c.Simple.BOOL:
            return {"scalar", "bool"}
        case c.EnumType() | c.NewType() | c.Simple.ERROR:
            return {"scalar"}
        case c.StructType() | c.ArrayType() | c.TupleType() if _is_small(type_):
            return {"compound"}
    return set()


def _is_small(type_: c.Type) -> bool:
    """Not all of a program's headers, and nothing that a switch cannot keep in a variable."""
    match type_:
        case c.StructType(name=name, fields=fields):
            # The result of a table has a type that no program can name.
            is_named = name.isidentifier()
            return is_named and len(fields) <= 4 and all(_is_small(each.type) for each in fields)
        case c.ArrayType(element):
            return c.is_header(element) and _is_small(element)
        case c.TupleType(elements):
            return all(map(_is_small, elements))
    return not isinstance(type_, c.VarBits | c.TypeVariable)


def _way(needs: str, result: str, steps: str = "", top: str = "", local: str = "") -> Way:
    words = (word if word in _WORDS.split() else Feature(word) for word in needs.split())
    return Way(frozenset(words), result, steps, top, local)


_SAME = "T $same(in T v) { return v; }"
_RECORD = "struct $s { bit<8> before; T held; bool after; }"
_HEADER = "header $h { bit<8> before; T held; }"
_PUT = "(out T to, in T from)"
_BOTH = "$both(out T a, out T b, in T from) { a = from; b = from; }"
_ONE = "T w; $both(_, w, v);"
_NESTED = "struct $s { T held; bit<8> after; } header $h { bit<8> before; $s inner; }"
_STATES = "state start { transition next; } state next { to = from; transition accept; }"
_TABLE = "table $t { %s actions = { %s } const default_action = %s; }"
_HITS_IF_TRUE = "bool $v; " + _TABLE % (
    "key = { $v: exact; }",
    "NoAction;",
    "NoAction; const entries = { true: NoAction; } size = 1",
)


def _copying_on_hit(key: str, entry: str) -> str:
    """A table whose one entry copies `$v` to `$w`."""
    rest = f"NoAction; const entries = {{ {entry}: $put; }} size = 2"
    table = _TABLE % (f"key = {{ {key}: exact; }}", "$put; NoAction;", rest)
    return "T $u; T $v; T $w; action $put() { $w = $v; } " + table


IDENTITIES = [
    _way("", "E"),
    *(_way("number", text) for text in ("E + 0", "0 + E", "E - 0", "E | 0", "0 ^ E", "~~E")),
    *(_way("number", text) for text in ("-(-E)", "0 - (0 - E)", "(E + J) - J", "J ^ (E ^ J)")),
    *(_way("number", text) for text in ("E & ~(T)0", "J - (J - E)", "(T)E", "E | E & J")),
    *(_way("number", text) for text in ("E + (E & 0)", "E ^ (E - E)", "(E & J) | (E & ~(T)J)")),
    _way("number wide multiply", "E + 0 * E"),
    _way("number saturate", "E |+| 0"),
    _way("number saturate", "E |-| 0"),
    _way("number shift", "E >> 0"),
    _way("unsigned shift", "E | (E >> W)"),
    _way("unsigned slice", "E[W - 1:0]"),
    _way("unsigned", "(T)(bit<(W + C)>)E"),
    _way("unsigned wide slice concat", "E[W - 1:C] ++ E[C - 1:0]"),
    _way("unsigned slice concat", "((T)J ++ E)[W - 1:0]"),
    _way("unsigned slice concat", "(E ++ (T)J)[2 * W - 1:W]"),
    _way("unsigned division", "E / 1"),
    _way("unsigned wide division shift", "(E / 2 << 1) + E % 2"),
    _way("unsigned division concat", "(T)((E ++ 3w5) / 8)"),
    _way("unsigned division", "(T)((bit<(W + 1)>)E % (1 << W))"),
    _way("unsigned wide slice shift", "(((bit<(W + C)>)E << C) >> 1)[C - 1 +: W]"),
    _way("unsigned wide slice shift", "(((bit<(W + C)>)E << C) >> C)[0 +: W]"),
    _way("number constant-expression enum", "E + (error.NoError == error.NoMatch ? (T)J : 0)"),
    _way("unsigned wide slice concat", "(T)((T)J ++ E ++ (T)K)[2 * W + C - 1:W]"),
    _way("number conditional branch constant-expression", "E + (1 == J ? 0 : K - K)"),
    _way("number conditional branch", "E == J ? (T)J : E"),
    *(_way("bool", text) for text in ("!!E", "E && true", "false || E", "E == true", "false != E")),
    *(_way("bool", text) for text in ("(bool)(bit<1>)E", "E || E && false", "!(E == false)")),
    _way("bool conditional branch", "E ? true : false"),
    _way("scalar conditional branch", "1 < 2 ? E : E"),
    _way("function", "$same(E)", top=_SAME),
    _way("function", "$same($same(E))", top=_SAME),
    _way("function", "$outer(E)", top=f"{_SAME} T $outer(in T v) {{ return $same(v); }}"),
    _way("function generics", "$any(E)", top="U $any<U>(in U v) { return v; }"),
    _way(
        "function generics scalar",
        "$outer(true, E)",
        top="U $any<U>(in U v) { return v; } V $outer<U, V>(in U u, in V v) { return $any(v); }",
    ),
    _way(
        "function",
        "$either(E, false)",
        top="T $either(in T v) { return v; } T $either(in T v, in bool b) { return $either(v); }",
    ),
    _way(
        "function unwanted-result",
        "$one(E)",
        top=f"void {_BOTH} T $one(in T v) {{ {_ONE} return w; }}",
    ),
    _way(
        "function struct scalar",
        "$wrap(E).held",
        top=f"{_RECORD} $s $wrap(in T v) {{ return {{ 1, v, true }}; }}",
    ),
    _way(
        "function struct scalar",
        "$unwrap({ before = 1, after = true, held = E })",
        top=f"{_RECORD} T $unwrap(in $s s) {{ return s.held; }}",
    ),
    _way(
        "function branch no-parser number",
        "$tested(E)",
        top=f"{_SAME} T $tested(in T v) {{ if ($same(v) == J) {{ return J; }} return v; }}",
    ),
    _way(
        "function branch no-parser",
        "$first(E)",
        top="T $first(in T v, in bool now = true) { T w = v; if (now) { return w; } return v; }",
    ),
]

CARRIERS = [
    _way("", "$v", "T $v = E;"),
    _way("", "$w", "T $v; T $w; $v = E; { $w = $v; } $w = $w;"),
    _way("constant-expression", "$v", 'T $v = E; static_assert(1 < 2, "sure");'),
    _way("locals", "$v", "$v = E;", local="T $v;"),
    _way("number", "$w | $v", "T $v = E; T $w = $v; $v = 0;"),
    _way("number", "$v", "T $v = J; $v += E; $v -= J;"),
    _way("number branch", "$v", "T $v = J; if (E != J) { $v = E; }"),
    _way("number branch", "$v", "T $v = E; if ($v == J) { $v = K; $v = J; }"),
    _way("number branch", "$v", "T $v; if (E == J) { $v = J; } else { $v = E; }"),
    _way("bool branch", "$v", "bool $v = false; if (E) { $v = true; }"),
    _way("unsigned wide slice", "$v", "T $v; $v[W - 1:C] = E[W - 1:C]; $v[C - 1:0] = E[C - 1:0];"),
    _way(
        "unsigned wide slice",
        "$v",
        "T $v = E; $v[C - 1:0] = ~$v[C - 1:0]; $v[C - 1:0] = E[C - 1:0];",
    ),
    _way("unsigned slice", "$v[W:1]", "bit<(W + 2)> $v = K; $v[W:1] = E; $v[0:0] = 1;"),
    # Through aggregates.
    _way("struct", "$a.held", "$s $a; $a.held = E; $a.before = 1;", _RECORD),
    _way("struct", "$b.held", "$s $a = { 1, E, true }; $s $b = $a;", _RECORD),
    _way(
        "struct number",
        "$b.held | $a.held",
        "$s $a = { 1, E, true }; $s $b = $a; $a.held = 0;",
        _RECORD,
    ),
    _way(
        "struct number", "$a.held", "$s $a; $a.held = J; $s $b = { 1, E, true }; $a = $b;", _RECORD
    ),
    _way(
        "struct nested-type",
        "$a.two.held",
        "$n $a; $a.one = { after = false, held = E, before = 2 }; $a.two = $a.one;",
        f"{_RECORD} struct $n {{ $s one; $s two; }}",
    ),
    _way(
        "struct number", "$a.y", "$p $a = { E, J }; $a = { $a.y, $a.x };", "struct $p { T x; T y; }"
    ),
    _way("struct generics scalar", "$a.held", "$g<T> $a; $a.held = E;", "struct $g<U> { U held; }"),
    _way("tuple scalar", "$b[1]", "tuple<bool, T> $a = { true, E }; tuple<bool, T> $b = $a;"),
    _way("header-variable bytes", "$a.held", "$h $a; $a.setValid(); $a.held = E;", _HEADER),
    _way(
        "header-variable bytes",
        "$b.held",
        "$h $a = { 1, E }; $h $b = $a; $a.setInvalid();",
        _HEADER,
    ),
    _way(
        "header-variable bool branch",
        "$b.isValid()",
        "$h $a; if (E) { $a.setValid(); } $h $b = $a;",
        "header $h { bit<8> f; }",
    ),
    _way(
        "stack bytes no-parser",
        "$a[1].held",
        "$h[2] $a; $a[0] = { 1, E }; $a.push_front(1);",
        _HEADER,
    ),
    _way(
        "stack bytes no-parser",
        "$b[0].held",
        "$h[3] $a; $a[0] = { 1, J }; $a[2] = { 2, E }; $h[3] $b = $a; $b.pop_front(2);",
        _HEADER,
    ),
    _way(
        "union bytes",
        "$b.y.held",
        "$u $a; $a.x = { 1, J }; $a.y = { 2, E }; $u $b = $a;",
        f"{_HEADER} header_union $u {{ $h x; $h y; }}",
    ),
    _way("tuple number default-value", "$a[0] | $a[1]", "tuple<T, T> $a = { E, ... };"),
    _way(
        "struct number default-value nested-type",
        "$a.one.held | $a.two.held",
        "$n $a = { one = { held = E, ... }, ... };",
        f"{_RECORD} struct $n {{ $s one; $s two; }}",
    ),
    _way(
        "tuple struct scalar nested-type",
        "$b.pair[1].held",
        "$n $a = { { true, { 1, E, true } } }; $n $b = $a;",
        f"{_RECORD} struct $n {{ tuple<bool, $s> pair; }}",
    ),
    _way(
        "tuple struct scalar generics nested-type",
        "$b.held.pair[1]",
        "$g<$p> $a = { { { true, E } } }; $g<$p> $b = $a;",
        "struct $p { tuple<bool, T> pair; } struct $g<U> { U held; }",
    ),
    _way(
        "struct number constant-expression",
        "$v",
        "const $s $k = ($s){ 1, J, true }; T $v = E + $k.held - J;",
        _RECORD,
    ),
    _way(
        "tuple bool compound-equality",
        "$a == { 8w1, true }",
        "tuple<bit<8>, bool> $a = { 1, E };",
    ),
    _way(
        "struct bool compound-equality",
        "$a != { 1, false, true }",
        "$s $a = { 1, E, true };",
        _RECORD,
    ),
    _way(
        "header-variable bool branch compound-equality",
        "$a != ($h){#}",
        "$h $a = {#}; if (E) { $a = { 1 }; }",
        "header $h { bit<8> f; }",
    ),
    _way(
        "header-variable nested-type bytes",
        "$b.held",
        "$h $a = { 1, { E, 2 } }; $s $b = $a.inner;",
        _NESTED,
    ),
    _way(
        "header-variable nested-type bytes function",
        "$a.inner.held",
        "$h $a = { 1, { J, 2 } }; $put($a.inner, { E, 3 });",
        f"{_NESTED} void $put(inout $s to, in $s from) {{ to = from; }}",
    ),
    _way(
        "stack bytes default-value stack-expression control",
        "$a[0].held",
        "$h $e = { 1, E }; $h[3] $a = { $e, ... };",
        _HEADER,
    ),
    _way(
        "struct enum unsigned branch",
        "(T)$a.held",
        "$s $a = { ($e)E }; if ($a.held == $e.A) { $a.held = ($e)J; }",
        "enum T $e { A = J } struct $s { $e held; }",
    ),
    _way("unsigned new-type", "(T)$a", "$n $a = ($n)(T)J; $a = ($n)E;", "type T $n;"),
    _way("unsigned division", "$v", "T $v = E; $v /= 1;"),
    # Through calls.
    _way("function", "$v", "T $v; $put($v, E);", f"void $put{_PUT} {{ to = from; }}"),
    _way(
        "function", "$v", "T $v = E; $put(from = $v, to = $v);", f"void $put{_PUT} {{ to = from; }}"
    ),
    _way("action", "$v", "T $v; $put($v, E);", f"action $put{_PUT} {{ to = from; }}"),
    _way(
        "action number",
        "$w",
        "T $v = E; T $w = J; $move($v, $w, $v);",
        "action $move(out T spoilt, inout T to, in T from) { spoilt = K; to = from; }",
    ),
    _way(
        "action unwanted-result",
        "$v",
        "T $v; $one($v, E);",
        f"action {_BOTH} action $one(out T to, in T v) {{ {_ONE} to = w; }}",
    ),
    _way(
        "action branch-in-action return number",
        "$v",
        "T $v; $put($v, E);",
        f"action $put{_PUT} {{ to = J; if (from == J) {{ return; }} to = from; return; }}",
    ),
    _way(
        "action branch-in-action return loop number",
        "$v",
        "T $v; $put($v, E);",
        f"action $put{_PUT} {{ to = J; for (bit<2> i = 0; i < 3; i = i + 1) "
        "{ if (i == 1) { return; } to = from; } to = K; }",
    ),
    _way(
        "action branch-in-action return loop number",
        "$v",
        "T $v; $put($v, E);",
        f"action $put{_PUT} {{ to = J; for (bit<2> i = 0; i < 2; i = i + 1) {{ "
        "for (bit<2> k = 0; k < 2; k = k + 1) { if (k == 1) { return; } to = from; } to = K; } }",
    ),
    _way(
        "action branch-in-action loop number",
        "$v",
        "T $v; $put($v, E);",
        f"action $step{_PUT} {{ to = from; }} action $put{_PUT} {{ T w = J; to = K; "
        "for (bit<2> i = 0; i < 2; i = i + 1) { to = w; $step(w, from); } }",
    ),
    _way("action capture", "$v", "$fetch();", local="T $v; action $fetch() { $v = E; }"),
    _way(
        "action control number",
        "$w",
        "$v = E; $w = J; $fetch();",
        local="T $v; T $w; action $inner() { $w = $v; } action $fetch() { $inner(); $v = K; }",
    ),
    _way(
        "sub-control control",
        "$v",
        "T $v; $Copy.apply($v, E);",
        f"control $Copy{_PUT} {{ apply {{ to = from; }} }}",
    ),
    _way(
        "sub-control control",
        "$w",
        "T $v; T $w; $c.apply($v, E); $c.apply($w, $v);",
        f"control $Copy{_PUT} {{ T kept = from; apply {{ to = kept; }} }}",
        "$Copy() $c;",
    ),
    _way(
        "sub-control control generic-block",
        "$w",
        "T $v; T $w; $c.apply($v, E); $Copy<T>.apply($w, $v);",
        "control $Copy<U>(out U to, in U from) { apply { to = from; } }",
        "$Copy<T>() $c;",
    ),
    _way(
        "sub-control control struct number",
        "$v",
        "T $v; $c.apply($v, E);",
        f"struct $p {{ T x; T y; }} control $Add{_PUT}($p p) "
        f"{{ apply {{ to = from + p.x - p.y; }} }} control $Any{_PUT}; "
        f"control $Use{_PUT}($Any any) {{ apply {{ any.apply(to, from); }} }}",
        "$Use($Add({ J, J })) $c;",
    ),
    _way(
        "sub-control control",
        "$v",
        "T $v; $c.apply($v, E);",
        f"control $Copy{_PUT} {{ apply {{ to = from; }} }} control $Any{_PUT}; "
        f"control $Use{_PUT}($Any any) {{ apply {{ any.apply(to, from); }} }} "
        f"control $Own{_PUT} {{ $Use($Copy()) inner; apply {{ inner.apply(to, from); }} }}",
        "$Own() $c;",
    ),
    _way(
        "sub-control control number conditional",
        "$v",
        "T $v = E; T $w = J; $c.apply($v, $w == J ? $v : $w, $v);",
        "control $Pick(inout T to, in T from, in T old) { apply { to = K; to = from & old; } }",
        "$Pick() $c;",
    ),
    _way(
        "sub-parser in-parser",
        "$v",
        "T $v; $c.apply($v, E);",
        f"parser $Copy{_PUT} {{ {_STATES} }} parser $Any{_PUT}; parser $Use{_PUT}($Any any) "
        "{ state start { any.apply(to, from); transition accept; } }",
        "$Use($Copy()) $c;",
    ),
    _way(
        "sub-parser in-parser",
        "$w",
        "T $v; T $w; $c.apply($v, E); $c.apply($w, $v);",
        f"parser $Copy{_PUT} {{ {_STATES} }}",
        "$Copy() $c;",
    ),
    _way(
        "sub-parser in-parser generic-block",
        "$v",
        "T $v; $Copy<T>.apply($v, E);",
        f"parser $Copy<U>(out U to, in U from) {{ {_STATES} }}",
    ),
    _way(
        "sub-parser in-parser unsigned wide",
        "$v",
        "T $v; $Pick.apply($v, E);",
        f"parser $Pick{_PUT} {{ T seen = from; state start {{ to = K; "
        "transition select(seen) { J: same; _: other; } } "
        "state same { to = J; transition accept; } state other { to = seen; transition accept; } }",
    ),
    _way(
        "table once",
        "$w",
        "$v = E; $t.apply();",
        local=f"T $v; T $w; action $put{_PUT} {{ to = from; }} "
        + _TABLE % ("", "$put($w, $v);", "$put($w, $v)"),
    ),
    _way(
        "table constant-entries once bool",
        "$w",
        "$v = E; bool $w = !$t.apply().miss;",
        local=_HITS_IF_TRUE,
    ),
    _way(
        "table constant-entries once bool",
        "$w",
        "$v = E; bool $w = true; $w = $w && $t.apply().hit;",
        local=_HITS_IF_TRUE,
    ),
    _way(
        "table constant-entries key-expression once number",
        "$w",
        "$v = E; $w = K; $u = J; $t.apply(); $v = K;",
        local=_copying_on_hit("$u", "J"),
    ),
    _way(
        "table constant-entries key-expression masked-key once unsigned wide",
        "$w",
        "$v = E; $w = K; $u = J; $t.apply();",
        local=_copying_on_hit("$u & 1", "J & 1"),
    ),
    _way(
        "control switch enum unsigned wide constant-expression",
        "$v",
        "T $v = K; switch (2w2) { $e.B: { $v = J; } $e.A: { $v = E; } }",
        "enum bit<2> $e { A = 2, B = 1 }",
    ),
    _way(
        "control switch enum unsigned wide constant-expression",
        "$v",
        "T $v = K; switch ($e.A) { $e.B: { $v = J; } $e.A: { $v = E; } } "
        "switch (2w1) { 0: { $v = K; } }",
        "enum bit<2> $e { A = 2, B = 1 }",
    ),
    _way(
        "control switch unsigned wide",
        "$v",
        "T $v = E; switch ($v) { J: { $v = J; } default: { } }",
    ),
]
