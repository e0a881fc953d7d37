"""Rewrites a placed thread over its containers, with one instruction for each container."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

from p4conform.targets.tofino import flat
from p4conform.targets.tofino.compiler import stateful
from p4conform.targets.tofino.compiler.actions import Action, Use
from p4conform.targets.tofino.compiler.nodes import Node
from p4conform.targets.tofino.faults import Fault
from p4conform.targets.tofino.image import (
    Access,
    Decision,
    Feed,
    Instruction,
    LogicalTable,
    Lookup,
    Microprogram,
    Outcome,
)
from p4conform.targets.tofino.limits import not_modelled
from p4conform.targets.tofino.terms import (
    FALSE,
    Const,
    Move,
    Op,
    Ref,
    Term,
    Var,
    concat,
    part,
    pieces,
)
from p4conform.targets.tofino.traversal import substitute


def rewritten(
    block: flat.Block, values: Mapping[Var, Term], moves: Callable[[Move], Iterator[Move]]
) -> flat.Block:
    """Steps of a parser or deparser with `values` substituted and each move put through `moves`."""

    def bound(term: Term) -> Term:
        return substitute(term, values)

    steps: flat.Block = []
    for step in block:
        match step:
            case flat.Assign():
                if kept := tuple((f, bound(v)) for move in step.moves for f, v in moves(move)):
                    steps.append(replace(step, moves=kept))
            case flat.If():
                condition = bound(step.condition)
                if isinstance(condition, Const):
                    taken = step.then if condition.value else step.otherwise
                    steps += rewritten(taken, values, moves)
                    continue
                then, otherwise = (rewritten(b, values, moves) for b in (step.then, step.otherwise))
                if then or otherwise:
                    steps.append(replace(step, condition=condition, then=then, otherwise=otherwise))
            case flat.Run():
                steps += rewritten(step.body, values, moves)
            case flat.Output(unit=None):
                steps.append(flat.Assign(((step.bus.whole, bound(step.value)),)))
            case flat.Peek() | flat.Shift():
                steps.append(replace(step, length=bound(step.length)))
            case flat.Deposit():
                steps.append(replace(step, total=bound(step.total), residual=bound(step.residual)))
            case flat.Emit():
                length = step.length and bound(step.length)
                steps.append(replace(step, data=bound(step.data), length=length))
            case flat.Send():
                steps.append(replace(step, session=bound(step.session), data=bound(step.data)))
            case flat.Fail():
                steps.append(step)
            case _:
                raise not_modelled("a table or a stage's unit outside the stages", step.position)
    return steps


class Binding:
    def __init__(self, homes: dict[Var, Term], faults: frozenset[Fault]) -> None:
        self._homes = homes
        self._faults = faults

    def term(self, term: Term) -> Term:
        return substitute(term, self._homes)

    def _targets(self, field: Ref) -> Iterator[tuple[int, Ref]]:
        for offset, target in pieces(self.term(field)):
            assert isinstance(target, Ref)
            yield offset, target

    def steps(self, block: flat.Block, read_here: set[Var]) -> flat.Block:
        """A field with no container is a register of the parser's own, or else is dropped."""

        def moves(move: Move) -> Iterator[Move]:
            field, value = move
            if field.var in self._homes or field.var in read_here:
                for offset, target in self._targets(field):
                    yield target, part(value, offset, target.width)

        return rewritten(block, self._homes, moves)

    def table(self, node: Node) -> LogicalTable:
        decision, lookup = node.decision, None
        if decision:
            rows = tuple(row._replace(key=self.term(row.key)) for row in decision.rows)
            decision = Decision(rows, decision.formula, decision.result)
        if apply := node.apply:
            keys, hashed = tuple(map(self.term, apply.keys)), self.term(concat(apply.selector_keys))
            lookup = Lookup(apply.table, keys, hashed, apply.hit, apply.action_run)
        guard = tuple((each.var, each.value) for each in node.guard)
        actions = tuple(map(self._microprogram, node.actions))
        return LogicalTable(
            node.name, node.position, node.first_stage, guard, decision, lookup, actions
        )

    def _microprogram(self, action: Action) -> Microprogram:
        return Microprogram(
            action.name,
            action.data,
            tuple(Feed(bus, value and self.term(value)) for bus, value in action.feeds),
            tuple(map(self._access, action.uses)),
            tuple(each for move in action.moves for each in self._instructions(*move)),
        )

    def _access(self, use: Use) -> Access:
        access = stateful.compile_use(use)
        return replace(
            access,
            index=access.index and self.term(access.index),
            uncounted=self.term(access.uncounted),
            comparisons=tuple(map(self.term, access.comparisons)),
            outcomes=tuple(
                Outcome(self.term(cell), tuple(map(self.term, outputs)))
                for cell, outputs in access.outcomes
            ),
        )

    def _instructions(self, field: Ref, value: Term) -> Iterator[Instruction]:
        for offset, target in self._targets(field):
            if not isinstance(value, Op) or value.name not in ("add", "sub"):
                yield Instruction(target, "set", (self.term(part(value, offset, target.width)),))
                continue
            left, right = (self.term(part(arg, offset, target.width)) for arg in value.args)
            top = target.low + target.width
            if Fault.CARRY_INTO_NEIGHBOUR in self._faults and top < target.var.width:
                left, right = concat((Ref(target.var, top, 1), left)), concat((FALSE, right))
                target = replace(target, width=target.width + 1)
            carries = offset > 0 and Fault.LOST_CARRY not in self._faults
            yield Instruction(target, value.name, (left, right), carries)
