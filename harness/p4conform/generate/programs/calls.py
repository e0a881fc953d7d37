"""What functions, actions and sub-controls share: parameters, scopes, arguments and reuse."""

from __future__ import annotations

from dataclasses import replace

from p4conform.generate.features import Feature
from p4conform.generate.lines import Lines
from p4conform.generate.programs import numbers, places, statements, values
from p4conform.generate.programs import types as t
from p4conform.generate.programs.scope import (
    Callee,
    Parameter,
    Place,
    Routine,
    Scope,
    Site,
    Variable,
)
from p4conform.generate.programs.text import Expr, binary, commas, convert

_MAX_LEVEL = 2
_WRITTEN = ("out", "inout")
PACKET = Parameter("inout", t.Struct("headers_t", ()), "hdr")
CONTROLS_ONLY = (Feature.TABLE, Feature.SUB_CONTROL)
NOT_IN_FUNCTIONS = (
    *CONTROLS_ONLY,
    Feature.ACTION,
    Feature.EXIT,
    Feature.REGISTER,
    Feature.COUNTER,
    Feature.HASH,
    Feature.MONITOR,
)
_LITERAL_FOR_CONTROL = {
    t.Struct: Feature.FIELD_OF_LITERAL,
    t.Header: Feature.FIELD_OF_LITERAL,
    t.Tuple: Feature.TUPLE_FOR_CONTROL,
}


def parameters(scope: Scope, wanted_directions: list[str]) -> list[Parameter]:
    """Parameters for which this scope has arguments."""
    made: list[Parameter] = []
    for direction in wanted_directions:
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


def directions(scope: Scope, least: int, most: int) -> list[str]:
    count = scope.choices.between(least, most)
    return [scope.choices.pick(("in", "inout", "inout", "out")) for _ in range(count)]


def known_parameters(scope: Scope, percent: int, *, compound: bool = True) -> list[Parameter]:
    """None or one without a direction, whose argument is compile-time known."""
    if not scope.choices.chance(percent):
        return []
    others = [each for each in scope.draft.types if t.has_constants(each)]
    others = [each for each in others if compound or not isinstance(each, t.Struct | t.Tuple)]
    # p4c stops at a `type` in a constructor's argument.
    others = [each for each in others if not any(map(_is_new_type, Variable("", each).places))]
    type_ = scope.choices.pick(others) if scope.choices.chance(40) else scope.number_type()
    return [Parameter("", type_, scope.draft.name("k"), known=True)]


def _is_new_type(place: Place) -> bool:
    return isinstance(place.type, t.NewType)


def optional_parameters(scope: Scope, percent: int) -> list[Parameter]:
    """None or one that has a default value."""
    if not scope.choices.chance(percent):
        return []
    type_ = scope.number_type()
    return [Parameter("in", type_, scope.draft.name("p"), values.known(scope, type_).text)]


def with_sink(scope: Scope, others: list[Parameter]) -> tuple[list[Parameter], Variable | None]:
    """Add an `inout` integer, through which a callee that cannot see the packet reports."""
    if scope.routine.sees_packet:
        type_: t.Type = scope.choices.pick([n for n in scope.draft.numbers if n.width >= 7])
    elif scope.routine.sink:
        type_ = scope.routine.sink.type
    else:
        return others, None
    sink = Parameter("inout", type_, scope.draft.name("p"), is_sink=True)
    others.insert(scope.choices.below(len(others) + 1), sink)
    return others, Variable(sink.name, sink.type)


def enter(
    scope: Scope, routine: Routine, params: list[Parameter], visible: list[Variable]
) -> Scope:
    """The scope of a callee's body. Its `out` parameters enter it once they are written."""
    routine.level = scope.routine.level + 1
    names = {p.name for p in params}
    variables = [v for v in visible if v.name not in names]
    outer = len(variables)
    # A callee reads its sink only if it has no other number that packets vary.
    has_number = any(
        isinstance(p.type, t.Bits) and p.direction in ("in", "inout")
        for p in params
        if not p.is_sink
    )
    variables += (
        Variable(p.name, p.type, writable=p.direction == "inout" and not p.is_sink, known=p.known)
        for p in params
        if p.direction != "out" and not (p.is_sink and has_number)
    )
    path = scope.path if routine.sees_packet else {}
    inner = Scope(scope.draft, scope.features, routine, None, variables, path, outer, depth=1)
    scope.draft.body.recent += ((v, v.places[0]) for v in variables[outer:])
    if scope.routine.level:
        inner = inner.unless(Feature.EXIT_IN_CALLEE, Feature.EXIT)
    if sum(p.direction in _WRITTEN for p in params) > 1:
        inner = inner.unless(Feature.EXIT_WITH_COPY, Feature.EXIT)
    if routine.level >= _MAX_LEVEL:
        inner = inner.without(Feature.FUNCTION, Feature.ACTION, *CONTROLS_ONLY)
    return inner


def write_outs(inner: Scope, params: list[Parameter]) -> Lines:
    lines = []
    for p in params:
        if p.direction == "out":
            lines += values.first_stores(inner.pure(), p.name, p.type)
            inner.declare(Variable(p.name, p.type))
    return lines


def show_parameters(inner: Scope, params: list[Parameter]) -> Lines:
    """Observe most `in` parameters, late, so that a wrong or aliased argument shows."""
    names = {p.name for p in params if p.direction in ("in", "")}
    shown = [v for v in inner.variables if v.name in names and inner.choices.chance(80)]
    return statements.flush(inner, shown)


