"""What a proof is about besides the program, and what it assumes."""

from __future__ import annotations

from dataclasses import dataclass, replace

import p4stf
from p4conform.symbolic.exploration import Exploration
from p4conform.symbolic.world import MAX_PACKET_BYTES

DEFAULT_SECONDS = 600.0


@dataclass(frozen=True, slots=True)
class Setting:
    entries: p4stf.Script | None = None
    """The control plane. None stands for any."""
    invariant: str = ""
    seconds: float = DEFAULT_SECONDS


def any_control_plane(run: Exploration, entries: p4stf.Script | None) -> list[str]:
    """Set up the control plane and the registers, and say what that assumes."""
    assumptions = [f"a packet has at most {MAX_PACKET_BYTES:,} bytes, and is processed alone"]
    if entries is None:
        run.plane.free_tables()
        run.plane.free_objects()
        run.plane.free_replication()
        assumptions.append("the control plane keeps to `const`, `@defaultonly` and `@tableonly`")
    else:
        writes = (p4stf.RegisterWrite, p4stf.RegisterReset)
        kept = tuple(each for each in entries.commands if not isinstance(each, writes))
        run.configure(replace(entries, commands=kept))
        assumptions.append(f"the control plane is that of {entries.filename or 'the given script'}")
    if entries is None and any(
        len(t.matched) < len(t.table.keys) for t in run.switch.tables.values()
    ):
        assumptions.append("each group of an action selector has one member")
    run.plane.free_registers()
    return assumptions
