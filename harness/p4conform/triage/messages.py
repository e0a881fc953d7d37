"""Which messages of a compiler or a switch name one fault, and which are shared by many."""

from __future__ import annotations

import re

_GENERAL_CHECK = re.compile(
    r"^(typeMap|ir-generated|ir-inline|readOnlyTypeInference|visitor|node|crash|castable|rtti)\."
)
"""Files of p4c whose assertions trip over the damage that any pass may do."""
_PLACE = re.compile(r"^[\w.-]+\.(cpp|cc|h|hpp|def|py) ")
_VAGUE = re.compile(
    r"Unhandled|Cannot (cast|unify|evaluate|find)|Could not|not found|bad json|Invalid reference|"
    r"terminate called|should not infer|syntax error|[Ss]egmentation fault"
)
_OF_DYING = re.compile(r"died|exited|with|status|SIG[A-Z]+")
_WORD = re.compile(r"['`]?[A-Za-z_-]{2,}['`]?[:,.]?")
_LEAST_WORDS = 3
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
    if _PLACE.search(symptom):
        return True
    words = [word for word in symptom.split() if not _OF_DYING.fullmatch(word)]
    return len(words) >= _LEAST_WORDS and "Null" not in words


def is_telling(excerpt: str) -> bool:
    """Whether a part of a message names one fault by itself. A place counts as a word."""
    words = [word for word in excerpt.split() if _WORD.fullmatch(word) and "error" not in word]
    places = re.findall(r"\b(?:cpp|cc|h|hpp|def|py):\d+", excerpt)
    return len(words) + len(places) >= _LEAST_WORDS and not _VAGUE.search(excerpt)


def is_selective(pattern: re.Pattern[str]) -> bool:
    """Whether a pattern asks for more than what tools print around every failure."""
    return not pattern.search(_BOILERPLATE)
