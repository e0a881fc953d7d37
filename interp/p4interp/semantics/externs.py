"""Externs written in Python: an architecture's, or a user's."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from p4interp.core import tree as c
from p4interp.core.types import EnumType, ObjectKind, Simple, Type
from p4interp.diagnostics import UnsupportedError
from p4interp.instantiation import Instance, InstanceRef
from p4interp.rules import declare
from p4interp.semantics import layout
from p4interp.semantics.bitstrings import Bitstring, Piece, Serializer, join, only_if, serializer
from p4interp.semantics.calls import cells_of, invoke, routine, uninitialized
from p4interp.semantics.control_plane import TableState
from p4interp.semantics.flow import Thunk
from p4interp.semantics.layout import Value
from p4interp.semantics.machine import ANY_EXTERN, Machine, compiles, executes
from p4interp.semantics.observers import EventKind
from p4interp.semantics.packets import core_call
from p4interp.semantics.places import place
from p4interp.semantics.wording import spell
from p4interp.values.scalar import SCALARS, Scalar, ones

_ABSTRACT = declare(
    "call.abstract-method",
    "An abstract method runs the body that the instance was given.",
    section="Instantiating objects with abstract methods",
).id


class Extern:
    """An extern object. Each method of the P4 type is a method that takes a `Call`.

    State that outlives a packet belongs in `machine.memory`, and state of one packet in a `Record`:
    those are what is saved when a packet forks.
    """

    def __init__(self, machine: Machine, instance: Instance) -> None:
        self.machine = machine
        self.instance = instance
        self.name = instance.name

    def argument(self, parameter: str | int, default: Value = None) -> Value:
        """A constructor argument, by name or position. An enum gives its member's name."""
        arguments = self.instance.arguments
        if isinstance(parameter, int):
            parameter = [*arguments, ""][min(parameter, len(arguments))]
        if parameter not in arguments:
            return default
        return _named(arguments[parameter].type, self.machine.constant(arguments[parameter]))

    def attach(self, table: TableState) -> None:
        """A property of this table names the object."""

    def call_abstract(self, method: str, *arguments: Value) -> tuple[Value, list[Value]]:
        """Run an abstract method. Gives its result, and the final value of each parameter.

        The argument for an `out` parameter is ignored, and arguments at the end may be left out.
        """
        m, function = self.machine, self.instance.abstract[method]
        for index, parameter in enumerate(function.parameters):
            given = index < len(arguments) and parameter.direction is not c.Direction.OUT
            m.store[cells_of(m, parameter)] = (
                arguments[index] if given else uninitialized(m, parameter)
            )
        body, result = routine(m, function)
        m.note(_ABSTRACT, function.position)
        body()
        return result(), [m.store[cells_of(m, each)] for each in function.parameters]


class Call:
    """A call of an extern. Index it by a parameter's name or position to get or set its value."""

    def __init__(self, machine: Machine, node: c.ExternCall) -> None:
        self.machine = machine
        self.node = node
        self.position = node.position
        self._parameters: dict[str | int, c.Variable] = dict(enumerate(node.parameters))
        self._parameters |= {each.name: each for each in node.parameters}
        self._cells = {key: cells_of(machine, each) for key, each in self._parameters.items()}
        self._widths = {k: layout.fixed_width(each.type) for k, each in self._parameters.items()}
        self._members = {
            key: each.type.members[int(written.value)]
            for key, each in self._parameters.items()
            if isinstance(each.type, EnumType)
            and isinstance(written := self.expression(key), c.Constant)
        }
        self._serializers: dict[str | int, tuple[Serializer, int]] = {}

    def __len__(self) -> int:
        return len(self.node.parameters)

    def __getitem__(self, parameter: str | int) -> Value:
        cell = self.machine.store[self._cells[parameter]]
        return cell if cell.__class__ is int else self.machine.read(cell, self.position)

    def __setitem__(self, parameter: str | int, value: Value) -> None:
        """A scalar is cut to the width of the parameter."""
        cells = self._cells[parameter]
        if isinstance(cells, int):
            value = _fitted(self._widths[parameter], value)
        elif not isinstance(value, list):
            raise self._no_number(parameter)
        self.machine.store[cells] = value

    def number(self, parameter: str | int) -> Scalar:
        """An argument whose type is generic, but which only makes sense as a number."""
        value = self[parameter]
        if not isinstance(value, SCALARS):
            raise self._no_number(parameter)
        return value

    def _no_number(self, parameter: str | int) -> UnsupportedError:
        given = self._parameters[parameter]
        return UnsupportedError(
            f"`{given.name}` of `{self.node.name}` must be a number, not {given.type}",
            self.position,
        )

    def type_of(self, parameter: str | int) -> Type:
        return self._parameters[parameter].type

    def width_of(self, parameter: str | int) -> int:
        return self._widths[parameter]

    def expression(self, parameter: str | int) -> c.Expression | None:
        """What the program wrote. None for `_`, and for a parameter left out or not there."""
        wanted = self._parameters.get(parameter)
        return next((a.value for a in self.node.arguments if a.parameter is wanted), None)

    def member(self, parameter: str | int) -> str:
        """The name of the enum member that was passed."""
        if parameter in self._members:
            return self._members[parameter]
        type_ = self.type_of(parameter)
        assert isinstance(type_, EnumType)
        return type_.members[self.machine.flow.pick(self[parameter], len(type_.members) - 1)]

    def pieces(self, parameter: str | int, skip_invalid: bool = False) -> list[Piece]:
        """An argument as bits. With `skip_invalid`, fields of invalid headers add nothing."""
        m = self.machine
        if skip_invalid and isinstance(data := self.expression(parameter), c.Construct):
            return self._valid_pieces(self[parameter], data)
        if parameter not in self._serializers:
            given = self._parameters[parameter]
            made = serializer(m, given.type, "", self.position), m.storage.cell_of(given)
            self._serializers[parameter] = made
        serialize, first = self._serializers[parameter]
        pieces: list[Piece] = []
        serialize(m.store, first, pieces)
        return pieces

    def bits(self, parameter: str | int, skip_invalid: bool = False) -> Bitstring:
        return join(self.machine.flow, self.pieces(parameter, skip_invalid))

    def is_in_valid_header(self, parameter: str | int) -> Scalar:
        """True too for an argument that is no field of a header."""
        m, written = self.machine, self.expression(parameter)
        cell = m.compiled.once(
            (self, parameter), lambda: _validity_cell(m, written) if written else -1
        )
        valid: Scalar = m.read(m.store[cell], self.position) if cell >= 0 else 1
        return valid

    def unknown(self, width: int, rule: str) -> Scalar:
        return self.machine.unknown(width, rule, self.position)

    def note(self, rule: str) -> None:
        self.machine.note(rule, self.position)

    def _valid_pieces(self, cells: Value, data: c.Construct) -> list[Piece]:
        m, at = self.machine, self.position

        def plan() -> list[tuple[int, int, Serializer]]:
            parts = zip(layout.components(data.type), data.parts, strict=True)
            return [
                (part.offset, _validity_cell(m, written), serializer(m, part.type, "", at))
                for part, written in parts
            ]

        pieces: list[Piece] = []
        for offset, header, serialize in m.compiled.once((self, data), plan):
            added: list[Piece] = []
            serialize(cells, offset, added)
            valid = m.read(m.store[header], at) if header >= 0 else 1
            pieces += only_if(valid, added)
        return pieces


