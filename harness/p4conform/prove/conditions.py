"""Conditions that a user writes in P4 about things outside the program."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from p4interp.core import tree as c
from p4interp.diagnostics import ProgramError
from p4interp.frontend import load_text
from p4interp.semantics.calls import cells_of, routine
from p4interp.semantics.layout import Value
from p4interp.semantics.machine import Machine
from p4interp.syntax import tree as t
from p4interp.syntax.parser import parse_expression
from p4interp.syntax.printer import render
from p4interp.syntax.walk import children, rewrite
from p4interp.values.scalar import Scalar
from p4stf import StfError


class Condition:
    """It is checked and run as a P4 function, with one parameter for each atom."""

    def __init__(self, text: str, machine: Machine, atom: Callable[[t.Node], str | None]) -> None:
        """`atom` gives the type of a node that stands for something, and None for any other.

        Raises `ValueError` with what is wrong in the text.
        """
        self._machine = machine
        names: dict[int, t.Node] = {}
        parameters: list[str] = []

        def find(node: t.Node) -> None:
            if (type_ := atom(node)) is None:
                for child in children(node):
                    find(child)
            else:
                names[id(node)] = t.Name(f"atom{len(parameters)}")
                parameters.append(f"in {type_} atom{len(parameters)}")

        try:
            tree = parse_expression(text)
            find(tree)
            body = render(_replaced(tree, names))
            source = f"bool condition({', '.join(parameters)}) {{ return {body}; }}"
            function = load_text(source, "a condition").declarations[-1]
        except ProgramError as error:
            raise ValueError(f"in `{text}`: {error.diagnostics[0].message}") from None
        except StfError as error:
            raise ValueError(f"in `{text}`: {error.message}") from None
        assert isinstance(function, c.Function)
        self._parameters = [cells_of(machine, each) for each in function.parameters]
        self._routine = routine(machine, function)

    def holds(self, atoms: Sequence[Value]) -> Scalar:
        """With a value for each atom, in the order in which they were found."""
        m = self._machine
        m.flow.guard = 1
        for target, value in zip(self._parameters, atoms, strict=True):
            m.store[target] = value
        self._routine.body()
        result: Scalar = self._routine.result()
        return result


def _replaced(tree: t.Node, names: dict[int, t.Node]) -> t.Node:
    """`rewrite` works from the leaves up, and keeps a node as it is if its children are."""
    return rewrite(tree, lambda node: names.get(id(node), node))
