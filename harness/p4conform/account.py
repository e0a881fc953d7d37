"""How a run ended, worked out from what was planned and what became of each item.

`test`, `diff`, the pytest plugin and campaigns all take their status from `account`.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, IntEnum, auto
from typing import NamedTuple

from p4conform.quantities import counted

FAULT_PERCENT = 2
"""A run is no pass if p4conform itself failed on more of its items than this."""
_NAMES_SHOWN = 10


class Item(NamedTuple):
    name: str
    target: str
    part: str = ""
    """Something must be judged in each part of a run. It reads `on bmv2 in shard 1/2`."""


class Fate(Enum):
    PASSED = auto()
    """Judged, with nothing that fails the run."""
    FAILED = auto()
    UNREADABLE = auto()
    UNDECIDED = auto()
    """`unsupported` or `inconclusive`."""
    FAULT = auto()
    """p4conform itself failed on it."""


class Outcome(IntEnum):
    """Each has the value of its exit status."""

    PASSED = 0
    FAILED = 1
    BAD_INPUT = 2
    COULD_NOT_JUDGE = 3

    @property
    def words(self) -> str:
        return self.name.lower().replace("_", " ")


@dataclass(frozen=True, slots=True)
class Account:
    outcome: Outcome
    problems: tuple[str, ...] = ()
    """Why the run cannot be a pass, whatever it found."""


def account(
    planned: Iterable[Item], fates: Mapping[Item, Fate], gaps: Sequence[str] = ()
) -> Account:
    """`gaps` describes planned work whose items cannot be named, such as a lost shard's."""
    parts: defaultdict[str, Counter[Fate]] = defaultdict(Counter)
    absent: dict[str, None] = {}
    for item in planned:
        if item not in fates:
            absent[item.name] = None
    for item, fate in fates.items():
        parts[item.part][fate] += 1
    total = sum(parts.values(), Counter())
    problems = list(gaps)
    if absent:
        problems.append(f"{counted(len(absent), 'planned case')} did not run: {listed(absent)}")
    if 100 * total[Fate.FAULT] > FAULT_PERCENT * total.total():
        problems.append(
            f"p4conform itself failed on {total[Fate.FAULT]:,} of {total.total():,} runs of a "
            f"case, which is more than {FAULT_PERCENT}%"
        )
    for part, counts in parts.items() or [("", total)]:
        if counts.keys() <= {Fate.UNDECIDED, Fate.FAULT}:
            problems.append(f"nothing was judged{part and ' '}{part}, so this run is not a pass")
    if problems:
        return Account(Outcome.COULD_NOT_JUDGE, tuple(problems))
    if total[Fate.UNREADABLE]:
        return Account(Outcome.BAD_INPUT)
    return Account(Outcome.FAILED if total[Fate.FAILED] else Outcome.PASSED)


def listed(names: Iterable[str]) -> str:
    names = list(names)
    more = f" and {len(names) - _NAMES_SHOWN:,} more" if len(names) > _NAMES_SHOWN else ""
    return ", ".join(names[:_NAMES_SHOWN]) + more
