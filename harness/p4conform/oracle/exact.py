"""The exact check: whether one run of a whole script meets the demands on it.

Masks allow each unknown bit on its own, and need every outcome to be listed. This runs the script
in the symbolic domain with its branches merged, and searches for one choice of all the unknowns
and one interleaving of each packet's copies. A packet that it cannot decide excuses only itself,
and what later packets read from the registers.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Hashable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from enum import Enum, auto
from functools import partial
from itertools import islice
from typing import NamedTuple

import p4stf
from p4conform.case import Case
from p4conform.oracle.demands import Demands, Met, Ports
from p4conform.oracle.examples import examples
from p4conform.oracle.interleavings import Effort, Run, Search, Turns, changes_in
from p4conform.oracle.loops import ENDLESS
from p4conform.oracle.machinery import Machinery
from p4conform.oracle.threads import Threads
from p4conform.oracle.unknowns import anything
from p4conform.oracle.witness import Witness, extended, name_terms, origins_used
from p4conform.reference import MAX_STATES, Check
from p4conform.symbolic.world import every, some
from p4interp.arch.latitude import ATOMIC_ACTIONS
from p4interp.semantics.bitstrings import of_bytes
from p4interp.semantics.flow import BoundReached, Endless
from p4interp.semantics.hooks import Region
from p4interp.semantics.memory import Memory
from p4interp.semantics.merging_flow import MAX_UNROLLING
from p4interp.semantics.outcomes import Outcome
from p4interp.values.scalar import Origin, Scalar


class Means(NamedTuple):
    """What a check may spend."""

    spare: int
    """For all the packets of a script, beyond what each may spend on its own."""
    solving: int
    """For each question to the solver."""
    solving_again: int
    """The same, where the first walk left a doubt."""


FULL = Means(600_000, 5_000_000, 20_000_000)
CURSORY = Means(50_000, 1_500_000, 1_500_000)
_EFFORT_OF_A_PACKET = 20_000
_EFFORT_OF_AN_OPEN_RUN = 200
_TRACKS_WHEN_SPENT = 8
_QUICK_UNROLLING = 7


class Doubt(NamedTuple):
    """Why a packet cannot be judged."""

    reason: str
    is_bound: bool = True
    """Otherwise the architecture does not say what happens."""


_ONLY_ONE = Doubt("only one run of a packet was followed")


@dataclass(frozen=True, slots=True)
class Explanation:
    unexplained: int | None = None
    """The first command that no run gets past, or the length of the script if one is left short."""
    doubt: Doubt | None = None
    """Set if no run was found, and none was ruled out."""
    failed: str = ""
    """The `assert` that fails in that command, if one can."""
    allowed: Callable[[], list[list[Outcome]]] = list
    """Gives some of what that command may cause if it is a packet: from any state, and from one."""
    may_race: bool = False
    """Whether the order of copies has mattered by then."""
    used: frozenset[Origin] = frozenset()
    """What the run that was found may have made use of."""

    @property
    def is_found(self) -> bool:
        return self.unexplained is None and self.doubt is None


class _Track(NamedTuple):
    """One way of meeting the demands so far."""

    memory: Memory
    met: Met | None = frozenset()
    witness: Witness = Witness((), {})
    doubt: Doubt | None = None
    is_lost: bool = False
    """Whether its memory holds anything. It then stands for all the tracks that were not kept."""


class _Manner(Enum):
    QUICK = auto()
    """The first run that fits a packet nearly always fits the later ones too, and loops little."""
    WIDE = auto()
    """With long loops widened, so that it can only rule out."""
    THOROUGH = auto()


def explain(
    case: Case,
    demands: Demands,
    latitude: frozenset[str] = frozenset(),
    closed: Container[Origin] | None = (),
    start: int = 0,
) -> Explanation:
    """The unknowns of the `closed` origins are 0. With None, it is the all-zero reading.

    The packets before the command at `start` matter only for the state that they leave.
    """
    machinery = Machinery(case, latitude, is_zero=closed is None)
    return explain_on(machinery, demands, () if closed is None else closed, FULL, start)


def explain_on(
    machinery: Machinery, demands: Demands, closed: Container[Origin], means: Means, start: int
) -> Explanation:
    """For a caller with many questions on one case."""
    walk = partial(_Walk, machinery, demands, closed, means)
    quick = walk(_Manner.QUICK)
    found = quick.run(start)
    if not found.doubt:
        return found
    has_cut_a_loop = quick.has_cut_a_loop
    if quick.can_widen and (wide := walk(_Manner.WIDE).run(start)).unexplained is not None:
        return wide
    if (found.may_race and means is FULL) or found.doubt is _ONLY_ONE or has_cut_a_loop:
        return walk(_Manner.THOROUGH).run(start)
    return found


class _Walk:
    def __init__(
        self,
        machinery: Machinery,
        demands: Demands,
        closed: Container[Origin],
        means: Means,
        manner: _Manner,
    ) -> None:
        self._is_thorough = manner is not _Manner.QUICK
        self._demands = demands
        solving = means.solving_again if manner is _Manner.THOROUGH else means.solving
        self._machinery = machinery.ready(closed, solving)
        rounds = MAX_UNROLLING if manner is _Manner.THOROUGH else _QUICK_UNROLLING
        self._machinery.flow.rounds = rounds
        atomic = Region.ACTION if ATOMIC_ACTIONS in machinery.latitude else Region.ATOMIC
        self._threads = Threads(self._machinery, atomic, widens=manner is _Manner.WIDE)
        self._is_last = False
        """Whether no packet or check follows the latest."""
        self._spare = means.spare
        self._gap: Doubt | None = None
        """Why there may be tracks that are not followed."""
        self._is_excused = False
        """Whether the latest packet may have stopped the switch, or never ended."""
        self._failed = ""
        self._orders: set[Origin] = set()

    @property
    def has_cut_a_loop(self) -> bool:
        return bool(self._machinery.flow.incomplete)

    @property
    def can_widen(self) -> bool:
        machinery = self._machinery
        return machinery.can_forget and (self.has_cut_a_loop or machinery.flow.has_long_loop)

    def run(self, start: int) -> Explanation:
        machinery, tracks = self._machinery, [_Track(self._machinery.memory.fork())]
        commands = machinery.commands
        judged = [n for n, each in enumerate(commands) if isinstance(each, p4stf.Packet | Check)]
        for index, command in islice(enumerate(commands), machinery.done, None):
            self._is_last = [index] == judged[-1:]
            before, self._failed, self._is_excused = tracks, "", False
            ports = None
            if isinstance(command, p4stf.Packet):
                if (ports := self._demands.ports(index)) is None:
                    break
                if machinery.has_state or index >= start:
                    tracks = self._after_packet(tracks, command, ports)
            elif isinstance(command, Check):
                tracks = self._after_check(tracks, index, command)
            else:
                machinery.flow.guard = 1
                machinery.control.configure(command, [each.memory for each in tracks])
            if not tracks and self._gap:
                if not machinery.can_forget:
                    return Explanation(doubt=self._gap, may_race=bool(self._orders))
                tracks = self._past_gap(command, ports)
            if not tracks:
                allowed = partial(self._allowed, before[0], command)
                return Explanation(index, None, self._failed, allowed, bool(self._orders))
        for track in sorted(tracks, key=lambda each: each.doubt is not None):
            if track.met is None or self._demands.is_complete(track.met):
                used = origins_used(machinery, track.witness) | self._orders
                return Explanation(
                    doubt=track.doubt, may_race=bool(self._orders), used=frozenset(used)
                )
        unexplained = None if self._gap else len(commands)
        return Explanation(unexplained, self._gap, may_race=bool(self._orders))

    def _past_gap(self, command: p4stf.Command, ports: Ports | None) -> list[_Track]:
        """No track that was followed gets past the command. Goes on as any other might."""
        met: Met | None = frozenset() if self._demands.is_by_input else None
        lost = _Track(anything(), met, doubt=self._gap, is_lost=True)
        self._gap = None
        if self._is_excused:
            # What later packets write is known again.
            return [lost._replace(is_lost=False)]
        if not isinstance(command, p4stf.Packet) or ports is None:
            return [lost]
        may_pass = self._after_packet([lost], command, ports) or self._gap
        self._gap = None
        return [lost] if may_pass else []

    def _after_check(self, tracks: list[_Track], index: int, check: Check) -> list[_Track]:
        machinery, kept = self._machinery, []
        for track in tracks:
            machinery.domain.count = self._threads.fresh_unknowns()
            fact = self._demands.reads(index, check, machinery.control.reading(check, track.memory))
            with self._noting_gaps():
                if witness := extended(machinery, track.witness, fact, {}):
                    kept.append(track._replace(witness=witness))
        return kept

    def _after_packet(
        self, tracks: list[_Track], packet: p4stf.Packet, ports: Ports
    ) -> list[_Track]:
        found: list[_Track] = []
        for number, track in enumerate(tracks):
            if len(found) > MAX_STATES or (number >= _TRACKS_WHEN_SPENT and not self._spare):
                reason = "the registers may be in too many states to follow"
                self._gap = self._gap or Doubt(reason)
                break
            with self._noting_gaps():
                for after in self._following(track, packet, ports):
                    if not any(_covers(other, after) for other in found):
                        found.append(after)
        return found

    def _following(self, track: _Track, packet: p4stf.Packet, ports: Ports) -> Iterator[_Track]:
        machinery = self._machinery
        # Where a packet leaves nothing behind, one way of meeting the demands is as good as any.
        is_forgotten = not machinery.has_state or self._is_last
        one_will_do = track.is_lost or (self._demands.is_by_input and is_forgotten)
        alike: dict[Hashable, tuple[_Track, list[Scalar]]] = {}
        for after, fact in self._candidates(track, packet, ports):
            if not one_will_do:
                key = changes_in(after.memory, track.memory), after.met
                alike.setdefault(key, (after, []))[1].append(fact)
            elif witness := extended(machinery, track.witness, fact, {}):
                memory = anything() if track.is_lost else after.memory
                yield after._replace(memory=memory, witness=witness)
                return
        for after, facts in alike.values():
            machinery.domain.count = self._threads.fresh_unknowns()
            memory = after.memory.fork()
            names = name_terms(machinery, memory, track.memory)
            if witness := extended(machinery, track.witness, some(facts), names):
                yield after._replace(memory=memory, witness=witness)

    def _candidates(
        self, track: _Track, packet: p4stf.Packet, ports: Ports
    ) -> Iterator[tuple[_Track, Scalar]]:
        """Each with what must hold of the unknowns for the packet to lead to it."""
        self._threads.admits = partial(self._demands.admits, ports, track.met)
        if self._may_be_stopped(ports):
            self._threads.admits = lambda departure: 1
        required = ports.wanted if self._demands.is_by_input else ()
        # The usual run has no race, and is found far sooner by a search that leaves races out.
        for turns in [Turns.UNRELATED] if track.is_lost else [Turns.PASSES, Turns.STEPS]:
            effort, gap = Effort(_EFFORT_OF_A_PACKET + self._spare), self._gap
            schedules = turns is Turns.STEPS or self._is_thorough
            search = Search(self._machinery, self._threads, turns, effort, required, schedules)
            with self._noting_gaps():
                for run in search.runs(self._arrival(packet), track.memory):
                    ways = list(self._ways(track, ports, run, effort))
                    self._orders |= search.origins
                    yield from ways
                    if ways and (search.tries_orders or search.postponed) and not self._is_thorough:
                        self._gap = self._gap or _ONLY_ONE
                        self._charge(effort.spent)
                        return
                    if ways and search.tries_orders and turns is Turns.PASSES:
                        break
            self._orders |= search.origins
            self._charge(effort.spent)
            if not search.tries_orders or self._is_excused:
                return
            if turns is Turns.PASSES:
                self._gap = gap

    def _may_be_stopped(self, ports: Ports) -> bool:
        """Whether a failed `assert` in one copy may be why none of the others left."""
        return self._demands.is_by_input and not ports.wanted and self._machinery.switch.has_asserts

    def _charge(self, spent: int) -> None:
        self._spare = max(self._spare - max(spent - _EFFORT_OF_A_PACKET, 0), 0)

    def _ways(
        self, track: _Track, ports: Ports, run: Run, effort: Effort
    ) -> Iterator[tuple[_Track, Scalar]]:
        machinery, demands, fact = self._machinery, self._demands, every(run.facts)
        if not isinstance(fact, int):
            effort.spend(_EFFORT_OF_AN_OPEN_RUN)
        ways = demands.meet(machinery.domain, ports, track.met, run.sending)
        if run.failed in ("", ENDLESS):
            memory = anything() if run.failed else run.memory
            for condition, met in ways:
                if (both := fact & condition) != 0:
                    yield track._replace(memory=memory, met=met), both
        elif not self._is_excused and extended(machinery, track.witness, fact, {}):
            self._failed = run.failed
            fits = 1 if self._may_be_stopped(ports) else some(each for each, _ in ways)
            if demands.is_by_input and extended(machinery, track.witness, fact & fits, {}):
                self._is_excused, self._gap = True, Doubt(run.failed, is_bound=False)

    def _arrival(self, packet: p4stf.Packet) -> Callable[[], None]:
        return partial(self._machinery.architecture.arrive, packet.port, of_bytes(packet.data))

    @contextmanager
    def _noting_gaps(self) -> Iterator[None]:
        try:
            yield
        except BoundReached as error:
            self._gap = self._gap or Doubt(str(error))
            self._is_excused |= isinstance(error, Endless)

    def _allowed(self, track: _Track, command: p4stf.Command) -> list[list[Outcome]]:
        if not isinstance(command, p4stf.Packet):
            return []
        self._threads.admits = lambda departure: 1
        found: list[list[Outcome]] = []
        for turns in (Turns.UNRELATED, Turns.PASSES)[: 1 if track.is_lost else 2]:
            effort = Effort(_EFFORT_OF_A_PACKET + self._spare * (turns is Turns.UNRELATED))
            search = Search(self._machinery, self._threads, turns, effort)
            found.append(examples(self._machinery, search, self._arrival(command), track.memory))
        return found


def _covers(one: _Track, other: _Track) -> bool:
    """Whether all that can follow the other can follow the one."""
    if one.met != other.met or (one.doubt and not other.doubt):
        return False
    return one.memory.same_as(other.memory) and not _has_terms(one.memory.contents().values())


def _has_terms(values: Iterable[object]) -> bool:
    # Whatever is not a plain number may hold a term, as a partly unset cell does.
    return any(
        _has_terms(each) if isinstance(each, list | tuple) else not isinstance(each, int | None)
        for each in values
    )
