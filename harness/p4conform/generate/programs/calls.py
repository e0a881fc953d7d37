"""Functions, actions and sub-controls: each is made where it is first called, then reused."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

from p4conform.generate.features import Feature
from p4conform.generate.programs import conditions, numbers, places, statements, values
from p4conform.generate.programs import types as t
from p4conform.generate.programs.scope import Locals, Routine, Scope, Site, Variable
from p4conform.generate.programs.text import Expr, Lines, binary, block, commas, convert

_MAX_LEVEL = 2
_WRITTEN = ("out", "inout")
_CONTROLS_ONLY = (Feature.TABLE, Feature.SUB_CONTROL)
NOT_IN_FUNCTIONS = (
    *_CONTROLS_ONLY,
    *(
        Feature.ACTION,
        Feature.EXIT,
        Feature.REGISTER,
        Feature.COUNTER,
        Feature.HASH,
        Feature.MONITOR,
    ),
)
_BRANCHING = (Feature.EXIT, Feature.FUNCTION, Feature.CONDITIONAL, Feature.VALIDITY)
_LITERAL_FOR_CONTROL = {
    t.Struct: Feature.FIELD_OF_LITERAL,
    t.Header: Feature.FIELD_OF_LITERAL,
    t.Tuple: Feature.TUPLE_FOR_CONTROL,
}
_GENERIC_FUNCTIONS = {
    "pick": "T pick<T>(in bool first, in T a, in T b) { if (first) { return a; } return b; }",
    "swap": "void swap<T>(inout T a, inout T b) { T old = a; a = b; b = old; }",
}


class Parameter(NamedTuple):
    direction: str
    type: t.Type
    name: str
    default: str = ""

    def __str__(self) -> str:
        default = f" = {self.default}" if self.default else ""
        return f"{self.direction} {self.type} {self.name}{default}".lstrip()


@dataclass(frozen=True, slots=True)
class Callee:
    name: str
    parameters: tuple[Parameter, ...]
    routine: Routine
    features: frozenset[Feature]
    """It may be called wherever all of these are allowed."""
    cost: int
    constructor: tuple[Parameter, ...] = ()


def parameters(scope: Scope, directions: list[str]) -> list[Parameter]:
    """Parameters for which this scope has arguments."""
    made: list[Parameter] = []
    for direction in directions:
        type_ = scope.any_type()
        if direction == "out" and not scope.can_build(type_):
            direction = "inout"
        if direction in _WRITTEN:
            wanted = type_
            if made and scope.can_build(made[-1].type) and scope.wants(Feature.ALIASING, 50):
                wanted = made[-1].type
            place = scope.place(lambda other: other == wanted, writable=True, in_union=False)  # noqa: B023
            direction, type_ = (direction, wanted) if place else ("in", wanted)
        made.append(Parameter(direction, type_, scope.draft.name("p")))
    return made


def _directions(scope: Scope, least: int, most: int) -> list[str]:
    count = scope.choices.between(least, most)
    return [scope.choices.pick(("in", "inout", "inout", "out")) for _ in range(count)]


def _with_sink(scope: Scope, others: list[Parameter]) -> tuple[list[Parameter], Variable | None]:
    """Add an `inout` integer, through which a callee that cannot see the packet reports."""
    place = scope.place(lambda n: isinstance(n, t.Bits) and n.width >= 4, writable=True)
    if place is None:
        return others, None
    sink = Parameter("inout", place.type, scope.draft.name("p"))
    others.insert(scope.choices.below(len(others) + 1), sink)
    return others, Variable(sink.name, sink.type)


def _enter(
    scope: Scope, routine: Routine, params: list[Parameter], visible: list[Variable]
) -> Scope:
    """The scope of a callee's body. Its `out` parameters enter it once they are written."""
    routine.level = scope.routine.level + 1
    names = {p.name for p in params}
    variables = [v for v in visible if v.name not in names]
    outer = len(variables)
    variables += (
        Variable(p.name, p.type, writable=p.direction == "inout")
        for p in params
        if p.direction != "out"
    )
    path = scope.path if routine.sees_packet else {}
    inner = Scope(scope.draft, scope.features, routine, None, variables, path, outer, depth=1)
    if scope.routine.level:
        inner = inner.unless(Feature.EXIT_IN_CALLEE, Feature.EXIT)
    if sum(p.direction in _WRITTEN for p in params) > 1:
        inner = inner.unless(Feature.EXIT_WITH_COPY, Feature.EXIT)
    if routine.level >= _MAX_LEVEL:
        inner = inner.without(Feature.FUNCTION, Feature.ACTION, *_CONTROLS_ONLY)
    return inner


