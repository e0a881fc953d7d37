"""The rules of P4_16 that hold before types do."""

from p4interp.diagnostics import Diagnostic, Position, ProgramError
from p4interp.rules import Phase, Rule, declare

LEXICAL = declare(
    "syntax.token",
    "A program is text made of identifiers, keywords, literals, operators and closed comments.",
    section="Lexical constructs",
    phase=Phase.SYNTAX,
)
INTEGER = declare(
    "syntax.integer",
    "An integer literal is an optional width with w or s, an optional base, and digits of it.",
    section="Integer literals",
    phase=Phase.SYNTAX,
)
DIRECTIVE = declare(
    "syntax.directive",
    "Preprocessor directives are well formed, and conditional ones are closed in their file.",
    section="Preprocessing",
    phase=Phase.SYNTAX,
)
INCLUDE = declare(
    "syntax.include",
    "An included file is found beside the file that includes it, or on the include path.",
    section="Preprocessing",
    phase=Phase.SYNTAX,
)
MACRO = declare(
    "syntax.macro",
    "A macro with parameters is given one argument for each.",
    section="Preprocessing",
    phase=Phase.SYNTAX,
)
GRAMMAR = declare(
    "syntax.grammar",
    "A program follows the grammar.",
    section="P4 grammar",
    phase=Phase.SYNTAX,
)
L_VALUE = declare(
    "syntax.l-value",
    "What a statement assigns to or calls is a name, or a member, element or slice of one.",
    section="L-values",
    phase=Phase.SYNTAX,
)


def refusal(position: Position, rule: Rule, message: str, hint: str = "") -> ProgramError:
    return ProgramError(Diagnostic(position, rule, message, hint))
