"""Run a campaign: hand out its cases, triage the hits, and store each case as it finishes."""

from __future__ import annotations

import itertools
import time
from collections import Counter, deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, Protocol

from p4conform.campaign.excusing import known_deviation, with_accepted_key, with_known_key
from p4conform.campaign.investigating import Conclusion, InvestigateTask
from p4conform.campaign.items import Item
from p4conform.campaign.judging import Hit, Judged, JudgeTask
from p4conform.campaign.keeping import keep_finding
from p4conform.campaign.pacing import Clock, Pace, Work
from p4conform.campaign.plan import DEFAULT_SECONDS
from p4conform.campaign.records import CaseRecord, FindingRecord
from p4conform.campaign.setup import Campaign
from p4conform.campaign.store import Store
from p4conform.campaign.tasks import InternalError, Scheduler, Task
from p4conform.campaign.triage import Lead, Triage
from p4conform.minimize.loop import Budget

_WINDOW = 2000
"""How far judging may run ahead of the oldest unfinished case, which bounds memory."""
_HOPELESS = 50
"""Fuzzing stops if p4conform itself fails on this many seeds in a row."""
_MAY_PASS = ("portability", "timeout")
_TIMEOUT_RUNS = 6
"""Each step in minimizing a timeout takes the target's whole time limit."""
_LAWFUL_RUNS = 20
"""A `portability` finding that does not fail the run is worth only so many."""


class Listener(Protocol):
    def finished(self, case: CaseRecord, finding: FindingRecord | None, resumed: bool) -> None:
        """Called for each case in order, with the finding of its gravest result."""

    def progress(self, fraction: float, statuses: Counter[str], investigating: int) -> None: ...


@dataclass(slots=True, eq=False)
class _Slot:
    """A case between being handed out and being told to the listener."""

    record: CaseRecord | None = None
    leads: list[Lead] = field(default_factory=list)
    stored: bool = False
    resumed: bool = False


