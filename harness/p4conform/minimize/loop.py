"""The search: it screens what the passes propose, spends target runs on it, and keeps the best.

A target run costs far more than anything else, so edits are not tried one by one. The loop chains
edits that pass the goal's cheap screen until the chain is about as likely to fail as to hold, and
runs only its end. If that fails, bisection finds the edit at fault. No decision depends on time or
on `jobs`, which only runs ahead into the cache.
"""

from __future__ import annotations

import hashlib
import math
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, replace
from enum import Enum
from itertools import islice
from typing import Generic, NamedTuple, Protocol, TypeVar

import p4stf
from p4conform.case import Case
from p4conform.minimize.odds import Edit, Odds
from p4conform.minimize.passes import Depth, Pass, Stage, finishing, stages
from p4conform.minimize.subject import Subject

Result = TypeVar("Result")

_CHAIN_COST = math.log(2)
"""A chain ends where its chance of holding falls to a half."""


@dataclass(frozen=True, slots=True)
class Budget:
    seconds: float | None = None
    runs: int | None = None
    """Runs of the target or of the command."""

    def after(self, spent: float) -> Budget:
        """What is left when so many seconds have passed."""
        return Budget(None if self.seconds is None else self.seconds - spent, self.runs)


class Stop(Enum):
    FINISHED = "finished"
    BUDGET = "budget"
    INTERRUPTED = "interrupted"
    ENOUGH = "enough"
    """The caller had seen enough."""


@dataclass(frozen=True, slots=True)
class Minimized:
    best: Subject
    stop: Stop
    runs: int
    flaky: bool = False
    """Not even the case that the search began with met the goal when it was run again."""
    spoilt: Subject | None = None
    """A case that is smaller than the best, and that a reader would doubt."""

    @property
    def barest(self) -> Subject:
        """For comparing cases, which nobody reads."""
        return self.spoilt or self.best

    def unless_interrupted(self) -> Minimized:
        """For a caller that has no use for the best so far."""
        if self.stop is Stop.INTERRUPTED:
            raise KeyboardInterrupt
        return self


class Goal(Protocol[Result]):
    """What a smaller case must keep."""

    @property
    def jobs(self) -> int:
        """How many calls of `observe` may be under way at once."""

    def admits(self, candidate: Subject, parent: Subject) -> bool:
        """The cheap screen, which runs no target."""

    def observe(self, case: Case, *, exactly: bool = False) -> Result:
        """The costly part, for several threads. It may take a short cut, but not `exactly`."""

    def confirm(self, candidate: Subject, result: Result) -> Subject | None:
        """The candidate with what was learnt of it, if it keeps what matters."""

    def is_spoilt(self, subject: Subject) -> bool:
        """Whether a confirmed case may be a step on the way, but not the result."""

    def unspoilt(self, start: Subject) -> Subject:
        """For a start that is spoilt: the program that it was cut from."""


class _Cursor(NamedTuple):
    """The next proposal to look at."""

    stage: int = 0
    pass_index: int = 0
    proposal: int = 0
    is_fruitful: bool = False
    """Whether this round of the stage has made an edit, and so calls for another."""


class _Step(NamedTuple):
    subject: Subject
    parent: Subject
    made_by: Pass
    cursor: _Cursor
    cost: float
    """Minus the logarithm of the chance that the chain holds up to here."""

    @property
    def if_held(self) -> _Cursor:
        cursor = self.cursor._replace(is_fruitful=True)
        if self.made_by.alone:
            return cursor._replace(pass_index=cursor.pass_index + 1, proposal=0)
        return cursor

    @property
    def if_failed(self) -> _Cursor:
        return self.cursor._replace(proposal=self.cursor.proposal + 1)


class _Stopped(Exception):
    def __init__(self, stop: Stop) -> None:
        self.stop = stop


def _ignore(best: Subject, runs: int) -> None:
    pass


def _never(best: Subject, depth: Depth) -> bool:
    return False


def _always(best: Subject) -> bool:
    return True


def minimize(
    start: Subject,
    goal: Goal[Result],
    *,
    budget: Budget = Budget(),
    improved: Callable[[Subject, int], None] = _ignore,
) -> Minimized:
    """Shrink a case that meets the goal. Ctrl-C and the budget end it with the best so far.

    `improved` hears of each better case, and of the runs spent.
    """
    return Search(start, goal, improved).run(budget)


