"""What a proof is about besides the program, what it assumes, and how closely it looks."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import p4stf
from p4conform.symbolic.exploration import INPUTS, Exploration, use_real_ports
from p4conform.symbolic.world import MAX_PACKET_BYTES, World
from p4interp.arch.switch import Switch
from p4interp.diagnostics import UnsupportedError
from p4interp.semantics.memory import Memory
from p4interp.semantics.merging_flow import PARSER_UNROLLINGS
from p4interp.semantics.surroundings import touched_by

DEFAULT_SECONDS = 600.0
_ABOUT_PACKETS = INPUTS | p4stf.Clock | p4stf.Wait
BOUNDS = f"a packet has at most {MAX_PACKET_BYTES:,} bytes, and is finished before the next comes"


@dataclass(frozen=True, slots=True)
class Setting:
    entries: p4stf.Script | None = None
    """The control plane. None stands for any."""
    invariant: str = ""
    seconds: float = DEFAULT_SECONDS
    assumption: str = ""
    """A `PacketCondition` that every packet meets."""
    property: str = ""
    """One that is claimed of every packet and those that leave for it."""
    is_plain: bool = False
    """Whether the switch is a plain one: it has none of the readings of `Machine.is_lenient`, takes
    bmv2's way where it has a choice, and fills all that is unset with zeros, or all with ones.
    Its log does not count, since a compiler may lay that out as it likes."""

    def assumptions(self) -> list[str]:
        said = [BOUNDS]
        if self.entries is None:
            said.append("the control plane keeps to `const`, `@defaultonly` and `@tableonly`")
        else:
            said.append(f"the control plane is that of {self.entries.filename or 'the script'}")
        return said + [f"every packet meets `{self.assumption}`"] * bool(self.assumption)

    def phases(self) -> list[p4stf.Script | None]:
        return [None] if self.entries is None else [*phases_of(self.entries)]


def phases_of(script: p4stf.Script) -> list[p4stf.Script]:
    """The control plane's commands up to each place where it sends packets, and up to its end."""
    kept = tuple(each for each in script.commands if not isinstance(each, _ABOUT_PACKETS))
    ends = dict.fromkeys([*(count for count, _, _ in sent_by(script)), len(kept)])
    return [replace(script, commands=kept[:end]) for end in ends]


def sent_by(script: p4stf.Script) -> Iterator[tuple[int, int | None, p4stf.Packet]]:
    """Each packet, after the count of the control plane's commands before it and its time."""
    count, clock = 0, None
    for command in script.commands:
        count += not isinstance(command, _ABOUT_PACKETS)
        if isinstance(command, p4stf.Clock):
            clock = command.nanoseconds
        elif isinstance(command, p4stf.Packet):
            yield count, clock, command


def set_up(run: Exploration, phase: p4stf.Script | None, *, empty_groups: bool = False) -> None:
    """Give a run its control plane, any state and any inputs. Raises `UnsupportedError`."""
    require_declarations(run.switch)
    use_real_ports([run])
    run.plane.sharing.arrange(run.machine)
    if phase is None:
        run.plane.free_tables()
        run.plane.free_objects()
        # A copy that halts the switch hides what the packet would have gone on to do.
        run.plane.free_replication(empty_groups or run.switch.has_asserts)
    else:
        run.configure(phase)
    run.plane.state.free(None if phase is None else run.memory)
    run.plane.free_inputs()
    run.memory = Memory()


def require_declarations(switch: Switch) -> None:
    """Nothing is known of an extern or an intrinsic field that does not say what it touches."""
    m = switch.machine
    called = ((call.name, call.position) for call in m.compiled.calls if call.receiver is None)
    made = ((each.instance.type.name, each.instance.position) for each in switch.externs.values())
    for name, position in (*called, *made):
        if name in m.externs and touched_by(m.externs[name]) is None:
            raise UnsupportedError(
                f"extern `{name}` does not say what it reads and affects; if that is only its "
                "arguments, define it with `pure=True`",
                position,
            )
    for name, declared in switch.architecture.intrinsics.items():
        known = " ".join(declared.values()).split()
        for field in getattr(m.program.program.types.get(name), "fields", ()):
            if field.name in m.compiled.fields and field.name not in known:
                raise UnsupportedError(f"it is not known what {name}.{field.name} stands for")


def next_world(runs: Sequence[Exploration], doubted: bool, may_forget: bool = True) -> World | None:
    """For another attempt after one that settled nothing, if another can do better.

    `doubted` says that the solver found an example which did not replay.
    """
    world = runs[0].world
    now = world.precision
    if any(run.ways and (doubted or run.interleaved) for run in runs):
        return world.again(replace(now, inductive=False))
    if now.unrolling < PARSER_UNROLLINGS[-1] and any(run.flow.incomplete for run in runs):
        return world.again(replace(now, unrolling=PARSER_UNROLLINGS[-1]))
    if now.copies > 1:
        return None
    contended = now.forgotten.union(*(run.contended | run.racing for run in runs))
    if may_forget and contended != now.forgotten:
        return world.again(replace(now, forgotten=contended))
    if any(run.counts_copies or (run.contended and (doubted or not may_forget)) for run in runs):
        return world.again(replace(now, forgotten=frozenset(), copies=2))
    return None
