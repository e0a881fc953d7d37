"""A suite as one module for PTF: the text of `ptf_base.py.txt`, and then a class for each test."""

from __future__ import annotations

from collections.abc import Iterator
from importlib.resources import files
from itertools import product

import p4stf
from p4conform.control import ControlPlane
from p4conform.entries.configuration import SESSION_GROUPS, named, profile_of
from p4conform.symbolic.questions import data_leaves
from p4conform.testgen import Generated
from p4conform.testgen.runs import Run
from p4conform.testgen.suite import Test
from p4interp.arch.stateful import RegisterArray
from p4interp.arch.switch import Switch
from p4interp.semantics.control_plane import TableState
from p4interp.semantics.entries import Choice, Entry
from p4interp.semantics.keysets import Interval
from p4interp.semantics.memory import Memory
from p4interp.values.concrete import Zero
from p4interp.values.scalar import ones
from p4stf.printer import render_bytes

_FEW_PORT_BITS = 3
_Copy = tuple[int | None, str]


def ptf_files(suite: Generated, name: str) -> dict[str, str | bytes]:
    runs = [each.run for test in suite.tests for each in test.exchanges]
    left = {port for run in runs for way in _ways(run) for port, _ in way if port is not None}
    ports = sorted(left | {run.packet.port for run in runs})
    lines = [files(__package__).joinpath("ptf_base.py.txt").read_text("utf-8"), f"PORTS = {ports}"]
    for number, test in enumerate(suite.tests, 1):
        lines += ("", "", f"class Test{number}(_Exchanges, BaseTest):", *_body(suite, test))
    module = "".join(each if each.isalnum() else "_" for each in name)
    return {f"{module}.py": "\n".join(lines) + "\n"}


def _body(suite: Generated, test: Test) -> Iterator[str]:
    switch, commands = Switch(suite.program, Zero()), (*suite.given, *test.setup)
    defaults = {table: table.default for table in switch.tables.values()}
    control, memory = ControlPlane(switch), Memory()
    for command in commands:
        control.configure(command, [memory])
    replication = switch.architecture.replication
    registers = {n: e for n, e in switch.externs.items() if isinstance(e, RegisterArray) and e.size}
    yield from _listed(
        "entries",
        [
            f"Entry({t.name!r}, {profile_of(t)!r}, {_keys(t, e)}, {_calls(t, *e.choices)}, "
            f"{e.rank + 1 if t.needs_priority else 0})"
            for t in defaults
            for e in t.entries
            if not t.is_initial(e)
        ]
        + [
            f"Entry({t.name!r}, {profile_of(t)!r}, None, {_calls(t, t.default)}, 0)"
            for t, default in defaults.items()
            if t.default != default
        ],
    )
    flow = switch.machine.flow
    # A session is listed with its copies, so the group that was made for it is not.
    of_sessions = {each.group for each in replication.sessions.values()}
    groups = [n for n in replication.groups if n < SESSION_GROUPS or n not in of_sessions]
    for what, keys, copies in (
        ("groups", groups, replication.multicast),
        ("sessions", replication.sessions, replication.clones),
    ):
        yield from _listed(what, [repr((k, list(map(tuple, copies(flow, k))))) for k in keys])
    yield from _listed("registers", list(map(repr, registers)))
    writes = (each for each in commands if isinstance(each, p4stf.RegisterWrite))
    cells = [(named(w.register, registers, "register").name, w.index, w.value) for w in writes]
    yield from _listed("cells", list(map(repr, cells)))
    yield "    exchanges = ["
    for each in test.exchanges:
        packet, checks = each.run.packet, each.checks
        digests = [check.values for check in checks if isinstance(check, p4stf.CheckDigest)]
        yield f"        ({packet.port}, {render_bytes(packet.data)!r}, ["
        yield from (f"            {way}," for way in _ways(each.run))
        yield f"        ], {digests}),"
    yield "    ]"


def _ways(run: Run) -> Iterator[list[_Copy]]:
    for way in run.ways:
        for copies in product(*map(_places, way.packets)):
            yield [each for each in copies if each]


def _places(packet: p4stf.Expect) -> list[_Copy | None]:
    """One that may take any of many ports may also take one that PTF does not watch."""
    digits, free = render_bytes(packet.data, packet.wildcard), packet.port_wildcard
    if free.bit_count() > _FEW_PORT_BITS:
        return [(None, digits), None]
    bits = ((0, 1 << n) for n in range(free.bit_length()) if free >> n & 1)
    return [(packet.port | sum(chosen), digits) for chosen in product(*bits)]


def _listed(name: str, items: list[str]) -> list[str]:
    return [f"    {name} = [", *(f"        {each}," for each in items), "    ]"] if items else []


def _keys(table: TableState, entry: Entry) -> list[tuple[object, ...]]:
    keys: list[tuple[object, ...]] = []
    for key, match in zip(table.formats, entry.matches, strict=True):
        is_any_range = key.kind == "range" and not isinstance(match, Interval)
        ends = Interval(0, ones(key.width)) if is_any_range else match
        keys.append((key.name, key.kind, key.width, *ends))
    return keys


def _calls(table: TableState, *choices: Choice) -> list[tuple[str, dict[str, object]]]:
    items = (table.table.actions[choice.action] for choice in choices)
    pairs = zip(items, choices, strict=True)
    return [(item.action.name, dict(data_leaves(item, choice))) for item, choice in pairs]
