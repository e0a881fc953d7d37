"""The machine: one store, and the closures that the rules build over it.

P4 has no recursion, so each variable has cells of its own, fixed before any packet arrives.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import fields
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

from p4interp.core import tree as c
from p4interp.core.types import Annotation, Type, annotation
from p4interp.diagnostics import NOWHERE, Position, UnsupportedError
from p4interp.instantiation import Instantiated
from p4interp.rules import declare, rule
from p4interp.semantics import layout
from p4interp.semantics.compiled import Compiled
from p4interp.semantics.flow import Flow, Thunk
from p4interp.semantics.hooks import Contents, Prover, Scheduler
from p4interp.semantics.layout import Cell, Unset, Value
from p4interp.semantics.memory import Memory
from p4interp.semantics.observers import Observer, PartKind
from p4interp.semantics.reporting import Reporter
from p4interp.values.concrete import Zero
from p4interp.values.scalar import Domain, Origin, Scalar

_N = TypeVar("_N", bound=c.Node)
_T = TypeVar("_T")
_P = ParamSpec("_P")
_Builder = TypeVar("_Builder", bound="Callable[[Machine, Any], Thunk]")

UNSPECIFIED_SECTION = "Reading uninitialized values and writing fields of invalid headers"
UNINITIALIZED = declare(
    "unspecified.uninitialized",
    "A read of a value that was not initialized gives any value, which may differ at each read.",
    section=UNSPECIFIED_SECTION,
).id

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
        self.forgets = not isinstance(domain, Zero)
        """If not, cells start at zero and an invalid header keeps its fields, as in bmv2."""
        self.is_lenient = False
        """Whether it allows the two readings of the text in which a valid header loses its fields.

        No compiler has them, and p4c's passes rely on the others. A switch that had them would not
        be wrong, but the validation of a pass would be of no use with them.
        """
        self.store = flow.store
        self.memory = Memory()
        self.packet_bytes: Scalar = 0
        """The length that counters add for the packet in hand. The architecture sets it."""
        self.clock: Scalar | None = None
        """When the packet in hand arrived, in nanoseconds, if the test says so."""
        self.parser_error = self.allocate(1)
        # A program translated from P4_14 has rules of its own for some of those here.
        pairs = (each.arguments for each in program.main.annotations if each.name == "renames")
        self._renamed = {
            str(old): str(new)
            for pair in pairs
            for old, new in zip(pair[::2], pair[1::2], strict=False)
        }
        self._cells: dict[c.Variable, int] = {}
        self._made: dict[object, Any] = {}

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

    def once(self, key: object, make: Callable[[], _T]) -> _T:
        """What `make` gave the first time that this key was asked for."""
        if key not in self._made:
            self._made[key] = make()
        made: _T = self._made[key]
        return made

    def shared(self, callee: c.Node, build: Callable[[], _T]) -> _T:
        """`once` for code with many callers, each of which is told of its calls of externs."""
        before, statements = len(self.compiled.calls), self.compiled.statements

        def make() -> tuple[_T, tuple[c.ExternCall, ...], int]:
            made = build()
            calls = tuple(dict.fromkeys(self.compiled.calls[before:]))
            return made, calls, self.compiled.statements - statements

        made, self.compiled.calls[before:], size = self.once(callee, make)
        self.compiled.statements = statements + size
        return made

    def repeated(self, build: Callable[[], Thunk]) -> Thunk:
        """The body of a loop. Each run counts all its statements toward the bound on steps."""
        before = self.compiled.statements
        run, spend = build(), self.flow.spend
        steps = self.compiled.statements - before or 1

        def counted() -> Value:
            spend(steps)
            return run()

        return counted

    def allocate(self, count: int) -> int:
        self.store.extend([0] * count)
        return len(self.store) - count

    def cell_of(self, variable: c.Variable) -> int:
        if variable not in self._cells:
            self._cells[variable] = self.allocate(layout.size(variable.type))
        return self._cells[variable]

    def variables(self) -> list[tuple[Type, int]]:
        """The type and the first cell of each variable so far."""
        return [(variable.type, cell) for variable, cell in self._cells.items()]

    def blank(self, type_: Type, rule: str = UNINITIALIZED) -> list[Cell]:
        """The cells of a variable that has not been initialized."""
        return layout.unset_cells(type_, rule) if self.forgets else [0] * layout.size(type_)

    def zeroed(self, type_: Type) -> list[Cell]:
        """The cells of a value that is all zero, with its headers invalid."""
        cells: list[Cell] = [0] * layout.size(type_)
        for _, header, offset in layout.headers(type_):
            cells[offset : offset + layout.size(header)] = self.blank(header)
        return cells

    def blank_of(self, type_: Type, annotations: tuple[Annotation, ...]) -> list[Cell]:
        """`@unspecified("id")` names the rule that leaves a variable or register open."""
        named = annotation(annotations, "unspecified")
        return self.blank(type_, str(named.arguments[0]) if named else UNINITIALIZED)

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
