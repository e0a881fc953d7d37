"""What `run --state` shows: as lines of STF that check it, and as JSON."""

import p4stf
from p4conform.readout import Content, State
from p4stf.printer import render_command


def render_state(state: State) -> str:
    """What no command can check is a comment."""
    lines = [
        f"# packet {number} sends digest {f'{name} ' * bool(name)}{_shown(fields)}"
        for number, (name, fields) in state.digests
    ]
    for name, cells in state.registers.items():
        lines += (
            render_command(p4stf.CheckRegister(name, index, value=value))
            if isinstance(value, int)
            else f"# register {name}({index}) holds {_shown(value)}"
            for index, value in cells.items()
        )
    for name, counts in state.counters.items():
        lines += (
            f"# counter {name}({index}) has an unspecified count of {unit.value}"
            if value is None
            else render_command(p4stf.CheckCounter(name, index, unit, value=value))
            for index, count in counts.items()
            for unit, value in zip(p4stf.Unit, count, strict=True)
        )
    return "".join(f"{line}\n" for line in lines)


def state_record(state: State) -> dict[str, object]:
    counters = {
        name: {index: count._asdict() for index, count in counts.items()}
        for name, counts in state.counters.items()
    }
    digests = [{"packet": number, **digest._asdict()} for number, digest in state.digests]
    return {"registers": state.registers, "counters": counters, "digests": digests}


def _shown(value: Content) -> str:
    if isinstance(value, dict):
        return f"{{{', '.join(f'{name} = {_shown(each)}' for name, each in value.items())}}}"
    return "an unspecified value" if value is None else hex(value)
