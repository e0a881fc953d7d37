"""How a target fails, in terms that do not change with the names and numbers of the program."""

from __future__ import annotations

import re
import textwrap
from dataclasses import dataclass
from functools import lru_cache

import p4stf
from p4conform.minimize.size import TOKEN
from p4conform.oracle.verdicts import Judgement, Verdict
from p4conform.targets.protocol import Crashed, Refused, Stage, TimedOut

_KEYWORDS = frozenset((
    "action", "actions", "apply", "const", "control", "default", "else", "entries", "enum", "exit",
    "extern", "for", "header", "key", "package", "parser", "return", "select", "state", "struct",
    "switch", "table", "transition", "type",
))  # fmt: skip
"""Words of P4 that messages use as English."""
_NOUNS = frozenset((
    "count", "data", "field", "index", "last", "length", "list", "mask", "name", "next", "offset",
    "packet", "port", "result", "size", "stack", "stage", "start", "value", "width",
))  # fmt: skip
"""Programs often have these names, but within a sentence they are the tool's own words."""
_NOISE = frozenset((
    "bit", "int", "bool", "varbit", "tuple", "true", "false", "tmp", "inout", "out", "void",
    "error",
))  # fmt: skip
_QUOTED_SOURCE = re.compile(r"^.*\n *\^+ *$", re.MULTILINE)
_COMPILER_FILE = re.compile(r"([\w.-]+\.(?:cpp|cc|h|hpp|def|py)):\d+")
_PLACE = re.compile(r"\S+\.p4\S*\(\d+\):?|\S+\.p4\S*:\d+(:\d+)?:?|\[--W[^\]]*\]")
_QUOTED = re.compile(r"(?<!\w)'[^'\n]*'|`[^`'\n]*`|\"[^\"\n]*\"")
_CODE = re.compile(r"[=;{}\[\]]|\w\.\w|\w\(")
_NEXT_ERROR = re.compile(r"\n(?=\S*\s*(?:\[--Werror\S*\] )?(?:error|warning):)|---- Originating")
_BARE_DEATH = re.compile(r"(died|exited|with|status|SIG[A-Z]+|stopped| )*")
_ASSERTION = re.compile(r"Assertion [`'](.+)' failed")
_SUBJECT = re.compile(r"(?<=: Null )\S+|(?<=perator ['`])[-+*/%&|^~<>=!?:]+(?=['`])")
_MOST_WORDS = 24
_SENTENCE = 4


@dataclass(frozen=True, slots=True)
class Symptom:
    verdict: Verdict
    stage: Stage | None = None
    cause: str = ""
    """What the failure says of its cause: a message's fixed words, or a rule. Empty if nothing."""
    assertion: str = ""
    """The condition of a failed `assert` in the tool, as the C library prints it."""
    subject: str = ""
    """What the fixed words are said of, if no program names it: an operator, or a null pointer."""

    def is_quoted_in(self, key: str, source: str) -> bool:
        """Whether a key has its words, but for those that may be names in the key's program."""
        return set(self.cause.split()) - _names(source) <= set(re.split(r"[;, ]+", key))


def symptom_of(judgement: Judgement, *sources: str) -> Symptom:
    """Names that occur in any of `sources` are kept out of the cause."""
    verdict = judgement.verdict
    names = frozenset().union(*map(_names, sources))
    match verdict, judgement.observation:
        case Verdict.ACCEPTS_INVALID, _ if judgement.diagnostic:
            return Symptom(verdict, cause=judgement.diagnostic.rule.id)
        case Verdict.PORTABILITY, _:
            return Symptom(verdict, cause=next((o.rule for o in judgement.origins), ""))
        case Verdict.CRASH, Crashed(stage, message):
            failed = _ASSERTION.search(message)
            words = skeleton(message, names)
            return Symptom(verdict, stage, words, failed[1] if failed else "", _subject(message))
        case Verdict.TIMEOUT, TimedOut(stage):
            return Symptom(verdict, stage)
        case Verdict.REJECTS_VALID, Refused(message):
            error = first_error(message)
            return Symptom(verdict, Stage.COMPILER, skeleton(error, names), subject=_subject(error))
    return Symptom(verdict)


def _subject(message: str) -> str:
    return found[0] if (found := _SUBJECT.search(message)) else ""


def first_error(message: str) -> str:
    return _NEXT_ERROR.split(message)[0]


def gist(message: str) -> str:
    """The few words of a tool's message that say what is wrong, for a title."""
    first = first_error(_QUOTED_SOURCE.sub("", message).rpartition("Actual error:")[2])
    lines = [line.strip() for line in _PLACE.sub("", first).splitlines() if "In file:" not in line]
    lines = [line for line in lines if line]
    telling = (line for line in lines if re.search(r"Compiler Bug|error:|what\(\)|Assertion", line))
    segments = [part.strip() for part in re.split(r":\s", next(telling, lines[0] if lines else ""))]
    said = next((part for part in reversed(segments) if " " in part), segments[-1])
    return textwrap.shorten(re.sub(r"\(\d+\)", "", said), 90, placeholder=" ...") or "no message"


def skeleton(message: str, names: frozenset[str]) -> str:
    """The words that a tool prints whatever the program, after the tool's source file if named."""
    files = _COMPILER_FILE.findall(message)
    text = _QUOTED.sub(" ", _PLACE.sub(" ", _QUOTED_SOURCE.sub("", message)))
    text = text.replace("In file:", "").replace("Compiler Bug", "").replace("Actual", "")
    words: list[str] = []
    for segment in re.split(r":\s|\n", text):
        is_prose = len(segment.split()) >= _SENTENCE and not _CODE.search(segment)
        found = [
            word
            for token in segment.split()
            if re.fullmatch(r"[A-Za-z-]{3,}|std::\w+", word := _bare(token))
            and word[0] != "-"
            and (word not in names or (is_prose and word in _NOUNS))
            and word not in _NOISE
        ]
        if len(found) > 1 or not _CODE.search(segment):
            words += found
    said = " ".join(list(dict.fromkeys(words))[:_MOST_WORDS])
    return " ".join([*files[:1], said]) if files or not _BARE_DEATH.fullmatch(said) else ""


def _bare(token: str) -> str:
    """p4c shows a node of its tree as `<Kind>(number)`."""
    node = re.fullmatch(r"<(\w+)>\(\d+\)", token)
    return node[1] if node else token.strip(".,;:()!<>")


@lru_cache(maxsize=8)
def _names(source: str) -> frozenset[str]:
    return frozenset(word for word in TOKEN.findall(source) if word.isidentifier()) - _KEYWORDS


def failing_command(script: p4stf.Script, judgement: Judgement) -> int | None:
    """The index of the command on which the target failed, or None if it got to none."""
    if judgement.mismatch:
        return judgement.mismatch.command
    match judgement.observation:
        case Crashed(Stage.SWITCH, _, responses) | TimedOut(Stage.SWITCH, _, responses):
            done = responses[-1].command if responses else -1
            packets = (n for n, c in enumerate(script.commands) if isinstance(c, p4stf.Packet))
            return next((n for n in packets if n > done), len(script.commands) - 1)
    return None
