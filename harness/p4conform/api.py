"""The functions of the public API."""

from contextlib import closing
from typing import TYPE_CHECKING, NamedTuple

import p4stf
from p4conform.campaign.packets import holds_only_entries, with_made_packets
from p4conform.campaign.refusals import missing_include
from p4conform.case import Case
from p4conform.oracle.judge import judge
from p4conform.oracle.verdicts import Verdict
from p4conform.reference import Undefined, predict
from p4conform.targets import open_target
from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.semantics.flow import BoundReached

if TYPE_CHECKING:
    from p4conform.switch import Switch


class Diff(NamedTuple):
    verdict: Verdict
    summary: str


class Proof(NamedTuple):
    status: str
    """`proved`, `refuted`, `inconclusive` or `unsupported`."""
    message: str
    counterexample: p4stf.Script | None


def expected(case: Case, *, undefined: str = "any") -> p4stf.Script:
    """The case's script, with what the reference sends after each packet.

    Raises `ProgramError`, `UnsupportedError` or `StfError`.
    """
    try:
        return predict(case, undefined=Undefined(undefined))
    except BoundReached as error:
        raise UnsupportedError(str(error)) from None


def diff(case: Case, target: str = "tofino", *, undefined: str = "any") -> Diff:
    """Judge a target, named as for `--target`, on a case. One with no packet gets some.

    Raises `EnvironmentProblem` if the target cannot work here, and `StfError` for a bad script.
    """
    reading = Undefined(undefined)
    if missing := missing_include(case):
        raise ProgramError(missing)
    if holds_only_entries(case.script):
        case = with_made_packets(case, [target], makes_entries=not case.script.commands)
    with closing(open_target(target)) as opened:
        judgement = judge(case, opened.run(case), undefined=reading, latitude=opened.latitude)
    return Diff(judgement.verdict, judgement.summary)


def verify(
    program: "Case | Switch", property: str = "", *, assume: str = "", seconds: float = 600.0
) -> Proof:
    """Prove a property of every packet, or without one the checks of the command `verify`.

    The entries are those of the switch or of the case's script. A case with none stands for any.
    Raises `ValueError` for a condition that does not fit the program.
    """
    from p4conform.prove import verify as prover
    from p4conform.prove.results import overall
    from p4conform.prove.setting import Setting

    case = program if isinstance(program, Case) else program.case
    entries = case.script if case.script.commands or case is not program else None
    checks = [] if property else prover.usual_checks(case)
    results = prover.verify(case, checks, Setting(entries, "", seconds, assume, property))
    worst = next(each for each in results if each.conclusion is overall(results))
    return Proof(worst.conclusion.value, worst.message, next(iter(worst.counterexamples), None))
