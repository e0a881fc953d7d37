"""What a fresh finding says of itself: its title, its rules, and its question if it raises one."""

from __future__ import annotations

from collections.abc import Sequence

from p4conform.findings.finding import Behaviour, Blame, Evidence, Frame, Question
from p4conform.minimize.passes.editing import pruned
from p4conform.minimize.subject import Subject
from p4conform.minimize.symptom import gist, symptom_of
from p4conform.oracle.verdicts import Judgement, Verdict
from p4conform.targets import kind_of
from p4conform.targets.protocol import Stage
from p4conform.triage.keys import family
from p4interp.catalog import all_rules
from p4interp.rules import Document
from p4interp.syntax import tree as t

_MOST_CONSTRUCTS = 5


def title_for(
    targets: Sequence[str],
    judgement: Judgement,
    best: Subject,
    constructs: Sequence[str],
    evidence: Evidence,
    blame: Blame | None,
) -> str:
    who = " and ".join("the Tofino model" if kind_of(n) == "tofino" else family(n) for n in targets)
    if blame and blame.pass_name and (blame.after or judgement.verdict is Verdict.CRASH):
        who = f"p4c's {blame.pass_name}"
    symptom = symptom_of(judgement, best.case.source)
    using = f" ({', '.join(constructs)})" if 0 < len(constructs) <= _MOST_CONSTRUCTS else ""
    stage = "at run time" if symptom.stage is Stage.SWITCH else "at compile time"
    match judgement.verdict:
        case Verdict.VIOLATION:
            title = f"{who} {_wrong_result(evidence)}{using}"
        case Verdict.CRASH:
            title = f"{who} crashes {stage}{using}: {gist(evidence.message)}"
        case Verdict.TIMEOUT:
            title = f"{who} does not finish {stage}{using}"
        case Verdict.REJECTS_VALID:
            title = f"{who} refuses a valid program{using}: {gist(evidence.message)}"
        case Verdict.ACCEPTS_INVALID if judgement.diagnostic:
            title = f"{who} accepts an invalid program: {judgement.diagnostic.message}"
        case Verdict.PORTABILITY if symptom.cause:
            title = f"What {who} send{'s' * (len(targets) == 1)} is left open by {symptom.cause}"
        case _:
            title = f"{who}: {judgement.summary}"
    return title.replace("the ", "The ", 1) if title.startswith("the ") else title


def _wrong_result(evidence: Evidence) -> str:
    wrong = next((field for field in evidence.fields if field.differs), None)
    if wrong is None:
        return "gives a result that the specification does not allow"
    if wrong.name == "packet count":
        return f"gives {wrong.observed} packets instead of {wrong.allowed}"
    observed, allowed = (_shortened(value) for value in (wrong.observed, wrong.allowed))
    return f"gives {wrong.name} = {observed} instead of {allowed}"


def wrong_fields(evidence: Evidence) -> tuple[str, ...]:
    """What the target sent where it should not have, as `name = value`."""
    return tuple(f"{f.name} = {_shortened(f.observed)}" for f in evidence.fields if f.differs)


def _shortened(value: str) -> str:
    return value if len(value) <= 20 else f"{value[:10]}...{value[-6:]}"


def rules_at_stake(best: Subject) -> list[str]:
    """The rules that the case applies, less those that it would with its controls left empty."""
    if best.execution is None:
        return []
    used = best.execution.trace.rules
    # The P4_16 rules that a P4_14 program applies are those of its translation.
    if own := {
        r for r in used if r.startswith("p4-14.") and not r.startswith("p4-14.unspecified.")
    }:
        return sorted(own)
    common: set[str] = set()
    if isinstance(best.root, t.Program):
        bare = best.edited(pruned(best.program, _is_logic)).reconciled().execution
        common = bare.trace.rules if bare else set()
    known = all_rules()

    def rank(rule: str) -> tuple[bool, bool, str]:
        general = rule.split(".")[0] in ("statement", "lvalue", "block", "variable", "expression")
        return general, rule in known and known[rule].document is not Document.P4_16, rule

    return sorted(used - common or used, key=rank)


def _is_logic(node: t.Node) -> bool:
    if isinstance(node, t.CallStatement):
        return getattr(node.call.callee, "name", "") not in ("extract", "emit")
    return isinstance(node, t.Assignment | t.If | t.Switch | t.For | t.ForIn | t.Exit)


def question_for(
    targets: Sequence[str], judgement: Judgement, evidence: Evidence
) -> Question | None:
    """A legal difference is no bug of a target. It goes to the specification, or to the author."""
    if judgement.verdict is not Verdict.PORTABILITY:
        return None
    other = targets[1] if len(targets) > 1 else "open values read as zero"
    behaviours = [Behaviour(targets[0], _sends(evidence.observed))]
    if evidence.other is not None:
        behaviours.append(Behaviour(other, _sends(evidence.other)))
    lines = sorted({origin.position.line for origin in judgement.origins} - {0})
    where = f" (line {', '.join(map(str, lines))})" if lines else ""
    return Question(
        f"The program below is valid, yet what it sends depends on something that is left open"
        f"{where}. Should the result be fixed, or should a compiler have to point this out?",
        text="Every result in the table is allowed, by these rules:",
        readings=(
            "A target may give any of the allowed results here, and programs must not rely on one.",
            "One result should be required of every target, so that programs may rely on it.",
        ),
        affected="Authors who test on one target and deploy on another: the program passes its "
        "tests and then does something else, with no error from either compiler.",
        behaviours=tuple(behaviours),
    )


def _sends(frames: Sequence[Frame]) -> str:
    sent = (f"{frame.data} on port {frame.port}" for frame in frames)
    return f"sends {' and '.join(sent) or 'nothing'}"
