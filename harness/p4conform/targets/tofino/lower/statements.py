"""Statements and calls of the core, inlined into one flat block."""

from abc import abstractmethod
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial

from p4conform.targets.tofino import flat
from p4conform.targets.tofino.faults import Fault
from p4conform.targets.tofino.limits import not_modelled
from p4conform.targets.tofino.lower import jumps, shapes
from p4conform.targets.tofino.lower.builder import Place, moves_of
from p4conform.targets.tofino.lower.expressions import Expressions, equal, read
from p4conform.targets.tofino.lower.shapes import Record, Value, is_signed, record
from p4conform.targets.tofino.terms import (
    EMPTY,
    TRUE,
    Const,
    Kind,
    Masks,
    Op,
    Term,
    Var,
    any_of,
    const,
    signed,
)
from p4conform.targets.tofino.traversal import is_wiring, masks, overlap
from p4interp.core import tree as c
from p4interp.core import types as t
from p4interp.instantiation import Instance, InstanceRef

MOST_ITERATIONS = 256


@dataclass(slots=True)
class _Passed:
    """An argument after it is evaluated."""

    parameter: c.Variable
    value: Value | None = None
    place: Place | None = None
    """Where it is copied out to."""

    def named(self) -> Masks:
        values = [each for _, each in self.place or ()] + [self.value or EMPTY]
        return masks(leaf for each in values for leaf in shapes.leaves(each))


