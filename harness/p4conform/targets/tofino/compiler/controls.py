"""Cuts a flat control into nodes: conditions, tables, and actions that each fit one stage."""

from dataclasses import replace

from p4conform.targets.tofino import flat
from p4conform.targets.tofino.compiler import actions, gateways, stateful
from p4conform.targets.tofino.compiler.actions import Action, is_one_operation, is_source
from p4conform.targets.tofino.compiler.nodes import Guard, Literal, Node, without_dead_code
from p4conform.targets.tofino.faults import Fault
from p4conform.targets.tofino.limits import DoesNotFitError, not_modelled
from p4conform.targets.tofino.resources import Unit, UnitKind
from p4conform.targets.tofino.terms import (
    COMPARISONS,
    FALSE,
    TRUE,
    Const,
    Kind,
    Masks,
    Move,
    Op,
    Ref,
    Term,
    Var,
    is_op,
)
from p4conform.targets.tofino.traversal import (
    is_wiring,
    masks,
    overlap,
    reads_kind,
    rebuild,
    rewrite,
    substitute,
    subterms,
)
from p4interp.diagnostics import NOWHERE


def compile_control(block: flat.Block, needed: Masks, faults: frozenset[Fault]) -> list[Node]:
    """`needed` is what the deparser and the traffic manager read. Raises `DoesNotFitError`."""
    builder = _Builder(faults)
    builder.block(block)
    nodes = without_dead_code(builder.nodes, needed)
    for node in nodes:
        if node.condition:
            result, condition = node.condition
            node.decision = gateways.compile_condition(condition, result, node.position, faults)
        for action in node.actions:
            _check(action)
    return nodes


def _check(action: Action) -> None:
    actions.check(action)
    for use in action.uses:
        stateful.compile_use(use)