def _write_outs(inner: Scope, params: list[Parameter]) -> Lines:
    lines = []
    for p in params:
        if p.direction == "out":
            lines.append(f"{p.name} = {values.value(inner.pure(), p.type, 1)};")
            inner.variables.append(Variable(p.name, p.type))
    return lines


def _reusable(scope: Scope, callees: list[Callee], site: Site) -> list[Callee]:
    return [
        callee
        for callee in callees
        if callee.routine.site is site
        and callee.features <= scope.features
        and callee.cost <= scope.draft.body.budget + 2
    ]


def arguments(scope: Scope, callee: Callee, depth: int, *, bound_only: bool = False) -> str | None:
    """The arguments of a call, or None if this scope lacks an l-value for one."""
    choices = scope.choices
    params = [p for p in callee.parameters if p.direction or not bound_only]
    if not all(scope.has_value(p.type) for p in params):
        return None
    scope.routine.exits |= callee.routine.exits
    if callee.routine.exits and not scope.wants(Feature.EXIT_WITH_COPY):
        return _unaliased_arguments(scope, callee, params)
    by_name = not bound_only and choices.chance(15)
    if params and params[-1].default and choices.chance(60):
        params.pop()
    spelled = []
    targets: list[tuple[t.Type, Expr]] = []
    for p in choices.shuffled(params) if by_name else params:
        aliases = [expr for type_, expr in targets if type_ == p.type]
        argument: Expr | None
        if aliases and scope.wants(Feature.ALIASING, 50):
            argument = choices.pick(aliases)
        elif p.direction in ("in", ""):
            if (argument := _passed(_within(scope, p), callee, p.type, depth)) is None:
                return None
        elif p.direction == "out" and not bound_only and choices.chance(5):
            argument = Expr("_")
        elif (argument := places.target(scope, p.type)) is None:
            return None
        else:
            targets.append((p.type, argument))
        spelled.append(f"{p.name} = " * by_name + argument.text)
    return commas(spelled)


def _within(scope: Scope, parameter: Parameter) -> Scope:
    """p4c evaluates action data inside the action, with the functions that it calls."""
    if parameter.direction or Feature.SWITCH_IN_ACTION in scope.features:
        return scope
    return scope.without(Feature.SWITCH)


def _passed(scope: Scope, callee: Callee, type_: t.Type, depth: int) -> Expr | None:
    # Inlining a control puts the argument's text wherever the parameter stood.
    corner = _LITERAL_FOR_CONTROL.get(type(type_))
    if callee.routine.site is Site.CONTROL and corner and not scope.wants(corner):
        place = scope.place(lambda other: other == type_)
        return place and places.read(scope, place)
    scope = scope.unless(Feature.GENERIC_CALL_AS_ARGUMENT, Feature.GENERICS)
    typed = isinstance(type_, t.Header) and not scope.wants(Feature.INVALID_AS_ARGUMENT)
    return values.value(scope, type_, depth, typed=typed)


def _unaliased_arguments(scope: Scope, callee: Callee, params: list[Parameter]) -> str | None:
    """Arguments that a compiler can pass by reference. At most one is an l-value."""
    scope = scope.pure().without(Feature.SLICE, Feature.RUN_TIME_INDEX)
    target = None
    for p in params:
        if p.direction in _WRITTEN:
            if (target := places.target(scope, p.type)) is None:
                return None
            scope = scope.hiding(target.text)
    if not all(p.direction in _WRITTEN or scope.has_value(p.type) for p in params):
        return None
    made = [
        target if p.direction in _WRITTEN else _passed(_within(scope, p), callee, p.type, 0)
        for p in params
    ]
    return None if None in made else commas(made)


def _call(scope: Scope, callee: Callee, depth: int) -> str | None:
    spelled = arguments(scope, callee, depth)
    return None if spelled is None else f"{callee.name}({spelled})"


def return_statement(scope: Scope) -> str:
    result, sink = scope.routine.result, scope.routine.sink
    if result is None:
        return "return;"
    if isinstance(result, t.Bits) and sink and isinstance(sink.type, t.Bits):
        reported = convert(Expr(sink.name), sink.type, result)
        return f"return {binary(numbers.number(scope, result, 1), '^', reported)};"
    return f"return {values.value(scope, result, 2)};"


