"""A test's `allow` and `check_digest` lines, which each speak of one packet."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import p4stf
from p4conform.case import Case
from p4conform.oracle.failures import describe, place
from p4conform.readout import digests, stores_of
from p4conform.reference import Reference, Undefined
from p4interp.semantics.flow import BoundReached
from p4interp.semantics.outcomes import Outcome
from p4interp.semantics.surroundings import begin_packet, surroundings
from p4interp.values.concrete import parts
from p4stf import matching
from p4stf.printer import render_command

Values = tuple[int | None, ...]
"""Those of one digest. None is unspecified."""


def digest_holds(check: p4stf.CheckDigest, sent: Sequence[Values]) -> bool:
    if check.values is None:
        return not sent
    return any(
        all(a == b or None in (a, b) for a, b in zip(values, check.values, strict=True))
        for values in sent
        if len(values) == len(check.values)
    )


def failed_digests(
    case: Case, checks: Sequence[p4stf.CheckDigest], sent: Sequence[Values]
) -> list[str]:
    def shown(values: Values | None) -> str:
        return render_command(p4stf.CheckDigest(values)).partition(" ")[2]

    came = "; ".join(map(shown, sent)) or "none"
    failed = (each for each in checks if not digest_holds(each, sent))
    return [f"{place(case, c.line)}expected digest {shown(c.values)}, sent {came}" for c in failed]


def broken_claims(case: Case, undefined: Undefined, strict: bool) -> list[str]:
    """On the reference, those of the first packet that breaks any. Raises `BoundReached`.

    Some outcome must have the digests. Every outcome must be allowed, since a target may take any.
    """
    allowed = matching.lines_by_input(case.script, p4stf.Allow)
    checks = matching.lines_by_input(case.script, p4stf.CheckDigest)
    if not (allowed or checks):
        return []
    reference = Reference(case, undefined=undefined)
    surroundings(reference.switch.machine).records = True
    steps = reference.steps(every_state=bool(stores_of(reference.switch)))
    for cause, (index, outcomes) in enumerate(steps):
        failures = []
        for outcome in outcomes:
            sent = [each.values for each in digests(outcome.memory)]
            failures.append(failed_digests(case, checks.get(cause, []), sent))
            begin_packet(outcome.memory)
        if failures and all(failures):
            return failures[0]
        lines = allowed.get(cause, [])
        for outcome in outcomes if lines else ():
            for sent_out in _readings(outcome):
                if any(matching.allows(line, sent_out, strict=strict) for line in lines):
                    continue
                if undefined is Undefined.ZERO or _can_happen(case, index, sent_out):
                    mismatch = matching.not_allowed(lines, sent_out, strict, 0)
                    return describe(case, [mismatch], [outcome.outputs])
    return []


def _readings(outcome: Outcome) -> Iterator[list[p4stf.Sent]]:
    """With the unspecified bits of its ports all 0, and with each of them 1."""
    sent = [p4stf.Sent(parts(o.port)[0], o.data, o.unknown) for o in outcome.outputs]
    yield sent
    for n, unknown in enumerate(parts(each.port)[1] for each in outcome.outputs):
        for bit in (1 << shift for shift in range(unknown.bit_length()) if unknown >> shift & 1):
            yield [*sent[:n], replace(sent[n], port=sent[n].port | bit), *sent[n + 1 :]]


def _can_happen(case: Case, index: int, sent: Sequence[p4stf.Sent]) -> bool:
    """The outcomes that are listed take each unspecified bit on its own, so some cannot be."""
    from p4conform.oracle.demands import Observed, Ports
    from p4conform.oracle.exact import explain

    wanted = defaultdict(list)
    for each in sent:
        wanted[each.port].append(p4stf.Expect.of(each.port, each.data, each.unknown))

    class Last(Observed):
        def ports(self, at: int) -> Ports:
            return Ports(dict(wanted)) if at == index else Ports({}, others_free=True)

    script = replace(case.script, commands=case.script.commands[: index + 1])
    found = explain(replace(case, script=script), Last(()))
    if found.doubt:
        raise BoundReached(found.doubt.reason)
    return found.is_found
