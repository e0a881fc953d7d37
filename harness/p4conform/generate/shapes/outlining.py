"""Statements that move into a callee of their own, and calls that give way to the callee's."""

from __future__ import annotations

from dataclasses import dataclass, replace

from p4conform.edit import build, operands, scopes
from p4conform.edit.editor import Editor
from p4conform.edit.effects import Leaving, effects, storage_of
from p4conform.edit.typed import Typed
from p4conform.generate.features import Feature
from p4conform.generate.shapes.shaper import Shaper, attempt, has_call, is_free_body
from p4conform.generate.shapes.ways import kinds_of
from p4interp.core import types as c
from p4interp.syntax import tree as t
from p4interp.syntax.walk import walk

_MOVABLE = t.Assignment | t.CallStatement | t.If | t.Block | t.Switch
_MOST_PARAMETERS = 6


def outline_and_inline(editor: Editor, shaper: Shaper) -> None:
    typed, choices = editor.typed, shaper.choices
    statements = [each for each in typed.nodes(_MOVABLE) if typed.place(each).field == "statements"]
    calls = [each for each in statements if isinstance(each, t.CallStatement)]
    for first in choices.shuffled(statements)[: 4 * shaper.zeal]:
        with attempt(editor):
            outline(editor, shaper, first)
    for call in choices.shuffled(calls)[: shaper.zeal]:
        with attempt(editor):
            _inline(editor, shaper, call)


def outline(editor: Editor, shaper: Shaper, first: t.Statement) -> None:
    """Move it, with up to two after it, into a function, action, table, control or parser."""
    typed, choices, place = editor.typed, shaper.choices, editor.typed.place(first)
    run = getattr(place.parent, place.field)[place.offset :][: choices.between(1, 3)]
    body = scopes.body_of(typed, first)
    if not all(isinstance(each, _MOVABLE) for each in run) or not is_free_body(typed, body):
        return
    if not (kinds := _callee_kinds(typed, shaper.features, run)):
        return
    kind, outermost = choices.pick(kinds), scopes.top_level(typed, first)
    is_local = kind in ("local action", "table")
    is_in_action = isinstance(body, t.Action) and body is not outermost
    home = outermost if not is_local else body if is_in_action else getattr(body, "body", first)
    assert home is not None
    passing = _passing(typed, shaper, run, home)
    if passing is None or len(passing.parameters) > _MOST_PARAMETERS:
        return
    if kind == "table" and (passing.parameters or is_in_action):
        kind = "local action"
    name = shaper.fresh("Moved" if kind in ("control", "parser") else "moved")
    moved = build.swapped(t.Block(tuple(run)), *passing.uses)
    declarations, callee = _callee(kind, name, tuple(passing.parameters), moved)
    if is_local and not is_in_action:
        editor.append(outermost, "locals", *declarations)
    else:
        editor.before(home, *declarations)
    editor.replace(first, t.CallStatement(build.call(callee, *passing.arguments)))
    for later in run[1:]:
        editor.replace(later)


def _callee_kinds(typed: Typed, features: frozenset[Feature], run: list[t.Node]) -> list[str]:
    found, body = effects(typed, *run), scopes.body_of(typed, run[0])
    exits = {Leaving.EXIT} if Feature.EXIT_WITH_COPY in features else set()
    if found.external or not found.leaves <= exits:
        return []
    if isinstance(body, t.Parser):
        return ["parser"] * (Feature.SUB_PARSER in features)
    inside = {type(node) for node in _reached(typed, run)}
    fits_function = not found.leaves and t.Action not in inside
    kinds = ["function"] * (fits_function and Feature.FUNCTION in features)
    in_control = isinstance(body, t.Control) and not typed.enclosing(run[0], t.For | t.ForIn)
    if in_control and Feature.SUB_CONTROL in features:
        kinds.append("control")
    fits_action = Feature.BRANCH_IN_ACTION in features and t.Switch not in inside
    if fits_action and Feature.ACTION in features and not isinstance(body, t.Function):
        kinds.append("action")
        kinds += ["local action"] * isinstance(scopes.top_level(typed, run[0]), t.Control)
        if isinstance(body, t.Control) and in_control and scopes.is_outermost(typed, body):
            kinds += ["table"] * (Feature.TABLE in features)
    return kinds


def _reached(typed: Typed, nodes: list[t.Node]) -> list[t.Node]:
    """The nodes, all below them, and those of their callees."""
    found = [part for node in nodes for part in walk(node)]
    callees = (scopes.callee_of(typed, each) for each in found if isinstance(each, t.Call))
    own: list[t.Node] = [each for each in callees if isinstance(each, t.Action | t.Function)]
    own = [each for each in own if each in typed]
    return found + _reached(typed, own) if own else found


@dataclass(slots=True)
class _Passing:
    parameters: list[t.Parameter]
    arguments: list[t.Expression]
    uses: list[tuple[t.Node, t.Node]]
    """Each use of an argument, and the name of its parameter."""


