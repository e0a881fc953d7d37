"""An action as one step: every value in terms of what entered the stage."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from p4conform.targets.tofino import flat, limits
from p4conform.targets.tofino.faults import Fault
from p4conform.targets.tofino.image import Feed
from p4conform.targets.tofino.limits import DoesNotFitError, not_modelled
from p4conform.targets.tofino.resources import Unit, UnitKind
from p4conform.targets.tofino.terms import (
    BITWISE,
    COMPARISONS,
    EMPTY,
    TRUE,
    Const,
    Kind,
    Masks,
    Move,
    Op,
    Ref,
    Term,
    Var,
    all_of,
    invert,
    is_op,
    mux,
    part,
    pieces,
    size_of,
    splice,
)
from p4conform.targets.tofino.traversal import masks, reads_kind, rewrite, subterms
from p4interp.diagnostics import Position

LARGEST_TERM = 2000
OWN_RESULT = "an action must fit one stage, so it cannot compute on a result of its own"


@dataclass(slots=True)
class Use:
    """What an action does with a register, counter or meter."""

    unit: Unit
    index: Term | None
    program: str
    when: Term
    uncounted: Term
    position: Position
    cell: Term = EMPTY
    """The cell's new value."""
    outputs: dict[Var, Term] = field(default_factory=dict)

    def operands(self) -> list[Term]:
        return [self.index or EMPTY, self.when, self.uncounted, self.cell, *self.outputs.values()]


@dataclass(slots=True)
class Action:
    name: str
    position: Position
    data: tuple[Var, ...]
    moves: list[Move] = field(default_factory=list)
    feeds: list[Feed] = field(default_factory=list)
    uses: list[Use] = field(default_factory=list)
    written_at: dict[Var, Position] = field(default_factory=dict)

    def reads(self) -> Masks:
        terms = [value for _, value in self.moves] + [f.value or EMPTY for f in self.feeds]
        return masks(terms + [term for use in self.uses for term in use.operands()])

    def writes(self) -> Masks:
        return masks(target for target, _ in self.moves)


def summarize(run: flat.Run, copies: Mapping[Var, Term], faults: frozenset[Fault]) -> Action:
    """`copies` says which fields are known to hold a constant or the bits of other fields."""
    return _Summary(run, copies, faults).action


