"""A suite as files. Each format gives their names and contents, from a name for the suite."""

from __future__ import annotations

import textwrap
from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import groupby

import p4stf
from p4conform.entries import COPY_BEGINS, COPY_ENDS
from p4conform.testgen import Generated
from p4conform.testgen.ptf import ptf_files
from p4conform.testgen.suite import Test
from p4interp.semantics.observers import Part
from p4stf.parser import ASIDE, STRICT
from p4stf.pcap import capture_of_outputs
from p4stf.printer import render_command

Files = dict[str, str | bytes]
_SECOND = 10**9


def stf_files(suite: Generated, name: str) -> Files:
    seen: set[Part] = set()
    return {
        f"{name}{number}.stf": "".join(f"{line}\n" for line in _stf_lines(suite, test, seen))
        for number, test in enumerate(suite.tests, 1)
    }


def pcap_files(suite: Generated, name: str) -> Files:
    """A capture for each port and direction. The packets of a test are a second apart.

    A capture cannot hold alternatives, so a packet that has some is left out.
    """
    files: Files = {}
    for number, test in enumerate(suite.tests, 1):
        frames: dict[str, list[p4stf.Command]] = defaultdict(list)
        for second, run in enumerate(each.run for each in test.exchanges if not each.run.is_open):
            clock, sent = p4stf.Clock(second * _SECOND), run.packet
            frames[f"{sent.port}_in"] += clock, p4stf.Expect(sent.port, sent.data)
            for expected in run.ways[0].packets:
                frames[f"{expected.port}_out"] += clock, expected
        for port, commands in frames.items():
            file = f"{name}{number}_{port}.pcap"
            files[file] = capture_of_outputs(p4stf.Script(tuple(commands)), file)
        if setup := (*suite.given, *test.setup):
            files[f"{name}{number}.entries"] = p4stf.render(p4stf.Script(setup))
    return files


FORMATS: dict[str, Callable[[Generated, str], Files]] = {
    "stf": stf_files,
    "ptf": ptf_files,
    "pcap": pcap_files,
}


def _stf_lines(suite: Generated, test: Test, seen: set[Part]) -> Iterator[str]:
    yield "# Written by p4conform testgen."
    yield STRICT
    if suite.given:
        yield from (COPY_BEGINS, *map(render_command, suite.given), COPY_ENDS)
    yield from map(render_command, test.setup)
    for _, same in groupby(test.exchanges, lambda each: each.run.packet):
        exchanges = list(same)
        reached = {goal for each in exchanges for goal in each.run.met if isinstance(goal, Part)}
        yield ""
        yield from _comment(reached - seen)
        seen |= reached
        for each in exchanges:
            for command in each.commands:
                # p4c's runner cannot be told what may come of an open packet, so it sends none.
                is_aside = each.run.is_open or not isinstance(command, p4stf.Packet | p4stf.Expect)
                yield f"{ASIDE} " * is_aside + render_command(command)


def _comment(parts: set[Part]) -> list[str]:
    lines: dict[str, set[int]] = defaultdict(set)
    for part in parts:
        lines[part.position.file.rpartition("/")[2]].add(part.position.line)
    places = (f"{file}:{', '.join(map(str, sorted(lines[file])))}" for file in sorted(lines))
    text = " ".join(f"First to reach {'; '.join(places)}".split()) if parts else ""
    return textwrap.wrap(text, 100, initial_indent="# ", subsequent_indent="#   ")
