"""The constructs that a seed turns on or off, and how each seed chooses its subset."""

from enum import Enum

from p4conform.generate.choices import Choices


class Feature(Enum):
    """A construct of generated programs. Deviation files name it by its value."""

    # Types
    SIGNED = "signed"
    WIDE = "wide"
    ENUM = "enum"
    NEW_TYPE = "new-type"
    STRUCT = "struct"
    TUPLE = "tuple"
    STACK = "stack"
    UNION = "union"
    VARBIT = "varbit"
    GENERICS = "generics"
    # Expressions
    MULTIPLY = "multiply"
    SATURATE = "saturate"
    SHIFT = "shift"
    VARIABLE_SHIFT = "variable-shift"
    SLICE = "slice"
    CONCAT = "concat"
    CONDITIONAL = "conditional"
    SIDE_EFFECT = "side-effect"
    RUN_TIME_INDEX = "run-time-index"
    # Statements and calls
    FUNCTION = "function"
    ACTION = "action"
    SUB_CONTROL = "sub-control"
    ALIASING = "aliasing"
    SHADOWING = "shadowing"
    EXIT = "exit"
    RETURN = "return"
    SWITCH = "switch"
    LOOP = "loop"
    VALIDITY = "validity"
    # Tables
    TABLE = "table"
    CONSTANT_ENTRIES = "constant-entries"
    TERNARY = "ternary"
    LPM = "lpm"
    RANGE = "range"
    # Parsers
    SUB_PARSER = "sub-parser"
    LOOKAHEAD = "lookahead"
    VERIFY = "verify"
    VALUE_SET = "value-set"
    SHORT_PACKET = "short-packet"
    # Architectures
    REGISTER = "register"
    COUNTER = "counter"
    HASH = "hash"
    CHECKSUM = "checksum"
    DROP = "drop"
    MULTICAST = "multicast"
    CLONE = "clone"
    RESUBMIT = "resubmit"
    RECIRCULATE = "recirculate"
    # Reading values that the specification leaves open
    UNSPECIFIED = "unspecified"


TURNED_DOWN_PERCENT = 4
"""How many programs in a hundred keep the turned-down features, so that a fix is noticed."""


def choose_features(
    choices: Choices,
    *,
    left_out: frozenset[Feature] = frozenset(),
    turned_down: frozenset[Feature] = frozenset(),
    favoured: frozenset[Feature] = frozenset(),
) -> frozenset[Feature]:
    """One program's features: a random subset, so that rare mixtures are not crowded out."""
    density = choices.pick((35, 60, 60, 85))
    chosen = set()
    for feature in Feature:
        percent = 10 if feature is Feature.UNSPECIFIED else density
        if choices.chance(max(percent, 80) if feature in favoured else percent):
            chosen.add(feature)
    if not choices.chance(TURNED_DOWN_PERCENT):
        chosen -= turned_down
    return frozenset(chosen - left_out)