class Search(Generic[Result]):
    """A reduction that can be stopped, and then run on with all that it has learnt."""

    def __init__(
        self,
        start: Subject,
        goal: Goal[Result],
        improved: Callable[[Subject, int], None] = _ignore,
        audit: Callable[[Subject], bool] = _always,
    ) -> None:
        """`audit` is a second test, too costly for every candidate and seldom failed.

        It is put to the best case between stages. If that fails it, the search goes back to the
        last one that passed, and audits every candidate from there on.
        """
        self.best = self._audited = start
        self._goal = goal
        self._taken = [start]
        """Each case that has been the best."""
        self._runs_twice = self._flaky = False
        self._audit = audit
        self._audits_all = False
        self._spoilt: Subject | None = None
        self._improved = improved
        self._is_enough: Callable[[Subject, Depth], bool] = _never
        self._most_runs = self._deadline = math.inf
        self._pool: ThreadPoolExecutor | None = None
        self._results: dict[tuple[bytes, p4stf.Script], Future[Result]] = {}
        self._screened_out: set[int] = set()
        self._odds = Odds()
        self._put_off: set[tuple[Pass, Edit]] | None = None
        """While suspects guide the search, the edits that are not worth a second look."""

    @property
    def runs(self) -> int:
        return len(self._results)

    def run(
        self, budget: Budget, is_enough: Callable[[Subject, Depth], bool] = _never
    ) -> Minimized:
        """The budget's runs include the earlier ones, and its seconds count from now."""
        self._is_enough = is_enough
        self._most_runs = math.inf if budget.runs is None else budget.runs
        self._deadline = math.inf if budget.seconds is None else time.monotonic() + budget.seconds
        self._pool = ThreadPoolExecutor(self._goal.jobs) if self._goal.jobs > 1 else None
        stop = Stop.INTERRUPTED
        try:
            stop = self._checked_reduction()
        except KeyboardInterrupt:
            pass
        finally:
            if self._pool:
                self._pool.shutdown(stop is not Stop.INTERRUPTED, cancel_futures=True)
        self._results = {key: run for key, run in self._results.items() if not run.cancelled()}
        return Minimized(self.best, stop, self.runs, self._flaky, self._spoilt)

    def _checked_reduction(self) -> Stop:
        """A target may fail once for no reason, so the result is run again.

        If it does not hold, the search goes back to a case that does, and on from there with
        every success run twice.
        """
        try:
            self._reduce()
            stop = Stop.FINISHED
        except _Stopped as stopped:
            stop = stopped.stop
        if stop is Stop.BUDGET:
            self._steps_back()
        if stop is not Stop.ENOUGH and self._goal.is_spoilt(self.best):
            # From the last case that is not, the search goes on and takes no other.
            self._spoilt = self.best
            sound = [each for each in self._taken if not self._goal.is_spoilt(each)]
            if not sound:
                sound = self._taken = [self._goal.unspoilt(self._taken[0])]
            self._go_back(sound[-1])
            if stop is Stop.FINISHED:
                return self._checked_reduction()
        if stop is Stop.ENOUGH or len(self._taken) == 1 or self._holds_again(self.best):
            return stop
        earlier = next(filter(self._holds_again, reversed(self._taken[:-1])), None)
        self._flaky = earlier is None
        self._go_back(earlier or self._taken[0])
        if self._flaky or self._runs_twice or stop is Stop.BUDGET:
            return Stop.BUDGET
        self._runs_twice = True
        return self._checked_reduction()

    def _holds_again(self, subject: Subject) -> bool:
        seen = self._goal.observe(subject.case, exactly=True)
        return self._goal.confirm(subject, seen) is not None

    def _reduce(self) -> None:
        """A wary sweep puts off the edits that the suspects speak against. The next tries all."""
        while True:
            self._reprint()
            before, (packets, structure, polish) = self.best, stages(self.best)
            self._sweep(packets)
            if self.best.suspects:
                self._sweep([*structure, *polish], is_wary=True)
                self._announce(Depth.LIKELY)
            self._sweep(structure)
            if not self._steps_back():
                self._announce(Depth.SETTLED if self.best.is_printed else Depth.ROUGH)
                self._sweep(polish)
                if self.best is before and not self._steps_back():
                    break
            self._odds.forgive(self.best)
        self._sweep([finishing(self.best)])

    def _steps_back(self) -> bool:
        if self.best is self._audited or self._audit(self.best):
            self._audited = self.best
            return False
        self._audits_all = True
        self._go_back(self._audited)
        return True

    def _go_back(self, subject: Subject) -> None:
        self.best = self._audited = subject
        del self._taken[[taken.case for taken in self._taken].index(subject.case) + 1 :]
        self._improved(subject, self.runs)

    def _announce(self, depth: Depth) -> None:
        if self._is_enough(self.best, depth):
            raise _Stopped(Stop.ENOUGH)

    def _reprint(self) -> None:
        """Passes on the tree need the printer's layout, even where it is longer than the user's."""
        reprinted = self.best.reprinted()
        if reprinted and self._goal.admits(reprinted, self.best):
            self._try(reprinted)

    def _sweep(self, stages: Sequence[Stage], is_wary: bool = False) -> None:
        self._put_off = set() if is_wary else None
        cursor = _Cursor()
        while chain := self._chain(stages, self.best, cursor):
            held = self._longest_prefix(chain, stages)
            self._odds.note_tries(step.made_by for step in chain[: held + 1])
            if held == len(chain):
                cursor = chain[-1].if_held
            else:
                culprit = chain[held]
                self._odds.note_failure(culprit.made_by, culprit.parent, culprit.subject)
                cursor = culprit.if_failed

    def _chain(self, stages: Sequence[Stage], subject: Subject, cursor: _Cursor) -> list[_Step]:
        chain: list[_Step] = []
        cost = 0.0
        while found := self._next_edit(stages, subject, cursor):
            made_by, cursor, candidate = found
            cost -= math.log(self._odds.chance(made_by, subject, candidate))
            if chain and cost > _CHAIN_COST:
                break
            chain.append(_Step(candidate, subject, made_by, cursor, cost))
            if made_by.alone or cost > _CHAIN_COST:
                break
            subject, cursor = candidate, chain[-1].if_held
        return chain

    def _next_edit(
        self, stages: Sequence[Stage], parent: Subject, cursor: _Cursor
    ) -> tuple[Pass, _Cursor, Subject] | None:
        stage, first, skipped, is_fruitful = cursor
        while stage < len(stages):
            for index, made_by in islice(enumerate(stages[stage]), first, None):
                if found := self._next_candidate(made_by, parent, skipped):
                    return made_by, _Cursor(stage, index, found[0], is_fruitful), found[1]
                skipped = 0
            stage, first, is_fruitful = stage + (not is_fruitful), 0, False
        return None

    def _next_candidate(
        self, made_by: Pass, parent: Subject, skipped: int
    ) -> tuple[int, Subject] | None:
        if made_by.guided and parent.behaviour is None:
            return None
        for index, proposal in made_by.proposals(parent, skipped):
            self._check_budget()
            candidate = parent.edited(proposal, moves_symptom=made_by.moves_symptom)
            identity = hash((candidate.case.source, candidate.case.script, made_by.guided))
            if identity in self._screened_out or candidate.size >= parent.size:
                continue
            edit = Edit.between(parent, candidate)
            if self._odds.is_hopeless(edit) or (made_by, edit) in (self._put_off or ()):
                continue
            candidate = candidate.reconciled()
            is_promising = not made_by.guided or candidate.prospects == parent.prospects
            if not (is_promising and self._goal.admits(candidate, parent)):
                self._screened_out.add(identity)
            elif self._is_worth_a_run(candidate, parent):
                return index, candidate
            if self._put_off is not None:
                self._put_off.add((made_by, edit))
        return None

    def _is_worth_a_run(self, candidate: Subject, parent: Subject) -> bool:
        is_put_off = self._put_off is not None and self._odds.is_doomed(parent, candidate)
        return not is_put_off and not self._odds.is_hopeless(Edit.between(parent, candidate))

    def _longest_prefix(self, chain: list[_Step], stages: Sequence[Stage]) -> int:
        """Take as much of the chain as holds, and say how many steps that is."""
        held, failed = 0, len(chain) + 1
        while failed - held > 1:
            length = _split(chain, held, failed)
            self._run_ahead(chain, held, failed, stages)
            if self._try(chain[length - 1].subject):
                held = length
            else:
                failed = length
        return held

    def _try(self, candidate: Subject) -> bool:
        confirmed = self._goal.confirm(candidate, self._start(candidate.case).result())
        if confirmed is None or (self._audits_all and not self._audit(confirmed)):
            return False
        if self._spoilt and self._goal.is_spoilt(confirmed):
            return False
        if self._runs_twice and not self._holds_again(candidate):
            return False
        self.best = confirmed
        self._taken.append(replace(confirmed))  # A copy has none of the cached trees.
        self._improved(confirmed, self.runs)
        self._announce(Depth.ROUGH)
        return True

    def _run_ahead(
        self, chain: list[_Step], held: int, failed: int, stages: Sequence[Stage]
    ) -> None:
        """Start the run that is due, and on idle workers those that may follow it."""
        if self._pool:
            for subject in islice(self._likely(chain, held, failed, stages), self._goal.jobs):
                if self.runs < self._most_runs:
                    self._start(subject.case)

    def _likely(
        self, chain: list[_Step], held: int, failed: int, stages: Sequence[Stage]
    ) -> Iterator[Subject]:
        spans = deque([(held, failed)])
        while spans:
            low, high = spans.popleft()
            if high - low > 1:
                length = _split(chain, low, high)
                yield chain[length - 1].subject
                spans += [(low, length), (length, high)]
        step = chain[held]
        while instead := self._chain(stages, step.parent, step.if_failed):
            yield instead[-1].subject
            step = instead[0]

    def _start(self, case: Case) -> Future[Result]:
        key = (hashlib.sha256(case.source.encode(errors="replace")).digest(), case.script)
        if key not in self._results:
            self._check_budget()
            if self._pool:
                self._results[key] = self._pool.submit(self._goal.observe, case)
            else:
                done: Future[Result] = Future()
                done.set_result(self._goal.observe(case))
                self._results[key] = done
        return self._results[key]

    def _check_budget(self) -> None:
        if self.runs >= self._most_runs or time.monotonic() >= self._deadline:
            raise _Stopped(Stop.BUDGET)


def _split(chain: list[_Step], held: int, failed: int) -> int:
    """The prefix to run next: the whole chain, or one that halves the doubt about a failed one."""
    if failed > len(chain):
        return len(chain)
    middle = ((chain[held - 1].cost if held else 0) + chain[failed - 1].cost) / 2
    return min(range(held + 1, failed), key=lambda length: abs(chain[length - 1].cost - middle))
