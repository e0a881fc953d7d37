"""The functions of the public API."""

from contextlib import closing
from typing import NamedTuple

import p4stf
from p4conform.campaign.packets import with_made_packets
from p4conform.case import Case
from p4conform.oracle.judge import judge
from p4conform.oracle.verdicts import Verdict
from p4conform.reference import Undefined, predict
from p4conform.targets import open_target
from p4interp.diagnostics import UnsupportedError
from p4interp.semantics.flow import BoundReached


class Diff(NamedTuple):
    verdict: Verdict
    summary: str


def expected(case: Case, *, undefined: str = "any") -> p4stf.Script:
    """The case's script, with what the reference sends after each packet.

    Raises `ProgramError`, `UnsupportedError` or `StfError`.
    """
    try:
        return predict(case, undefined=Undefined(undefined))
    except BoundReached as error:
        raise UnsupportedError(str(error)) from None


def diff(case: Case, target: str = "tofino", *, undefined: str = "any") -> Diff:
    """Judge a target, named as for `--target`, on a case. One with no script gets packets.

    Raises `EnvironmentProblem` if the target cannot work here, and `StfError` for a bad script.
    """
    reading = Undefined(undefined)
    if not case.script.commands:
        case = with_made_packets(case, [target])
    with closing(open_target(target)) as opened:
        judgement = judge(case, opened.run(case), undefined=reading, latitude=opened.latitude)
    return Diff(judgement.verdict, judgement.summary)