def _new_function(scope: Scope, result: t.Type | None, *, effects: bool) -> Callee:
    draft, choices = scope.draft, scope.choices
    budget, sink = draft.body.budget, None
    params = parameters(scope, _directions(scope, 0, 2) if effects else ["in"] * choices.below(2))
    params.insert(0, Parameter("in", scope.number_type(), draft.name("p")))
    if effects:
        params, sink = _with_sink(scope, params)
    if choices.chance(15):
        type_ = scope.number_type()
        params.append(Parameter("in", type_, draft.name("p"), values.known(scope, type_).text))
    routine = Routine(Site.FUNCTION, False, sink, result)
    inner = _enter(scope.without(*NOT_IN_FUNCTIONS), routine, params, draft.constants)
    body = _write_outs(inner, params)
    if sink is None and isinstance(result, t.Bits) and choices.chance(60):
        routine.sink = Variable(draft.name("sum"), result)
        body.append(f"{result} {routine.sink.name} = {numbers.variable(inner, result)};")
    if routine.sink is not None:
        body += statements.sequence(inner, 3)
    if result is not None:
        body.append(return_statement(inner))
    name = draft.name("f")
    draft.body.budget -= 1
    draft.declarations += block(f"{result or 'void'} {name}({commas(params)})", body)
    features = inner.features | {Feature.SIDE_EFFECT} if effects else inner.features
    draft.callees.append(Callee(name, tuple(params), routine, features, budget - draft.body.budget))
    return draft.callees[-1]


def _reuse(scope: Scope, callees: list[Callee]) -> Callee | None:
    if not callees or not scope.choices.chance(50):
        return None
    callee = scope.choices.pick(callees)
    scope.draft.body.budget -= callee.cost
    return callee


def function_value(scope: Scope, type_: t.Type, depth: int) -> Expr | None:
    """A call that returns a value of the type."""
    if Feature.FUNCTION not in scope.features or scope.draft.body.budget <= 0:
        return None
    if not scope.can_build(type_) or scope.wants(Feature.GENERICS, 20):
        if not scope.wants(Feature.GENERICS):
            return None
        scope.draft.body.budget -= 1
        scope = scope.unless(Feature.GENERIC_CALL_AS_ARGUMENT, Feature.GENERICS)
        options = commas(values.value(scope, type_, depth, typed=True) for _ in range(2))
        head = _generic(scope, "pick", type_, explicit=isinstance(type_, t.Tuple))
        return Expr(f"{head}({conditions.condition(scope, 0).expr}, {options})")
    functions = _reusable(scope, scope.draft.callees, Site.FUNCTION)
    callee = _reuse(scope, [f for f in functions if f.routine.result == type_])
    callee = callee or _new_function(scope, type_, effects=scope.wants(Feature.SIDE_EFFECT, 75))
    call = _call(scope, callee, depth)
    return None if call is None else Expr(call)


def function_statement(scope: Scope) -> Lines | None:
    callee = _reuse(scope, _reusable(scope, scope.draft.callees, Site.FUNCTION))
    call = _call(scope, callee or _new_function(scope, None, effects=True), 1)
    return None if call is None else [f"{call};"]


def _generic(scope: Scope, name: str, type_: t.Type, *, explicit: bool = False) -> str:
    if _GENERIC_FUNCTIONS[name] not in scope.draft.type_declarations:
        scope.draft.type_declarations.append(_GENERIC_FUNCTIONS[name])
    return f"{name}<{type_}>" if explicit or scope.choices.chance(50) else name


def generic_statement(scope: Scope) -> Lines | None:
    type_ = scope.any_type()
    one, other = places.target(scope, type_), places.target(scope, type_)
    if one is None or other is None:
        return None
    return [f"{_generic(scope, 'swap', type_)}({one}, {other});"]


def new_action(scope: Scope, *, for_table: bool = False) -> Callee:
    """An action of the enclosing control or, without one, of the whole program."""
    draft, choices = scope.draft, scope.choices
    budget = draft.body.budget
    home = scope.locals if for_table or choices.chance(75) else None
    bound = choices.chance(25 if for_table else 80)
    params = parameters(scope, _directions(scope, 1, 2) if bound else [])
    if for_table and not scope.wants(Feature.BOUND_LITERAL):
        params = [p for p in params if p.direction != "in" or isinstance(p.type, t.Bits)]
    if home is None:
        params, sink = _with_sink(scope, params)
        routine = Routine(Site.ACTION, False, sink)
    else:
        routine = Routine(Site.ACTION, scope.routine.sees_packet, home.sink)
        shadowed = [v.name for v in home.variables if v.shadowable]
        if params and shadowed and scope.wants(Feature.SHADOWING, 30):
            params[0] = params[0]._replace(name=choices.pick(shadowed))
    data = [Parameter("", scope.number_type(), draft.name("d")) for _ in range(choices.below(3))]
    if for_table and not scope.wants(Feature.SIGNED_ACTION_DATA):
        data = [p for p in data if isinstance(p.type, t.Bits) and not p.type.signed]
    if for_table and not data:
        data.append(Parameter("", t.BYTE, draft.name("d")))
    params += data
    inner = _enter(scope, routine, params, home.variables if home else draft.constants)
    inner = replace(inner, locals=home).without(*_CONTROLS_ONLY)
    inner = inner.unless(Feature.SWITCH_IN_ACTION, Feature.SWITCH)
    inner = inner.unless(Feature.EXTERN_IN_ACTION, Feature.REGISTER, Feature.HASH)
    if home is None:
        inner = inner.unless(Feature.GENERIC_CALL_IN_GLOBAL_ACTION, Feature.GENERICS)
    features = inner.features
    if not scope.wants(Feature.BRANCH_IN_ACTION):
        # At this depth a block takes only assignments.
        inner = replace(inner.without(*_BRANCHING), depth=statements.MAX_DEPTH)
    elif not scope.in_loop:
        inner = replace(inner, features=features | (draft.features & {Feature.LOOP}))
    body = _write_outs(inner, params)
    if routine.sees_packet or routine.sink:
        body += statements.flush(inner, [Variable(p.name, p.type) for p in data])
        body += statements.sequence(inner, 1 if for_table else 3)
        if inner.wants(Feature.EXIT, 10):
            body += statements.conditional_exit(inner)
    name = draft.name("act")
    callee = Callee(name, tuple(params), routine, features, budget - draft.body.budget)
    (home.lines if home else draft.declarations).extend(
        block(f"action {name}({commas(params)})", body)
    )
    (home.actions if home else draft.callees).append(callee)
    return callee


