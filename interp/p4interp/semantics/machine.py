"""The machine: one store, and the closures that the rules build over it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import fields
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

from p4interp.core import tree as c
from p4interp.diagnostics import NOWHERE, Position, UnsupportedError
from p4interp.instantiation import Instantiated
from p4interp.rules import rule
from p4interp.semantics import layout
from p4interp.semantics.compiled import Compiled
from p4interp.semantics.flow import Flow, Thunk
from p4interp.semantics.hooks import Contents, Prover, Scheduler
from p4interp.semantics.layout import Cell, Unset, Value
from p4interp.semantics.memory import Memory
from p4interp.semantics.observers import Observer, PartKind
from p4interp.semantics.reporting import Reporter
from p4interp.semantics.storage import Storage
from p4interp.values.concrete import Zero
from p4interp.values.scalar import Domain, Origin, Scalar

_N = TypeVar("_N", bound=c.Node)
_P = ParamSpec("_P")
_Builder = TypeVar("_Builder", bound="Callable[[Machine, Any], Thunk]")

ANY_EXTERN = "*"
"""In `Machine.externs`: what stands in for each extern with no implementation."""
_COMPILERS: dict[type, Callable[[Machine, Any], Thunk]] = {}


class Machine(Reporter):
    def __init__(
        self, program: Instantiated, domain: Domain, flow: Flow, observer: Observer | None = None
    ) -> None:
        self.program = program
        self.compiled = Compiled()
        super().__init__(observer, self.compiled.rules)
        self.domain = domain
        self.flow = flow
        self.prover = Prover()
        self.contents = Contents()
        self.scheduler: Scheduler | None = None
        self.externs: dict[str, Any] = {}
        """By name in P4: an `Extern` class for each extern type, a function for each function."""
        self.is_lenient = False
        """Whether it allows the two readings of the text in which a valid header loses its fields.

        No compiler has them, and p4c's passes rely on the others. A switch that had them would not
        be wrong, but the validation of a pass would be of no use with them.
        """
        self.store = flow.store
        self.storage = Storage(flow.store, forgets=not isinstance(domain, Zero))
        self.memory = Memory()
        self.packet_bytes: Scalar = 0
        """The length that counters add for the packet in hand. The architecture sets it."""
        self.clock: Scalar | None = None
        """When the packet in hand arrived, in nanoseconds, if the test says so."""
        self.parser_error = self.storage.allocate(1)
        # A program translated from P4_14 has rules of its own for some of those here.
        pairs = (each.arguments for each in program.main.annotations if each.name == "renames")
        self._renamed = {
            str(old): str(new)
            for pair in pairs
            for old, new in zip(pair[::2], pair[1::2], strict=False)
        }

    def compile(self, node: c.Node) -> Thunk:
        run = _COMPILERS[type(node)](self, node)
        self.compiled.statements += isinstance(node, c.Statement)
        if self.observer is None:
            return run
        if isinstance(node, c.Statement) and not isinstance(node, c.Block):
            run = self.observer.statement(node, run)
            return self.covered(PartKind.STATEMENT, node.position, "", run)
        if self.detailed and isinstance(node, c.Expression) and layout.scalar_width(node.type):
            return self.observer.expression(node, run)
        return run

    def constant(self, node: c.Expression) -> Value:
        """The value of what an instance is made with, such as an entry of a table."""
        if not isinstance(node, c.Constant) and (name := variable_in(node)):
            message = f"an instance depends on `{name.variable.name}`, which each `apply` sets anew"
            raise UnsupportedError(message, name.position)
        return self.compile(node)()

    def repeated(self, build: Callable[[], Thunk]) -> Thunk:
        """The body of a loop. Each run counts all its statements toward the bound on steps."""
        before = self.compiled.statements
        run, spend = build(), self.flow.spend
        steps = self.compiled.statements - before or 1

        def counted() -> Value:
            spend(steps)
            return run()

        return counted

    def read(self, cell: Cell, position: Position, rule: str = "") -> Value:
        """The value of a cell, with its unset bits chosen anew."""
        if not isinstance(cell, Unset):
            return cell
        return cell.value | self.unknown(cell.width, rule or cell.rule, position) & cell.mask

    def elements(self, cell: Cell, position: Position) -> tuple[Value, ...]:
        """Those of the list in a cell. It forks where several lists were merged."""
        while isinstance(cell, layout.EitherList):
            cell = cell.then if self.flow.decide(cell.condition) else cell.otherwise
        if not isinstance(cell, tuple):
            raise UnsupportedError("a list that the program does not spell out", position)
        return cell

    def unknown(self, width: int, rule: str, position: Position = NOWHERE) -> Scalar:
        """A value that a rule leaves open."""
        rule = self._renamed.get(rule, rule)
        self.note(rule, position)
        return self.domain.unknown(width, Origin(rule, position))

    def either(self, rule: str, position: Position = NOWHERE) -> Scalar:
        """A choice that a rule leaves open. False is what bmv2 does."""
        return self.unknown(1, rule, position)

    def error(self, name: str) -> int:
        """The value of `error.NAME`."""
        errors = self.program.program.errors
        return errors.index(name) if name in errors else len(errors)


def variable_in(node: object) -> c.Name | None:
    if isinstance(node, c.Expression) and not isinstance(node, c.Name):
        node = tuple(getattr(node, each.name) for each in fields(node))
    if isinstance(node, tuple):
        return next(filter(None, map(variable_in, node)), None)
    return node if isinstance(node, c.Name) else None


def compiles(kind: type[c.Node]) -> Callable[[_Builder], _Builder]:
    """Register the function that builds the closure for one kind of node."""

    def register(build: _Builder) -> _Builder:
        _COMPILERS[kind] = build
        return build

    return register


def executes(
    rule_id: str, *, section: str
) -> Callable[
    [Callable[Concatenate[Machine, _N, _P], Thunk]], Callable[Concatenate[Machine, _N, _P], Thunk]
]:
    """Register the rule that a builder's closure applies. Its docstring opens with the sentence."""

    def register(
        build: Callable[Concatenate[Machine, _N, _P], Thunk],
    ) -> Callable[Concatenate[Machine, _N, _P], Thunk]:
        rule(rule_id, section=section)(build)

        @wraps(build)
        def noted(m: Machine, node: _N, /, *args: _P.args, **kwargs: _P.kwargs) -> Thunk:
            return m.noting(rule_id, node.position, build(m, node, *args, **kwargs))

        return noted

    return register
