"""Says why a test failed, with the differing bytes under the names of their fields."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import p4stf
from p4conform.case import Case
from p4conform.oracle.matching import spans_touching
from p4interp.semantics.outcomes import Output, Span
from p4interp.values.concrete import may_be, partial
from p4interp.values.scalar import Scalar, ones
from p4stf import matching

_SHOWN_MISMATCHES = 5
_MOST_BITS = 256
"""A wider field, such as a payload, is shown well enough by the excerpt of the packet."""
_SHOWN_FIELDS = 8


def describe(
    case: Case, mismatches: Sequence[p4stf.Mismatch], layouts: Sequence[Sequence[Output]]
) -> list[str]:
    """`layouts` holds the reference's outputs for each input, as far as they are known."""
    lines = []
    for mismatch in mismatches[:_SHOWN_MISMATCHES]:
        lines.append(f"{place(case, mismatch.line)}{mismatch}")
        expected, sent, cause = mismatch.expected, mismatch.sent, mismatch.cause
        if expected and sent and cause is not None and cause < len(layouts):
            alike = (
                output
                for output in layouts[cause]
                if may_be(output.port, sent.port) and len(output.data) == len(sent.data)
            )
            if layout := next(alike, None):
                lines += _fields(expected, sent, layout)
    if len(mismatches) > _SHOWN_MISMATCHES:
        lines.append(f"... and {len(mismatches) - _SHOWN_MISMATCHES} more")
    return lines


def failed_check(case: Case, check: p4stf.CheckCounter | p4stf.CheckRegister, value: Scalar) -> str:
    if isinstance(check, p4stf.CheckCounter):
        what = (
            f"counter {check.counter}({check.index}) has {value} {check.unit and check.unit.value}"
        )
    else:
        what = f"register {check.register}({check.index}) holds {value}"
    return f"{place(case, check.line)}{what}, expected {check.comparison.value} {check.value}"


def place(case: Case, line: int) -> str:
    return f"{case.script.filename or case.name}:{line}: " if line else ""


def _fields(expected: p4stf.Expect, sent: p4stf.Sent, layout: Output) -> Iterator[str]:
    differing = matching.differing_bits(expected, sent)
    for span in spans_touching(layout, int.from_bytes(differing), len(differing))[:_SHOWN_FIELDS]:
        if span.width > _MOST_BITS:
            yield f"  the difference is in {span.name}"
            continue
        wanted = _value(span, expected.data, expected.wildcard, len(differing))
        got = _value(span, sent.data, sent.unknown, len(differing))
        yield f"  {span.name}: expected {wanted}, sent {got}"


def _value(span: Span, data: bytes, unknown: bytes, size: int) -> str:
    width = min(span.width, 8 * size - span.offset)
    shift = 8 * size - span.offset - width
    known, mask = (int.from_bytes(each[:size]) >> shift & ones(width) for each in (data, unknown))
    value = partial(known, mask, frozenset())
    return f"0x{value:0{(width + 3) // 4}x}" if isinstance(value, int) else str(value)