class Runner:
    def __init__(
        self, campaign: Campaign, store: Store, scheduler: Scheduler, listener: Listener
    ) -> None:
        self._campaign = campaign
        self._plan = campaign.plan
        self._store = store
        self._scheduler = scheduler
        self._listener = listener
        fuzzing = self._plan.fuzzing
        endless = fuzzing.count is None and fuzzing.seconds is None
        self._clock = Clock(store, DEFAULT_SECONDS if endless else fuzzing.seconds)
        self._pace = Pace(self._clock, every_seed=fuzzing.count is not None)
        self._baseline = store.fact("baseline", {})
        self._triage = Triage(store.findings(), partial(keep_finding, store, campaign.deviations))
        self._items = self._all_items()
        self._exhausted = False
        self._receivers: dict[Task, Callable[[Any], None]] = {}
        self._unannounced: deque[_Slot] = deque()
        self._untriaged: deque[_Slot] = deque()
        self._unsettled: list[_Slot] = []
        self._statuses: Counter[str] = Counter()
        self._faults_in_a_row = 0

    def run(self) -> None:
        self._store.set_facts(complete=False)
        while not self._exhausted or self._unannounced:
            self._hand_out()
            if self._scheduler.busy():
                for task, result in self._scheduler.finished():
                    self._receivers.pop(task)(result)
            self._advance()
            self._clock.save()
            investigating = self._pace.running.total() - self._pace.running[Work.FUZZING]
            self._listener.progress(self._fraction(), self._statuses, investigating)
        hopeless = self._faults_in_a_row >= _HOPELESS
        gaps = [f"p4conform itself failed on {_HOPELESS} cases in a row"] if hopeless else []
        self._store.set_facts(complete=True, seconds_spent=0.0, gaps=gaps)

    def _all_items(self) -> Iterator[tuple[int, Item] | None]:
        """This shard's cases with their places. None means that the next is not ready yet."""
        shard, fixed = self._plan.shard, self._campaign.fixed_items
        yield from (entry for entry in enumerate(fixed, -len(fixed)) if shard.has(entry[0]))
        generation, count = self._campaign.generation, self._plan.fuzzing.count
        self._clock.start()
        for place in itertools.count() if count is None else range(count):
            seed = generation.first_seed + place
            if not shard.has(place):
                continue
            over = self._clock.fraction() >= 1 or self._faults_in_a_row >= _HOPELESS
            if over and place >= shard.of and not self._store.has_case_from(place):
                return
            if generation.leans(seed) and self._store.fact("rare_rules") is None:
                self._submit(generation.rare_rules, Work.FUZZING, self._surveyed)
                while self._store.fact("rare_rules") is None:
                    yield None
            rare_rules = frozenset(self._store.fact("rare_rules", ()))
            yield place, generation.item(seed, rare_rules)

    def _surveyed(self, rules: frozenset[str] | InternalError) -> None:
        self._store.set_facts(rare_rules=[] if isinstance(rules, InternalError) else sorted(rules))

    def _hand_out(self) -> None:
        waiting = self._triage.waiting
        for each in self._pace.dispensable(waiting, self._has_new_bug()):
            self._triage.give_up(each)
        while self._scheduler.has_room():
            is_ahead = len(self._unannounced) >= _WINDOW or self._pace.is_clogged(waiting)
            idle = self._exhausted or is_ahead
            if lead := self._pace.choose(waiting, idle):
                self._investigate(lead)
                continue
            if idle:
                return
            try:
                entry = next(self._items)
            except StopIteration:
                self._exhausted = True
                return
            if entry is None:
                return
            self._judge(*entry)

    def _has_new_bug(self) -> bool:
        return any(
            not (found.deviation or key in self._baseline or found.status in _MAY_PASS)
            for key, found in self._triage.findings.items()
        )

    def _submit(self, task: Task, work: Work, receiver: Callable[[Any], Work | None]) -> None:
        """The receiver may say what kind of work it turned out to be."""
        started = time.monotonic()

        def receive(result: Any) -> None:
            self._pace.running[work] -= 1
            self._pace.charge(receiver(result) or work, time.monotonic() - started)

        self._pace.running[work] += 1
        self._receivers[task] = receive
        self._scheduler.submit(task)

    def _judge(self, place: int, item: Item) -> None:
        record = self._store.case(item.name)
        if record and record.is_ungrouped and self._clock.limit is None:
            self._store.drop_case(item.name)
            record = None
        slot = _Slot(record, stored=record is not None, resumed=record is not None)
        self._unannounced.append(slot)
        if record:
            self._statuses[record.gravest.status] += 1
        else:
            self._untriaged.append(slot)
            task = JudgeTask(item, place, self._plan.locations(), self._plan.undefined)
            self._submit(task, Work.FUZZING, partial(self._judged, slot, task))

    def _judged(self, slot: _Slot, task: JudgeTask, judged: Judged | InternalError) -> None:
        if isinstance(judged, InternalError):
            self._faults_in_a_row += 1
            record = task.undecided("inconclusive", judged.summary)
            judged = Judged(replace(record, internal_error=judged.details or judged.summary))
        else:
            self._faults_in_a_row = 0
        slot.record = judged.record
        hits = (with_known_key(self._campaign.deviations, hit) for hit in judged.hits)
        slot.leads = [Lead(with_accepted_key(self._baseline, hit), judged.record) for hit in hits]
        self._statuses[judged.record.gravest.status] += 1
        self._store_if_settled(slot)

    def _investigate(self, lead: Lead) -> None:
        locations = self._plan.locations()
        task = InvestigateTask(
            lead.hit,
            tuple(locations[name] for name in lead.hit.targets),
            self._plan.undefined,
            Budget(self._clock.minimizing_seconds(), self._most_runs(lead.hit)),
            self._triage.begin(lead),
            self._campaign.deviations,
        )
        self._submit(task, Work.on(lead), partial(self._investigated, lead))

    def _most_runs(self, hit: Hit) -> int | None:
        limits = [] if self._plan.minimize_runs is None else [self._plan.minimize_runs]
        if known_deviation(self._campaign.deviations, hit):
            limits.append(0)
        if hit.status == "timeout":
            limits.append(_TIMEOUT_RUNS)
        if hit.is_lawful and not self._plan.strict:
            limits.append(_LAWFUL_RUNS)
        return min(limits, default=None)

    def _investigated(self, lead: Lead, conclusion: Conclusion) -> Work:
        is_new = self._triage.conclude(lead, conclusion)
        return Work.NEWS if is_new and not lead.hit.is_lawful else Work.CHORE

    def _advance(self) -> None:
        while self._untriaged and self._untriaged[0].record:
            slot = self._untriaged.popleft()
            self._unsettled.append(slot)
            for lead in slot.leads:
                self._triage.add(lead)
        self._unsettled = [slot for slot in self._unsettled if not self._store_if_settled(slot)]
        while self._unannounced and self._unannounced[0].stored:
            slot = self._unannounced.popleft()
            assert slot.record is not None
            finding = self._triage.findings.get(slot.record.gravest.finding or "")
            self._listener.finished(slot.record, finding, slot.resumed)

    def _store_if_settled(self, slot: _Slot) -> bool:
        if not slot.stored and slot.record and all(lead.settled for lead in slot.leads):
            keys = {name: lead.finding for lead in slot.leads for name in lead.hit.targets}
            results = (replace(one, finding=keys.get(one.target)) for one in slot.record.results)
            slot.record = replace(slot.record, results=tuple(results))
            self._store.add_case(slot.record)
            slot.stored, slot.leads = True, []
        return slot.stored

    def _fraction(self) -> float:
        count = self._plan.fuzzing.count
        if count is None:
            return self._clock.fraction()
        total = (count + len(self._campaign.fixed_items)) / self._plan.shard.of
        return max(self._clock.fraction(), self._statuses.total() / max(total, 1))