def action_statement(scope: Scope) -> Lines | None:
    known = scope.draft.callees + (scope.locals.actions if scope.locals else [])
    actions = _reusable(scope, known, Site.ACTION)
    if scope.routine.level and Feature.EXIT_IN_CALLEE not in scope.features:
        actions = [action for action in actions if not action.routine.exits]
    call = _call(scope, _reuse(scope, actions) or new_action(scope), 1)
    return None if call is None else [f"{call};"]


def declare_locals(scope: Scope) -> Scope:
    """Declare a few variables ahead of a control's `apply` block or a parser's states."""
    home = scope.locals
    assert home is not None
    simple = scope.pure().without(Feature.FUNCTION, Feature.CONDITIONAL, Feature.VALIDITY)
    if scope.routine.site is Site.PARSER:
        # These are initialised before anything is extracted.
        simple = replace(simple, variables=scope.draft.constants)
    for _ in range(scope.choices.below(3)):
        name, type_ = scope.draft.name("w"), simple.any_type()
        home.lines.append(f"{type_} {name} = {values.value(simple, type_, 0)};")
        scope.variables.append(Variable(name, type_, shadowable=True))
    home.variables[:] = scope.variables
    return replace(scope, outer=len(scope.variables))


def _new_control(scope: Scope) -> Callee | None:
    draft = scope.draft
    budget = draft.body.budget
    params, sink = _with_sink(scope, parameters(scope, _directions(scope, 1, 2)))
    if sink is None:
        return None
    constants = [Parameter("", scope.number_type(), draft.name("k"))] * scope.choices.below(2)
    routine, home = Routine(Site.CONTROL, False, sink), Locals([], sink)
    inner = replace(_enter(scope, routine, params + constants, draft.constants), locals=home)
    if scope.choices.chance(60):
        inner = inner.without(*_CONTROLS_ONLY)
    first = len(inner.variables)
    inner = declare_locals(inner)
    declared = inner.variables[first:]
    body = _write_outs(inner, params)
    home.variables[:] = inner.variables
    body += statements.sequence(inner, 3)
    body += statements.flush(inner, [v for v in declared if v in inner.variables])
    name = draft.name("Sub")
    head = f"control {name}({commas(params)})" + f"({commas(constants)})" * bool(constants)
    draft.declarations += block(head, home.lines + block("apply", body))
    cost = budget - draft.body.budget
    return Callee(name, tuple(params), routine, inner.features, cost, tuple(constants))


def control_statement(scope: Scope) -> Lines | None:
    """Apply a new control, often twice: through one instance, through two, or directly."""
    choices, home = scope.choices, scope.locals
    control = _new_control(scope) if home else None
    if home is None or control is None:
        return None
    # A table is applied once for each packet, and the control plane knows it by its short name.
    repeatable = control.features.isdisjoint(_CONTROLS_ONLY) and (
        not control.routine.exits or scope.wants(Feature.EXIT_APPLIED_TWICE)
    )
    lines: Lines = []
    instance = ""
    for _ in range(1 + (repeatable and choices.chance(60))):
        if not control.constructor and not lines and choices.chance(20):
            instance = control.name
        elif instance in ("", control.name) or choices.chance(35):
            instance = scope.draft.name("sub")
            constants = commas(values.known(scope, p.type) for p in control.constructor)
            home.lines.append(f"{control.name}({constants}) {instance};")
        if call := _call(scope, replace(control, name=f"{instance}.apply"), 1):
            lines.append(f"{call};")
    scope.draft.body.budget -= control.cost * (len(lines) - 1)
    return lines
