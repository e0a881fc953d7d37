"""What an expression or a statement may read and write, and how it may leave, with its callees."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import Enum
from typing import NamedTuple
from weakref import WeakKeyDictionary

from p4conform.edit.scopes import is_passed
from p4conform.edit.typed import Typed
from p4interp.check.conversions import Open
from p4interp.core import tree as c
from p4interp.core.types import ObjectKind, ObjectType, is_union
from p4interp.syntax import tree as t
from p4interp.syntax.walk import children


class Storage(NamedTuple):
    """A variable, or a part of it. None stands for any element."""

    variable: c.Variable
    path: tuple[str | int | None, ...] = ()

    def overlaps(self, other: Storage) -> bool:
        steps = zip(self.path, other.path, strict=False)
        return self.variable is other.variable and all(a == b or None in (a, b) for a, b in steps)


class Leaving(Enum):
    EXIT = "exit"
    BREAK = "break"
    CONTINUE = "continue"
    RETURN = "return"
    REJECT = "reject"


@dataclass(frozen=True, slots=True)
class Effects:
    reads: frozenset[Storage] = frozenset()
    writes: frozenset[Storage] = frozenset()
    leaves: frozenset[Leaving] = frozenset()
    external: bool = False
    """It uses an extern or a table, which have state of their own."""

    def __or__(self, other: Effects) -> Effects:
        if other is NONE or self is NONE:
            return other if self is NONE else self
        return Effects(
            self.reads | other.reads,
            self.writes | other.writes,
            self.leaves | other.leaves,
            self.external or other.external,
        )

    @property
    def is_pure(self) -> bool:
        """Whether it could be evaluated twice, or not at all."""
        return not (self.writes or self.leaves or self.external)

    def changes(self, storage: Iterable[Storage]) -> bool:
        return any(written.overlaps(each) for each in storage for written in self.writes)

    def commutes_with(self, other: Effects) -> bool:
        if self.is_pure or other.is_pure:
            return not self.changes(other.reads) and not other.changes(self.reads)
        if self.leaves or other.leaves or (self.external and other.external):
            return False
        return not self.changes(other.reads | other.writes) and not other.changes(self.reads)


NONE = Effects()
_EXTERNAL = Effects(external=True)
_REJECTS = Effects(leaves=frozenset({Leaving.REJECT}))
_PARSING = ("extract", "lookahead", "advance", "verify")


def effects(typed: Typed, *nodes: t.Node) -> Effects:
    """Of evaluating or running the nodes. An l-value by itself counts as read."""
    analysis = _analyses.get(typed) or _analyses.setdefault(typed, _analysis_of(typed))
    found = NONE
    for node in nodes:
        if (own := analysis.by_surface.get(id(node))) is None:
            checked = typed.checked(node)
            own = analysis.of(checked) if checked else effects(typed, *children(node))
            if node in typed:
                analysis.by_surface[id(node)] = own
        found |= own
    return found


def _analysis_of(typed: Typed) -> _Analysis:
    """A control that is known only by its type may exit if any that is passed on does."""
    plain, controls = _Analysis(typed.core, passed_exit=False), typed.nodes(t.Control)
    may_pass = any(each.constructor_parameters for each in controls)
    if may_pass and any(is_passed(typed, each) and plain.exits(each.name) for each in controls):
        return _Analysis(typed.core, passed_exit=True)
    return plain


def storage_of(typed: Typed, node: t.Node) -> Storage | None:
    """What an l-value or the declaration of a variable names. A slice names its whole field."""
    declared = typed.declared(node)
    return Storage(declared) if isinstance(declared, c.Variable) else _storage(typed.checked(node))


def _storage(node: object) -> Storage | None:
    step: str | int | None
    match node:
        case c.Name(variable=variable):
            return Storage(variable)
        case c.Member(base=base, name=step) | c.Index(base=base, index=c.Constant(value=step)):
            pass
        case c.Index(base=base) | c.StackMember(base=base):
            step = None
        case c.Slice(base=base):
            return _storage(base)
        case _:
            return None
    whole = _storage(base)
    return whole and whole._replace(path=(*whole.path, step))


def _written(node: c.Expression) -> Storage | None:
    """A write to a whole member of a union changes the validity of the others."""
    is_member = isinstance(node, c.Member) and is_union(node.base.type)
    return _storage(node.base if is_member else node)  # type: ignore[attr-defined]


def _touching(read: Storage | None = None, written: Storage | None = None) -> Effects:
    return Effects(frozenset(filter(None, [read])), frozenset(filter(None, [written])))


class _Analysis:
    def __init__(self, program: c.Program, *, passed_exit: bool) -> None:
        self._passed_exit = passed_exit
        self._blocks = {d.name: d for d in program.declarations if isinstance(d, c.Programmable)}
        self.by_surface: dict[int, Effects] = {}
        self._known: dict[c.Node, Effects] = {}

    def of(self, *nodes: c.Node | None) -> Effects:
        found = NONE
        for node in filter(None, nodes):
            if node not in self._known:
                is_value = isinstance(node, c.Expression)
                self._known[node] = self._expression(node) if is_value else self._other(node)
            found |= self._known[node]
        return found

    def _locating(self, node: c.Expression) -> Effects:
        """Of finding the storage that an l-value names."""
        match node:
            case c.Name():
                return NONE
            case c.Member(base=base):
                return self._locating(base)
            case c.Index(base=base, index=inner) | c.Slice(base=base, low=inner):
                return self._locating(base) | self.of(inner)
            case c.StackMember(base=base, part=part):
                stack = _storage(base)
                counter = _touching(stack and stack._replace(path=(*stack.path, "$next")))
                found = self._locating(base) | counter
                return found if part is c.StackPart.LAST_INDEX else found | _REJECTS
        return self.of(node)

    def _writing(self, node: c.Expression) -> Effects:
        return self._locating(node) | _touching(written=_written(node))

    def _expression(self, node: c.Node) -> Effects:
        match node:
            case c.Name() | c.Member() | c.Index() | c.Slice() | c.StackMember():
                return self._locating(node) | _touching(_storage(node))
            case c.Unary(operand=operand) | c.Cast(operand=operand):
                return self.of(operand)
            case c.Binary(left=left, right=right):
                return self.of(left, right)
            case c.Conditional(condition=condition, then=then, otherwise=otherwise):
                return self.of(condition, then, otherwise)
            case c.Construct(parts=parts) | Open(parts=parts):
                return self.of(*parts)
            case c.BuiltinCall(method=c.Builtin.IS_VALID, base=base):
                header = _storage(base)
                if header and not is_union(base.type):
                    header = header._replace(path=(*header.path, "$valid"))
                return self._locating(base) | _touching(header)
            case c.BuiltinCall(base=base):
                return self.of(base) | self._writing(base)
            case c.ApplyTable(table=table):
                found = _EXTERNAL | self.of(*(key.expression for key in table.keys))
                for listed in table.actions:
                    found |= self._arguments(listed.arguments) | self.of(listed.action)
                return found
            case c.Invocation(arguments=arguments):
                return self._arguments(arguments) | self._callee(node)
        return NONE

    def _arguments(self, arguments: tuple[c.Argument, ...]) -> Effects:
        found = NONE
        for argument in arguments:
            direction, value = argument.parameter.direction, argument.value
            if value and direction in (c.Direction.OUT, c.Direction.INOUT):
                found |= self._writing(value)
            if direction is not c.Direction.OUT:
                found |= self.of(value)
        return found

    def _callee(self, node: c.Invocation) -> Effects:
        match node:
            case c.Call(callee=callee):
                return self.of(callee)
            case c.ExternCall(name=name):
                return _EXTERNAL | _REJECTS if name in _PARSING else _EXTERNAL
            case c.Apply(receiver=c.Expression(type=ObjectType(ObjectKind.PARSER))):
                return _EXTERNAL | _REJECTS
            case c.Apply(receiver=c.Expression(type=ObjectType(name=name))):
                return Effects(leaves=frozenset([Leaving.EXIT] * self.exits(name)), external=True)
        return NONE

    def exits(self, control: str) -> bool:
        block = self._blocks.get(control)
        if not isinstance(block, c.Control):
            return self._passed_exit
        return Leaving.EXIT in self.of(block.body).leaves

    def _other(self, node: c.Node) -> Effects:
        match node:
            case c.Action(parameters=own, body=body) | c.Function(parameters=own, body=body):
                return _outside(self.of(body), own, Leaving.RETURN)
            case c.Block(statements=statements):
                own = tuple(each.variable for each in statements if isinstance(each, c.Declare))
                return _outside(self.of(*statements), own)
            case c.Declare(variable=variable, initializer=value):
                return self.of(value) | _touching(written=Storage(variable))
            case c.Assign(target=target, value=value, operator=operator):
                return self._writing(target) | self.of(value, target if operator else None)
            case c.Evaluate(expression=value):
                return self.of(value)
            case c.If(condition=condition, then=then, otherwise=otherwise):
                return self.of(condition, then, otherwise)
            case c.Switch(selector=selector, cases=cases):
                return self.of(selector, *(case.body for case in cases))
            case c.For(initial=initial, condition=condition, update=update, body=body):
                own = tuple(each.variable for each in initial if isinstance(each, c.Declare))
                inside = self.of(*initial, condition, *update, body)
                return _outside(inside, own, Leaving.BREAK, Leaving.CONTINUE)
            case c.ForIn(variable=variable, collection=collection, body=body):
                inside = self.of(collection, body)
                return _outside(inside, (variable,), Leaving.BREAK, Leaving.CONTINUE)
            case c.Range(low=low, high=high):
                return self.of(low, high)
            case c.Return(value=value):
                return self.of(value) | Effects(leaves=frozenset({Leaving.RETURN}))
            case c.Jump(kind=kind):
                return Effects(leaves=frozenset({Leaving(kind.value)}))
        return NONE


def _outside(inside: Effects, own: tuple[c.Variable, ...], *caught: Leaving) -> Effects:
    return replace(
        inside,
        reads=frozenset(each for each in inside.reads if each.variable not in own),
        writes=frozenset(each for each in inside.writes if each.variable not in own),
        leaves=inside.leaves.difference(caught),
    )


_analyses: WeakKeyDictionary[Typed, _Analysis] = WeakKeyDictionary()
