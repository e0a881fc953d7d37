"""Compiler faults that can be switched on by name, to measure what a fuzzer finds."""

from collections.abc import Iterable
from enum import Enum


class Fault(Enum):
    description: str

    def __new__(cls, name: str, description: str = "") -> "Fault":
        fault = object.__new__(cls)
        fault._value_ = name
        fault.description = description
        return fault

    MISSED_MATCH_DEPENDENCY = (
        "missed-match-dependency",
        "A table may share a stage with the writer of its key.",
    )
    MISSED_ACTION_DEPENDENCY = (
        "missed-action-dependency",
        "An action may share a stage with the writer of its operand.",
    )
    MISSED_ANTI_DEPENDENCY = (
        "missed-anti-dependency",
        "A write may be placed before an earlier read of the same field.",
    )
    WRONG_OVERLAY = (
        "wrong-overlay",
        "A field's container is reused after its first read, not its last.",
    )
    WRONG_HEADER_OVERLAY = (
        "wrong-header-overlay",
        "Headers that the parser never extracts together are overlaid, though a control adds one.",
    )
    LOST_CARRY = (
        "lost-carry",
        "A sum or difference cut over two containers passes no carry between them.",
    )
    CARRY_INTO_NEIGHBOUR = (
        "carry-into-neighbour",
        "The carry out of a sum spills into the next field of its container.",
    )
    STALE_VALIDITY = (
        "stale-validity",
        "Assigning one header to another copies its fields but not its validity bit.",
    )
    STALE_COPY = (
        "stale-copy",
        "Copy propagation goes on using a field after it is overwritten.",
    )
    PARALLEL_ACTION = (
        "parallel-action",
        "A statement of an action does not see what the statements before it wrote.",
    )
    WRAPPING_SATURATION = (
        "wrapping-saturation",
        "Saturating arithmetic is compiled to the wrapping instructions.",
    )
    LOST_SIGN = (
        "lost-sign",
        "Right shifts and widening casts of signed values fill with zeros.",
    )
    GATEWAY_OFF_BY_ONE = (
        "gateway-off-by-one",
        "A gateway's range includes the bound of a strict comparison.",
    )
    GATEWAY_TRUNCATED = (
        "gateway-truncated",
        "An equality that needs several gateways is tested by the first alone.",
    )
    IGNORED_EXIT = (
        "ignored-exit",
        "An `exit` in an action ends the action, but later tables still run.",
    )
    PARSER_ROW_ORDER = (
        "parser-row-order",
        "The rows of a select are sorted by how many bits they match, not kept in order.",
    )
    INVERTED_PRIORITY = (
        "inverted-priority",
        "Among the matching entries of a ternary table the lowest priority wins.",
    )
    REGISTER_NEW_VALUE = (
        "register-new-value",
        "A stateful ALU returns the new word where the old one was asked for.",
    )


def faults_named(names: Iterable[str]) -> frozenset[Fault]:
    """Raises ValueError, which lists the known names, for one that is not."""
    known = {fault.value: fault for fault in Fault}
    for name in names:
        if name not in known:
            raise ValueError(f"the Tofino model has no fault {name!r}; it has {', '.join(known)}")
    return frozenset(known[name] for name in names)