def _validity_cell(m: Machine, node: c.Expression) -> int:
    base = node
    while isinstance(base, c.Member | c.Index | c.Slice):
        base = base.base
    address = place(m, node).fixed if isinstance(base, c.Name) else None
    return address.header if address else -1


def _named(type_: Type, value: Value) -> Value:
    return type_.members[value] if isinstance(type_, EnumType) else value


def _fitted(width: int, value: Value) -> Value:
    return value & ones(width) if width and not isinstance(value, layout.Unset) else value


def extern_object(m: Machine, instance: Instance) -> Extern:
    """The Python object of an instance. One of an unknown type fails only when it is called."""
    kind = m.externs.get(instance.type.name)
    make = kind if isinstance(kind, type) else Extern
    extern: Extern = m.compiled.once(instance, lambda: make(m, instance))
    return extern


def create_externs(m: Machine) -> dict[str, Extern]:
    """Every extern object, by name. Their abstract methods get their cells before any packet."""
    instances = [each for each in m.program.instances if each.type.kind is ObjectKind.EXTERN]
    objects = {instance.name: extern_object(m, instance) for instance in instances}
    for instance in instances:
        for function in instance.abstract.values():
            routine(m, function)
            for parameter in function.parameters:
                m.storage.cell_of(parameter)
    return objects


def attach_externs(m: Machine, table: TableState) -> None:
    for item in table.table.properties:
        parts = item.value.parts if isinstance(item.value, c.Construct) else (item.value,)
        for part in parts:
            if isinstance(part, InstanceRef):
                extern_object(m, part.instance).attach(table)


@compiles(InstanceRef)
def instance_ref(m: Machine, node: InstanceRef) -> Thunk:
    extern = extern_object(m, node.instance)
    return lambda: extern


@compiles(c.ExternCall)
def extern_call(m: Machine, node: c.ExternCall) -> Thunk:
    m.compiled.calls.append(node)
    return core_call(m, node) or call_extern(m, node)


@executes("call.extern", section="Operations on `extern` objects")
def call_extern(m: Machine, node: c.ExternCall) -> Thunk:
    """An extern takes its arguments by copy-in and copy-out, like any other callee."""
    call, receiver = Call(m, node), m.compile(node.receiver) if node.receiver else None
    name = f"{spell(node.receiver)}.{node.name}" if node.receiver else node.name
    width = layout.scalar_width(node.type)
    result: Value = None

    def body() -> None:
        nonlocal result
        extern = receiver() if receiver else None
        implementation = _method(extern, node.name) if receiver else m.externs.get(node.name)
        implementation = implementation or m.externs.get(ANY_EXTERN)
        if implementation is None:
            raise UnsupportedError(f"extern `{name}` has no implementation", node.position)
        if m.scheduler is None:
            result = implementation(call)
        else:
            result = m.scheduler.call(extern, partial(implementation, call))
        if result is None and node.type is not Simple.VOID:
            raise UnsupportedError(f"the code of extern `{name}` returns no value", node.position)

    told = m.telling(EventKind.CALL, node.position, f"extern {name}", body)
    run = invoke(m, node.arguments, node.parameters, told, node.position)

    def value() -> Value:
        run()
        return None if result is None else m.read(_fitted(width, result), node.position)

    return value


def _method(extern: Any, name: str) -> Callable[[Call], Value] | None:
    if isinstance(extern, Extern) and name in extern.instance.abstract:

        def abstract(call: Call) -> Value:
            result, finals = extern.call_abstract(name, *(call[i] for i in range(len(call))))
            for index, final in enumerate(finals):
                call[index] = final
            return result

        return abstract
    method = getattr(extern, name, None)
    return method if callable(method) and not hasattr(Extern, name) else None
