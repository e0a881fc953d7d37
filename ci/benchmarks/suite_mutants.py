"""How often a suite of `testgen` fails when one operator or one entry is changed.

    python ci/benchmarks/suite_mutants.py TUTORIALS [--count N] [--seed S]

The programs are the shipped router, and each solution in a checkout of p4lang/tutorials with its
first runtime file. `equiv` is asked about each change that the suite does not notice.
"""

import argparse
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from random import Random

from exercises import read, solutions

import p4stf
from p4conform.case import Case
from p4conform.oracle.expectations import run_test
from p4conform.prove.equivalence import equivalent
from p4conform.prove.setting import Setting
from p4conform.shipped import corpora_folder
from p4conform.testgen import Generated, generate
from p4interp.diagnostics import ProgramError

KINDS = (("==", "!=", "<", "<=", ">", ">="), ("&&", "||"), ("+", "-", "*", "&", "|", "^"))
EQUIV_SECONDS = 10


def other_programs(case: Case, random: Random) -> Iterator[tuple[str, Case]]:
    source = re.sub(r"/\*.*?\*/|//[^\n]*", "", case.source, flags=re.DOTALL)
    changes = [
        (word, other)
        for word in re.finditer(r"\S+", source)
        for kind in KINDS
        for other in kind
        if word[0] in kind and other != word[0]
    ]
    for word, other in random.sample(changes, len(changes)):
        before, after = source[: word.start()], source[word.end() :]
        with suppress(ProgramError):
            (changed := replace(case, source=before + other + after)).instantiated()
            yield f"{before[-30:].split()} {word[0]} to {other}", changed


def other_entries(entry: p4stf.Add, random: Random) -> Iterator[p4stf.Add]:
    """With one bit of a datum or a key flipped, or a prefix or mask one bit longer or shorter."""
    for argument in entry.action.arguments:
        flipped = replace(argument, value=argument.value ^ 1)
        arguments = tuple(flipped if each is argument else each for each in entry.action.arguments)
        yield replace(entry, action=replace(entry.action, arguments=arguments))
    for key in (each for each in entry.keys if isinstance(each.match, p4stf.Number)):
        value, bits, free = key.match.value, key.match.bits, key.match.wildcard
        bit = 1 << random.randrange(free.bit_length(), max(bits, free.bit_length() + 1))
        for other, wildcard in {(value ^ bit, free), (value, free << 1 | 1), (value, free >> 1)}:
            changed = replace(key, match=p4stf.Number(other & ~wildcard, bits, wildcard))
            if changed != key:
                yield replace(entry, keys=tuple(changed if k is key else k for k in entry.keys))


def outcomes(case: Case, suite: Generated) -> set[str]:
    return {run_test(replace(case, script=suite.script(t))).status.value for t in suite.tests}


def equiv(case: Case, other: Case, entries: tuple[p4stf.Command, ...]) -> str:
    programs = (replace(each, script=p4stf.Script()) for each in (case, other))
    setting = Setting(p4stf.Script(entries), seconds=EQUIV_SECONDS)
    return f"passes, and equiv says {equivalent(*programs, setting).conclusion.value}"


def equiv_of_entries(case: Case, table: str, changed: tuple[p4stf.Command, ...]) -> str:
    """Both programs get one control plane, so the other entries go to a table of another name."""
    other = replace(case, source=re.sub(rf"\b{table.split('.')[-1]}\b", r"\g<0>_2", case.source))
    own = (each for each in changed if getattr(each, "table", "") == table)
    return equiv(
        case, other, (*case.script.commands, *(replace(c, table=f"{table}_2") for c in own))
    )


def verdicts(case: Case, count: int, random: Random) -> Iterator[tuple[str, str, str]]:
    suite = generate(case, makes_entries=False)
    for _, (what, other) in zip(range(count), other_programs(case, random), strict=False):
        fails = "fail" in outcomes(other, suite)
        yield "operator", "fails" if fails else equiv(case, other, suite.given), what
    added = (each for each in suite.given if isinstance(each, p4stf.Add))
    changes = [(entry, other) for entry in added for other in other_entries(entry, random)]
    for entry, other in random.sample(changes, min(count, len(changes))):
        given = tuple(other if each is entry else each for each in suite.given)
        if "error" not in (found := outcomes(case, replace(suite, given=given))):
            verdict = "fails" if "fail" in found else equiv_of_entries(case, entry.table, given)
            yield "entry", verdict, p4stf.render(p4stf.Script((entry, other)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tutorials", type=Path)
    parser.add_argument("--count", type=int, default=12, help="of each kind, for each program")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    router = corpora_folder() / "examples/router.p4"
    first = {router: router.with_suffix(".stf")}
    for program, entries in solutions(arguments.tutorials):
        if entries:
            first.setdefault(program, entries)
    total, random = Counter[str](), Random(arguments.seed)
    for program, entries in first.items():
        for kind, verdict, what in verdicts(read(program, entries), arguments.count, random):
            total[f"{kind}: the suite {verdict}"] += 1
            if verdict != "fails":
                print(f"    {verdict}: {what}")
        print(program.name, dict(total), flush=True)


if __name__ == "__main__":
    main()
