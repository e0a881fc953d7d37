"""Parser states to TCAM rows, with sub-parsers spliced in."""

from itertools import product
from math import prod

from p4conform.targets.tofino import flat, image, limits
from p4conform.targets.tofino.faults import Fault
from p4conform.targets.tofino.image import ParserRow, ParserState
from p4conform.targets.tofino.limits import DoesNotFitError
from p4conform.targets.tofino.terms import EMPTY, Const, Var, concat
from p4interp.diagnostics import Position


class Parser:
    """State 0 is the start."""

    def __init__(self, block: flat.Block, faults: frozenset[Fault]) -> None:
        self.states: list[ParserState] = []
        self.rows = 0
        self._faults = faults
        self._fill(self._new("entry", []), block, image.ACCEPT)

    def _new(self, name: str, unwind: flat.Block) -> int:
        self.states.append(ParserState(name, [], EMPTY, (), unwind))
        return len(self.states) - 1

    def _fill(self, number: int, block: flat.Block, following: int) -> int:
        """Make state `number` run the block and go to `following`. Returns the last state."""
        state = self.states[number]
        for index, statement in enumerate(block):
            if not any(isinstance(each, flat.Machine) for each in flat.walk((statement,))):
                state.steps.append(statement)
                continue
            rest = self._new(state.name, state.unwind)
            if isinstance(statement, flat.Machine):
                state.rows = (ParserRow(0, 0, self._machine(statement, state.unwind, rest)),)
            else:
                assert isinstance(statement, flat.If)
                arms = [self._new(state.name, state.unwind) for _ in range(2)]
                self._fill(arms[0], statement.then, rest)
                self._fill(arms[1], statement.otherwise, rest)
                state.key = statement.condition
                state.rows = (ParserRow(1, 1, arms[0]), ParserRow(0, 0, arms[1]))
                self._spend(2, statement.position)
            return self._fill(rest, block[index + 1 :], following)
        state.rows = (ParserRow(0, 0, following),)
        return number

    def _machine(self, machine: flat.Machine, outer: flat.Block, following: int) -> int:
        self.states[following].steps += machine.unwind
        numbers = {flat.ACCEPT: following, flat.REJECT: image.REJECT}
        waiting = []

        def number_of(name: str) -> int:
            if name not in numbers:
                numbers[name] = self._new(
                    f"{machine.name}.{name}".lstrip("."), machine.unwind + outer
                )
                waiting.append(name)
            return numbers[name]

        start = number_of("start")
        for name in waiting:
            source = machine.states[name]
            last = self.states[self._fill(numbers[name], source.body, image.REJECT)]
            rows = [ParserRow(v, m, number_of(target)) for v, m, target in self._rows(source)]
            if Fault.PARSER_ROW_ORDER in self._faults:
                rows.sort(key=lambda row: -row.mask.bit_count())
            last.key, last.rows = concat(source.keys), tuple(rows)
            self._spend(_extra_steps(source.body), source.position)
        return start

    def _rows(self, state: flat.State) -> list[tuple[int, int, str]]:
        """A transition with no key merges into its neighbour, and costs nothing."""
        rows = []
        for patterns, target in state.cases:
            blocks = [p.ternary(key.width) for p, key in zip(patterns, state.keys, strict=True)]
            self._spend(prod(map(len, blocks)) if state.keys else 0, state.position)
            for combination in product(*blocks):
                value = mask = 0
                for (its_value, its_mask), key in zip(combination, state.keys, strict=True):
                    value, mask = value << key.width | its_value, mask << key.width | its_mask
                rows.append((value, mask, target))
            if rows and not rows[-1][1]:
                break
        return rows

    def _spend(self, rows: int, position: Position) -> None:
        self.rows += rows
        if self.rows > limits.PARSER_ROWS:
            raise DoesNotFitError(f"a parser has {limits.PARSER_ROWS} TCAM rows", position)

    def together(self) -> list[set[int]]:
        """For each state, those that one packet can visit before or after it, and itself."""
        together = [{number} for number in range(len(self.states))]
        for start in range(len(self.states)):
            seen, waiting = {start}, [start]
            for number in waiting:
                together[start].add(number)
                together[number].add(start)
                fresh = {row.next for row in self.states[number].rows if row.next >= 0} - seen
                seen |= fresh
                waiting += fresh
        return together

    def writers(self) -> dict[Var, set[int]]:
        found: dict[Var, set[int]] = {}
        for number, state in enumerate(self.states):
            for var in flat.writes(state.steps + state.unwind):
                found.setdefault(var, set()).add(number)
        return found


def _extra_steps(body: flat.Block) -> int:
    """A state that takes more than the window holds is split, and each part needs a row."""
    lengths = [each.length for each in body if isinstance(each, flat.Shift)]
    total = sum(each.value for each in lengths if isinstance(each, Const))
    return max(total - 1, 0) // limits.PARSER_WINDOW_BITS
