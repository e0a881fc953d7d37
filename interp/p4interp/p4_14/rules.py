"""The rules of P4_14. What it has in common with P4_16 runs under the rules of that language."""

from p4interp.rules import Document, Phase, Rule, declare


def _static(name: str, section: str, sentence: str, phase: Phase = Phase.TYPING) -> Rule:
    return declare(f"p4-14.{name}", sentence, section=section, phase=phase, document=Document.P4_14)


def _dynamic(name: str, section: str, sentence: str) -> Rule:
    return _static(name, section, sentence, Phase.EXECUTION)


_CONVERSIONS = "Field Value Conversions"
_PRIMITIVES = "Primitive Actions"
_MEMORIES = "Counters, Meters and Registers"
_CONTROL_FLOW = "Packet Processing and Control Flow"

# What a program must satisfy

GRAMMAR = _static("grammar", "Summary of P4 BNF", "A program follows the grammar.", Phase.SYNTAX)
DECLARED = _static(
    "name.declared",
    "Structure of the P4 Language",
    "Every name is declared, as the kind of thing that its place needs.",
)
UNIQUE = _static(
    "name.unique",
    "Structure of the P4 Language",
    "A name is declared once in its namespace, and standard_metadata by the target alone.",
)
CONSTANT = _static(
    "value.constant",
    "Value Specifications",
    "Widths, sizes, indices and masks are constants within their range.",
)
HEADER_TYPE = _static(
    "header.type",
    "Header Type Declarations",
    "A header type has at most one field of variable width, with a length from earlier fields.",
)
INSTANCE = _static(
    "header.instance",
    "Header and Metadata Instances",
    "Metadata is neither a stack nor of variable length.",
)
REFERENCE = _static(
    "header.reference",
    "Header and Field References",
    "A reference names a header or a field; a stack takes an index, and next or last in a parser.",
)
FIELD_LIST = _static("field-list.recursion", "Field Lists", "A field list does not hold itself.")
PARSER_FUNCTION = _static(
    "parser.function",
    "Parser Function BNF",
    "A parser function extracts packet headers and sets metadata; latest follows an extract.",
)
PARSE_GRAPH = _static(
    "parser.graph",
    "Parser Operation",
    "Parsing begins at start, and can reach a control function.",
)
VALUE_SET = _static(
    "parser.value-set", "Value Sets", "A value set is matched at one width, and with no mask."
)
MEMORY = _static(
    "memory.binding",
    _MEMORIES,
    "A memory is direct or has an instance count, and only the table that it is bound to uses it.",
)
ARGUMENTS = _static(
    "action.arguments",
    "Action Definitions",
    "An action is given an argument for each parameter, and does not call itself.",
)
PIPELINE = _static(
    "action.pipeline", _PRIMITIVES, "Only ingress resubmits, and only egress recirculates."
)
PRESERVED = _static(
    "action.preserved",
    _PRIMITIVES,
    "The field list of a clone, a resubmit or a recirculate holds only metadata.",
)
TABLE = _static(
    "table.declaration",
    "Table Declarations",
    "A table has actions or an action profile, and matches a whole header only on its validity.",
)
CONTROL = _static(
    "control.function",
    _CONTROL_FLOW,
    "Control functions do not call themselves, and branch on conditions, hits or listed actions.",
)

# What it does

