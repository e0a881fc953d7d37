"""The names of p4c's passes as its users know them, which are not those of their inner steps.

Dumps tell which pass a step belongs to only if that pass finishes. The log tells it in any case,
but costs a run of its own and does not say which of a step's several uses made a dump.
"""

import re
from collections.abc import Collection, Sequence
from typing import TypeAlias

CONTAINERS = ("PassRepeated", "PassManager", "PassIf", "PassRepeatUntil")
"""They only run other passes."""

_TOP_LEVEL = re.compile(r"(FrontEnd|MidEnd)_\d+_")
_NUMBERED = re.compile(r"-(\d+)-(.*)\.p4")
_UNNUMBERED = re.compile(r"program-(.*?(FrontEnd|MidEnd)_(\d+)_.*)\.p4")

Running: TypeAlias = tuple[str, ...]
"""A manager such as the front end, the passes that are under way in it, and last the innermost."""


def in_order(files: Collection[str]) -> list[tuple[str, str]]:
    """The name and the file of each dump, in the order of the passes.

    Before 1.2.4.10, p4c did not number the files. The dumps of a repeated step then overwrite one
    another, so only those of the front and mid end's own passes can be placed.
    """
    numbered = [(int(n[1]), n[2], file) for file in files if (n := _NUMBERED.search(file))]
    old = [(n[2], int(n[3]), n[1], file) for file in files if (n := _UNNUMBERED.search(file))]
    return [each[1:] for each in sorted(numbered)] or [each[2:] for each in sorted(old)]


def short_name(dump: str) -> str:
    """`ConstantFolding` for `FrontEnd_12_ConstantFolding`: the number varies between versions."""
    return re.split(r"_\d+_", dump)[-1].rpartition("::")[2]


def of_back_end(dumps: Sequence[str]) -> int:
    """Where the dumps of the back end begin. They show the work of many passes at once."""
    last = max((n for n, dump in enumerate(dumps) if _TOP_LEVEL.search(dump)), default=0)
    has_ended = any(short_name(dump) == "MidEndLast" for dump in dumps)
    return last + 1 if has_ended else len(dumps)


def credited(dumps: Sequence[str]) -> list[str]:
    """A repeated step is dumped before the pass that it is part of, and shows that pass's work."""
    names, around = [], ""
    for dump in reversed(dumps):
        if _TOP_LEVEL.search(dump):
            around = "" if short_name(dump) in CONTAINERS else dump
        names.append(around or dump)
    return names[::-1]


def read_log(text: str) -> list[Running]:
    """What is running as each pass starts."""
    running: list[str] = []
    started = []
    for indent, caller, name in re.findall(r"^( *)(\S+) invoking (.+)$", text, re.MULTILINE):
        outer = running[: len(indent) // 2 + 1] if indent and running else [caller]
        running = [*outer, name.rpartition("::")[2]]
        started.append(tuple(running))
    return started


def outermost(running: Running) -> str:
    return next((name for name in running[1:] if name not in CONTAINERS), running[-1])


def pass_around(step: str, log: list[Running]) -> str:
    """For a repeated step that the dumps credit to no pass."""
    around = [outermost(each) for each in log if each[-1] == step and each[-2] in CONTAINERS]
    return step if step in around or not around else around[0]