class Statements(Expressions):
    def __init__(self, faults: frozenset[Fault]) -> None:
        super().__init__(faults)
        self.objects: dict[c.Variable, Instance | None] = {}
        """The instances that parameters of extern types are bound to."""
        self.destination: Place = []
        """Where the result of the extern being called is assigned, if it is."""
        self._in_hash = False
        self._returns: list[tuple[object, Value]] = []
        self._loops: list[dict[c.JumpKind, object]] = []

    @abstractmethod
    def parser_states(self, parser: c.Parser) -> dict[str, flat.State]: ...

    def instance(self, node: c.Expression | None) -> Instance | None:
        if isinstance(node, InstanceRef):
            return node.instance
        return self.objects.get(node.variable) if isinstance(node, c.Name) else None

    def statement(self, node: c.Statement) -> None:
        self.spend()
        if node.position.line:
            self.position = node.position
        match node:
            case c.Block():
                outer = self._in_hash
                self._in_hash |= t.annotation(node.annotations, "in_hash") is not None
                for each in node.statements:
                    self.statement(each)
                self._in_hash = outer
            case c.Declare():
                value = self.value(node.initializer) if node.initializer else None
                self.declare(node.variable, value)
            case c.Assign():
                self._assign(node)
            case c.Evaluate():
                self.value(node.expression)
            case c.If():
                condition, position = self.term(node.condition), self.position
                then, otherwise = self.block(node.then), self.block(node.otherwise)
                self.position = position
                self.branch(condition, then, otherwise)
            case c.Switch():
                self._switch(node)
            case c.For():
                self._unroll(node.body, self._counted(node))
            case c.ForIn():
                self._unroll(node.body, self._listed(node))
            case c.Return():
                label, result = self._returns[-1]
                if node.value:
                    self.store(result, self.value(node.value))
                self.emit(flat.Leave(label, position=node.position))
            case c.Jump():
                exits = node.kind is c.JumpKind.EXIT
                label = jumps.EXIT if exits else self._loops[-1][node.kind]
                self.emit(flat.Leave(label, position=node.position))

    def block(self, node: c.Statement | None) -> flat.Block:
        with self.nested() as block:
            if node:
                self.statement(node)
        return block

    def declare(self, variable: c.Variable, value: Value | None) -> None:
        made = self.variables[variable] = self.local(variable.name, variable.type)
        if value is None:
            self.invalidate(made)
        else:
            self.store(made, value)

    def _assign(self, node: c.Assign) -> None:
        place = self.place(node.target)
        if node.operator:
            old = partial(read, place, node.target.type)
            left, right = self.in_order((old, partial(self.value, node.value)))
            value: Value = self.operate(node.operator, left, right, is_signed(node.target.type))
        else:
            self.destination = place if isinstance(node.value, c.ExternCall) else []
            value = self.value(node.value)
            self.destination = []
        self.position = node.position
        if self._in_hash and self.in_action and isinstance(value, Op):
            bus = Var("in_hash", value.width, Kind.BUS)
            self.emit(flat.Output(None, bus, value, position=node.position))
            value = bus.whole
        copies_header = t.is_header(node.target.type) and not isinstance(node.value, c.Construct)
        if copies_header and Fault.STALE_VALIDITY in self.faults and len(place) == 1:
            stale = record(place[0][1]).hidden
            self.assign([move for move in moves_of(place[0][1], value) if move[0] not in stale])
        else:
            self.store_at(place, value)

    def _switch(self, node: c.Switch) -> None:
        selector = self.value(node.selector)
        rest: flat.Block = []
        for case, body in reversed([(each, self.block(each.body)) for each in node.cases]):
            chosen = any_of(equal(selector, self.value(k)) if k else TRUE for k in case.labels)
            self.position = case.position
            with self.nested() as chain:
                self.branch(chosen, body, rest)
            rest = chain
        self.out += rest

    @contextmanager
    def scope(self, label: object, name: str) -> Iterator[None]:
        """Jumps to `label` end here."""
        with self.nested() as block:
            yield
        self.out += jumps.close(block, label, self.flag(name))

    def _unroll(self, body: c.Statement, iterations: Iterator[None]) -> None:
        labels = {c.JumpKind.BREAK: object(), c.JumpKind.CONTINUE: object()}
        position = self.position
        self._loops.append(labels)
        with self.scope(labels[c.JumpKind.BREAK], "$broke"):
            for count, _ in enumerate(iterations):
                if count == MOST_ITERATIONS:
                    raise not_modelled(f"a loop of more than {count} rounds", position)
                with self.scope(labels[c.JumpKind.CONTINUE], "$continued"):
                    self.statement(body)
        self._loops.pop()

    def _counted(self, node: c.For) -> Iterator[None]:
        """Each variable that the loop declares is a constant in each round."""
        counters = set()
        for first in node.initial:
            if not isinstance(first, c.Declare) or not first.initializer:
                raise not_modelled("a loop that does not declare its counter", node.position)
            self._count(first.variable, self.value(first.initializer))
            counters.add(first.variable)
        while self.constant(node.condition, "a loop bound"):
            yield
            for step in node.update:
                match step:
                    case c.Assign(target=c.Name(variable=counter)) if counter in counters:
                        value = self.value(step.value)
                        if step.operator:
                            old, sign = self.variables[counter], is_signed(counter.type)
                            value = self.operate(step.operator, old, value, sign)
                        self._count(counter, value)
                    case _:
                        self.statement(step)

    def _count(self, counter: c.Variable, value: Value) -> None:
        if not isinstance(value, Const):
            raise not_modelled("a loop counter that is not a constant", counter.position)
        self.variables[counter] = value

    def _listed(self, node: c.ForIn) -> Iterator[None]:
        items: Iterator[Value]
        if isinstance(node.collection, c.Range):
            width = shapes.width_of(node.variable.type)
            ends = (node.collection.low, node.collection.high)
            low, high = (self.constant(end, "a loop bound") for end in ends)
            if is_signed(node.variable.type):
                low, high = signed(low, width), signed(high, width)
            items = (const(number, width) for number in range(low, high + 1))
        else:
            items = iter(record(self.copy_of(self.value(node.collection))).parts)
        for item in items:
            self.declare(node.variable, item)
            yield

    def body(self, block: c.Block, result: Value = EMPTY) -> None:
        """The body of a function, action or control, up to its `return`."""
        label = object()
        self._returns.append((label, result))
        with self.scope(label, "$returned"):
            self.statement(block)
        self._returns.pop()

    def enter(self, block: c.Parser | c.Control) -> dict[str, flat.State]:
        """Inline a block whose parameters are bound. A parser gives its states."""
        for local in block.locals:
            if isinstance(local, c.Declare):
                self.statement(local)
        if isinstance(block, c.Parser):
            return self.parser_states(block)
        self.body(block.body)
        return {}

    def call_function(self, node: c.Call, function: c.Function) -> Value:
        result = self.local(f"{function.name}()", node.type)
        self._invoke(self.evaluate(node.arguments), partial(self.body, function.body, result))
        return result

    def call_block(self, node: c.Apply) -> None:
        instance = self.instance(node.receiver)
        assert instance is not None and instance.block is not None
        passed = self.evaluate(node.arguments)
        if isinstance(instance.block, c.Control):
            self._invoke(passed, partial(self.enter, instance.block))
            return
        copy_out = self._bind(passed, share=True)
        states = self.enter(instance.block)
        self.emit(flat.Machine(instance.name, states, copy_out, position=node.position))

    def call_action(self, node: c.Call, action: c.Action) -> None:
        passed = self.evaluate(node.arguments)
        if self.in_action:
            self._invoke(passed, partial(self.body, action.body), share=False)
            return
        for each in passed:
            if each.place is None and each.value is not None:
                each.value = self._wired(each.value)
        with self.exits() as exited:
            self.emit(self.action(action, lambda: passed, exited))

    @contextmanager
    def exits(self) -> Iterator[Var]:
        """The actions emitted inside set the flag to end the control."""
        flag = self.flag("$exited")
        with self.nested() as block:
            yield flag
        self.out += block
        if flag in flat.writes(block) and Fault.IGNORED_EXIT not in self.faults:
            self.branch(flag.whole, [flat.Leave(jumps.EXIT, position=self.position)], [])

    def action(
        self,
        action: c.Action,
        arguments: Callable[[], list[_Passed]],
        exited: Var,
        data: tuple[Var, ...] = (),
    ) -> flat.Run:
        position = self.position
        with self.nested(action=True) as block:
            self._invoke(arguments(), partial(self.body, action.body), share=False)
        self.position = position
        closed = jumps.close(block, jumps.EXIT, exited)
        return flat.Run(action.name, closed, data, position=position)

    def evaluate(self, arguments: tuple[c.Argument, ...]) -> list[_Passed]:
        passed = []

        def one(argument: c.Argument, result: _Passed) -> Value:
            direction = argument.parameter.direction
            if argument.value is None:
                return EMPTY
            if direction not in (c.Direction.OUT, c.Direction.INOUT):
                return self.value(argument.value)
            result.place = self.place(argument.value)
            if direction is c.Direction.OUT:
                return EMPTY
            return read(result.place, argument.value.type)

        steps = []
        for argument in arguments:
            if isinstance(argument.parameter.type, t.ObjectType):
                self.objects[argument.parameter] = self.instance(argument.value)
            else:
                passed.append((argument, _Passed(argument.parameter)))
                steps.append(partial(one, *passed[-1]))
        for (argument, result), value in zip(passed, self.in_order(steps), strict=True):
            if argument.value and argument.parameter.direction is not c.Direction.OUT:
                result.value = value
        return [result for _, result in passed]

    def _wired(self, value: Value) -> Value:
        return self.copy_of(value, lambda leaf: not is_wiring(leaf))

    def _invoke(
        self, passed: list[_Passed], body: Callable[[], object], *, share: bool = True
    ) -> None:
        position = self.position
        copy_out = self._bind(passed, share=share)
        with self.nested() as block:
            body()
        self.position = position
        if copy_out and jumps.may_leave(block, jumps.EXIT):
            exited = self.flag("$exited")
            self.out += jumps.close(block, jumps.EXIT, exited) + copy_out
            self.branch(exited.whole, [flat.Leave(jumps.EXIT, position=position)], [])
        else:
            self.out += block + copy_out

    def _bind(self, passed: list[_Passed], *, share: bool) -> flat.Block:
        """Copy in, and return the copy-out.

        With `share`, the callee sees only its parameters. It can then use the arguments' own
        storage, which costs no stage, except for the fields that two arguments have in common.
        """
        named = [each.named() for each in passed]
        emptied, copy_out = [], []
        for each in passed:
            others = zip(passed, named, strict=True)
            shared = [bits for o, bits in others if o is not each and (each.place or o.place)]
            clashes = partial(_clashes, shared if share else None)
            storage = _own_storage(each, clashes) if share else None
            after: flat.Block = []
            if each.place is None and each.value is not None:
                self.variables[each.parameter] = self._wired(self.copy_of(each.value, clashes))
            elif storage is not None:
                copied = any(map(clashes, shapes.leaves(storage)))
                bound = self.copy_of(storage, clashes) if copied else storage
                self.variables[each.parameter] = bound
                emptied += [bound] if each.value is None else []
                with self.nested() as after:
                    pairs = zip(shapes.leaves(storage), shapes.leaves(bound), strict=True)
                    self.assign([(shapes.reference(a), b) for a, b in pairs if a is not b])
            else:
                self.declare(each.parameter, each.value)
                with self.nested() as after:
                    self.store_at(each.place or [], self.variables[each.parameter])
            copy_out += after
        for storage in emptied:
            self.invalidate(storage)
        return copy_out


def _clashes(others: list[Masks] | None, leaf: Term) -> bool:
    """With no list, the callee can reach any field."""
    return others is None or any(overlap(masks((leaf,)), each) for each in others)


def _own_storage(passed: _Passed, clashes: Callable[[Term], bool]) -> Value | None:
    """The argument's storage, if writing to it at once is the same as copying out later."""
    if not passed.place or len(passed.place) > 1 or passed.place[0][0] != TRUE:
        return None
    storage = passed.place[0][1]
    if passed.value is not None and passed.value is not storage:
        return None
    if not isinstance(storage, Record):
        return None if shapes.reference(storage).var.validated_by else storage
    # A copy of some fields would lose what ties them to validity bits outside them.
    tied = any(
        each.siblings or str(each.type) in shapes.VALIDATED_FIELDS
        for each in shapes.records(storage)
    )
    return (
        None
        if storage.siblings or (tied and any(map(clashes, shapes.leaves(storage))))
        else storage
    )
