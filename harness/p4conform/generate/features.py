"""The constructs that a seed turns on or off."""

from enum import Enum
from functools import cache


class Feature(Enum):
    """A construct of generated programs. Deviation files name it by its value."""

    # That of `Enum` is written in Python, and productions ask sets of features all the time.
    __hash__ = object.__hash__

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
    NESTED_TYPE = "nested-type"
    MANY_DECLARATIONS = "many-declarations"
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
    ALGEBRA = "algebra"
    CONSTANT_EXPRESSION = "constant-expression"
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
    TYPED_KEY = "typed-key"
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
    # The same meaning in another shape
    RESHAPED_FLOW = "reshaped-flow"
    CARRIED_OPERAND = "carried-operand"
    IDENTITY = "identity"
    OUTLINING = "outlining"
    RESPELLING = "respelling"
    NAMED_CONSTANT = "named-constant"
    TYPEDEF = "typedef"
    ANNOTATION = "annotation"
    RENAMING = "renaming"
    UNUSED_DECLARATION = "unused-declaration"
    DIVISION = "division"
    GENERIC_BLOCK = "generic-block"
    COMPILER_OPTION = "compiler-option"
    # Plain things, which every program may have unless they are left out or turned down
    BOOL_FIELD = "bool-field"
    ODD_FIELD = "odd-field"
    ADVANCE = "advance"
    PREFIX_AMONG_MASKS = "prefix-among-masks"
    INVALID_WRITE = "invalid-write"
    PARSER_SIDE_EFFECT = "parser-side-effect"
    UNWANTED_RESULT = "unwanted-result"
    # Reading values that the specification leaves open
    UNSPECIFIED = "unspecified"
    # Corners: narrow uses of the constructs above, which some target refuses or gets wrong
    ACTION_PROFILE = "action-profile"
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
    FIELD_OF_LITERAL = "field-of-literal"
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
    NAMED_BOUND = "named-bound"
    NARROW_LPM = "narrow-lpm"
    NEGATIVE_KEY = "negative-key"
    NESTED_INEQUALITY = "nested-inequality"
    NESTED_UNTYPED_LITERAL = "nested-untyped-literal"
    NO_MATCH = "no-match"
    PACKET_LENGTH = "packet-length"
    PARSER_OVERWRITE = "parser-overwrite"
    PARSER_RESTART = "parser-restart"
    PROFILE_ACTION_RUN = "profile-action-run"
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
    UNION_IS_VALID = "union-is-valid"
    UNION_STACK = "union-stack"
    VARBIT_EQUALITY = "varbit-equality"
    VARIABLE_SLICE = "variable-slice"
    WIDE_LOOP_COUNTER = "wide-loop-counter"
    WIDE_LPM = "wide-lpm"
    WIDE_RANGE_WILDCARD = "wide-range-wildcard"
    ZERO_WIDTH = "zero-width"
    P4_14_DROP_OVERRIDE = "p4-14-drop-override"
    P4_14_EXCEPTION = "p4-14-exception"
    P4_14_INITIALIZER = "p4-14-initializer"
    P4_14_MIXED_OPERANDS = "p4-14-mixed-operands"


_ALL = tuple(Feature)
PLAIN = frozenset(_ALL[_ALL.index(Feature.BOOL_FIELD) : _ALL.index(Feature.UNSPECIFIED)])
CORNERS = frozenset(_ALL[_ALL.index(Feature.UNSPECIFIED) + 1 :])
OF_STATEMENTS = frozenset(
    _ALL[_ALL.index(Feature.MULTIPLY) : _ALL.index(Feature.CONSTANT_ENTRIES)]
) | {Feature.GENERICS, Feature.STACK, Feature.UNION, Feature.KEY_EXPRESSION, Feature.SUB_PARSER}
"""Those that one body can use again and again."""

