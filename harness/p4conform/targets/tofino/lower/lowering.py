"""Parser states and the dispatch of calls: the last layer of the lowering.

Each layer is a subclass of the one before: `Builder`, `Expressions`, `Statements`, `Tables`.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TypeAlias

from p4conform.targets.tofino import flat
from p4conform.targets.tofino.faults import Fault
from p4conform.targets.tofino.limits import DoesNotFitError, not_modelled
from p4conform.targets.tofino.lower import jumps, shapes
from p4conform.targets.tofino.lower.builder import Place
from p4conform.targets.tofino.lower.shapes import Value, scalar
from p4conform.targets.tofino.lower.tables import Tables
from p4conform.targets.tofino.terms import EMPTY, Kind, Term, Var
from p4interp.core import tree as c
from p4interp.core import types as t
from p4interp.instantiation import Instance


class ExternCall:
    """The evaluated arguments of a call of an extern, by their position in its signature."""

    def __init__(self, lowering: Lowering, node: c.ExternCall) -> None:
        self.node = node
        self._receiver = lowering.instance(node.receiver)
        passed = {each.parameter: each for each in lowering.evaluate(node.arguments)}
        self._passed = [passed.get(parameter) for parameter in node.parameters]

    @property
    def receiver(self) -> Instance:
        if self._receiver is None:
            raise not_modelled("an extern that is chosen at run time", self.node.position)
        return self._receiver

    def optional(self, name: str) -> Value | None:
        return next((p.value for p in self._passed if p and p.parameter.name == name), None)

    def given(self) -> list[Value]:
        return [each.value for each in self._passed if each and each.value is not None]

    def value(self, index: int) -> Value:
        passed = self._passed[index]
        assert passed is not None and passed.value is not None
        return passed.value

    def term(self, index: int) -> Term:
        return scalar(self.value(index))

    def place(self, index: int) -> Place:
        passed = self._passed[index]
        return (passed and passed.place) or []

    def type(self, index: int) -> t.Type:
        return self.node.parameters[index].type


Extern: TypeAlias = Callable[["Lowering", ExternCall], Value | None]


class Lowering(Tables):
    def __init__(self, externs: Mapping[str, Extern], faults: frozenset[Fault]) -> None:
        super().__init__(faults)
        self._externs = externs
        self.intrinsics: dict[str, Value] = {}
        """What the architecture's externs reach without an argument."""
        self._parser_registers: dict[Instance, Var] = {}

    def top_level(self, instance: Instance, arguments: list[Value | None]) -> flat.Block:
        """Inline a block of the package. None stands for the packet."""
        block = instance.block
        assert block is not None
        self.position = block.position
        for parameter, argument in zip(block.parameters, arguments, strict=False):
            if argument is not None:
                self.variables[parameter] = argument
        try:
            with self.nested() as statements, self.scope(jumps.EXIT, "$exited"):
                for default in block.defaults:
                    if default.value and default.parameter in block.parameters[len(arguments) :]:
                        (self.variables[default.parameter],) = self.values((default.value,))
                if states := self.enter(block):
                    self.emit(flat.Machine("", states, [], position=block.position))
        except DoesNotFitError as error:
            if error.position.line:
                raise
            raise DoesNotFitError(error.limit, self.position) from None
        return statements

    def call(self, node: c.Expression) -> Value:
        match node:
            case c.Call(callee=c.Function() as function):
                return self.call_function(node, function)
            case c.Call(callee=c.Action() as action):
                self.call_action(node, action)
            case c.Apply():
                self.call_block(node)
            case c.ApplyTable():
                return self.apply_table(node)
            case c.ExternCall():
                owner = node.receiver.type if node.receiver else None
                name = f"{owner.name}.{node.name}" if isinstance(owner, t.ObjectType) else node.name
                if name not in self._externs:
                    raise not_modelled(f"the extern `{name}`", node.position)
                return self._externs[name](self, ExternCall(self, node)) or EMPTY
            case _:
                raise not_modelled(f"a value of type {node.type}", node.position)
        return EMPTY

    def parser_register(self, instance: Instance, width: int) -> Var:
        """The state of a parser's counter or checksum unit."""
        return self._parser_registers.setdefault(instance, Var(instance.name, width, Kind.ZEROED))

    def parser_states(self, parser: c.Parser) -> dict[str, flat.State]:
        return {state.name: self._state(state) for state in parser.states}

    def _state(self, state: c.State) -> flat.State:
        transition = state.transition
        with self.nested() as body:
            for statement in state.statements:
                self.statement(statement)
            keys = tuple(shapes.bits(key) for key in self.values(transition.keys))
        cases = []
        # No command of a script fills a value set, so none ever matches.
        for case in (each for each in transition.cases if not each.value_set):
            keysets = case.keysets or (None,) * len(keys)
            pairs = zip(keysets, transition.keys, strict=True)
            cases.append((tuple(self.pattern(s, key.type) for s, key in pairs), case.state))
        return flat.State(state.name, body, keys, tuple(cases), position=state.position)
