"""Where a primitive action is called, and the ways in which it reads and stores values."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeAlias

from p4interp.diagnostics import NOWHERE, Position
from p4interp.p4_14 import build
from p4interp.p4_14.arithmetic import Arithmetic, Reading, Shape, Value, under_every_reading
from p4interp.p4_14.calculations import Calculations
from p4interp.p4_14.headers import Headers, Place
from p4interp.p4_14.memories import Memories
from p4interp.syntax import tree as t

Statements: TypeAlias = list[t.Statement]

WORD = Shape(32)


@dataclass(slots=True)
class Site:
    """Where a primitive is called: in which pipeline, for which table, with which parameters."""

    headers: Headers
    writer: build.Writer
    calculations: Calculations
    memories: Memories
    list_numbers: dict[str, int]
    pipeline: str | None = None
    """`ingress` or `egress`; None for code that is only being checked."""
    table: str | None = None
    parameters: dict[str, Shape] = field(default_factory=dict)
    at: Position = NOWHERE
    drops: bool = False

    def leaf(self, reference: t.Expression) -> Value:
        if isinstance(reference, t.Name) and reference.name in self.parameters:
            name = t.Name(build.local_name(reference.name), position=reference.position)
            return Value(name, self.parameters[reference.name])
        return self.headers.value(reference)

    @property
    def first_reading(self) -> Arithmetic:
        """For an operand that is not stored, and so is translated only once."""
        return Arithmetic(self.leaf, Reading())

    def plain(self, expression: t.Expression, shape: Shape = WORD) -> t.Expression:
        """An index, a length or a bound."""
        return self.first_reading.stored(expression, shape)

    def computed(
        self, shape: Shape, compute: Callable[[Arithmetic], t.Expression]
    ) -> tuple[Statements, t.Expression]:
        return under_every_reading(
            self.writer,
            shape.type,
            self.at,
            lambda reading: compute(Arithmetic(self.leaf, reading)),
        )

    def store(self, place: Place, value: t.Expression) -> Statements:
        place.read()
        before, result = self.computed(place.shape, lambda how: how.stored(value, place.shape))
        return [*before, place.write(result, self.at)]

    def receive(
        self, place: Place, shape: Shape, fill: Callable[[t.Expression], Statements]
    ) -> Statements:
        """Let an extern write a value of its own shape, and convert that to a field."""
        target = place.read().expression
        if shape[:2] == place.shape[:2] and isinstance(target, t.Member):
            return fill(target)
        variable, name = self.writer.variable(shape.type, shape.literal(0))
        before, result = under_every_reading(
            self.writer,
            place.shape.type,
            self.at,
            lambda reading: Arithmetic(lambda _: Value(name, shape), reading).stored(
                name, place.shape
            ),
        )
        return [variable, *fill(name), *before, place.write(result, self.at)]

    def method(self, base: t.Expression, name: str, *arguments: t.Expression) -> t.Statement:
        return build.do(build.method(base, name, *arguments, at=self.at))

    def call(self, name: str, *arguments: t.Expression) -> t.Statement:
        return build.call(name, *arguments, at=self.at)
