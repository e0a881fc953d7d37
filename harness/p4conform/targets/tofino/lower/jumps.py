"""Turns `return`, `exit`, `break` and `continue` into conditions, as a pipeline cannot jump."""

from dataclasses import replace

from p4conform.targets.tofino.flat import Assign, Block, If, Leave, Statement
from p4conform.targets.tofino.terms import FALSE, TRUE, Var, invert

EXIT = "exit"


def may_leave(block: Block, label: object) -> bool:
    return any(_may_leave(statement, label) for statement in block)


def _may_leave(statement: Statement, label: object) -> bool:
    if isinstance(statement, If):
        return may_leave(statement.then, label) or may_leave(statement.otherwise, label)
    return isinstance(statement, Leave) and statement.label is label


def _must_leave(block: Block, label: object) -> bool:
    for statement in block:
        if isinstance(statement, If):
            if _must_leave(statement.then, label) and _must_leave(statement.otherwise, label):
                return True
        elif _may_leave(statement, label):
            return True
    return False


def close(block: Block, label: object, flag: Var) -> Block:
    """The block without jumps to `label`. Afterwards `flag` says whether one was taken."""
    if not may_leave(block, label):
        return block
    return [Assign(((flag.whole, FALSE),)), *_without(block, label, flag)]


def _without(block: Block, label: object, flag: Var) -> Block:
    for index, statement in enumerate(block):
        if not _may_leave(statement, label):
            continue
        before, rest = block[:index], block[index + 1 :]
        if not isinstance(statement, If):
            return [*before, Assign(((flag.whole, TRUE),), position=statement.position)]
        then, otherwise = statement.then, statement.otherwise
        # Where one arm always leaves, the rest joins the other, and is seen to exclude the first.
        if _must_leave(then, label):
            otherwise, rest = otherwise + rest, []
        elif _must_leave(otherwise, label):
            then, rest = then + rest, []
        then, otherwise = _without(then, label, flag), _without(otherwise, label, flag)
        before.append(replace(statement, then=then, otherwise=otherwise))
        if rest:
            rest = _without(rest, label, flag)
            before.append(If(invert(flag.whole), rest, [], position=statement.position))
        return before
    return block
