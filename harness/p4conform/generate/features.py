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
    HEADER_VARIABLE = "header-variable"
    STRUCT = "struct"
    TUPLE = "tuple"
    STACK = "stack"
    UNION = "union"
    VARBIT = "varbit"
    GENERICS = "generics"
    DEFAULT_VALUE = "default-value"
    # Expressions
    MULTIPLY = "multiply"
    SATURATE = "saturate"
    SHIFT = "shift"
    VARIABLE_SHIFT = "variable-shift"
    SLICE = "slice"
    CONCAT = "concat"
    CONDITIONAL = "conditional"
    COMPOUND_EQUALITY = "compound-equality"
    SIDE_EFFECT = "side-effect"
    RUN_TIME_INDEX = "run-time-index"
    # Statements and calls
    FUNCTION = "function"
    ACTION = "action"
    BRANCH_IN_ACTION = "branch-in-action"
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
    KEY_EXPRESSION = "key-expression"
    # Parsers
    PARSER = "parser"
    SUB_PARSER = "sub-parser"
    LOOKAHEAD = "lookahead"
    VERIFY = "verify"
    VALUE_SET = "value-set"
    SHORT_PACKET = "short-packet"
    # Architectures
    REGISTER = "register"
    COUNTER = "counter"
    MONITOR = "monitor"
    HASH = "hash"
    CHECKSUM = "checksum"
    DROP = "drop"
    MULTICAST = "multicast"
    CLONE = "clone"
    RESUBMIT = "resubmit"
    RECIRCULATE = "recirculate"
    # Reading values that the specification leaves open
    UNSPECIFIED = "unspecified"
    # Corners: narrow uses of the constructs above, which some target refuses or gets wrong
    ARRAY = "array"
    BOOL_OF_STACK_LAST = "bool-of-stack-last"
    BOUND_LITERAL = "bound-literal"
    COMPARED_CONDITIONAL = "compared-conditional"
    COMPOUND_SIDE_EFFECT = "compound-side-effect"
    CONSTANT_CONDITIONAL = "constant-conditional"
    DEAD_LOOP = "dead-loop"
    DEFAULT_OF_TYPEDEF_ENUM = "default-of-typedef-enum"
    EARLY_WILDCARD = "early-wildcard"
    ENTRY_PRIORITY = "entry-priority"
    ENUM_ALIASES = "enum-aliases"
    ENUM_CONSTANT_OPERAND = "enum-constant-operand"
    ENUM_IMPLICIT_CAST = "enum-implicit-cast"
    EXIT_APPLIED_TWICE = "exit-applied-twice"
    EXIT_IN_CALLEE = "exit-in-callee"
    EXIT_WITH_COPY = "exit-with-copy"
    EXPLICIT_REJECT = "explicit-reject"
    EXTERN_IN_ACTION = "extern-in-action"
    EXTERN_IN_LOOP = "extern-in-loop"
    EXTERN_INTO_PART = "extern-into-part"
    FOR_IN = "for-in"
    FUNCTION_IN_PARSER = "function-in-parser"
    GENERIC_CALL_AS_ARGUMENT = "generic-call-as-argument"
    GENERIC_CALL_IN_GLOBAL_ACTION = "generic-call-in-global-action"
    GENERIC_CALL_IN_LOOP = "generic-call-in-loop"
    GENERIC_LITERAL_CAST = "generic-literal-cast"
    INDEX_OF_HEADER = "index-of-header"
    INDEX_OUT_OF_RANGE = "index-out-of-range"
    INDEX_SIDE_EFFECT = "index-side-effect"
    INVALID_AS_ARGUMENT = "invalid-as-argument"
    LITERAL_READS_TARGET = "literal-reads-target"
    LOOP_OUTSIDE_ACTION = "loop-outside-action"
    LOOP_RUN_TIME_BOUND = "loop-run-time-bound"
    LOOP_SLICE_WRITE = "loop-slice-write"
    MASKED_KEY = "masked-key"
    MIXED_ENUMS = "mixed-enums"
    NARROW_LPM = "narrow-lpm"
    NEGATIVE_KEY = "negative-key"
    NESTED_INEQUALITY = "nested-inequality"
    NESTED_UNTYPED_LITERAL = "nested-untyped-literal"
    NO_MATCH = "no-match"
    PACKET_LENGTH = "packet-length"
    PARSER_OVERWRITE = "parser-overwrite"
    PARSER_RESTART = "parser-restart"
    SELECT_DEFAULT_ONLY = "select-default-only"
    SIGNED_ACTION_DATA = "signed-action-data"
    SIGNED_CONCAT = "signed-concat"
    SIGNED_REGISTER = "signed-register"
    SIGNED_SELECT_RANGE = "signed-select-range"
    SIGNED_SLICE_WRITE = "signed-slice-write"
    STACK_EXPRESSION = "stack-expression"
    STACK_LAST_COPY = "stack-last-copy"
    STACK_READ_IN_PARSER = "stack-read-in-parser"
    SWITCH_IN_ACTION = "switch-in-action"
    SWITCH_ON_CONSTANT = "switch-on-constant"
    SWITCH_ON_ERROR = "switch-on-error"
    SWITCH_RETURNS = "switch-returns"
    SWITCH_WITHOUT_DEFAULT = "switch-without-default"
    TUPLE_FOR_CONTROL = "tuple-for-control"
    UNION_COPY_IS_VALID = "union-copy-is-valid"
    UNION_INVALIDATE = "union-invalidate"
    VARBIT_EQUALITY = "varbit-equality"
    VARIABLE_SLICE = "variable-slice"
    WIDE_LPM = "wide-lpm"
    WIDE_RANGE_WILDCARD = "wide-range-wildcard"
    ZERO_WIDTH = "zero-width"
    P4_14_DROP_OVERRIDE = "p4-14-drop-override"
    P4_14_EXCEPTION = "p4-14-exception"
    P4_14_INITIALIZER = "p4-14-initializer"
    P4_14_MIXED_OPERANDS = "p4-14-mixed-operands"


