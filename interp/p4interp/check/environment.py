"""What the checker knows at a point of the program: names, scopes, and where that point is."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple, Protocol, TypeAlias, TypeVar

from p4interp.core import tree as core
from p4interp.core.types import Annotation, ObjectKind, Simple, StructType, Type, TypeVariable
from p4interp.diagnostics import Diagnostic, Position, ProgramError
from p4interp.rules import Phase, Rule, declare

_Checked = TypeVar("_Checked", bound=core.Expression | core.Statement)


def typing_rule(name: str, section: str, sentence: str) -> Rule:
    return declare(f"type.{name}", sentence, section=section, phase=Phase.TYPING)


DECLARED = typing_rule("name.declared", "Scopes", "A name is declared before it is used.")
UNIQUE = typing_rule(
    "name.unique", "Scopes", "A scope declares a name once; only functions and methods overload."
)
ABSOLUTE = typing_rule(
    "name.absolute", "Name resolution", "A name with a leading dot is looked up at the top level."
)


class Located(Protocol):
    @property
    def position(self) -> Position: ...


class Place(Enum):
    """The kind of code being checked, which decides what may be called and instantiated."""

    TOP = "at the top level"
    PARSER = "among a parser's declarations"
    STATE = "in a parser state"
    CONTROL = "among a control's declarations"
    APPLY = "in a control's apply block"
    KEY = "in a table's key"
    TABLE = "in a table property"
    ACTION = "in an action"
    FUNCTION = "in a function"


class Parameter(NamedTuple):
    variable: core.Variable
    default: core.Expression | None = None
    optional: bool = False


class Owner(Enum):
    """What a list of parameters belongs to."""

    FUNCTION = "a function"
    ACTION = "an action"
    EXTERN = "an extern function or method"
    APPLY = "a parser or control"
    NEW_EXTERN = "an extern's constructor"
    NEW_PARSER = "a parser's constructor"
    NEW_CONTROL = "a control's constructor"
    NEW_PACKAGE = "a package"


class TypeDemand(NamedTuple):
    """A check of a type, which raises if it fails."""

    check: Callable[[Scope, Type, Located], None]
    type: Type


class Signature(NamedTuple):
    name: str
    owner: Owner
    parameters: tuple[Parameter, ...]
    result: Type = Simple.VOID
    type_parameters: tuple[TypeVariable, ...] = ()
    body: core.Function | core.Action | None = None
    abstract: bool = False
    optional: bool = False
    """An abstract method that an instance may leave out."""
    of_architecture: bool = False
    """Declared in a system file."""
    inner_types: tuple[TypeDemand, ...] = ()
    """What its body demands of generic types, which each set of type arguments must meet."""


class ObjectDeclaration(NamedTuple):
    """An extern, parser, control or package type. `apply` is among the methods."""

    kind: ObjectKind
    type_parameters: tuple[TypeVariable, ...]
    constructors: tuple[Signature, ...]
    methods: dict[str, tuple[Signature, ...]]
    block: core.Parser | core.Control | None = None


class Deferred(NamedTuple):
    """A rule to apply once the arguments of a block or a function give `value` a value."""

    rule: Rule
    value: core.Expression
    holds: Callable[[int], bool]
    message: str
    through: tuple[dict[core.Variable, core.Expression], ...] = ()
    """The arguments of the instances and calls that lead to `value`, outermost first."""


class TypeName(NamedTuple):
    type: Type
    parameters: tuple[TypeVariable, ...] = ()


class Overloads(NamedTuple):
    """The functions and extern functions of one name, or a single action."""

    signatures: tuple[Signature, ...]


class Marker(Enum):
    STATE = "a parser state"
    TABLE = "a table, inside its own declaration"
    REFUSED = "a declaration that was refused"


Symbol: TypeAlias = core.Variable | core.Expression | core.Table | TypeName | Overloads | Marker
"""What a name stands for. An expression is the value of a constant."""


@dataclass(slots=True)
class Notes:
    """What the checker made of the nodes of a surface tree, by their `id`, for its editors."""

    checked: dict[int, core.Expression | core.Statement] = field(default_factory=dict)
    """Expressions as they are before any implicit cast, and statements."""
    types: dict[int, Type] = field(default_factory=dict)
    declared: dict[int, Symbol] = field(default_factory=dict)
    coerced: dict[core.Expression, core.Expression] = field(default_factory=dict)
    """What an expression became where its context demanded a type."""


@dataclass(slots=True)
class Unit:
    """All that has been learnt of one program so far."""

    globals: dict[str, Symbol] = field(default_factory=dict)
    objects: dict[str, ObjectDeclaration] = field(default_factory=dict)
    errors: dict[str, int] = field(default_factory=dict)
    declarations: list[core.Declaration] = field(default_factory=list)
    known: set[core.Variable] = field(default_factory=set)
    """The variables whose values are compile-time known: instances and some parameters."""
    read_only: set[core.Variable] = field(default_factory=set)
    cells: dict[StructType, int] = field(default_factory=dict)
    """How many scalars each struct holds."""
    applied_directly: dict[str, list[core.New]] = field(default_factory=dict)
    """The instances that direct applications make, by the parser or control they stand in."""
    deferred: dict[str, list[Deferred]] = field(default_factory=dict)
    """By parser, control or function."""
    annotations: list[Annotation] = field(default_factory=list)
    """Those of top-level declarations."""
    rules: set[str] = field(default_factory=set)
    diagnostics: list[Diagnostic] = field(default_factory=list)
    departures: list[Diagnostic] = field(default_factory=list)
    in_system_file: bool = False
    notes: Notes | None = None

    def continued(self) -> Unit:
        """A copy to check more declarations in, with no rule reached yet."""
        return Unit(
            dict(self.globals),
            dict(self.objects),
            dict(self.errors),
            list(self.declarations),
            set(self.known),
            set(self.read_only),
            dict(self.cells),
            dict(self.applied_directly),
            dict(self.deferred),
        )


def refusal(rule: Rule, at: Located, message: str, *details: object) -> ProgramError:
    """The error for a broken rule. `details` fill the `{}` of the message."""
    text = message.format(*map(_brief, details))
    return ProgramError(Diagnostic(at.position, rule, text, rule.sentence))


def _brief(detail: object) -> object:
    if isinstance(detail, int) and detail.bit_length() > 128:
        return f"a number of {detail.bit_length()} bits"
    return detail


class Scope:
    """One scope, inside those that enclose it."""

    __slots__ = (
        "block",
        "evaluated",
        "generic_types",
        "in_loop",
        "names",
        "parent",
        "place",
        "result",
        "this",
        "unit",
    )

    def __init__(self, unit: Unit, parent: Scope | None = None) -> None:
        self.unit = unit
        self.parent = parent
        self.names: dict[str, Symbol] = {} if parent else unit.globals
        self.place: Place = parent.place if parent else Place.TOP
        self.result: Type = parent.result if parent else Simple.VOID
        self.block: str = parent.block if parent else ""
        self.evaluated = True  # It is false for the receiver of minSizeInBits and its like.
        self.generic_types: dict[TypeDemand, None] | None = parent.generic_types if parent else None
        self.in_loop: bool = parent.in_loop if parent else False
        self.this: core.Variable | None = parent.this if parent else None

    def inner(self, place: Place | None = None) -> Scope:
        scope = Scope(self.unit, self)
        if place:
            scope.place = place
        return scope

    @property
    def in_parser(self) -> bool:
        return self.place is Place.STATE or self.place is Place.PARSER

    def reach(self, rule: Rule) -> None:
        self.unit.rules.add(rule.id)

    def require(
        self, rule: Rule, holds: object, at: Located, message: str, *details: object
    ) -> None:
        """Apply a rule: note that the program exercised it, or refuse the program."""
        if not holds:
            raise refusal(rule, at, message, *details)
        self.unit.rules.add(rule.id)

    def tolerate(self, rule: Rule, at: Located, message: str, *details: object) -> None:
        """Note a broken rule among `Program.departures`, and go on as if it held."""
        self.unit.rules.add(rule.id)
        self.unit.departures += refusal(rule, at, message, *details).diagnostics

    def find(self, name: str, absolute: bool = False) -> Symbol | None:
        if absolute:
            self.reach(ABSOLUTE)
            return self.unit.globals.get(name)
        scope: Scope | None = self
        while scope:
            if name in scope.names:
                return scope.names[name]
            scope = scope.parent
        return None

    def lookup(self, name: str, at: Located, absolute: bool = False) -> Symbol:
        symbol = self.find(name, absolute)
        if symbol is None:
            if absolute:
                raise refusal(ABSOLUTE, at, "{} is not declared at the top level", name)
            raise refusal(DECLARED, at, "{} is not declared", name)
        if symbol is Marker.REFUSED:
            raise ProgramError  # Its declaration has a diagnostic already.
        self.unit.rules.add(DECLARED.id)
        return symbol

    def declare(self, name: str, symbol: Symbol, at: Located) -> None:
        self.require(UNIQUE, name not in self.names, at, "{} is already declared", name)
        self.names[name] = symbol
        if self.unit.notes:
            self.unit.notes.declared[id(at)] = symbol

    def noted(self, node: Located, checked: _Checked) -> _Checked:
        if self.unit.notes:
            self.unit.notes.checked[id(node)] = checked
        return checked

    def recover(self, error: ProgramError, failed: object = None) -> None:
        """Note an error and go on. Uses of a declaration that `failed` are not reported again."""
        self.unit.diagnostics.extend(error.diagnostics)
        name = getattr(failed, "name", None)
        if isinstance(name, str):
            self.names.setdefault(name, Marker.REFUSED)


def suggestion(name: str, candidates: tuple[str, ...] | list[str]) -> str:
    """The end of a message about a name that was not found."""
    import difflib  # Only refusals pay for it.

    close = difflib.get_close_matches(name, candidates[:1000], n=1)
    return f"; did you mean {close[0]}?" if close else ""
