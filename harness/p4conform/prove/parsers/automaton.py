"""One parser on a machine of its own, without the architecture around it."""

from __future__ import annotations

from dataclasses import replace

from p4conform.case import Case
from p4interp.core import tree as c
from p4interp.core.types import ObjectKind, ObjectType, Type, is_header
from p4interp.diagnostics import UnsupportedError
from p4interp.instantiation import InstanceRef, Instantiated, instantiate
from p4interp.semantics import blocks, layout  # noqa: F401 (importing `blocks` registers the rules)
from p4interp.semantics.calls import block_body, cells_of, uninitialized
from p4interp.semantics.flow import Flow
from p4interp.semantics.layout import Cell
from p4interp.semantics.machine import Machine
from p4interp.semantics.packets import PacketIn
from p4interp.values.scalar import Domain, Scalar, ones


def parser_of(case: Case, name: str = "") -> tuple[Instantiated, c.Parser]:
    """The parser of that name, or else the first that `main` has, or else the last declared."""
    program = case.checked()
    declared = [each for each in program.declarations if isinstance(each, c.Parser)]
    if not name and any(each.name == "main" for each in program.declarations):
        closed = case.instantiated()
        pending = [closed.main]
        for instance in pending:
            if isinstance(instance.block, c.Parser):
                return closed, instance.block
            if instance.type.kind is ObjectKind.PACKAGE:
                pending += (
                    a.instance for a in instance.arguments.values() if isinstance(a, InstanceRef)
                )
    chosen = next((each for each in reversed(declared) if name in ("", each.name)), None)
    if chosen is None:
        raise ValueError(f"{case.filename} has no parser {f'named `{name}`' if name else 'at all'}")
    if chosen.constructor_parameters or chosen.type_parameters:
        raise UnsupportedError(f"parser {chosen.name} needs arguments", chosen.position)
    type_ = ObjectType(ObjectKind.PARSER, chosen.name)
    main = c.Instantiation("main", c.Variable("main", type_), c.New(type_, (), (), chosen))
    others = (each for each in program.declarations if each.name != "main")
    closed = instantiate(replace(program, declarations=(*others, main)))
    assert isinstance(closed.main.block, c.Parser)
    return closed, closed.main.block


class Automaton:
    def __init__(self, program: Instantiated, parser: c.Parser, domain: Domain, flow: Flow) -> None:
        m = self.machine = Machine(program, domain, flow)
        self.parser = parser
        self.packet_in = PacketIn(m)
        self.body = block_body(m, parser)
        if "packet.length" in m.rules_used or "packet_length" in m.fields_named:
            raise UnsupportedError("the parser reads the packet's length", parser.position)
        self.results: dict[tuple[int, str], tuple[str, Type, int]] = {}
        """Each field and validity that the caller gets back, by its parameter's position and its
        path: how it is written, its type and its cell."""
        data = [each for each in parser.parameters if not isinstance(each.type, ObjectType)]
        for number, parameter in enumerate(data):
            if parameter.direction is c.Direction.IN:
                continue
            first = m.cell_of(parameter)
            for suffix, type_, offset in (
                *layout.headers(parameter.type),
                *layout.leaves(parameter.type),
            ):
                suffix += ".isValid()" * is_header(type_)
                self.results[number, suffix] = parameter.name + suffix, type_, first + offset

    def enter(self, port: Scalar) -> None:
        """Set the parameters: `out` ones unset, and the others zero but for the port."""
        m = self.machine
        for parameter in self.parser.parameters:
            cells: Cell = self.packet_in
            if not isinstance(parameter.type, ObjectType):
                cells = self._initial(parameter, port)
            m.store[cells_of(m, parameter)] = cells

    def _initial(self, parameter: c.Variable, port: Scalar) -> Cell:
        blank = uninitialized(self.machine, parameter)
        if parameter.direction is c.Direction.OUT:
            return blank
        if not layout.is_compound(parameter.type):
            return 0
        headers = tuple(f"{header.suffix}." for header in layout.headers(parameter.type))
        for suffix, type_, offset in layout.leaves(parameter.type):
            if not suffix.startswith(headers):
                blank[offset] = (
                    port & ones(layout.scalar_width(type_)) if suffix == ".ingress_port" else 0
                )
        return blank