class _Summary:
    def __init__(self, run: flat.Run, copies: Mapping[Var, Term], faults: frozenset[Fault]) -> None:
        self.action = Action(run.name, run.position, run.data)
        self._copies = copies
        self._faults = faults
        self._values: dict[Var, Term] = {}
        self._written: Masks = {}
        self._execute(run.body, TRUE)
        for use in self.action.uses:
            use.cell = self._current(use.unit.cell)
        self.action.moves = [(field, self._over_bus(value)) for field, value in self._changes()]
        if Fault.REGISTER_NEW_VALUE in faults:
            for use in self.action.uses:
                for bus, value in use.outputs.items():
                    if isinstance(value, Ref) and value.var is use.unit.cell:
                        use.outputs[bus] = part(use.cell, value.low, value.width)

    def _entering(self, var: Var) -> Term:
        return self._copies.get(var) or var.whole

    def _current(self, var: Var) -> Term:
        return self._values.get(var) or self._entering(var)

    def _now(self, term: Term) -> Term:
        def value(leaf: Term) -> Term | None:
            if not isinstance(leaf, Ref):
                return None
            unseen = Fault.PARALLEL_ACTION in self._faults and leaf.var.kind is Kind.HEADER
            whole = self._entering(leaf.var) if unseen else self._current(leaf.var)
            return part(whole, leaf.low, leaf.width)

        return rewrite(term, value)

    def _execute(self, block: flat.Block, when: Term) -> None:
        for statement in block:
            match statement:
                case flat.Assign():
                    for target, value in [(f, self._now(v)) for f, v in statement.moves]:
                        self._set(target.var, splice(self._current(target.var), target.low, value))
                        self._written[target.var] = self._written.get(target.var, 0) | target.mask
                        if statement.position.line and target.var.kind is not Kind.SCRATCH:
                            self.action.written_at[target.var] = statement.position
                case flat.If():
                    self._branch(statement, when)
                case flat.Run():
                    self._execute(statement.body, when)
                case flat.Touch():
                    self._touch(statement, when)
                case flat.Output(unit=None):
                    self.action.feeds.append(Feed(statement.bus, self._now(statement.value)))
                case flat.Output():
                    use = next(u for u in self.action.uses if u.unit is statement.unit)
                    use.outputs[statement.bus] = self._now(statement.value)
                case flat.Draw():
                    self.action.feeds.append(Feed(statement.bus, None))
                case _:
                    raise not_modelled("a packet operation in a control", statement.position)

    def _set(self, var: Var, value: Term) -> None:
        if size_of(value) > LARGEST_TERM:
            raise DoesNotFitError(f"{self.action.name}: {OWN_RESULT}", self.action.position)
        self._values[var] = value

    def _branch(self, statement: flat.If, when: Term) -> None:
        condition = self._now(statement.condition)
        if isinstance(condition, Const):
            self._execute(statement.then if condition.value else statement.otherwise, when)
            return
        before = dict(self._values)
        self._execute(statement.then, all_of((when, condition)))
        then, self._values = self._values, before
        self._execute(statement.otherwise, all_of((when, invert(condition))))
        for var in then | self._values:
            taken = then.get(var) or self._entering(var)
            self._set(var, mux(condition, taken, self._current(var)))

    def _touch(self, touch: flat.Touch, when: Term) -> None:
        unit, index = touch.unit, touch.index and self._now(touch.index)
        for use in self.action.uses:
            if use.unit is not unit or unit.kind is UnitKind.COUNTER:
                continue
            if touch.program or use.program or use.index != index:
                raise DoesNotFitError(
                    f"{unit.kind.value} {unit.name} can be accessed once in a pass, at one index",
                    touch.position,
                    (f"it is first accessed at {use.position}",),
                )
            return
        # A register's condition is part of the cell's new value.
        when = when if unit.kind is UnitKind.COUNTER else TRUE
        uncounted = self._now(touch.uncounted or EMPTY)
        self.action.uses.append(Use(unit, index, touch.program, when, uncounted, touch.position))

    def _changes(self) -> Iterator[Move]:
        for var, mask in self._written.items():
            if var.kind in (Kind.SCRATCH, Kind.CELL):
                continue
            for low, width in _runs(mask):
                for offset, piece in pieces(part(self._values[var], low, width)):
                    target = Ref(var, low + offset, piece.width)
                    if piece not in (target, part(self._entering(var), target.low, target.width)):
                        yield target, piece

    def _over_bus(self, value: Term) -> Term:
        """A container's ALU cannot reach a cell. The stateful ALU hands it the old or new word."""

        def handed_over(term: Term) -> Term | None:
            for use in self.action.uses:
                old = isinstance(term, Ref) and term.var is use.unit.cell
                if old or (term == use.cell and use.unit.cell in masks((term,))):
                    bus = Var(use.unit.name, term.width, Kind.BUS)
                    bus = next((b for b, known in use.outputs.items() if known == term), bus)
                    use.outputs[bus] = term
                    return bus.whole
            return None

        return rewrite(value, handed_over) if self.action.uses else value


def _runs(mask: int) -> Iterator[tuple[int, int]]:
    """The start and the length of each run of ones."""
    while mask:
        low = (mask & -mask).bit_length() - 1
        rest = mask & mask + (1 << low)
        yield low, (mask ^ rest).bit_count()
        mask = rest


def from_action_data(term: Term) -> bool:
    """Whether the control plane can work the term out when it installs an entry."""
    return all(var.kind is Kind.ACTION_DATA for var in masks((term,)))