def reusable(scope: Scope, callees: list[Callee], site: Site) -> list[Callee]:
    return [
        callee
        for callee in callees
        if callee.routine.site is site
        and callee.features <= scope.features
        and callee.cost <= scope.draft.body.budget + 2
    ]


def arguments(scope: Scope, callee: Callee, depth: int, *, bound_only: bool = False) -> str | None:
    """The arguments of a call, or None if this scope lacks an l-value for one."""
    # They then overlap one another, and what the callee uses by itself.
    with scope.nearby(50 * (Feature.ALIASING in scope.features)):
        return _arguments(scope, callee, depth, bound_only)


def _arguments(scope: Scope, callee: Callee, depth: int, bound_only: bool) -> str | None:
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
    may_discard = not bound_only and Feature.UNWANTED_RESULT in scope.draft.features
    spelled = []
    targets: list[tuple[t.Type, Expr]] = []
    for p in choices.shuffled(params) if by_name else params:
        aliases = [expr for type_, expr in targets if type_ == p.type]
        argument: Expr | None
        if p is PACKET:
            argument = Expr(p.name)
        elif aliases and not p.known and not p.is_sink and scope.wants(Feature.ALIASING, 50):
            argument = choices.pick(aliases)
        elif p.direction in ("in", ""):
            if (argument := _passed(scope, callee, p, depth)) is None:
                return None
        elif p.direction == "out" and may_discard and choices.chance(12):
            argument = Expr("_")
            scope.draft.used.add(Feature.UNWANTED_RESULT)
        elif (argument := _written(scope, p)) is None:
            return None
        elif not p.is_sink:
            targets.append((p.type, argument))
        spelled.append(f"{p.name} = " * by_name + argument.text)
    return commas(spelled)


def _written(scope: Scope, parameter: Parameter) -> Expr | None:
    type_ = parameter.type
    if parameter.is_sink and isinstance(type_, t.Bits) and scope.choices.chance(85):
        return values.outlet(scope, type_) or places.target(scope, type_)
    return places.target(scope, type_)


def _passed(scope: Scope, callee: Callee, parameter: Parameter, depth: int) -> Expr | None:
    type_ = parameter.type
    if parameter.known:
        return values.known(scope, type_)
    if isinstance(type_, t.Bits) and parameter.direction and scope.wants(Feature.DEFAULT_VALUE, 2):
        return Expr("...")
    # p4c evaluates action data inside the action, with the functions that it calls.
    if not parameter.direction and Feature.SWITCH_IN_ACTION not in scope.features:
        scope = scope.without(Feature.SWITCH)
    # Inlining a control puts the argument's text wherever the parameter stood.
    corner = _LITERAL_FOR_CONTROL.get(type(type_))
    if callee.routine.site in (Site.CONTROL, Site.PARSER) and corner and not scope.wants(corner):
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
        if p is PACKET:
            target, scope = Expr(p.name), scope.constant()
        elif p.direction in _WRITTEN:
            if (target := _written(scope, p)) is None:
                return None
            scope = scope.hiding(target.text)
    if not all(p.direction in _WRITTEN or scope.has_value(p.type) for p in params):
        return None
    made = [target if p.direction in _WRITTEN else _passed(scope, callee, p, 0) for p in params]
    return None if None in made else commas(made)


def call_of(scope: Scope, callee: Callee, depth: int) -> str | None:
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


def last_words(scope: Scope, *, may_exit: bool = False) -> Lines:
    """Now and then a jump under no condition, and a statement after it that no packet runs."""
    if may_exit and scope.wants(Feature.EXIT, 8):
        scope.routine.exits = True
        jump = "exit;"
    elif scope.wants(Feature.RETURN, 10):
        jump = "return;"
    else:
        return []
    return [jump, *(statements.observation(scope) if scope.choices.chance(40) else [])]


def construction(scope: Scope, block: Callee) -> str:
    named = scope.choices.chance(25)
    given = (f"{p.name} = " * named + values.known(scope, p.type).text for p in block.constructor)
    return f"{block.name}({commas(given)})"


def reuse(scope: Scope, callees: list[Callee]) -> Callee | None:
    if not callees or not scope.choices.chance(50):
        return None
    callee = scope.choices.pick(callees)
    scope.draft.body.budget -= callee.cost
    return callee


def declare_locals(scope: Scope) -> Scope:
    """Declare a few variables ahead of a control's `apply` block or a parser's states."""
    home = scope.locals
    assert home is not None
    simple = scope.pure().without(Feature.FUNCTION, Feature.CONDITIONAL, Feature.VALIDITY)
    if scope.routine.site is Site.PARSER:
        # These are initialised before anything is extracted.
        simple = replace(simple, variables=scope.draft.constants).without(Feature.STACK_EXPRESSION)
    for _ in range(scope.choices.below(3)):
        name, type_ = scope.draft.name("w"), simple.any_type()
        start = f" = {values.value(simple, type_, 0)}"
        if values.starts_invalid(type_) and scope.choices.chance(30):
            start = ""
        home.lines.append(f"{type_} {name}{start};")
        scope.declare(Variable(name, type_, shadowable=True))
    home.variables[:] = scope.variables
    return replace(scope, outer=len(scope.variables))
