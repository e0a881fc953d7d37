"""Operands that take a longer way: through an identity, a variable, a field or a call.

The operand is the only use of whatever holds it on the way. So a pass that overlooks a use, or
follows a copy too far, changes the result.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from p4conform.edit import build, operands, scopes
from p4conform.edit.editor import Editor
from p4conform.edit.effects import effects
from p4conform.edit.typed import Typed
from p4conform.generate.features import Feature
from p4conform.generate.shapes.shaper import Shaper, attempt, is_free_body
from p4conform.generate.shapes.ways import CARRIERS, IDENTITIES, Way, kinds_of
from p4interp.core import tree as core
from p4interp.core import types as c
from p4interp.syntax import tree as t
from p4interp.syntax.parser import parse
from p4interp.syntax.walk import rewrite

_VALUES = t.Name | t.Member | t.Index | t.Slice | t.Unary | t.Binary | t.Cast | t.Integer | t.Call
_USERS = t.Assignment | t.CallStatement | t.If | t.Switch | t.Return | t.Variable | t.Select


def wrap_operands(editor: Editor, shaper: Shaper) -> None:
    for operand, user, type_ in _drawn(editor.typed, shaper):
        with attempt(editor):
            is_pure = effects(editor.typed, operand).is_pure
            ways = [way for way in IDENTITIES if is_pure or way.reads_once]
            site = _Site(editor, shaper, user, type_)
            editor.replace(operand, site.take(ways, operand))


def carry_operands(editor: Editor, shaper: Shaper) -> None:
    for operand, user, type_ in _drawn(editor.typed, shaper):
        if not _can_go_first(editor.typed, operand, user):
            continue
        with attempt(editor):
            site, value = _Site(editor, shaper, user, type_), operand
            for _ in range(shaper.choices.pick((1, 1, 2))):
                value = site.take(CARRIERS, value)
            editor.replace(operand, value)


def _drawn(typed: Typed, shaper: Shaper) -> Iterator[tuple[t.Expression, t.Node, c.Type]]:
    """Some operands, each with its statement and type. Rare positions get their turn."""
    positions: dict[tuple[type, str, type], list[t.Expression]] = {}
    for node in typed.nodes(_VALUES):
        place = typed.place(node)
        if place.field not in ("callee", "target") and (type_ := typed.type_of(node)):
            positions.setdefault((type(place.parent), place.field, type(type_)), []).append(node)
    left = 3 * shaper.zeal
    for nodes in shaper.choices.shuffled(list(positions.values())):
        node = shaper.choices.pick(nodes)
        user, type_ = typed.enclosing(node, _USERS | t.For | t.ForIn), typed.type_of(node)
        if (
            isinstance(user, _USERS)
            and type_
            and shaper.can_hold(type_)
            and _is_read(typed, node, user)
        ):
            yield node, user, type_
            if not (left := left - 1):
                return


def _is_read(typed: Typed, node: t.Expression, user: t.Node) -> bool:
    """Whether any expression of its type could stand there, in a statement of a body."""
    parent, place = typed.parent(node), typed.place(user)
    if place.field not in ("statements", "then", "otherwise", "body", "transition"):
        return False
    if typed.enclosing(node, t.SwitchCase | t.SelectCase | _USERS) is not user:
        return False
    if not is_free_body(typed, scopes.body_of(typed, node)) or operands.is_written(typed, node):
        return False
    if (
        isinstance(parent, t.Member | t.Index | t.CallStatement)
        and typed.place(node).field != "index"
    ):
        return False
    if argument := typed.enclosing(node, t.Argument):
        parameter = operands.parameter_of(typed, argument)
        if parameter is None or parameter.direction is core.Direction.NONE:
            return False
    if operands.is_constant(typed, node):
        is_operation = isinstance(parent, t.Binary) and not operands.is_constant(typed, parent)
        return is_operation or isinstance(parent, t.Assignment | t.Return)
    return True


def _can_go_first(typed: Typed, node: t.Expression, user: t.Node) -> bool:
    """Whether it is always evaluated, and gives the same just before its statement."""
    own, top = effects(typed, node), node
    for place in typed.around(node):
        match place.parent:
            case t.Conditional() if place.field != "condition":
                return False
            case t.Binary("&&" | "||") if place.field == "right":
                return False
            case parent if parent is user:
                top = place.node  # type: ignore[assignment]
                break
    match user:
        case t.Assignment(target, value):
            others = effects(typed, target, value)
        case t.Select(keys):
            others = effects(typed, *keys)
        case _:
            others = effects(typed, top)
    return own.is_pure and not others.changes(own.reads)


def _runs_in_parser(typed: Typed, body: t.Node | None) -> bool:
    if not isinstance(body, t.Function):
        return isinstance(body, t.Parser)
    calls = scopes.calls_of(typed, body)
    return any(_runs_in_parser(typed, scopes.body_of(typed, call)) for call in calls)


@dataclass(frozen=True, slots=True)
class _Site:
    editor: Editor
    shaper: Shaper
    user: t.Node
    type: c.Type

    def take(self, ways: list[Way], value: t.Expression) -> t.Expression:
        """Lay one of the ways, and give the expression at its end."""
        typed, choices = self.editor.typed, self.shaper.choices
        allowed = self._allowed(value)
        # A way that few places allow is taken more often at those.
        way = choices.weighted([(1 + len(way.needs), way) for way in ways if way.needs <= allowed])
        self.shaper.taken |= self.shaper.features & way.needs
        text = way.program(self.shaper.fresh("via"), self.type, choices)
        holes = {t.Name("E"): value, t.NamedType("T"): build.type_node(self.type)}

        def fill(node: t.Node) -> t.Node:
            return holes.get(node, node) if isinstance(node, t.Name | t.NamedType) else node

        _, *top, control = rewrite(parse(text), fill).declarations
        assert isinstance(control, t.Control)
        *steps, last = control.body.statements
        assert isinstance(last, t.Assignment)
        outermost = scopes.top_level(typed, self.user)
        self.editor.before(outermost, *top)
        if control.locals:
            self.editor.append(outermost, "locals", *control.locals)
        if isinstance(self.user, t.Select):
            self.editor.append(typed.parent(self.user) or self.user, "statements", *steps)
        else:
            self.editor.before(self.user, *steps)
        return last.value

    def _allowed(self, value: t.Expression) -> set[Feature | str]:
        """The features that may be used here, and the words that describe the place."""
        typed, features = self.editor.typed, self.shaper.features
        allowed: set[Feature | str] = {*features, *kinds_of(self.type)}
        body = scopes.body_of(typed, self.user)
        if isinstance(body, t.Parser):
            return allowed - {Feature.ACTION} | {"branch", "locals", "in-parser"}
        allowed.add("no-parser")
        if isinstance(body, t.Function):
            allowed.discard(Feature.ACTION)
        if isinstance(body, t.Control):
            allowed |= {"branch", "locals"}
            if not typed.enclosing(self.user, t.For | t.ForIn):
                allowed.add("control")
                if scopes.is_outermost(typed, body):
                    # A switch applies a table once for each packet.
                    allowed.add("once")
                if value in typed and scopes.means_the_same(typed, value, body.body):
                    allowed.add("capture")
        elif Feature.BRANCH_IN_ACTION in features and not _runs_in_parser(typed, body):
            allowed.add("branch")
        return allowed
