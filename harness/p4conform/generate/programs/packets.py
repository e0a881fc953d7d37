"""Packets that meet the goals of a body, with edge values in all the fields left free."""

from dataclasses import dataclass

from p4conform.bitfields import packed, with_bits
from p4conform.generate.programs import types as t
from p4conform.generate.programs.draft import Body, Draft, Steering

_MOST_STEERED = 24
_LEAST = 14
END = "end"
"""In a steering: how many bits the packet has after its fixed headers."""


def tail_field(offset: int, width: int) -> str:
    """The name, in a steering, of some bits after the fixed headers."""
    return f"{offset}+{width}"


@dataclass(frozen=True, slots=True)
class Layout:
    test: t.Fields
    inputs: t.Fields
    slots: t.Fields
    data: t.Fields
    full_stack_bits: int


def merged(goals: list[Steering]) -> list[Steering]:
    """Few steerings that between them meet the goals."""
    few: list[Steering] = []
    for goal in goals:
        for steering in few:
            # A packet that is cut short would lose whatever else it was meant to reach.
            if END not in steering | goal and all(steering.get(k, v) == v for k, v in goal.items()):
                steering.update(goal)
                break
        else:
            few.append(dict(goal))
    return few


def steerings(draft: Draft, body: Body) -> list[Steering]:
    few = merged(body.goals[::-1])[:_MOST_STEERED]
    # More packets on the paths already steered, for the branches that are left to chance.
    spare = max(_LEAST - len(few), 4)
    return few + [draft.choices.pick(few) if few else {} for _ in range(spare)]


def packet(draft: Draft, layout: Layout, body: Body, steering: Steering, test: Steering) -> bytes:
    choices = draft.choices
    style = choices.below(8)
    shared = choices.edgy_bits(8)

    def free(width: int) -> int:
        if style == 0:
            return choices.below(3)
        if style == 1 and choices.chance(70):
            return shared
        if style < 5 and body.constants and choices.chance(30):
            return choices.pick(body.constants) + choices.pick((0, 0, 1, -1))
        return choices.edgy_bits(width) if style < 6 else choices.bits(width)

    fields = [(type_, test.get(name, 0)) for name, type_ in layout.test]
    for name, type_ in layout.inputs:
        fields.append((type_, steering[name] if name in steering else free(t.wire_width(type_))))
    # Noise in the slots tells a store that was skipped from a store of 0.
    fields += ((type_, choices.bits(t.wire_width(type_))) for _, type_ in layout.slots)
    fields += ((type_, free(t.wire_width(type_))) for _, type_ in layout.data)
    fields.append((t.Bits(layout.full_stack_bits), choices.bits(layout.full_stack_bits)))
    return packed((t.wire_width(type_), value) for type_, value in fields) + _tail(draft, steering)


def _tail(draft: Draft, steering: Steering) -> bytes:
    size = draft.tail_bits + 16
    tail = draft.choices.bits(size).to_bytes(size // 8)
    for name, value in steering.items():
        if "+" in name:
            offset, width = map(int, name.split("+"))
            tail = with_bits(tail, offset, width, value)
    return tail[: steering.get(END, size) // 8]
