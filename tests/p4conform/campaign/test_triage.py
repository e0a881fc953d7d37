from hypothesis import given, settings
from hypothesis import strategies as st

from p4conform.campaign.judging import Hit
from p4conform.campaign.pacing import Clock, Pace, Work
from p4conform.campaign.records import CaseRecord, FindingRecord
from p4conform.campaign.triage import Lead, Triage
from p4conform.findings.grouping import Sketch
from p4conform.findings.triage import Duplicate

STEM = "t violation: "


def keep(lead, key, conclusion):
    assert conclusion is None or isinstance(conclusion, Minimized)
    return FindingRecord(key, key, "violation", "", ("t",), lead.record.name, lead.record.place)


class Minimized(Duplicate):
    """Stands for a whole finding."""


def lead_at(place, key=None, constructs=(), status="violation"):
    hit = Hit(("t",), status, "", key, sketch=Sketch(STEM, frozenset(constructs)))
    return Lead(hit, CaseRecord(str(place), place, place, ()))


@settings(derandomize=True, max_examples=150, deadline=None)
@given(
    st.lists(st.sampled_from(["crash 1", "crash 2", *"abcd"]), max_size=10),
    st.randoms(use_true_random=False),
)
def test_any_order_of_workers_gives_the_findings_of_one_worker(keys, chance):
    triage = Triage({}, keep)
    leads = [lead_at(place, key if "crash" in key else None) for place, key in enumerate(keys)]
    coming, running = leads[::-1], []
    while not all(lead.settled for lead in leads):
        step = chance.choice([each for each in (coming, triage.waiting, running) if each])
        if step is coming:
            triage.add(coming.pop())
        elif step is running:
            triage.conclude(*running.pop(chance.randrange(len(running))))
        else:
            lead = chance.choice(triage.waiting)
            key = keys[lead.record.place]
            running.append((lead, (Duplicate if key in triage.begin(lead) else Minimized)(key)))
    assert [lead.finding for lead in leads] == keys
    assert {key: found.place for key, found in triage.findings.items()} == {
        key: keys.index(key) for key in keys
    }


class Spent:
    """A store in which so many seconds of fuzzing are spent."""

    def __init__(self, seconds):
        self.fact = lambda name, default: seconds


def paced(spent):
    """A minute's campaign that knows one bug, with a repeat of it waiting before two other hits."""
    triage = Triage({}, keep)
    first, *rest = leads = [
        lead_at(0, constructs=["^"]),
        lead_at(1, constructs=["^", "exit"]),
        lead_at(2, key="lawful", status="portability"),
        lead_at(3, constructs=["exit"]),
    ]
    for lead in leads:
        triage.add(lead)
    triage.begin(first)
    triage.conclude(first, Minimized(f"{STEM}^"))
    clock = Clock(Spent(spent), 60)
    clock.start()
    return Pace(clock, every_seed=False), *rest


def test_a_hit_that_seems_new_goes_first_and_repeats_get_a_share():
    pace, repeat, lawful, new = paced(spent=10)
    pace.charge(Work.FUZZING, 10)
    assert pace.choose([repeat, lawful, new], idle=False) is new
    assert pace.choose([repeat, lawful], idle=False) is lawful
    pace.running[Work.NEWS] = 1
    assert pace.choose([repeat, lawful, new], idle=False) is None
    pace.running.clear()
    pace.charge(Work.CHORE, 6)
    assert pace.choose([repeat, lawful], idle=False) is None
    assert pace.choose([repeat, new], idle=False) is new
    assert pace.choose([repeat], idle=True) is repeat


def test_a_hit_that_seems_new_is_never_dropped_from_a_run_that_would_pass():
    pace, *waiting = paced(spent=10)
    assert pace.dispensable(waiting, fails=True) == []
    pace, repeat, lawful, new = paced(spent=70)
    assert pace.dispensable([repeat, lawful, new], fails=True) == [repeat]
    pace, repeat, lawful, new = paced(spent=1000)
    assert pace.dispensable([repeat, lawful, new], fails=False) == [repeat]
    assert pace.dispensable([repeat, lawful, new], fails=True) == [repeat, new]
