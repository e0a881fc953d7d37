"""The statements of a test body."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from p4conform.generate.features import Feature
from p4conform.generate.lines import Lines, block, if_else
from p4conform.generate.pipelined import actions, expressions
from p4conform.generate.pipelined.detours import detour
from p4conform.generate.pipelined.draft import Draft, Field, Header, Scope

Writer = Callable[[Draft, Scope], Lines]
_DEEPEST = 2


class Statements:
    def __init__(self, draft: Draft, externs: Sequence[tuple[int, Writer]]) -> None:
        self._draft = draft
        self._externs = externs

    def sequence(self, scope: Scope, count: int) -> Lines:
        return [line for _ in range(count) for line in self._statement(scope)]

    def _inner(self, scope: Scope) -> Lines:
        return self.sequence(scope.deeper(), self._draft.choices.between(1, 2))

    def _statement(self, scope: Scope) -> Lines:
        draft = self._draft
        nests = scope.depth < _DEEPEST
        headers = draft.weight(Feature.VALIDITY, 3) if scope.optional else 0
        writer: Writer = draft.choices.weighted(
            (
                (10, _assign),
                (5, detour),
                (5 * nests, self._if),
                (nests * draft.weight(Feature.TABLE, 6), self._table),
                (draft.weight(Feature.ACTION, 3), actions.call_action),
                (nests * draft.weight(Feature.SWITCH, 1), self._switch),
                (2 * nests * bool(scope.optional), self._if_valid),
                (headers, _change_validity),
                (draft.weight(Feature.FUNCTION, 1), _call_function),
                (draft.weight(Feature.SUB_CONTROL, 1), _call_control),
                (draft.weight(Feature.EXIT, 1), _leave("exit")),
                (draft.weight(Feature.RETURN, 1), _leave("return")),
                *self._externs,
            )
        )
        return writer(draft, scope)

    def _if(self, draft: Draft, scope: Scope) -> Lines:
        return self._branches(expressions.condition(draft, scope), scope)

    def _branches(self, condition: str, scope: Scope) -> Lines:
        then = self._inner(scope)
        return if_else(
            condition, then, self._inner(scope) if self._draft.choices.chance(50) else None
        )

    def _if_valid(self, draft: Draft, scope: Scope) -> Lines:
        header = draft.choices.pick(scope.optional)
        draft.recent += header.fields
        inside = replace(scope.with_fields(*header.fields), optional=())
        return block(f"if ({header.text}.isValid())", self._inner(inside))

    def _table(self, draft: Draft, scope: Scope) -> Lines:
        name, listed = actions.table(draft, scope)
        match draft.choices.weighted(((3, ""), (1, "hit"), (1, "miss"), (1, "action_run"))):
            case "":
                return [f"{name}.apply();"]
            case "action_run":
                labels = [listed[0].name, "default"][: draft.choices.between(1, 2)]
                return self._cases(f"{name}.apply().action_run", labels, scope)
            case member:
                return self._branches(f"{name}.apply().{member}", scope)

    def _switch(self, draft: Draft, scope: Scope) -> Lines:
        field = draft.pick(scope.fields)
        values = dict.fromkeys(draft.aim(field) for _ in range(2))
        return self._cases(field.text, [*map(field.type.literal, values), "default"], scope)

    def _cases(self, selector: str, labels: list[str], scope: Scope) -> Lines:
        cases = [line for label in labels for line in block(f"{label}:", self._inner(scope))]
        return block(f"switch ({selector})", cases)


def _assign(draft: Draft, scope: Scope) -> Lines:
    choices, target = draft.choices, draft.target(scope)
    may_slice = not target.type.signed or draft.has(Feature.SIGNED_SLICE_WRITE)
    if may_slice and draft.has(Feature.SLICE) and choices.chance(20):
        target, _ = expressions.sliced(draft, target, choices.between(1, target.type.width))
    type_ = target.type
    match choices.weighted(((3, 0), (6, 1), (1, 2), (draft.weight(Feature.CONDITIONAL, 1), -1))):
        case 0:
            value = expressions.operand(draft, scope, type_)
        case -1:
            first, second = (expressions.variable(draft, scope, type_) for _ in range(2))
            value = f"({expressions.condition(draft, scope)}) ? {first} : {second}"
        case depth:
            value = expressions.operation(draft, scope, type_, depth)
    return [f"{target.text} = {value};"]


def _leave(keyword: str) -> Writer:
    return lambda draft, scope: if_else(expressions.condition(draft, scope), [f"{keyword};"])


def _change_validity(draft: Draft, scope: Scope) -> Lines:
    choices = draft.choices
    header = choices.pick(scope.optional)
    twins = [other for other in scope.optional if other.type == header.type and other is not header]
    stack, _, element = header.text.partition("[")
    match choices.weighted(
        ((1, "remove"), (2, "add"), (3 * bool(twins), "copy"), (2 * bool(element), "shift"))
    ):
        case "remove" if choices.chance(30):
            return [f"{header.text} = {{#}};"]
        case "remove":
            return [f"{header.text}.setInvalid();"]
        case "copy":
            return [f"{header.text} = {choices.pick(twins).text};"]
        case "shift":
            return [f"{stack}.{choices.pick(('push_front', 'pop_front'))}(1);"]
    return _added(draft, scope, header)


def _added(draft: Draft, scope: Scope, header: Header) -> Lines:
    values = [expressions.operand(draft, scope, each.type) for each in header.fields]
    if draft.choices.chance(50):
        return [f"{header.text} = {{ {', '.join(values)} }};"]
    pairs = zip(header.fields, values, strict=True)
    return [f"{header.text}.setValid();", *(f"{each.text} = {value};" for each, value in pairs)]


def _callee(draft: Draft, scope: Scope) -> tuple[str, str, Scope]:
    """The parameters of a function or a control, its arguments, and the scope inside it."""
    changed = draft.target(scope)
    read = draft.pick(f for f in scope.fields if draft.has(Feature.ALIASING) or f != changed)
    inside = Scope((Field("x", changed.type), Field("y", read.type, False)))
    return f"inout {changed.type} x, in {read.type} y", f"{changed.text}, {read.text}", inside


def _call_function(draft: Draft, scope: Scope) -> Lines:
    name, result = draft.name("function"), draft.target(scope)
    parameters, arguments, inside = _callee(draft, scope)
    early = f"return {expressions.operand(draft, inside, result.type)};"
    body = block(f"if ({expressions.condition(draft, inside)})", [early])
    body += [*_assign(draft, inside), f"return {expressions.variable(draft, inside, result.type)};"]
    draft.top_level += block(f"{result.type} {name}({parameters})", body)
    return [f"{result.text} = {name}({arguments});"]


def _call_control(draft: Draft, scope: Scope) -> Lines:
    name = draft.name("Inner")
    parameters, arguments, inside = _callee(draft, scope)
    body = _assign(draft, inside)
    if draft.has(Feature.EXIT) and draft.has(Feature.EXIT_IN_CALLEE) and draft.choices.chance(50):
        body += _leave("exit")(draft, inside)
    body += _assign(draft, inside)
    draft.top_level += block(f"control {name}({parameters})", block("apply", body))
    draft.declarations.append(f"{name}() {name.lower()};")
    return [f"{name.lower()}.apply({arguments});"]


def unspecified_read(draft: Draft, scope: Scope, shown: Field) -> Lines:
    """A read that the specification leaves open, where a compiler is likely to overlay."""
    choices = draft.choices
    if scope.optional and choices.chance(50):
        field = choices.pick(choices.pick(scope.optional[:2]).fields)
        return [f"{shown.text} = {expressions.converted(field, shown.type)};"]
    used, unset = draft.name("used"), draft.name("unset")
    source = expressions.variable(draft, scope, shown.type)
    return [
        f"{shown.type} {used} = {source} + {shown.type.literal(1)};",
        f"{shown.text} = {shown.text} + {used};",
        f"{shown.type} {unset};",
        *block(f"if ({shown.text} != {shown.type.literal(0)})", [f"{shown.text} = {unset};"]),
    ]
