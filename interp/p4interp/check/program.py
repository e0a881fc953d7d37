"""Checking a whole program. The system files that it opens with are checked once a process."""

from collections.abc import Iterator
from contextlib import contextmanager

from p4interp.check import (
    blocks,
    control_plane_names,
    expressions,
    functions,
    instances,
    statements,
    type_declarations,
)
from p4interp.check.environment import Notes, Scope, TypeName, Unit
from p4interp.core import tree as core
from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.syntax import errors
from p4interp.syntax import tree as t

MAX_DIAGNOSTICS = 20
_MAX_PRELUDES = 32

_Included = tuple[tuple[t.Declaration, ...], ...]
_preludes: dict[tuple[int, ...], tuple[_Included, Unit]] = {}
"""By the ids of the included declarations, which each value keeps alive."""


def check_program(
    program: t.Program, *, unique_names: bool = True, notes: Notes | None = None
) -> core.Program:
    """Raises `ProgramError` with the first few diagnostics, or `UnsupportedError` past a limit."""
    included = []
    for declaration in program.declarations:
        if not isinstance(declaration, t.Include):
            break
        included.append(declaration.declarations)
    unit = _prelude(tuple(included)).continued()
    unit.notes = notes
    _check_all(unit, program.declarations[len(included) :], unique_names)
    types = {name: each.type for name, each in unit.globals.items() if isinstance(each, TypeName)}
    rules = frozenset(unit.rules) | _syntax_rules(unit.rules) | program.preprocessed_by
    return core.Program(
        tuple(unit.declarations),
        tuple(unit.errors),
        types,
        rules,
        tuple(unit.annotations),
        tuple(dict.fromkeys((*program.departures, *unit.departures))),
    )


def _syntax_rules(typing_rules: set[str]) -> set[str]:
    """The rules of syntax that a program is seen to have met, from what was checked in it."""
    met = {
        errors.LEXICAL: True,
        errors.GRAMMAR: True,
        errors.INTEGER: expressions.LITERAL.id in typing_rules,
        errors.L_VALUE: statements.TARGET.id in typing_rules,
    }
    return {rule.id for rule, is_met in met.items() if is_met}


def _prelude(included: _Included) -> Unit:
    key = tuple(map(id, included))
    if key not in _preludes:
        unit = Unit(in_system_file=True)
        _check_all(unit, tuple(each for declarations in included for each in declarations))
        if len(_preludes) >= _MAX_PRELUDES:
            _preludes.clear()
        _preludes[key] = included, unit
    return _preludes[key][1]


def _check_all(unit: Unit, nodes: tuple[t.Declaration, ...], unique_names: bool = False) -> None:
    scope = Scope(unit)
    try:
        _errors(scope, nodes)
        _declarations(scope, nodes)
        instances.check_main(scope, nodes)
        if unique_names:
            control_plane_names.check_names(scope)
    except ProgramError as error:
        scope.recover(error)
    except UnsupportedError:
        if not unit.diagnostics:
            raise
    if unit.diagnostics:
        raise ProgramError(*unit.diagnostics[:MAX_DIAGNOSTICS])


def _errors(scope: Scope, nodes: tuple[t.Declaration, ...]) -> None:
    """Errors are in one namespace wherever they are declared, so a use may come first."""
    for node in nodes:
        if isinstance(node, t.Include):
            with _system_file(scope.unit):
                _errors(scope, node.declarations)
        elif isinstance(node, t.ErrorDeclaration):
            type_declarations.check_errors(scope, node)


@contextmanager
def _system_file(unit: Unit) -> Iterator[None]:
    """The rules that a system file reaches do not count."""
    before = set(unit.rules), unit.in_system_file
    unit.in_system_file = True
    yield
    unit.rules, unit.in_system_file = before


def _declarations(scope: Scope, nodes: tuple[t.Declaration, ...]) -> None:
    for node in nodes:
        try:
            if checked := _declaration(scope, node):
                scope.unit.declarations.append(checked)
        except ProgramError as error:
            scope.recover(error, node)
        except RecursionError:
            message = "this declaration is nested too deeply to check"
            raise UnsupportedError(message, node.position) from None


def _declaration(scope: Scope, node: t.Declaration) -> core.Declaration | None:
    match node:
        case t.Record():
            type_declarations.check_record(scope, node)
        case t.Parser() | t.Control():
            return blocks.check_block(scope, node)
        case t.Constant():
            statements.check_constant(scope, node)
        case t.Typedef():
            type_declarations.check_typedef(scope, node)
        case t.Instantiation():
            return instances.check_instantiation(scope, node)
        case t.Function():
            return functions.check_function(scope, node)
        case t.Action():
            return functions.check_action(scope, node)
        case t.EnumDeclaration():
            type_declarations.check_enum(scope, node)
        case t.NewType():
            type_declarations.check_new_type(scope, node)
        case t.MatchKindDeclaration():
            type_declarations.check_match_kinds(scope, node)
        case t.BlockType():
            blocks.check_block_type(scope, node)
        case t.ExternObject():
            functions.check_extern_object(scope, node)
        case t.ExternFunction():
            functions.check_extern_function(scope, node)
        case t.Include():
            with _system_file(scope.unit):
                _declarations(scope, node.declarations)
    return None