INITIALIZER = _dynamic(
    "metadata.initializer",
    "Header and Metadata Instances",
    "A metadata field starts with the value of its initializer, and else with 0.",
)
VARIABLE_LENGTH = _dynamic(
    "parser.variable-length",
    "Header Type Declarations",
    "The length attribute gives a header's bytes; too many or too few raise an exception.",
)
SET_METADATA = _dynamic(
    "parser.set-metadata",
    "Parser Function BNF",
    "set_metadata converts a constant, a field, latest or current to a metadata field.",
)
SELECT = _dynamic(
    "parser.select",
    "Parser Function BNF",
    "A select concatenates its keys and takes the first case that matches.",
)
HANDLED = _dynamic(
    "exception.handler",
    "Parser Exceptions",
    "An exception halts parsing, and its handler sets metadata and then drops or names a control.",
)
UNHANDLED = _dynamic(
    "exception.default",
    "Default Exception Handling",
    "An exception with no handler goes to p4_pe_default, and without that drops the packet.",
)
VERIFY = _dynamic(
    "checksum.verify",
    "Checksums",
    "After parsing, the first verify clause that applies raises p4_pe_checksum on a mismatch.",
)
UPDATE = _dynamic(
    "checksum.update",
    "Checksums",
    "At deparsing, the first update clause that applies sets its field.",
)
LEFT_OUT = _dynamic(
    "calculation.invalid-header",
    "Checksums and Hash-value generators",
    "The fields of an invalid header are left out of a calculation.",
)
MODIFY = _dynamic(
    "primitive.modify-field",
    _PRIMITIVES,
    "modify_field converts its value to the field, and changes only the bits of its mask.",
)
ARITHMETIC = _dynamic(
    "primitive.arithmetic",
    _PRIMITIVES,
    "Sums, differences, bitwise operations and shifts wrap at the width of their field.",
)
SATURATE = _dynamic(
    "primitive.saturate",
    "Field Assignment and Saturation Attributes",
    "A sum or a difference stops at the bounds of a saturating field.",
)
ADD_HEADER = _dynamic(
    "primitive.add-header",
    _PRIMITIVES,
    "add_header makes an invalid header valid and all zero, and leaves a valid one alone.",
)
HASH = _dynamic(
    "primitive.hash",
    _PRIMITIVES,
    "A hash-based offset is the base plus the calculation's output modulo the size.",
)
EGRESS_DROP = _dynamic(
    "primitive.egress-drop", _PRIMITIVES, "Nothing overrides a drop in the egress pipeline."
)
PRESERVE = _dynamic(
    "primitive.field-list",
    "Recirculation and Cloning",
    "A cloned, resubmitted or recirculated packet keeps the metadata in its field list alone.",
)

# What the specification leaves open

DEPARSE_ORDER = _dynamic(
    "unspecified.deparse-order",
    "Deparsing",
    "Valid headers that the parse graph does not order leave in any order that respects it.",
)
NEVER_PARSED = _dynamic(
    "unspecified.never-parsed",
    "Deparsing",
    "A valid header that no parser function extracts may be left out, or leave at any place.",
)
CALCULATION_ORDER = _dynamic(
    "unspecified.update-order",
    "Checksums",
    "Calculated fields that depend on one another are updated in any order.",
)
PAYLOAD = _dynamic(
    "unspecified.payload",
    "Field Lists",
    "After a nested list, payload follows either the last field of that list or the one before it.",
)
WIDTH = _dynamic(
    "unspecified.expression-width",
    _CONVERSIONS,
    "An operator works at the width of its operands, its whole expression, or its destination too.",
)
MINUS = _dynamic(
    "unspecified.minus",
    "Value Specifications",
    "In a condition, -5 is either a negative constant of 4 bits or the negation of one of 3 bits.",
)
SIGNEDNESS = _dynamic(
    "unspecified.signedness",
    _CONVERSIONS,
    "An operation on a signed and an unsigned value is either signed or unsigned.",
)
NARROWING = _dynamic(
    "unspecified.narrowing",
    _CONVERSIONS,
    "A value too wide for a saturating field is truncated, as modify_field says, or saturates.",
)
NEGATIVE_SHIFT = _dynamic(
    "unspecified.negative-shift", _PRIMITIVES, "A shift by a negative amount gives any value."
)
PUSHED = _dynamic(
    "unspecified.pushed-fields", _PRIMITIVES, "The headers that push makes valid hold any values."
)
REGISTER = _dynamic(
    "unspecified.register", "Registers", "A register holds any value until it is first written."
)
SEVERAL_LPM = _dynamic(
    "unspecified.several-lpm",
    "Table Declarations",
    "With several lpm keys, prefix lengths do not say which matching entry wins.",
)
PARSER_STATUS = _dynamic(
    "unspecified.parser-status",
    "Standard Intrinsic Metadata",
    "After an exception, parser_status is any value but 0, and parser_error_location any value.",
)

EGRESS_SPEC = _dynamic(
    "unspecified.egress-spec",
    "Standard Intrinsic Metadata",
    "egress_spec has any value until the program sets it.",
)
INVALID_HEADER = _dynamic(
    "unspecified.invalid-header",
    "Header and Field References",
    "A field of an invalid header has any value, in an expression and in a key.",
)
