"""The rules of P4_16 that hold before types do."""

from p4interp.diagnostics import Diagnostic, Position, ProgramError
from p4interp.rules import Phase, Rule, declare


def _rule(name: str, section: str, sentence: str) -> Rule:
    return declare(f"syntax.{name}", sentence, section=section, phase=Phase.SYNTAX)


LEXICAL = _rule(
    "token",
    "Lexical constructs",
    "A program is text made of identifiers, keywords, literals, operators and closed comments.",
)
INTEGER = _rule(
    "integer",
    "Integer literals",
    "An integer literal is an optional width with w or s, an optional base, and digits of it.",
)
DIRECTIVE = _rule(
    "directive",
    "Preprocessing",
    "Preprocessor directives are well formed, and conditional ones are closed in their file.",
)
INCLUDE = _rule(
    "include",
    "Preprocessing",
    "An included file is found beside the file that includes it, or on the include path.",
)
MACRO = _rule("macro", "Preprocessing", "A macro with parameters is given one argument for each.")
GRAMMAR = _rule("grammar", "P4 grammar", "A program follows the grammar.")
L_VALUE = _rule(
    "l-value",
    "L-values",
    "What a statement assigns to or calls is a name, or a member, element or slice of one.",
)


def refusal(position: Position, rule: Rule, message: str, hint: str = "") -> ProgramError:
    return ProgramError(Diagnostic(position, rule, message, hint))
