"""Whether two whole programs send the same packets and keep the same state."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

import p4stf
from p4conform.case import Case
from p4conform.prove.differences import FILLINGS, Difference, checks_of, confirm, fillings
from p4conform.prove.mapping import Mapping
from p4conform.prove.names import own_entries
from p4conform.prove.outputs import SamePacket, same_bits, same_outputs, same_pieces
from p4conform.prove.pairing import Pairing
from p4conform.prove.results import Conclusion, Result, unconfirmed, undecided
from p4conform.prove.setting import Setting, any_control_plane, next_world
from p4conform.prove.state import Pair, all_agree, allows, contents, leaves_unset, same_state
from p4conform.symbolic.exploration import Exploration, Path, all_ways
from p4conform.symbolic.reentries import Way
from p4conform.symbolic.world import Precision, World, some
from p4interp.arch.stateful import RegisterArray
from p4interp.diagnostics import NOWHERE, UnsupportedError
from p4interp.semantics.flow import BoundReached
from p4interp.semantics.memory import Memory
from p4interp.values.concrete import Filled
from p4interp.values.scalar import Domain, Scalar, equal
from p4interp.values.solver import Model
from p4interp.values.symbolic import variables_in

_RETRIES = 3


def equivalent(
    a: Case, b: Case, setting: Setting, mapping: Mapping | None = None, *, refines: bool = False
) -> Result:
    """With `refines`, the second may also fix values that the first leaves open.

    Raises `ProgramError`, `StfError` and `DocumentError`.
    """
    claim = "refinement" if refines else "equivalence"
    first = World(setting.seconds, precision=Precision(inductive=True))

    def compare(guessed: dict[str, str]) -> tuple[Result, dict[str, str]]:
        """Gives too the names that may be worth a guess, after a proof."""
        world: World | None = first.again(first.precision)
        try:
            while world is not None:
                comparison = _Comparison((a, b), setting, mapping or Mapping(), guessed, world)
                if found := comparison.difference(sides=(0,) if refines else (0, 1)):
                    scripts = found.scripts
                    return Result(claim, Conclusion.REFUTED, found.message, NOWHERE, scripts), {}
                world = next_world(comparison.runs, comparison.doubted)
        except (BoundReached, UnsupportedError) as error:
            return undecided(claim, error), {}
        if gap := comparison.gap():
            return Result(claim, Conclusion.INCONCLUSIVE, gap), {}
        assumptions = tuple(dict.fromkeys(comparison.assumptions))
        return Result(claim, Conclusion.PROVED, assumptions=assumptions), comparison.guesses

    result, guesses = compare({})
    # A proof leaves out what only one program stores, which must not hide behind a new name.
    if guesses and mapping is None and compare(guesses)[0].conclusion is Conclusion.REFUTED:
        pairs = " and ".join(f"{own} is {shared}" for own, shared in guesses.items())
        message = (
            f"they send the same, but store other values if the second's {pairs}; "
            "give a --mapping, which may be empty, to say what is renamed"
        )
        return Result(claim, Conclusion.INCONCLUSIVE, message)
    return result


class _Comparison:
    """One attempt. Side `wider` must be able to do whatever the other can."""

    def __init__(
        self,
        cases: Sequence[Case],
        setting: Setting,
        mapping: Mapping,
        guessed: dict[str, str],
        world: World,
    ) -> None:
        self._world, self._setting = world, setting
        self.runs = [Exploration(case, world) for case in cases]
        self._pairing = Pairing(self.runs, mapping, guessed)
        self.guesses = self._pairing.likely_renamed()
        self._first_values = {
            pair: [contents(array, array.cells.initial(0)) for array in pair]
            for pair in self._pairing.arrays
        }
        self.assumptions = []
        for side, run in enumerate(self.runs):
            entries = setting.entries and own_entries(setting.entries, run, self.runs[1 - side])
            run.port = world.port & (1 << min(each.plane.port_bits for each in self.runs)) - 1
            self.assumptions += any_control_plane(run, entries, empty_groups=True)
        self.assumptions += self._pairing.assumptions[: None if setting.entries is None else 1]
        self.assumptions.append("only packets, registers and indexed counters matter")
        self.assumptions += self._pairing.left_out()
        self.doubted = False
        """Whether the solver found a difference that did not replay."""
        self._needs_value_set = False
        self._way: Way | None = None
        self._paths: list[list[Path]] = []

    def gap(self) -> str:
        """Why it is no proof that no difference was found, if it is not."""
        if incomplete := self._incomplete():
            return incomplete
        if self._pairing.unpaired and self._setting.entries is None:
            table, action = self._pairing.unpaired[0]
            return f"only one program has {action} in table {table}; pair it in a mapping"
        return unconfirmed("a difference", self._needs_value_set) if self.doubted else ""

    def difference(self, sides: Sequence[int]) -> Difference | None:
        """With each of the sides as the wider. Raises `BoundReached`."""
        for wider in sides:
            if found := self._in_first_values(wider):
                return found
        for way in all_ways(self.runs):
            self._way = way
            self._paths = [self._explore(side, self._world.domain, shared=True) for side in (0, 1)]
            is_open = any(map(_leaves_open, self._paths))
            if is_open:
                self.assumptions.append("clocks, queues, meters and random numbers are unspecified")
            # Of programs that leave nothing open, each refines the other or neither does.
            for wider in sides if is_open else sides[:1]:
                if found := self._in_paths(wider):
                    return found
            if self.doubted:
                break
        return None

    def _incomplete(self) -> str:
        return self.runs[0].incomplete or self.runs[1].incomplete

    def _explore(self, side: int, domain: Domain, shared: bool = False) -> list[Path]:
        """Runs that are `shared` draw the same unknowns, in the order that they come to them."""
        self._world.domain.start_afresh()
        if shared:
            self._world.domain.count = 0
        self.runs[side].switch.machine.domain = domain
        return list(self.runs[side].paths(self._way))

    def _in_first_values(self, wider: int) -> Difference | None:
        for pair, values in self._first_values.items():
            if pair.has(0) == 1 and all_agree(values[wider], values[1 - wider], allows) != 1:
                scripts = [checks_of(array, 0) for array in pair]
                if found := self._replayed(wider, scripts, FILLINGS):
                    return found
                self.doubted = True
        return None

    def _in_paths(self, wider: int) -> Difference | None:
        """Whatever the wider leaves open, some choice of it must give what the other does.

        Two choices are tried before the solver is asked for any: the other's own, and zero.
        """
        choices, is_open = list(self._paths[wider]), any(p.unknowns for p in self._paths[wider])
        related = self._pairing.related()
        if related != 1 and self._world.solve([related]) is None:
            raise BoundReached("no control plane meets the relations of the mapping")
        for path in self._paths[1 - wider]:
            outcome = self._search(wider, path, choices, same_pieces, 1)
            if outcome is False:
                if is_open and len(choices) == len(self._paths[wider]):
                    choices += self._explore(wider, Filled(0))
                outcome = self._search(wider, path, choices, same_bits, _RETRIES)
            if isinstance(outcome, Difference):
                return outcome
            if outcome is False and not self.doubted:
                self.doubted = not is_open or self._differs_for_every_choice(wider, path)
        return None

    def _search(
        self, wider: int, path: Path, choices: list[Path], same: SamePacket, tries: int
    ) -> Difference | bool:
        """A difference that replays, or else whether the choices match the path."""
        conditions = [self._unmatched(wider, path, choices, same)]
        wishes = self.runs[0].wishes(path.asked, *(choice.asked for choice in choices))
        for attempt in range(tries):
            model = self._world.solve(conditions, wishes if self._way is None else ())
            if model is None or self._way is not None:
                return model is None and attempt == 0
            tried = list(fillings(model, conditions))
            if found := self._replayed(wider, self._scripts(wider, path, model), tried):
                # The condition only suspects a difference, which a shorter packet may not show.
                if self._world.shorten(model, conditions, wishes):
                    return self._replayed(wider, self._scripts(wider, path, model), tried) or found
                return found
            self._needs_value_set = not model[wishes[0]]
            packet = self._world.packet.bits
            conditions.append(equal(packet, model[packet]) ^ 1)
        return False

    def _unmatched(self, wider: int, path: Path, choices: list[Path], same: SamePacket) -> Scalar:
        pairs = [Pair(*pair[:: -1 if wider else 1]) for pair in self._pairing.arrays]

        def matches(choice: Path) -> Scalar:
            outputs = choice.condition & same_outputs(self._world, choice, path, same)
            if outputs == 0 or len(choice.departures) != len(path.departures):
                return outputs
            state = same_state(pairs, (choice.memory, path.memory), allows)
            return outputs & ((path.alive ^ 1) | state)

        covered = some(choice.condition for choice in choices) if self._incomplete() else 1
        unmatched = path.condition & covered & (some(map(matches, choices)) ^ 1)
        return unmatched & self._pairing.related()

    def _differs_for_every_choice(self, wider: int, path: Path) -> bool:
        world = self._world
        before = set(world.domain.origins)
        choices = self._explore(wider, world.domain)
        own = world.domain.origins.keys() - before
        unmatched = self._unmatched(wider, path, choices, same_bits)
        # A function of the world is fixed only where it is applied, which must not vary here.
        if variables_in(world.arguments()).intersection(own):
            return True
        return world.holds_for_all(unmatched, sorted(own, key=str))

    def _scripts(self, wider: int, path: Path, model: Model) -> list[list[p4stf.Command]]:
        taken = [path, path]
        taken[wider] = next((p for p in self._paths[wider] if model[p.condition]), path)
        memories = [each.memory for each in taken]
        if taken[wider] is path:
            memories[wider] = Memory()
        cells = dict.fromkeys(
            (pair, model[index])
            for pair in self._pairing.arrays
            for index in pair.indices(memories)
            if model[pair.has(index)]
        )
        questions = [question for each in taken for question in each.asked.questions]
        questions += (
            self.runs[0].plane.cell(pair.first, (index,))
            for pair, index in cells
            if isinstance(pair.first, RegisterArray)
        )
        packet = self.runs[0].packet(model, *(each.asked for each in taken))
        setups = self._pairing.commands(model, questions)
        checked = dict.fromkeys(
            (pair, each)
            for pair, index in cells
            for each in (range(_handles(pair, setups)) if pair.first.size is None else (index,))
        )
        return [
            [*setup, packet, *(c for pair, index in checked for c in checks_of(pair[side], index))]
            for side, setup in enumerate(setups)
        ]

    def _replayed(
        self, wider: int, scripts: Sequence[Sequence[p4stf.Command]], tried: Iterable[int]
    ) -> Difference | None:
        pairs = zip(self.runs, scripts, strict=True)
        cases = [replace(run.case, script=p4stf.Script(tuple(script))) for run, script in pairs]
        found = confirm(cases, wider, tried)
        if found and self._setting.entries is None:
            advice = self._pairing.advice([case.script for case in cases])
            return found._replace(message=found.message + f" ({advice})" * bool(advice))
        return found


def _handles(pair: Pair, setups: Sequence[Sequence[p4stf.Command]]) -> int:
    """Of the entries that both tables of a pair of direct registers have."""
    return min(
        len(array.table.table.entries)
        + sum(
            isinstance(each, p4stf.Add) and array.table.name.endswith(each.table) for each in setup
        )
        if array.table
        else 0
        for array, setup in zip(pair, setups, strict=True)
    )


def _leaves_open(paths: Iterable[Path]) -> bool:
    return any(path.unknowns or any(leaves_unset(path.memory)) for path in paths)