_NEEDS = {
    "array": "run-time-index",
    "bool-of-stack-last": "parser stack",
    "bound-literal": "table new-type struct default-value",
    "compared-conditional": "compound-equality conditional header-variable",
    "compound-side-effect": "function side-effect",
    "constant-conditional": "conditional",
    "dead-loop": "action branch-in-action loop",
    "default-of-typedef-enum": "enum default-value struct",
    "early-wildcard": "parser",
    "enum-aliases": "enum compound-equality",
    "enum-constant-operand": "enum",
    "enum-implicit-cast": "enum struct",
    "exit-applied-twice": "exit",
    "exit-in-callee": "exit",
    "exit-with-copy": "exit aliasing action branch-in-action slice",
    "explicit-reject": "parser",
    "extern-in-action": "action branch-in-action register",
    "extern-in-loop": "action branch-in-action loop register extern-in-action",
    "extern-into-part": "register slice",
    "field-of-literal": "struct sub-control",
    "for-in": "action branch-in-action loop stack",
    "function-in-parser": "parser function",
    "generic-call-as-argument": "generics function",
    "generic-call-in-global-action": "generics function action branch-in-action",
    "generic-call-in-loop": "action branch-in-action loop generics function monitor",
    "generic-literal-cast": "generics struct",
    "index-of-header": "stack run-time-index validity",
    "index-out-of-range": "stack",
    "index-side-effect": "stack run-time-index function side-effect",
    "invalid-as-argument": "header-variable function",
    "literal-reads-target": "header-variable validity",
    "loop-outside-action": "loop",
    "loop-run-time-bound": "action branch-in-action loop",
    "loop-slice-write": "action branch-in-action loop slice",
    "mixed-enums": "enum",
    "named-bound": "named-constant slice",
    "narrow-lpm": "table lpm",
    "negative-key": "signed table constant-entries switch",
    "nested-inequality": "compound-equality header-variable",
    "nested-untyped-literal": "struct conditional",
    "no-match": "parser",
    "packet-length": "parser",
    "parser-overwrite": "parser verify short-packet",
    "parser-restart": "parser sub-parser",
    "profile-action-run": "table action-profile",
    "select-default-only": "parser lookahead short-packet",
    "signed-action-data": "signed table",
    "signed-concat": "signed concat",
    "signed-register": "signed register",
    "signed-select-range": "signed parser negative-key",
    "signed-slice-write": "signed slice",
    "stack-expression": "stack",
    "stack-last-copy": "parser stack",
    "stack-read-in-parser": "parser stack",
    "switch-in-action": "action branch-in-action switch",
    "switch-on-constant": "switch sub-control",
    "switch-on-error": "switch enum",
    "switch-returns": "switch return function",
    "switch-without-default": "switch",
    "tuple-for-control": "tuple sub-control",
    "union-copy-is-valid": "union validity union-is-valid",
    "union-invalidate": "union validity",
    "union-is-valid": "union validity",
    "union-stack": "union stack validity",
    "varbit-equality": "varbit",
    "variable-slice": "slice",
    "wide-loop-counter": "wide action branch-in-action loop",
    "wide-lpm": "wide table lpm constant-entries",
    "wide-range-wildcard": "wide table range constant-entries",
    "zero-width": "concat signed shift",
    **dict.fromkeys(("action-profile", "key-expression", "masked-key"), "table"),
    **dict.fromkeys(("constant-entries", "ternary", "lpm", "range"), "table"),
    **dict.fromkeys(("sub-parser", "lookahead", "verify", "value-set", "short-packet"), "parser"),
    "division": "identity",
    "generic-block": "carried-operand generics",
    "nested-type": "struct tuple",
    "side-effect": "function",
    "typed-key": "table parser enum constant-entries",
    "entry-priority": "table ternary constant-entries",
    "run-time-index": "stack",
    "variable-shift": "shift",
}


@cache
def with_needs(feature: Feature) -> frozenset[Feature]:
    """The feature, and those without which a program has no occasion to use it."""
    return frozenset((feature, *map(Feature, _NEEDS.get(feature.value, "").split())))