def _passing(typed: Typed, shaper: Shaper, run: list[t.Node], home: t.Node) -> _Passing | None:
    """How the statements get the variables that are not in scope at `home`, if they can."""
    there, inside = scopes.visible(typed, home), [part for each in run for part in walk(each)]
    own, whole_headers = set(map(id, inside)), shaper.choices.chance(30)
    whole_headers &= Feature.HEADER_VARIABLE in shaper.features
    outside: list[t.Node] = []
    for name in (each for each in inside if isinstance(each, t.Name) and not each.absolute):
        meant = scopes.binding(typed, name)
        if id(meant) in own or there.get(name.name) is meant:
            continue
        if not isinstance(meant, t.Variable | t.Parameter):
            return None
        outside.append(_widest_needed(typed, name, whole_headers))
    passing, found = _Passing([], [], []), effects(typed, *run)
    for use in outside:
        # Of parts that overlap, the one that holds the others is passed.
        *_, passed = (each for each in operands.chain(use) if each in outside)
        type_, storage = typed.type_of(passed), storage_of(typed, passed)
        if type_ is None or storage is None or not shaper.can_hold(type_):
            return None
        if passed not in passing.arguments:
            direction = t.Direction.INOUT if found.changes([storage]) else t.Direction.IN
            is_set = isinstance(run[0], t.Assignment) and run[0].target == passed
            if is_set and not any(map(storage.overlaps, found.reads)):
                direction = t.Direction.OUT
            name_ = shaper.fresh("passed")
            passing.parameters.append(t.Parameter(direction, build.type_node(type_), name_))
            passing.arguments.append(passed)  # type: ignore[arg-type]
        parameter = passing.parameters[passing.arguments.index(passed)]  # type: ignore[arg-type]
        passing.uses.append((passed, t.Name(parameter.name)))
    return passing


def _widest_needed(typed: Typed, node: t.Node, whole_headers: bool) -> t.Node:
    """The variable, or the field of it that is used. A union or a stack is not taken apart."""
    parent, type_ = typed.parent(node), typed.type_of(node)
    if not isinstance(parent, t.Member) or not isinstance(type_, c.StructType) or c.is_union(type_):
        return node
    if parent.name not in (field.name for field in type_.fields):
        return node
    if whole_headers and c.is_header(type_) and kinds_of(type_):
        return node
    return _widest_needed(typed, parent, whole_headers)


def _callee(
    kind: str, name: str, parameters: tuple[t.Parameter, ...], body: t.Block
) -> tuple[list[t.Node], t.Expression]:
    """Its declarations, and what a call of it names."""
    applied = t.TypeMember(t.NamedType(name), "apply")
    match kind:
        case "function":
            return [t.Function(t.BaseType("void"), name, parameters, body)], t.Name(name)
        case "control":
            return [t.Control(name, parameters, (), body)], applied
        case "parser":
            start = t.State("start", body.statements, t.Name("accept"))
            return [t.Parser(name, parameters, (), (start,))], applied
        case "table":
            listed = t.ActionsProperty((t.ActionReference(t.Name(name)),))
            default = t.Property("default_action", t.Call(t.Name(name)))
            table = t.Table(f"{name}_table", (listed, default))
            return [t.Action(name, (), body), table], t.Member(t.Name(table.name), "apply")
    return [t.Action(name, parameters, body)], t.Name(name)


def _inline(editor: Editor, shaper: Shaper, statement: t.CallStatement) -> None:
    typed, call = editor.typed, statement.call
    callee = scopes.callee_of(typed, call)
    if not isinstance(callee, t.Action | t.Function) or callee not in typed:
        return
    values = [each.value for each in call.arguments if not each.name]
    if len(values) != len(callee.parameters) or getattr(callee, "type_parameters", None):
        return
    is_plain = not has_call(*values) and t.DontCare() not in values
    is_plain &= all(isinstance(i, t.Integer) for each in values for i in operands.selectors(each))
    leaves = effects(typed, callee.body).leaves or any(isinstance(n, t.For) for n in walk(callee))
    if not is_plain or leaves or not scopes.means_the_same(typed, callee, statement):
        return
    before: list[t.Statement] = []
    after: list[t.Statement] = []
    renamed: list[tuple[t.Node, t.Node]] = []
    for parameter, value in zip(callee.parameters, values, strict=True):
        name = t.Name(shaper.fresh("copied"))
        first = None if parameter.direction is t.Direction.OUT else value
        before.append(t.Variable(parameter.type, name.name, first))
        if parameter.direction in (t.Direction.OUT, t.Direction.INOUT):
            after.append(t.Assignment(value, name))
        renamed += ((use, name) for use in scopes.uses(typed, parameter))
    body = replace(build.swapped(callee.body, *renamed), annotations=())
    editor.replace(statement, t.Block((*before, body, *after)))
