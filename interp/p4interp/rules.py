"""The rule registry: a stable id, one sentence and a section for each rule of the language.

A rule is declared beside the code that implements it. `p4interp.catalog` lists them all.
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from typing import TypeVar

_F = TypeVar("_F", bound=Callable[..., object])


class Phase(Enum):
    SYNTAX = "syntax"
    TYPING = "typing"
    EXECUTION = "execution"


class Document(Enum):
    """A text that rules cite."""

    P4_16 = "P4_16"
    P4_14 = "P4_14"
    V1MODEL = "v1model"
    PSA = "PSA"
    PNA = "PNA"
    EBPF = "eBPF"
    UBPF = "uBPF"
    TNA = "TNA"


@dataclass(frozen=True, slots=True)
class Rule:
    id: str
    sentence: str
    section: str
    """The section's title, exactly as the document spells it."""
    phase: Phase
    document: Document


_RULES: dict[str, Rule] = {}


def declare(
    rule_id: str,
    sentence: str,
    *,
    section: str,
    phase: Phase = Phase.EXECUTION,
    document: Document = Document.P4_16,
) -> Rule:
    """Register a rule and return it."""
    declared = Rule(rule_id, " ".join(sentence.split()), section, phase, document)
    if _RULES.setdefault(rule_id, declared) != declared:
        raise ValueError(f"rule {rule_id} is declared twice")
    return declared


def rule(
    rule_id: str,
    *,
    section: str,
    phase: Phase = Phase.EXECUTION,
    document: Document = Document.P4_16,
) -> Callable[[_F], _F]:
    """Register the rule that a function implements. Its docstring opens with the sentence."""

    def register(function: _F) -> _F:
        sentence = (function.__doc__ or "").split("\n\n")[0]
        declare(rule_id, sentence, section=section, phase=phase, document=document)
        return function

    return register


def declared_rules() -> dict[str, Rule]:
    """The rules of the modules imported so far, by id."""
    return dict(_RULES)
