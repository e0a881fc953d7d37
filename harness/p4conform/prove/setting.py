"""What a proof is about besides the program, what it assumes, and how closely it looks."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import p4stf
from p4conform.symbolic.exploration import Exploration
from p4conform.symbolic.world import MAX_PACKET_BYTES, World
from p4interp.semantics.merging_flow import PARSER_UNROLLINGS

DEFAULT_SECONDS = 600.0
_FIRST_PACKET_ONLY = {
    "execute_log": "`execute_log` is at index 0, and it does not matter where it goes on",
    "add_entry": "it does not matter to later packets what `add_entry` adds",
}
"""By the call that keeps it: state that a proof neither varies nor compares."""


@dataclass(frozen=True, slots=True)
class Setting:
    entries: p4stf.Script | None = None
    """The control plane. None stands for any."""
    invariant: str = ""
    seconds: float = DEFAULT_SECONDS


def any_control_plane(
    run: Exploration, entries: p4stf.Script | None, *, empty_groups: bool = False
) -> list[str]:
    """Set up the control plane and the registers, and say what that assumes."""
    assumptions = [f"a packet has at most {MAX_PACKET_BYTES:,} bytes, and is processed alone"]
    if entries is None:
        run.plane.free_tables()
        run.plane.free_objects()
        run.plane.free_replication(empty_groups)
        assumptions.append("the control plane keeps to `const`, `@defaultonly` and `@tableonly`")
        if any(len(table.matched) < len(table.table.keys) for table in run.switch.tables.values()):
            assumptions.append("each group of an action selector has one member")
    else:
        writes = (p4stf.RegisterWrite, p4stf.RegisterReset)
        kept = tuple(each for each in entries.commands if not isinstance(each, writes))
        run.configure(replace(entries, commands=kept))
        assumptions.append(f"the control plane is that of {entries.filename or 'the given script'}")
    run.plane.free_registers()
    return assumptions + unmodelled_state(run)


def unmodelled_state(run: Exploration) -> list[str]:
    """What a proof must assume of state that is neither a register nor a counter."""
    called = {call.name for call in run.switch.machine.calls_made}
    return [text for name, text in _FIRST_PACKET_ONLY.items() if name in called]


def next_world(
    runs: Sequence[Exploration], doubted: bool, may_forget: bool = False
) -> World | None:
    """For another attempt after one that settled nothing, if another can do better.

    `doubted` says that the solver found an example which did not replay.
    """
    world = runs[0].world
    now = world.precision
    if any(run.ways and (doubted or run.interleaved) for run in runs):
        return world.again(replace(now, inductive=False))
    if now.unrolling < PARSER_UNROLLINGS[-1] and any(run.flow.incomplete for run in runs):
        return world.again(replace(now, unrolling=PARSER_UNROLLINGS[-1]))
    contended = now.forgotten.union(*(run.contended for run in runs))
    if may_forget and contended != now.forgotten:
        return world.again(replace(now, forgotten=contended))
    return None
