"""When a refused program is no credit to the compiler that refused it."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache

from p4conform.campaign.open_targets import worker_target
from p4conform.case import Case
from p4conform.generate.probes import probe
from p4conform.oracle.verdicts import Judgement, Verdict
from p4conform.targets.protocol import Accepted, Ran, Refused
from p4conform.targets.staging import PACKAGES
from p4conform.triage.baseline import refusal_of
from p4interp.diagnostics import Diagnostic
from p4interp.syntax.errors import INCLUDE
from p4stf import Script

_NO_ARCHITECTURE = """#include <core.p4>
control Block();
package Top(Block block);
control Idle() { apply { } }
Top(Idle()) main;
"""


def missing_include(case: Case) -> Diagnostic | None:
    """Such a program was never read whole, unless it says that this is the error it tests."""
    refusal = refusal_of(case)
    is_meant = case.source.startswith(f"// error: {INCLUDE.id}")
    return refusal if refusal and refusal.rule is INCLUDE and not is_meant else None


def why_never_run(case: Case, judgement: Judgement) -> str:
    """For a test that has commands: the refusal that stopped them, if that is not a finding."""
    if not case.script.commands or judgement.verdict.is_finding:
        return ""
    if refusal := refusal_of(case):
        return str(refusal)
    return judgement.observation.message if isinstance(judgement.observation, Refused) else ""


def without_blind_refusals(
    case: Case, judgements: Mapping[str, Judgement], locations: Mapping[str, str]
) -> dict[str, Judgement]:
    """A compiler that refuses everything is right about invalid programs by accident."""
    summary = "the compiler refuses the smallest valid programs too, so this refusal says nothing"
    return {
        name: replace(one, verdict=Verdict.INCONCLUSIVE, summary=summary)
        if one.verdict is Verdict.AGREE
        and isinstance(one.observation, Refused)
        and not accepts_something(locations[name], case.options.std)
        else one
        for name, one in judgements.items()
    }


@cache
def accepts_something(location: str, std: str) -> bool:
    plain = Case("probe", _NO_ARCHITECTURE, Script())
    controls = [probe(std)] if std == "p4-14" else [*map(probe, PACKAGES), plain]
    target = worker_target(location)
    return any(isinstance(target.run(control), Accepted | Ran) for control in controls)
