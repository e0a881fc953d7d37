"""Finds the pass of p4c at fault, by running the reference on the program after each one."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Protocol, runtime_checkable

from p4conform.case import Case
from p4conform.findings.finding import Blame
from p4conform.minimize.execution import CANNOT_RUN, execute
from p4conform.minimize.reconcile import reconcile
from p4conform.oracle.judge import judge
from p4conform.oracle.verdicts import Judgement, Verdict
from p4conform.reference import Undefined
from p4conform.targets.pass_names import (
    CONTAINERS,
    Running,
    outermost,
    pass_around,
    read_log,
    short_name,
)
from p4conform.targets.protocol import Crashed, Ran, Response, Stage, Target
from p4conform.triage.history import Dumping, Snapshot, history_of
from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.frontend import parse_text
from p4interp.syntax import tree as t
from p4interp.syntax.printer import render
from p4stf import Packet, Sent

_BLAMED = (Verdict.VIOLATION, Verdict.CRASH, Verdict.REJECTS_VALID)


@runtime_checkable
class _Logging(Protocol):
    def pass_log(self, case: Case) -> str: ...


def blame(
    case: Case,
    judgement: Judgement,
    target: Target,
    undefined: Undefined,
    fields: frozenset[str] = frozenset(),
) -> Blame | None:
    """None if the target is not p4c, or the finding is not one that a pass can cause.

    With `fields`, a pass that spoils only other fields of the packet has a bug of its own.
    """
    verdict = judgement.verdict
    if not isinstance(target, Dumping) or verdict not in _BLAMED:
        return None
    if isinstance(judgement.observation, Crashed) and judgement.observation.stage is Stage.SWITCH:
        return Blame("The compiler finishes, so the back end or the switch is at fault.")
    history = history_of(case, target)
    if verdict is Verdict.VIOLATION:
        changes = partial(_has_changed, case, judgement, target, undefined, fields)
        found = _miscompilation(history, changes) if history[1:] else None
    else:
        found = _spoiler(history) or _last_running(_log(target, case), history[-1].case)
    if found and found.after and found.explanation.startswith(CONTAINERS):
        name = pass_around(found.pass_name, _log(target, case))
        charge = found.explanation.partition(" ")[2]
        return replace(found, pass_name=name, explanation=f"{name} {charge}")
    return found


def _log(target: Target, case: Case) -> list[Running]:
    return read_log(target.pass_log(case) if isinstance(target, _Logging) else "")


def _miscompilation(history: Sequence[Snapshot], changes: Callable[[Case], bool | None]) -> Blame:
    """A pass may be one step of several that only together keep the meaning, so the search goes
    back from the end to the last program that is still right."""
    guilty = None
    for index in reversed(range(1, len(history))):
        changed = changes(history[index].case)
        if changed:
            guilty = index
        elif changed is not None:
            break
    else:
        index = 0
    unread = [short_name(s.made_by) for s in history[index + 1 : guilty]]
    if guilty is not None and index == 0 and history[0].case.options.std == "p4-14":
        converted = "\n\n".join(_declarations(history[guilty].case))
        explanation = "p4c's conversion from P4_14 changes the result."
        return Blame(explanation, "P4_14 conversion", after=converted)
    if guilty is not None:
        doubt = f" The reference cannot run the output of {', '.join(unread)} before it." * bool(
            unread
        )
        found = _accusing(history, guilty, f"is the first pass that changes the result.{doubt}")
        return replace(found, doubtful=bool(unread))
    if unread:
        return Blame(
            f"The program is still right before {unread[0]}, and the reference cannot run it "
            "from there on. That pass, a later one, the back end or the switch is at fault.",
            doubtful=True,
        )
    return Blame(
        "No pass of the front end or the mid end changes the result, so the back end or the "
        "switch is at fault.",
        lowered=history[-1].case.source,
    )


def _has_changed(
    original: Case,
    judgement: Judgement,
    target: Target,
    undefined: Undefined,
    fields: frozenset[str],
    dumped: Case,
) -> bool | None:
    """Whether a dump can do what the original cannot. None if the reference cannot run it."""
    dumped = replace(dumped, script=reconcile(dumped))
    try:
        runs = execute(dumped, Undefined.ZERO).packets
    except CANNOT_RUN:
        return None
    sent = [
        tuple(
            Sent(out.port, out.data) for out in run.outcomes[0].outputs if isinstance(out.port, int)
        )
        for run in runs
    ]

    def is_wrong(case: Case, packets: Sequence[tuple[Sent, ...]]) -> bool:
        commands = (n for n, c in enumerate(case.script.commands) if isinstance(c, Packet))
        ran = Ran(tuple(map(Response, commands, packets)))
        found = judge(case, ran, undefined=undefined, latitude=target.latitude)
        # Passes rename fields.
        wrong = found.mismatch.fields if found.mismatch and case is original else ()
        elsewhere = bool(fields and wrong) and fields.isdisjoint(wrong)
        return found.verdict is Verdict.VIOLATION and not elsewhere

    if is_wrong(original, sent):
        return True
    # A lost store leaves a value open, and zero may happen to be the right one.
    assert isinstance(judgement.observation, Ran)
    observed = [r.sent for r in judgement.observation.responses if r.reading is None]
    return is_wrong(original, observed) and not is_wrong(dumped, observed)


def _spoiler(history: Sequence[Snapshot]) -> Blame | None:
    """A compiler often stops well after the pass that spoilt the program."""
    guilty, refusal = None, ""
    for index in reversed(range(1, len(history))):
        try:
            history[index].case.checked()
        except ProgramError as error:
            guilty, refusal = index, error.diagnostics[0].message
        except UnsupportedError:
            continue
        else:
            break
    # The first pass changes nothing: if its output is wrong, p4c has only misprinted it.
    if guilty is not None and guilty > 1:
        return _accusing(history, guilty, f"is the first pass that makes it ill-typed: {refusal}.")
    return None


def _last_running(log: list[Running], last: Case) -> Blame | None:
    if not log:
        return None
    if not re.search("FrontEnd|MidEnd", log[-1][0]):
        return Blame("The front end and the mid end finish, so the back end is at fault.")
    name = outermost(log[-1])
    return Blame(f"The compiler stops in {name}.", name, before="\n\n".join(_declarations(last)))


def _accusing(history: Sequence[Snapshot], index: int, charge: str) -> Blame:
    name = history[index].made_by
    before, after = _changed_declarations(history[index - 1].case, history[index].case)
    label = re.sub(r"^([A-Za-z0-9]+::)+", "", name)
    return Blame(f"{label} {charge}", short_name(name), before, after)


def _changed_declarations(before: Case, after: Case) -> tuple[str, str]:
    old, new = _declarations(before), _declarations(after)
    return (
        "\n\n".join(text for text in old if text not in new),
        "\n\n".join(text for text in new if text not in old),
    )


def _declarations(case: Case) -> list[str]:
    try:
        program = parse_text(case.source, case.filename, case.options)
    except (ProgramError, UnsupportedError):
        return [text.strip() for text in re.split(r"(?<=^})\n", case.source, flags=re.MULTILINE)]
    return [render(d).strip() for d in program.declarations if not isinstance(d, t.Include)]
