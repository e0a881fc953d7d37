"""Ways for a value to reach a field through another kind of variable or callee."""

from collections.abc import Callable

from p4conform.generate.features import Feature
from p4conform.generate.lines import Lines, block, if_else
from p4conform.generate.pipelined import expressions
from p4conform.generate.pipelined.draft import Draft, Field, Scope

_Detour = Callable[[Draft, Scope, Field, str], Lines]


def detour(draft: Draft, scope: Scope) -> Lines:
    target = draft.target(scope)
    make: _Detour = draft.choices.weighted(
        (
            (2, _variable),
            (2, _flag),
            (2, _compound),
            (draft.weight(Feature.STRUCT, 2), _struct),
            (draft.weight(Feature.TUPLE, 2), _tuple),
            (draft.weight(Feature.ENUM, 2), _enum),
            (draft.weight(Feature.NEW_TYPE, 1), _new_type),
            (draft.weight(Feature.GENERICS, 2), _generic),
            (draft.weight(Feature.SUB_CONTROL, 2), _constructed),
        )
    )
    return make(draft, scope, target, draft.name("way"))


def _value(draft: Draft, scope: Scope, like: Field) -> str:
    make = expressions.operation if draft.choices.chance(40) else expressions.operand
    return make(draft, scope, like.type)


def _variable(draft: Draft, scope: Scope, target: Field, name: str) -> Lines:
    """The variable keeps its value when its source changes."""
    value, other = _value(draft, scope, target), draft.target(scope)
    change = f"{other.text} = {_value(draft, scope, other)};"
    return [f"{target.type} {name} = {value};", change, f"{target.text} = {name};"]


def _flag(draft: Draft, scope: Scope, target: Field, name: str) -> Lines:
    then, otherwise = (expressions.operand(draft, scope, target.type) for _ in range(2))
    use = draft.choices.pick(
        (
            [f"{target.text} = {name} ? {then} : {otherwise};"],
            if_else(draft.choices.pick((name, f"!{name}")), [f"{target.text} = {then};"]),
        )
    )
    return [f"bool {name} = {expressions.condition(draft, scope)};", *use]


def _compound(draft: Draft, scope: Scope, target: Field, _name: str) -> Lines:
    operator = draft.choices.pick("+-^&|")
    return [f"{target.text} {operator}= {expressions.operand(draft, scope, target.type)};"]


def _struct(draft: Draft, scope: Scope, target: Field, name: str) -> Lines:
    draft.top_level += block(f"struct {name}_t", [f"{target.type} a;", f"{target.type} b;"])
    a, b = (_value(draft, scope, target) for _ in range(2))
    value = draft.choices.pick((f"{{ {a}, {b} }}", f"{{ b = {b}, a = {a} }}", f"{{ {a}, ... }}"))
    value = f"({name}_t)" * draft.choices.below(2) + value
    return [f"{name}_t {name} = {value};", f"{target.text} = {name}.a ^ {name}.b;"]


def _tuple(draft: Draft, scope: Scope, target: Field, name: str) -> Lines:
    a, b = (_value(draft, scope, target) for _ in range(2))
    declared = f"tuple<{target.type}, {target.type}> {name} = {{ {a}, {b} }};"
    return [declared, f"{target.text} = {name}[0] - {name}[1];"]


def _enum(draft: Draft, scope: Scope, target: Field, name: str) -> Lines:
    is_serial = draft.choices.chance(50)
    members = "A = 1, B = 4" if is_serial else "A, B"
    draft.top_level.append(f"enum {'bit<4> ' * is_serial}{name}_t {{ {members} }}")
    store = [f"{target.text} = {_value(draft, scope, target)};"]
    switch = block(f"switch ({name})", [*block(f"{name}_t.B:", store), "default: { }"])
    return [
        f"{name}_t {name} = {name}_t.A;",
        *if_else(expressions.condition(draft, scope), [f"{name} = {name}_t.B;"]),
        *draft.choices.pick((if_else(f"{name} == {name}_t.B", store), switch)),
    ]


def _new_type(draft: Draft, scope: Scope, target: Field, name: str) -> Lines:
    draft.top_level.append(f"type {target.type} {name}_t;")
    declared = f"{name}_t {name} = ({name}_t)({_value(draft, scope, target)});"
    return [declared, f"{target.text} = ({target.type}){name};"]


def _generic(draft: Draft, scope: Scope, target: Field, name: str) -> Lines:
    draft.top_level.append(f"void {name}<T>(out T to, in T from) {{ to = from; }}")
    given = f"<{target.type}>" * draft.choices.below(2)
    return [f"{name}{given}({target.text}, {_value(draft, scope, target)});"]


def _constructed(draft: Draft, scope: Scope, target: Field, name: str) -> Lines:
    """A control with a constant, from its constructor or as a default argument."""
    type_, constant = target.type, target.type.literal(draft.choices.edgy_bits(target.type.width))
    body = block("apply", [f"x = x {draft.choices.pick('+-^')} k;"])
    if draft.choices.chance(50):
        draft.top_level += block(
            f"control {name}(inout {type_} x, in {type_} k = {constant})", body
        )
        return [f"{name}.apply({target.text});"]
    draft.top_level += block(f"control {name}(inout {type_} x)({type_} k)", body)
    draft.declarations.append(f"{name}({constant}) {name}_0;")
    return [f"{name}_0.apply({target.text});"]
