from hypothesis import given, settings
from hypothesis import strategies as st

from p4conform.campaign.leads import Lead, Leads
from p4conform.campaign.records import CaseRecord, FindingRecord
from p4conform.oracle.verdicts import Verdict
from p4conform.triage.attribution import New
from p4conform.triage.conclusions import Conclusion
from p4conform.triage.hits import Hit

HIT = Hit(("t",), Verdict.VIOLATION, "")


def keep(lead, key, conclusion):
    assert conclusion.finding == "minimized"
    return FindingRecord(key, key, "violation", "", ("t",), lead.record.name, lead.record.place)


def lead_at(place, key):
    return Lead(HIT, key, CaseRecord(str(place), place, place, ()))


@settings(derandomize=True, max_examples=150, deadline=None)
@given(
    st.lists(st.sampled_from(["crash 1", "crash 2", *"abcd"]), max_size=10),
    st.randoms(use_true_random=False),
)
def test_any_order_of_workers_gives_the_findings_of_one_worker(keys, chance):
    triage = Leads({}, keep)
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
            finding = None if key in triage.begin(lead) else "minimized"
            running.append((lead, Conclusion(key, New(HIT), finding)))
    assert [lead.finding for lead in leads] == keys
    assert {key: found.place for key, found in triage.findings.items()} == {
        key: keys.index(key) for key in keys
    }