class _Builder:
    def __init__(self, faults: frozenset[Fault]) -> None:
        self.nodes: list[Node] = []
        self._faults = faults
        self._guard: Guard = ()
        self._position = NOWHERE
        self._copies: dict[Var, Term] = {}
        """The fields known to hold a constant or bits of other fields. Replaced, never changed."""
        self._open: tuple[Node, flat.Run, dict[Var, Term]] | None = None
        """The latest action, its source, and the copies before it."""

    def block(self, block: flat.Block) -> None:
        for statement in _with_atomic_updates(block):
            if statement.position.line:
                self._position = statement.position
            match statement:
                case flat.Assign():
                    self._assign(statement.moves)
                case flat.If():
                    self._branch(statement.condition, statement.then, statement.otherwise)
                case flat.Run():
                    self._run(statement)
                case flat.Apply():
                    self._apply(statement)
                case _:
                    raise not_modelled("a packet operation in a control", statement.position)

    def _known(self, term: Term) -> Term:
        return substitute(term, self._copies)

    def _add(self, node: Node) -> None:
        self.nodes.append(node)
        self._learn(node)

    def _learn(self, node: Node) -> None:
        written = node.writes()
        stale = Fault.STALE_COPY in self._faults
        copies = {
            var: value
            for var, value in self._copies.items()
            if var not in written and (stale or not overlap(masks((value,)), written))
        }
        if node.condition and isinstance(node.condition[1], Const):
            copies[node.condition[0]] = node.condition[1]
        for target, value in node.actions[0].moves if node.actions and not node.apply else ():
            plain = is_wiring(value) and not reads_kind(value, Kind.BUS)
            if plain and target == target.var.whole and not overlap(masks((value,)), written):
                copies[target.var] = value
        self._copies = copies

    def _decide(self, result: Var, condition: Term) -> None:
        self._add(Node("condition", self._position, self._guard, condition=(result, condition)))

    def _testable(self, condition: Term) -> Term:
        """A gateway cannot choose between values, so `?:` is worked out before it."""
        return rewrite(condition, lambda term: self._wire(term) if _is_choice(term) else None)

    def _branch(self, condition: Term, then: flat.Block, otherwise: flat.Block) -> None:
        condition = self._testable(self._known(condition))
        if isinstance(condition, Const):
            self.block(then if condition.value else otherwise)
            return
        result = Var(f"if@{self._position.line}", 1, Kind.PREDICATE)
        self._decide(result, condition)
        outer, before, after = self._guard, self._copies, []
        for value, block in ((True, then), (False, otherwise)):
            self._guard, self._copies = (*outer, Literal(result, value, condition)), before
            self.block(block)
            after.append(self._copies)
        self._guard = outer
        self._copies = {var: value for var, value in after[0].items() if after[1].get(var) == value}

    def _apply(self, apply: flat.Apply) -> None:
        keys = tuple(self._key(self._known(key)) for key in apply.keys)
        hashed = tuple(self._key(self._known(key)) for key in apply.selector_keys)
        apply = replace(apply, keys=keys, selector_keys=hashed)
        node = Node(f"table {apply.table.name}", apply.position, self._guard, apply=apply)
        node.actions = [actions.summarize(run, self._copies, self._faults) for run in apply.actions]
        self._add(node)

    def _key(self, key: Term) -> Term:
        if isinstance(key, Op) and key.name == "and" and isinstance(key.args[1], Const):
            return rebuild(key, (self._wire(key.args[0]), key.args[1]))
        return self._wire(key)

    def _run(self, run: flat.Run) -> None:
        action = actions.summarize(run, self._copies, self._faults)
        if self._joined(run, action):
            return
        node = Node(run.name, self._position, self._guard, actions=[action])
        self._open = node, run, self._copies
        self._add(node)

    def _joined(self, run: flat.Run, action: Action) -> bool:
        """Fold an action into the one just before it, if it would otherwise wait a stage for it."""
        if not self._open:
            return False
        node, earlier, copies = self._open
        if node is not self.nodes[-1] or node.guard is not self._guard:
            return False
        read = action.reads()
        taken = [
            value
            for target, value in node.actions[0].moves
            if target.mask & read.get(target.var, 0)
        ]
        if not taken or ((action.uses or action.feeds) and not all(map(is_wiring, taken))):
            return False
        both = replace(earlier, body=[earlier, run])
        try:
            joined = actions.summarize(both, copies, self._faults)
            _check(joined)
        except DoesNotFitError:
            return False
        node.actions, self._open, self._copies = [joined], (node, both, copies), copies
        self._learn(node)
        return True

    def _assign(self, moves: tuple[Move, ...]) -> None:
        target, value = moves[0][0], self._known(moves[0][1])
        if target.var.kind is Kind.PREDICATE:
            self._decide(target.var, self._testable(value))
        elif len(moves) == 1 and (choice := self._as_choice(value)):
            condition, *values = choice
            arms = [flat.Assign(((target, each),), position=self._position) for each in values]
            self._branch(condition, [arms[0]], [arms[1]])
        else:
            simple = tuple((field, self._simple(self._known(each))) for field, each in moves)
            statement = flat.Assign(simple, position=self._position)
            self._run(flat.Run(f"{target} = ...", [statement], position=self._position))

    def _as_choice(self, value: Term) -> tuple[Term, ...] | None:
        """The condition and the two values, if it takes a gateway to compute `value`."""
        if isinstance(value, Op) and value.name == "mux":
            return value.args
        if value.width != 1 or not any(_decides(each) for each in subterms(value)):
            return None
        try:
            gateways.compile_condition(value, Var("", 1, Kind.PREDICATE), NOWHERE, self._faults)
        except DoesNotFitError:
            return None
        return value, TRUE, FALSE

    def _simple(self, value: Term) -> Term:
        """One operation at most. What it needs is computed first, each in a stage of its own."""
        if self._as_choice(value):
            return self._temporary(value)
        if not isinstance(value, Op) or is_one_operation(value):
            return value
        operand = self._simple if value.name == "concat" else self._wire
        return rebuild(value, tuple(map(operand, value.args)))

    def _wire(self, value: Term) -> Term:
        if is_source(value):
            return value
        if isinstance(value, Op) and value.name in ("concat", "fill", "slice"):
            return rebuild(value, tuple(map(self._wire, value.args)))
        return self._temporary(value)

    def _temporary(self, value: Term) -> Ref:
        temporary = Var(f"$t{len(self.nodes)}@{self._position.line}", value.width, Kind.LOCAL).whole
        position = self._position
        self._assign(((temporary, value),))
        self._position = position
        return temporary


def _is_choice(term: Term) -> bool:
    """A `?:` between numbers, or a truth value that was cast to one."""
    if is_op(term, "concat", "fill"):
        assert isinstance(term, Op)
        return any(arg.width == 1 and any(map(_decides, subterms(arg))) for arg in term.args)
    return is_op(term, "mux") and term.width > 1


def _decides(term: Term) -> bool:
    predicate = isinstance(term, Ref) and term.var.kind is Kind.PREDICATE
    return predicate or is_op(term, *COMPARISONS)


def _registers(statement: flat.Statement) -> set[Unit]:
    """Those that a statement reads or writes without a RegisterAction."""
    return {
        each.unit
        for each in flat.walk((statement,))
        if isinstance(each, flat.Touch) and each.unit.kind is UnitKind.REGISTER and not each.program
    }


def _with_atomic_updates(block: flat.Block) -> flat.Block:
    """A register's `read` and later `write` become one action, with all that lies between."""
    touched = [_registers(statement) for statement in block]
    last = {unit: index for index, units in enumerate(touched) for unit in units}
    grouped: flat.Block = []
    start = 0
    while start < len(block):
        end = index = start
        while index <= end:
            end = max([end, *(last[unit] for unit in touched[index])])
            index += 1
        group = block[start : end + 1]
        if end > start and not any(isinstance(each, flat.Apply) for each in flat.walk(group)):
            name = f"the update of {min(unit.name for unit in touched[start])}"
            group = [flat.Run(name, group, position=block[start].position)]
        grouped += group
        start = end + 1
    return grouped
