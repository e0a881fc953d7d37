"""What a fresh finding says of itself: its title, its rules, and its question if it raises one."""

from __future__ import annotations

import re
from collections.abc import Sequence

from p4conform.findings.finding import Behaviour, Blame, Evidence, Question
from p4conform.minimize.passes.editing import pruned
from p4conform.minimize.subject import Subject
from p4conform.minimize.symptom import gist, symptom_of
from p4conform.oracle.verdicts import Judgement, Verdict
from p4conform.quantities import counted
from p4conform.rewrite import TRIGGERS, Breadth, held, places
from p4conform.targets import kind_of
from p4conform.targets.protocol import Stage
from p4conform.triage.keys import family
from p4interp.catalog import all_rules
from p4interp.rules import Document
from p4interp.syntax import tree as t

_MOST_CONSTRUCTS = 5
_MOST_FIELDS = 3
_CARRYING = (
    *("block.", "call.action", "emit.", "expression.", "lvalue.", "packet.extract"),
    *("parser.accept", "parser.start", "statement.assign", "statement.declare", "variable."),
)
"""Rules that nearly every case needs to bring a value to its output."""


def title_for(
    targets: Sequence[str],
    judgement: Judgement,
    best: Subject,
    constructs: Sequence[str],
    evidence: Evidence,
    blame: Blame | None,
) -> str:
    who = " and ".join("the Tofino model" if kind_of(n) == "tofino" else family(n) for n in targets)
    after = ""
    if blame and blame.pass_name and blame.after:
        who, after = "p4c", f" after {blame.pass_name}"
    elif blame and blame.pass_name and judgement.verdict is Verdict.CRASH:
        who = f"p4c's {blame.pass_name}"
    symptom = symptom_of(judgement, best.case.source)
    using = (
        f" ({', '.join(map(_in_words, constructs))})"
        if 0 < len(constructs) <= _MOST_CONSTRUCTS
        else ""
    )
    using = after + using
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
        case Verdict.PORTABILITY if rule := all_rules().get(symptom.cause):
            reason = rule.sentence.replace("`", "").partition(", which")[0].removesuffix(".")
            reason = re.sub(r"^[A-Z](?=[a-z ])", lambda letter: letter[0].lower(), reason)
            title = f"Targets may differ in {_what_differs(evidence)}: {reason}"
        case _:
            title = f"{who}: {judgement.summary}"
    return title.replace("the ", "The ", 1) if title.startswith("the ") else title


def _in_words(construct: str) -> str:
    """The shape of one bug is named for that bug, which this need not be."""
    trigger = TRIGGERS.get(construct)
    return trigger.summary if trigger and trigger.breadth is Breadth.BUG else construct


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


def rules_at_stake(best: Subject, constructs: Sequence[str] = ()) -> list[str]:
    """The rules that the case applies, less those that it would with its controls left empty.

    Those on the `constructs` that the fault needs come first.
    """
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

    words = {word.lower() for name in constructs for word in re.split("[ -]", name)}
    needed = (each for each in held(best.case) if each.cause in constructs)
    there = {position for each in needed for position in places(best.case, each)}
    on_the_spot = {rule for rule, position in best.execution.trace.applied if position in there}

    def rank(rule: str) -> tuple[bool, bool, bool, bool, str]:
        sentence = known[rule].sentence if rule in known else ""
        named = {*re.split(r"[.-]", rule), *re.findall(r"`([^`]+)`", sentence.lower())}
        is_foreign = rule in known and known[rule].document is not Document.P4_16
        return (
            rule not in on_the_spot,
            words.isdisjoint(named),
            rule.startswith(_CARRYING),
            is_foreign,
            rule,
        )

    return sorted(on_the_spot | (used - common or used), key=rank)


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
    other = targets[1] if len(targets) > 1 else "a target that reads open values as zero"
    wrong = [field for field in evidence.fields if field.differs][:_MOST_FIELDS]
    behaviours = (
        Behaviour(targets[0], _sends({field.name: field.observed for field in wrong})),
        Behaviour(other, _sends({field.name: field.allowed for field in wrong})),
    )
    origins = (origin for origin in judgement.origins if origin.rule in evidence.rules[:1])
    lines = sorted({origin.position.line for origin in origins} - {0})
    where = f"line{'s' * (len(lines) > 1)} {', '.join(map(str, lines))}" if lines else ""
    what = _what_differs(evidence, "`")
    return Question(
        f"This program is valid, but {where or 'the rule below'} leave{'s' * (len(lines) < 2)} "
        f"open {what}. Should the specification settle that, or should a compiler have to warn "
        f"of {where or 'such a program'}?",
        behaviours=behaviours if wrong else (),
    )


def _what_differs(evidence: Evidence, quote: str = "") -> str:
    name = next((field.name for field in evidence.fields if field.differs), "")
    plain = {
        "": "what is sent",
        "packet count": "how many packets are sent",
        "port": "the port of a packet",
        "length": "the length of a packet",
    }
    name = name.rpartition(": ")[2]
    return plain.get(name, f"the value of {quote}{name}{quote}")


def _sends(values: dict[str, str]) -> str:
    if count := values.get("packet count"):
        return f"sends {counted(int(count), 'packet')}"
    return "sends " + ", ".join(f"{name} = {_shortened(value)}" for name, value in values.items())