_ALL = tuple(Feature)
CORNERS = frozenset(_ALL[_ALL.index(Feature.UNSPECIFIED) + 1 :])

_STAPLES = frozenset(_ALL[_ALL.index(Feature.TABLE) : _ALL.index(Feature.PARSER) + 1]) | {
    Feature.BRANCH_IN_ACTION
}
"""A fault in a table shows only where several of these meet, so each is seldom off."""

UNSPECIFIED_PERCENT = 10
"""How many programs in a hundred read unspecified values on purpose."""
TURNED_DOWN_PERCENT = 4
"""How many programs in a hundred keep one turned-down feature, so that a fix is noticed."""
_CORNER_PERCENT = 20
_FAVOURED_PERCENT = 85


def choose_features(
    choices: Choices,
    *,
    left_out: frozenset[Feature] = frozenset(),
    turned_down: frozenset[Feature] = frozenset(),
    favoured: frozenset[Feature] = frozenset(),
) -> frozenset[Feature]:
    """One program's features: a random subset, so that rare mixtures are not crowded out."""
    density = choices.pick((45, 65, 65, 90))

    def percent(feature: Feature) -> int:
        if feature is Feature.UNSPECIFIED:
            return UNSPECIFIED_PERCENT
        if feature in favoured:
            return _FAVOURED_PERCENT
        if feature in _STAPLES:
            return max(density, _FAVOURED_PERCENT)
        return _CORNER_PERCENT if feature in CORNERS else density

    chosen = {feature for feature in Feature if choices.chance(percent(feature))} - turned_down
    retried = [feature for feature in Feature if feature in turned_down - left_out]
    if retried and choices.chance(TURNED_DOWN_PERCENT):
        chosen.add(choices.pick(retried))
    return frozenset(chosen - left_out)
