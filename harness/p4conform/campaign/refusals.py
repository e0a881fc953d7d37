"""When what a target does with a program says nothing, since it does so with any."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache

from p4conform.campaign.open_targets import worker_target
from p4conform.campaign.probing import declared
from p4conform.case import Case
from p4conform.generate.probes import one_packet, probe
from p4conform.oracle.verdicts import Judgement, Verdict
from p4conform.targets.protocol import (
    Accepted,
    Crashed,
    EnvironmentProblem,
    Observation,
    Ran,
    Refused,
    TimedOut,
)
from p4conform.targets.staging import PACKAGES
from p4conform.triage.baseline import refusal_of
from p4interp.diagnostics import Diagnostic
from p4interp.syntax.errors import INCLUDE
from p4stf import Script

_PLAIN = Case(
    "probe",
    """#include <core.p4>
control Block();
package Top(Block block);
control Idle() { apply { } }
Top(Idle()) main;
""",
    Script(),
)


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
    return any(isinstance(seen, Accepted | Ran) for seen in _on_plainest(location, std, False))


@cache
def works(location: str, std: str) -> bool:
    """Whether it takes one of the plainest programs, and stops on none of them or its packet."""
    seen = list(_on_plainest(location, std, True))
    stops = any(isinstance(each, Crashed | TimedOut) for each in seen)
    return not stops and any(isinstance(each, Accepted | Ran) for each in seen)


def require_working(location: str, std: str) -> None:
    if not works(location, std):
        raise EnvironmentProblem(f"{location} fails on the smallest valid programs too")


def _on_plainest(location: str, std: str, with_packet: bool) -> Iterator[Observation]:
    target, ports = worker_target(location), declared({location: location}).ports
    for host in [std] if std == "p4-14" else PACKAGES:
        yield target.run(one_packet(host, ports) if with_packet else probe(host))
    if std != "p4-14" and not isinstance(seen := target.run(_PLAIN), Crashed):
        yield seen  # A back end need not cope with a package that it does not know.
