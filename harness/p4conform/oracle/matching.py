"""Whether the packets that a target sent are one of the allowed outcomes, and where they differ."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

import p4stf
from p4conform.reference import Check
from p4interp.semantics.outcomes import Outcome, Output, Span
from p4interp.values.concrete import may_be
from p4interp.values.scalar import Scalar, equal, less, ones
from p4stf import Comparison, Sent
from p4stf.matching import representatives


def differing_bits(output: Output, data: bytes) -> int:
    """Over the length that both have, as a number of that many bytes."""
    size = min(len(data), len(output.data))
    differ = int.from_bytes(output.data[:size]) ^ int.from_bytes(data[:size])
    return differ & ~int.from_bytes(output.unknown[:size])


def fits(output: Output, sent: Sent) -> bool:
    return (
        len(output.data) == len(sent.data)
        and may_be(output.port, sent.port)
        and (output.data == sent.data or not differing_bits(output, sent.data))
    )


def pairing(outcome: Outcome, sent: Sequence[Sent]) -> list[Output] | None:
    """The output that explains each packet sent, if the outcome explains them all."""
    outputs = outcome.outputs
    # One with no bytes is dropped or sent as padding, where the architecture leaves that open.
    empty = [n for n, each in enumerate(outputs) if not each.data] if outcome.halted else []
    if outcome.failed or not 0 <= len(outputs) - len(sent) <= len(empty):
        return None
    by_port = defaultdict(list)
    for index, output in enumerate(outputs):
        by_port[output.port if isinstance(output.port, int) else None].append(index)
    rows = [
        [
            n
            for n in (*by_port[packet.port], *by_port[None])
            if fits(outputs[n], packet) or (n in empty and _is_padding(outputs[n], packet))
        ]
        for packet in sent
    ]
    chosen = representatives(rows + [empty] * (len(outputs) - len(sent)))
    return None if chosen is None else [outputs[index] for index in chosen[: len(sent)]]


def _is_padding(output: Output, sent: Sent) -> bool:
    return may_be(output.port, sent.port) and not any(sent.data)


def states_condition(check: Check) -> bool:
    return isinstance(check, p4stf.CheckRegister) or check.unit is not None


def holds(check: Check, value: Scalar) -> Scalar:
    """The condition that a value meets a check."""
    if not states_condition(check):
        return 1
    above, below = less(check.value, value), less(value, check.value)
    return {
        Comparison.EQUAL: equal(value, check.value),
        Comparison.NOT_EQUAL: equal(value, check.value) ^ 1,
        Comparison.LESS: below,
        Comparison.AT_MOST: above ^ 1,
        Comparison.GREATER: above,
        Comparison.AT_LEAST: below ^ 1,
    }[check.comparison]


def spans_touching(output: Output, bits: int, size: int) -> list[Span]:
    """The fields of an output that hold any of the bits, which are those of `size` bytes."""
    bits <<= 8 * (len(output.data) - size)
    total = 8 * len(output.data)
    return [s for s in output.fields if bits >> (total - s.offset - s.width) & ones(s.width)]


def differences(outputs: Sequence[Output], sent: Sequence[Sent]) -> tuple[str, ...]:
    """Header fields by name, and `packet count`, `port` or `length`."""
    if len(outputs) != len(sent):
        return ("packet count",)
    names: list[str] = []
    left = list(outputs)
    for packet in sent:
        output = min(left, key=lambda each: _distance(each, packet))
        left.remove(output)
        if not may_be(output.port, packet.port):
            names.append("port")
        touched = spans_touching(
            output, differing_bits(output, packet.data), min(len(output.data), len(packet.data))
        )
        if len(output.data) != len(packet.data):
            # Whatever follows a missing or an extra header differs too, and says nothing.
            names += ["length", *(span.name for span in touched[:1])]
        else:
            names += (span.name for span in touched)
    return tuple(dict.fromkeys(names))


def nearest_first(outcomes: Sequence[Outcome], sent: Sequence[Sent]) -> list[Outcome]:
    def distance(outcome: Outcome) -> tuple[int, int]:
        outputs = outcome.outputs
        total = sum(min((_distance(o, packet) for o in outputs), default=0) for packet in sent)
        return abs(len(outputs) - len(sent)), total

    return sorted(outcomes, key=distance)


def _distance(output: Output, sent: Sent) -> int:
    wrong_port = not may_be(output.port, sent.port)
    missing = abs(len(output.data) - len(sent.data))
    return 64 * wrong_port + 8 * missing + differing_bits(output, sent.data).bit_count()
