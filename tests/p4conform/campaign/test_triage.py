from hypothesis import given, settings
from hypothesis import strategies as st

from p4conform.campaign.judging import Hit
from p4conform.campaign.records import CaseRecord, FindingRecord
from p4conform.campaign.triage import Lead, Triage
from p4conform.findings.triage import Duplicate

STATED = st.sampled_from(["crash 1", "crash 2"])
BUGS = st.lists(st.sampled_from("abcd"), min_size=1, max_size=3)


def keep(lead, key):
    return FindingRecord(key, key, "violation", "", ("t",), lead.record.name, lead.record.place)


def investigated(hit, known):
    """A case may hold several bugs, and what is known decides which of them is met."""
    if isinstance(hit, str):
        return hit
    return next((bug for bug in hit if bug in known), hit[0])


@settings(derandomize=True, max_examples=150, deadline=None)
@given(st.lists(STATED | BUGS, max_size=10), st.randoms(use_true_random=False))
def test_any_order_of_workers_gives_the_findings_of_one_worker(hits, chance):
    first, keys = {}, []
    for place, hit in enumerate(hits):
        keys.append(investigated(hit, first))
        first.setdefault(keys[-1], place)

    triage = Triage({}, keep)
    leads = [
        Lead(
            Hit(("t",), "violation", "", hit if isinstance(hit, str) else None),
            CaseRecord(str(place), place, place, ()),
        )
        for place, hit in enumerate(hits)
    ]
    waiting, running = leads[::-1], []
    while not all(lead.finding for lead in leads):
        while lead := triage.next_lead():
            running.append((lead, investigated(hits[lead.record.place], triage.findings)))
        if waiting and (not running or chance.random() < 0.6):
            triage.add(waiting.pop())
        else:
            lead, key = running.pop(chance.randrange(len(running)))
            triage.conclude(lead, Duplicate(key))
    assert [lead.finding for lead in leads] == keys
    assert {key: finding.place for key, finding in triage.findings.items()} == first
