"""Triggers among the calls of externs, and among registers."""

from __future__ import annotations

from p4conform.edit import build
from p4conform.edit.editor import Editor
from p4conform.edit.operands import (
    bits_of,
    chain,
    explicit,
    is_constant,
    is_written,
    method_name,
    parameter_of,
)
from p4conform.edit.scopes import binding, body_of, uses
from p4conform.edit.typed import Typed
from p4conform.rewrite.arguments import copy_explicitly
from p4conform.rewrite.hoisting import as_statement, fixed, repeatable, temporary
from p4conform.rewrite.indexing import for_each_value, is_run_time
from p4conform.rewrite.trigger import Breadth, CannotRewrite, trigger
from p4conform.rewrite.triggers.assignments import SLICES
from p4conform.rewrite.triggers.loops import in_loop
from p4interp.core import tree as core
from p4interp.core.types import Bits
from p4interp.syntax import tree as t

_REGISTERS = ("register", "Register")


def _is_result(typed: Typed, node: t.Argument) -> bool:
    """Whether an extern writes it, and it is no variable of the call's own block."""
    call = typed.checked(typed.parent(node) or node)
    if not isinstance(call, core.ExternCall) or not is_written(typed, node.value):
        return False
    declaration = binding(typed, node.value) if isinstance(node.value, t.Name) else None
    block = typed.enclosing(node, t.Block | t.State)
    is_own = isinstance(declaration, t.Variable) and typed.parent(declaration) is block
    return not is_own and isinstance(typed.type_of(node.value), Bits)


@trigger("extern-result-into-slice", t.Argument, copy_explicitly)
def _into_slice(typed: Typed, node: t.Argument) -> object:
    """A slice as an `out` argument of an extern."""
    return isinstance(node.value, SLICES) and _is_result(typed, node)


@trigger("extern-result-at-run-time-index", t.Argument, copy_explicitly)
def _into_element(typed: Typed, node: t.Argument) -> object:
    """A field of an element at a run-time index, as an `out` argument of an extern."""
    return _is_result(typed, node) and any(is_run_time(typed, each) for each in chain(node.value))


@trigger("extern-result-in-loop-is-stale", t.Argument, copy_explicitly)
def _in_loop(typed: Typed, node: t.Argument) -> object:
    """An `out` argument of an extern in a loop."""
    return _is_result(typed, node) and in_loop(typed, node)


@trigger("constant-replaces-out-argument", t.Argument, copy_explicitly)
def _in_action(typed: Typed, node: t.Argument) -> object:
    """An `out` argument of an extern in an action."""
    return _is_result(typed, node) and isinstance(body_of(typed, node), t.Action)


def _register_of(typed: Typed, call: t.Call) -> t.Instantiation | None:
    match call.callee:
        case t.Member(t.Name() as name, "read" | "write"):
            found = binding(typed, name)
            if isinstance(found, t.Instantiation) and getattr(found.type, "name", "") in _REGISTERS:
                return found
    return None


def _argument(typed: Typed, call: t.Call, name: str) -> t.Expression | None:
    for each in call.arguments:
        if (parameter := parameter_of(typed, each)) and parameter.name == name:
            return each.value
    return None


def _hold_unsigned(editor: Editor, register: t.Instantiation) -> None:
    typed = editor.typed
    assert isinstance(register.type, t.NamedType) and register.type.arguments
    cell = typed.type_of(register.type.arguments[0])
    assert isinstance(cell, Bits)
    plain = Bits(cell.width)
    for name in uses(typed, register):
        call = typed.enclosing(name, t.Call)
        if call is None or _register_of(typed, call) is not register:
            raise CannotRewrite
        if value := _argument(typed, call, "value"):
            editor.replace(value, build.cast(plain, explicit(typed, value)))
        elif result := _argument(typed, call, "result"):
            statement = typed.enclosing(call, t.Statement)
            as_statement(editor, statement)
            fixed(editor, result, call)
            declaration, read = temporary(editor, plain)
            editor.before(statement, declaration)
            editor.replace(result, read)
            if not isinstance(result, t.DontCare):
                editor.after(statement, t.Assignment(result, build.cast(cell, read)))
        else:
            editor.replace(call, build.cast(cell, call))
    for initial in register.arguments[1:]:
        editor.replace(initial.value, build.cast(plain, explicit(typed, initial.value)))
    editor.replace(register.type.arguments[0], build.type_node(plain))


@trigger("signed-register-read-unsigned", t.Instantiation, _hold_unsigned)
def _signed_register(typed: Typed, node: t.Instantiation) -> object:
    """A register of signed numbers."""
    if not isinstance(node.type, t.NamedType) or node.type.name not in _REGISTERS:
        return False
    cell = typed.type_of(node.type.arguments[0]) if node.type.arguments else None
    return isinstance(cell, Bits) and cell.signed


def _for_each_cell(editor: Editor, node: t.CallStatement) -> None:
    typed = editor.typed
    register, index = _register_of(typed, node.call), _argument(typed, node.call, "index")
    assert register and index
    size, type_ = typed.constant_of(register.arguments[0].value), bits_of(typed, index)
    if size is None or type_ is None:
        raise CannotRewrite
    as_statement(editor, node)
    read = [each.value for each in node.call.arguments if not is_written(typed, each.value)]
    repeatable(editor, *read)
    arms, may_miss = for_each_value(
        typed, index, size, lambda n: build.swapped(node, (index, build.number(n, type_)))
    )
    beyond = build.swapped(node, (index, build.number(size, type_))) if may_miss else None
    editor.replace(node, build.if_chain(arms, beyond))


def _at_run_time_index(typed: Typed, node: t.CallStatement, method: str) -> object:
    if method_name(node.call) != method or not _register_of(typed, node.call):
        return False
    index = _argument(typed, node.call, "index")
    return index and not is_constant(typed, index)


@trigger("register-write-at-index", t.CallStatement, _for_each_cell, Breadth.VARIANT, "write")
def _write_at_index(typed: Typed, node: t.CallStatement) -> object:
    """A write to a register at a run-time index."""
    return _at_run_time_index(typed, node, "write")


@trigger("register-read-at-index", t.CallStatement, _for_each_cell, Breadth.VARIANT, "read")
def _read_at_index(typed: Typed, node: t.CallStatement) -> object:
    """A read of a register, into an argument, at a run-time index."""
    return _at_run_time_index(typed, node, "read")
