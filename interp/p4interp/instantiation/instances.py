"""What instantiation makes: a closed graph of instances, each with its control-plane name.

In the trees of an instance there is no type variable, `New`, `Instantiation` or constructor
parameter. A `NewType` or a serializable enum has become its underlying type. Every use of an
instance is an `InstanceRef`. No variable, action or table is shared between two block instances,
except top-level actions and functions that are not generic.

A parameter of an extern type, such as `packet_in`, stays a variable: each call binds it.
"""

from __future__ import annotations

from dataclasses import dataclass, field

from p4interp.core.tree import Control, Expression, Function, Parser, Program, Table
from p4interp.core.types import Annotation, ObjectType
from p4interp.diagnostics import Position, UnsupportedError
from p4interp.immutable import by_identity


@dataclass(slots=True, eq=False, repr=False)
class Instance:
    """An extern object, value set, package, parser or control."""

    name: str
    """The full control-plane name, such as `ingress.acl.counters`."""
    type: ObjectType
    position: Position
    annotations: tuple[Annotation, ...] = ()
    arguments: dict[str, Expression] = field(default_factory=dict)
    """By constructor parameter, in declared order. An optional one that was left out is absent."""
    block: Parser | Control | None = None
    abstract: dict[str, Function] = field(default_factory=dict)
    """The bodies of abstract methods. They may use the variables of the enclosing block."""

    def __repr__(self) -> str:
        return f"<{self.type} {self.name}>"

    def part(self, parameter: str) -> Instance:
        """The instance that was passed for a constructor parameter.

        Raises `UnsupportedError` if there is none, as where a program's own package has the name
        of an architecture's.
        """
        argument = self.arguments.get(parameter)
        if not isinstance(argument, InstanceRef):
            message = f"this {self.type.name} is not the architecture's: it has no part {parameter}"
            raise UnsupportedError(message, self.position)
        return argument.instance


@by_identity
class InstanceRef(Expression):
    instance: Instance


@dataclass(frozen=True, slots=True, eq=False)
class Instantiated:
    program: Program
    main: Instance
    instances: tuple[Instance, ...]
    tables: tuple[Table, ...]
