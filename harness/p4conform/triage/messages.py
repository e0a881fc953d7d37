"""Which messages of a compiler or a switch name one fault, and which are shared by many."""

from __future__ import annotations

import re

_GENERAL_CHECK = re.compile(
    r"^(typeMap|ir-generated|ir-inline|readOnlyTypeInference|visitor|node|crash|castable|rtti)\."
)
"""Files of p4c whose assertions trip over the damage that any pass may do."""
_PLACE = re.compile(r"^[\w.-]+\.(cpp|cc|h|hpp|def|py) ")
_VAGUE = re.compile(
    r"Unhandled|Cannot (cast|unify|evaluate|find)|Could not|not found|bad json|"
    r"Invalid reference|key is malformed|terminate called|should not infer|"
    r"definitions found|syntax error|[Ss]egmentation fault|panicked|"
    r"double free|corrupt|stack smashing|invalid pointer"
)
_OF_DYING = re.compile(r"died|exited|with|status|SIG[A-Z]+")
_WORD = re.compile(r"['`]?[A-Za-z_-]{2,}['`]?[:,.]?")
_LETTERS = re.compile(r"[A-Za-z]{2,}")
_LEAST_WORDS = 3
_COMMON = re.compile(
    r"an?|the|this|is|are|was|be|been|has|have|in|of|on|for|to|at|by|with|and|or|not|no|yet|here|"
    r"can|cannot|could|should|unable|failed|failure|fatal|internal|compiler|compilation|bug|"
    r"\w*(error|exception)|assert(ion)?|please|report|aborted|occurred|something|went|wrong|bad|"
    r"(un|in|il|not)?(expected|supported|implemented|known|handled|reachable|valid|legal)|"
    r"program|target|type|expression|statement|construct|feature|operation|value|"
    r"(back|front|mid)?end|back|front|tool|see|logs?|details?|more|information|above|below|"
    r"traceback|most|recent|call|last|file|line|module",
    re.IGNORECASE,
)
"""Words in which any fault may be told. A message needs one besides."""
_BOILERPLATE = """\
the compiler crashed: In file: /p4c/lib/crash.cpp:288
the switch crashed: simple_switch psa_switch p4test p4c-bm2-ss p4c-bm2-psa exited with status 1
Compiler Bug: Exiting with SIGSEGV
Internal error: Assertion `x' failed. Null x
At this point in the compilation typechecking should not infer new types anymore, but it did: node
died of SIGABRT, Segmentation fault (core dumped)
terminate called after throwing an instance of 'Json::LogicError' 'std::out_of_range' what():
the compiler refuses a valid program: program.p4(1): [--Werror=type-error] error: x
---- Actual error: Cannot unify type 'bit<8>' with type 'int<8>'
---- Originating from: [--Werror=invalid] [--Werror=expected] [--Werror=unsupported] syntax error
"""


def is_specific(symptom: str) -> bool:
    """Whether the fixed words of a message, as `Symptom.cause` has them, name one fault."""
    if _GENERAL_CHECK.search(symptom) or _VAGUE.search(symptom):
        return False
    words = [word for word in symptom.split() if not _OF_DYING.fullmatch(word)]
    if _PLACE.search(symptom):
        # A key has no line, so the file alone does not tell two checks apart.
        return bool(_own_words(" ".join(words[1:])))
    # One word of its own may be no more than the tool's name.
    return (
        len(words) >= _LEAST_WORDS and "Null" not in words and len(_own_words(" ".join(words))) > 1
    )


def is_telling(found: re.Match[str], in_specific_message: bool) -> bool:
    """Whether what a pattern asks of a message names one fault. A place counts as a word.

    Less is needed in a message that is specific itself: a file of the tool, or two words.
    """
    excerpt = found[0]
    asked = set(_LETTERS.findall(re.sub(r"\\[A-Za-z]", " ", found.re.pattern)))
    if not _own_words(" ".join(asked.intersection(_LETTERS.findall(excerpt)))):
        return False
    if in_specific_message:
        return len(re.findall(r"\w+", excerpt)) > 1
    words = [word for word in excerpt.split() if _WORD.fullmatch(word) and "error" not in word]
    places = re.findall(r"\b(?:cpp|cc|h|hpp|def|py):\d+", excerpt)
    return len(words) + len(places) >= _LEAST_WORDS and not _VAGUE.search(excerpt)


def _own_words(text: str) -> list[str]:
    return [word for word in _LETTERS.findall(text) if not _COMMON.fullmatch(word)]


def is_selective(pattern: re.Pattern[str]) -> bool:
    """Whether a pattern asks for more than what tools print around every failure."""
    return not pattern.search(_BOILERPLATE)
