"""Run a campaign: hand out its cases, triage the hits, and store each case as it finishes.

A hit is investigated before another case is begun, so a timed run ends with none waiting.
"""

from __future__ import annotations

import itertools
import math
import time
from collections import Counter, deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, Protocol

from p4conform.campaign.campaign import Campaign
from p4conform.campaign.clock import Clock
from p4conform.campaign.finding_folders import keep_finding
from p4conform.campaign.investigate_task import InvestigateTask
from p4conform.campaign.items import Item, OnDisk, Probed
from p4conform.campaign.judge_task import Judged, JudgeTask
from p4conform.campaign.leads import Lead, Leads
from p4conform.campaign.records import CUT_OFF, CaseRecord, FindingRecord, Share
from p4conform.campaign.store import Store
from p4conform.campaign.tasks import InternalError, Scheduler, Task, attempt
from p4conform.minimize.loop import Budget
from p4conform.oracle.verdicts import Verdict
from p4conform.triage.conclusions import Conclusion
from p4conform.triage.hits import Hit

_WINDOW = 2000
"""How far judging may run ahead of the oldest unfinished case, which bounds memory."""
_HOPELESS = 50
"""Fuzzing stops if p4conform itself fails on this many seeds in a row."""
_TIMEOUT_RUNS = 6
"""Each step in minimizing a timeout takes the target's whole time limit."""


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
        self,
        campaign: Campaign,
        store: Store,
        scheduler: Scheduler,
        listener: Listener,
        began: float,
    ) -> None:
        """`began` is when the command did, by `time.monotonic`."""
        self._campaign = campaign
        self._plan = campaign.plan
        self._store = store
        self._scheduler = scheduler
        self._listener = listener
        startup = 0 if self._plan.corpora else time.monotonic() - began
        self._clock = Clock(store, self._plan.fuzzing.limit, startup)
        self._is_cut_off = False
        self._leads = Leads(store.findings(), partial(keep_finding, store, self._plan.force))
        self._items = self._all_items()
        self._exhausted = False
        self._receivers: dict[Task, Callable[[Any], None]] = {}
        self._investigating: dict[Lead, InvestigateTask] = {}
        self._naming_seconds = 0.0
        """The longest that it took to find a hit to be a repeat."""
        self._end = self._plan.fuzzing.count or 0
        self._unannounced: deque[_Slot] = deque()
        self._untriaged: deque[_Slot] = deque()
        self._unsettled: list[_Slot] = []
        self._statuses: Counter[str] = Counter()
        self._faults_in_a_row = 0

    def run(self) -> None:
        shard, fixed = self._plan.shard, self._campaign.fixed_items
        names = [item.name for place, item in enumerate(fixed, -len(fixed)) if shard.has(place)]
        self._store.set_shares(Share(str(shard), names, self._end))
        while not self._exhausted or self._unannounced:
            if self._clock.has_expired(any(type(task) is JudgeTask for task in self._receivers)):
                self._cut_off()
            else:
                self._hand_out()
                for task, result in self._scheduler.finished() if self._receivers else ():
                    self._receivers.pop(task)(result)
            self._advance()
            self._clock.save()
            self._listener.progress(self._fraction(), self._statuses, len(self._investigating))
        self._store.drop_findings(self._store.findings().keys() - self._store.hit_counts().keys())
        is_hopeless = self._faults_in_a_row >= _HOPELESS
        stopped = f"stopped when p4conform failed on {_HOPELESS} cases in a row" * is_hopeless
        self._store.set_facts(seconds_spent=0.0)
        self._store.set_shares(Share(str(shard), names, self._end, stopped))

    def _all_items(self) -> Iterator[tuple[int, Item] | None]:
        """This shard's cases with their places. None means that the next is not ready yet."""
        shard, fixed = self._plan.shard, self._campaign.fixed_items
        own = [entry for entry in enumerate(fixed, -len(fixed)) if shard.has(entry[0])]
        # A target that hung on a probe may do so at each step of minimizing one.
        hung = sum(item.hung_seconds for item in fixed if isinstance(item, Probed))
        timed = [entry for entry in own if hung and isinstance(entry[1], Probed)]
        yield from own[: len(own) - len(timed)]
        while self._clock.limit and self._unannounced:
            yield None
        generation, count = self._campaign.generation, self._plan.fuzzing.count
        self._clock.start(hung)
        yield from timed
        for place in itertools.count() if count is None else range(count):
            seed = generation.first_seed + place
            if not shard.has(place):
                continue
            if self._is_over() and place >= shard.of and not self._store.has_case_from(place):
                self._end = place
                return
            if generation.leans(seed) and self._store.fact("rare_rules") is None:
                self._submit(generation.rare_rules, self._surveyed)
                while self._store.fact("rare_rules") is None and not self._is_cut_off:
                    yield None
            rare_rules = frozenset(self._store.fact("rare_rules", ()))
            yield place, generation.item(seed, rare_rules)

    def _is_over(self) -> bool:
        """Whether to begin no more seeds, as when a hit of one could not be named in time."""
        is_late = self._clock.seconds_for_hits() <= self._naming_seconds
        return self._clock.fraction() >= 1 or is_late or self._faults_in_a_row >= _HOPELESS

    def _surveyed(self, rules: frozenset[str] | InternalError) -> None:
        self._store.set_facts(rare_rules=[] if isinstance(rules, InternalError) else sorted(rules))

    def _hand_out(self) -> None:
        while self._scheduler.has_room():
            if self._leads.waiting:
                self._investigate(self._leads.waiting[0])
            elif len(self._unannounced) < _WINDOW and (entry := self._next_item()):
                self._judge(*entry)
            else:
                return

    def _next_item(self) -> tuple[int, Item] | None:
        try:
            return next(self._items)
        except StopIteration:
            self._exhausted = True
            return None

    def _cut_off(self) -> None:
        """Give up all that is under way, and keep what was seen of it."""
        self._is_cut_off = True
        while entry := self._next_item():
            self._judge(*entry)
        for task, receiver in self._receivers.items():
            if isinstance(task, JudgeTask):
                receiver(Judged(task.undecided("inconclusive", CUT_OFF)))
        self._advance()
        while self._leads.waiting:
            self._investigate(self._leads.waiting[0])
        self._receivers.clear()
        for lead, task in self._investigating.items():
            if lead.key:
                self._leads.conclude(lead, attempt(task.without_targets))
            else:
                lead.settle(None)
        self._investigating.clear()

    def _submit(self, task: Task, receiver: Callable[[Any], None]) -> None:
        self._receivers[task] = receiver
        if not self._is_cut_off:
            self._scheduler.submit(task)

    def _judge(self, place: int, item: Item) -> None:
        record = self._store.case(item.name)
        if record and record.is_unfinished and self._clock.seconds_for_hits():
            record = None
        slot = _Slot(record, stored=record is not None, resumed=record is not None)
        self._unannounced.append(slot)
        if record:
            self._statuses[record.gravest.status] += 1
        else:
            self._untriaged.append(slot)
            plan, baseline = self._plan, self._campaign.baseline
            targets = plan.targets if isinstance(item, OnDisk) else ()
            agreed = frozenset(name for name in targets if baseline.has_agreed(name, item.name))
            records, against = self._campaign.records, plan.against_location()
            task = JudgeTask(
                item, place, plan.locations(), plan.undefined, records, agreed, against
            )
            self._submit(task, partial(self._judged, slot, task))

    def _judged(self, slot: _Slot, task: JudgeTask, judged: Judged | InternalError) -> None:
        if isinstance(judged, InternalError):
            self._faults_in_a_row += 1
            record = task.undecided("inconclusive", judged.summary)
            judged = Judged(replace(record, internal_error=judged.details or judged.summary))
        else:
            self._faults_in_a_row = 0
        earlier = self._store.case(task.item.name)
        if earlier and (judged.record.is_cut_off or judged.record.internal_error):
            # The hits that an earlier run saw in it are not given up for no verdict.
            judged = Judged(earlier)
            slot.stored = True
        slot.record = judged.record
        slot.leads = [Lead(hit, key, judged.record) for hit, key in judged.hits]
        for lead in slot.leads:
            if not lead.key:
                self._leads.add(lead)
        self._statuses[judged.record.gravest.status] += 1
        self._store_if_settled(slot)

    def _investigate(self, lead: Lead) -> None:
        locations = self._plan.locations()
        seconds = self._clock.seconds_for_hits() / len(self._leads.waiting)
        task = InvestigateTask(
            lead.hit,
            tuple(locations[name] for name in lead.hit.targets),
            self._plan.undefined,
            Budget(None if seconds == math.inf else seconds, self._most_runs(lead.hit)),
            self._leads.begin(lead),
            self._campaign.records,
            self._plan.against_location(),
        )
        self._investigating[lead] = task
        self._submit(task, partial(self._investigated, lead, time.monotonic()))

    def _most_runs(self, hit: Hit) -> int | None:
        limits = [] if self._plan.minimize_runs is None else [self._plan.minimize_runs]
        if hit.status is Verdict.TIMEOUT:
            limits.append(_TIMEOUT_RUNS)
        return min(limits, default=None)

    def _investigated(
        self, lead: Lead, started: float, conclusion: Conclusion | InternalError
    ) -> None:
        if isinstance(conclusion, Conclusion) and conclusion.finding is None:
            self._naming_seconds = max(self._naming_seconds, time.monotonic() - started)
        del self._investigating[lead]
        self._leads.conclude(lead, conclusion)

    def _advance(self) -> None:
        while self._untriaged and self._untriaged[0].record:
            slot = self._untriaged.popleft()
            self._unsettled.append(slot)
            # Hits that have a key come in order, so that only the first of each is investigated.
            for lead in slot.leads:
                if lead.key:
                    self._leads.add(lead)
        self._unsettled = [slot for slot in self._unsettled if not self._store_if_settled(slot)]
        while self._unannounced and self._unannounced[0].stored:
            slot = self._unannounced.popleft()
            assert slot.record is not None
            finding = self._leads.findings.get(slot.record.gravest.finding or "")
            self._listener.finished(slot.record, finding, slot.resumed)

    def _store_if_settled(self, slot: _Slot) -> bool:
        if not slot.stored and slot.record and all(lead.settled for lead in slot.leads):
            keys = {name: lead.finding for lead in slot.leads for name in lead.hit.targets}
            results = (replace(one, finding=keys.get(one.target)) for one in slot.record.results)
            slot.record = replace(slot.record, results=tuple(results))
            self._store.put_case(slot.record)
            slot.stored, slot.leads = True, []
        return slot.stored

    def _fraction(self) -> float:
        count = self._plan.fuzzing.count
        if count is None:
            return self._clock.fraction()
        total = (count + len(self._campaign.fixed_items)) / self._plan.shard.of
        return max(self._clock.fraction(), self._statuses.total() / max(total, 1))