def is_source(term: Term) -> bool:
    """Whether an ALU can take the term as an operand."""
    if not isinstance(term, Op):
        return not (isinstance(term, Ref) and term.var.kind is Kind.PREDICATE)
    if term.name in ("concat", "fill"):
        return all(map(is_source, term.args))
    return from_action_data(term)


def is_one_operation(term: Term) -> bool:
    if is_source(term) or not isinstance(term, Op):
        return is_source(term)
    if term.name == "concat":
        return all(map(is_one_operation, term.args))
    if term.name == "mux":
        return from_action_data(term.args[0]) and all(map(is_one_operation, term.args[1:]))
    if term.name == "not" and is_op(term.args[0], *COMPARISONS):
        return is_one_operation(term.args[0])
    if term.name in BITWISE:
        sources = set(_bitwise_sources(term))
        return len(sources) <= 2 and all(map(is_source, sources))
    return term.name not in ("slice", "fill") and all(map(is_source, term.args))


def _bitwise_sources(term: Term) -> Iterator[Term]:
    if isinstance(term, Op) and term.name in BITWISE:
        for arg in term.args:
            yield from _bitwise_sources(arg)
    elif not isinstance(term, Const):
        yield term


def missing_instruction(term: Term) -> str | None:
    """Why no ALU can compute some part of the term. Arithmetic by a constant is let through."""
    for each in subterms(term):
        if not isinstance(each, Op):
            continue
        constant = isinstance(each.args[-1], Const)
        if each.name in ("mul", "div", "mod") and not constant:
            return "no instruction multiplies, divides or takes a remainder"
        if each.name in ("shl", "shru", "shrs") and not constant:
            return "a shift count must be a constant"
        if each.name in ("add", "sub") and each.width > limits.ADDER_BITS:
            return f"a carry links two containers only, so sums have {limits.ADDER_BITS} bits"
        if each.name[:4] in ("sadd", "ssub") and each.width > limits.SATURATION_BITS:
            return f"saturating arithmetic has at most {limits.SATURATION_BITS} bits"
    return None


def check(action: Action) -> None:
    """Raises `DoesNotFitError` unless the containers' ALUs can do it all in one stage."""

    def refuse(reason: str, position: Position) -> DoesNotFitError:
        return DoesNotFitError(f"{action.name}: {reason}", position)

    conditional = "an `if` in an action may test action data only"
    for target, value in action.moves:
        position = action.written_at.get(target.var, action.position)
        if reason := missing_instruction(value):
            raise refuse(reason, position)
        if not (from_action_data if target.var.kind is Kind.PREDICATE else is_one_operation)(value):
            branches = target.var.kind is Kind.PREDICATE or is_op(value, "mux")
            raise refuse(conditional if branches else OWN_RESULT, position)
    results = {bus for use in action.uses for bus in use.outputs}
    for feed in action.feeds:
        value = feed.value or EMPTY
        if reason := missing_instruction(value):
            raise refuse(reason, action.position)
        if results & masks((value,)).keys() or reads_kind(value, Kind.CELL):
            raise refuse(OWN_RESULT, action.position)
    for use in action.uses:
        others = {var for var in masks(use.operands()) if var.kind is Kind.CELL} - {use.unit.cell}
        address = (use.index or EMPTY, use.uncounted)
        if others or results & masks(use.operands()).keys() or not all(map(_is_address, address)):
            raise refuse(OWN_RESULT, use.position)
        if not from_action_data(use.when):
            raise refuse(conditional, use.position)


def _is_address(term: Term) -> bool:
    """The hash engine delivers an index, and can mask and XOR on the way."""
    linear = ("concat", "fill", *BITWISE)
    simple = is_source(term) or all(t.name in linear for t in subterms(term) if isinstance(t, Op))
    return simple and not reads_kind(term, Kind.CELL)
