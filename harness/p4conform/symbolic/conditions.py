"""Conditions that a user writes in P4 about things outside the program."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from itertools import permutations

from p4interp.core import tree as c
from p4interp.core.types import Bits, EnumType, Simple, Type
from p4interp.diagnostics import ProgramError
from p4interp.frontend import load_text
from p4interp.semantics.calls import cells_of, routine
from p4interp.semantics.flow import Flow
from p4interp.semantics.layout import Value
from p4interp.semantics.machine import Machine
from p4interp.semantics.merging_flow import MergingFlow
from p4interp.syntax import tree as t
from p4interp.syntax.parser import parse_expression
from p4interp.syntax.printer import render
from p4interp.syntax.walk import children, rewrite
from p4interp.values.scalar import Scalar
from p4stf import StfError
from p4stf.addresses import address

_ADDRESS = re.compile(
    r"(?<![\w.:])(\d+(\.\d+){3}|(?=[\w:]*::|(\w+:){5})[\da-fA-F]*(:[\da-fA-F]*){2,7})(?![\w.:])"
)


class Condition:
    """It is checked and run as a P4 function, with one parameter for each atom.

    It may name the program's errors and enum members, and hold IP and MAC addresses.
    """

    def __init__(self, text: str, machine: Machine, atom: Callable[[t.Node], str | None]) -> None:
        """`atom` gives the type of a node that stands for something, and None for any other.

        Raises `ValueError` with what is wrong in the text.
        """
        names: dict[int, t.Node] = {}
        types: dict[int, str] = {}
        parameters: list[str] = []
        constants = _constants(machine.program.program)

        def find(node: t.Node) -> None:
            if (number := constants.get(render(node))) is not None:
                names[id(node)] = parse_expression(number)
            elif (type_ := atom(node)) is None:
                for child in children(node):
                    find(child)
                if isinstance(node, t.Binary):
                    _require_fit(node, types)
            else:
                names[id(node)], types[id(node)] = t.Name(f"atom{len(parameters)}"), type_
                parameters.append(f"in {type_} atom{len(parameters)}")

        try:
            # `in` and `out` are keywords of P4.
            plain = re.sub(r"(?<![\w.])(in|out)\.", r"\1_.", text)
            tree = parse_expression(_ADDRESS.sub(_number, plain))
            find(tree)
            body = render(_replaced(tree, names))
            source = f"bool condition({', '.join(parameters)}) {{ return {body}; }}"
            function = load_text(source, "a condition").declarations[-1]
        except ProgramError as error:
            raise ValueError(f"in `{text}`: {error.diagnostics[0].message}") from None
        except StfError as error:
            raise ValueError(f"in `{text}`: {error.message}") from None
        assert isinstance(function, c.Function)
        # On a machine of its own it can run in the middle of a packet, and is no part of coverage.
        flow = machine.flow
        own = MergingFlow(flow.domain, flow.solver) if isinstance(flow, MergingFlow) else Flow()
        self._machine = m = Machine(machine.program, machine.domain, own)
        self._parameters = [cells_of(m, each) for each in function.parameters]
        self._routine = routine(m, function)

    def holds(self, atoms: Sequence[Value]) -> Scalar:
        """With a value for each atom, in the order in which they were found."""
        m = self._machine
        m.flow.guard = 1
        for target, value in zip(self._parameters, atoms, strict=True):
            m.store[target] = value
        self._routine.body()
        result: Scalar = self._routine.result()
        return result


def _require_fit(node: t.Binary, types: dict[int, str]) -> None:
    """P4 would cut the number, and the condition would not say what was meant."""
    for atom, other in permutations((node.left, node.right)):
        bits = re.fullmatch(r"bit<(\d+)>", types.get(id(atom), ""))
        if bits and isinstance(other, t.Integer) and other.value >> int(bits[1]):
            raise StfError(f"{other.value} does not fit a {bits[0]}")


def _number(found: re.Match[str]) -> str:
    number = address(found[0])
    return found[0] if number is None else str(number.value)


def as_written(type_: Type) -> str:
    """The type of an atom. A condition knows an enum or an error by its number."""
    return str(type_) if isinstance(type_, Bits) or type_ is Simple.BOOL else "bit<32>"


def _constants(program: c.Program) -> dict[str, str]:
    found = {f"error.{name}": str(number) for number, name in enumerate(program.errors)}
    for name, type_ in program.types.items():
        if isinstance(type_, EnumType):
            values = type_.values if type_.underlying else range(len(type_.members))
            found |= {f"{name}.{m}": str(v) for m, v in zip(type_.members, values, strict=True)}
    return found


def _replaced(tree: t.Node, names: dict[int, t.Node]) -> t.Node:
    """`rewrite` works from the leaves up, and keeps a node as it is if its children are."""
    return rewrite(tree, lambda node: names.get(id(node), node))
