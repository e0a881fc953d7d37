"""The story of one packet, with the headers at each step."""

from collections.abc import Iterator
from dataclasses import dataclass, fields

from p4interp.core import tree as c
from p4interp.instantiation import Instantiated
from p4interp.semantics import layout
from p4interp.semantics.flow import Thunk
from p4interp.semantics.layout import Value
from p4interp.semantics.machine import Machine
from p4interp.semantics.observers import Event, EventKind, Observer
from p4interp.semantics.wording import show

MAX_STEPS = 2000


@dataclass(frozen=True, slots=True)
class Step:
    event: Event
    headers: dict[str, dict[str, str] | None]
    """The fields of each header that the running block is given. None if it is invalid."""


class Stepper(Observer):
    """Follows the first way that a packet can take. Set `machine` before one is sent."""

    detailed = True
    counts_parts = False

    def __init__(self, program: Instantiated) -> None:
        self.machine: Machine
        self.steps: list[Step] = []
        self._is_first_way = False
        self._blocks = [instance.block for instance in program.instances if instance.block]
        self._owners = {id(each): block for block in self._blocks for each in _statements(block)}
        self._block: c.Programmable | None = None

    def statement(self, node: c.Statement, run: Thunk) -> Thunk:
        owner = self._owners.get(id(node))

        def in_its_block() -> Value:
            self._block, told = owner or self._block, len(self.steps)
            try:
                return run()
            finally:
                self._block = owner or self._block
                # A step is told before it is taken, and shown after.
                if self._is_first_way and told < len(self.steps) < MAX_STEPS:
                    self.steps[-1] = Step(self.steps[-1].event, dict(self._headers()))

        return in_its_block

    def event(self, event: Event) -> None:
        if event.kind in (EventKind.PACKET, EventKind.FORK):
            self._is_first_way, self._block = event.kind is EventKind.PACKET, None
        if event.kind is EventKind.BLOCK:
            # Instances of one block share a position, and are told apart at their first statement.
            found = [block for block in self._blocks if block.position == event.position]
            self._block = found[0] if len(found) == 1 else None
        if self._is_first_way and len(self.steps) < MAX_STEPS:
            self.steps.append(Step(event, dict(self._headers())))

    def _headers(self) -> Iterator[tuple[str, dict[str, str] | None]]:
        store = self.machine.store
        for parameter in self._block.parameters if self._block else ():
            for suffix, header, offset in layout.headers(parameter.type):
                first = self.machine.storage.cell_of(parameter) + offset
                cells = store[first : first + layout.size(header)]
                parts = zip(layout.components(header), layout.split(header, cells), strict=True)
                shown = {part.suffix[1:]: show(part.type, value) for part, value in parts}
                is_invalid = isinstance(cells[0], int) and not cells[0]
                yield parameter.name + suffix, None if is_invalid else shown


def _statements(node: object) -> Iterator[c.Statement]:
    """Those of a block's own body, and not of what it calls."""
    match node:
        case c.Parser():
            yield from _statements(node.states)
        case c.Control():
            yield from _statements(node.body)
        case tuple():
            for item in node:
                yield from _statements(item)
        case c.Statement() | c.State() | c.SwitchCase():
            if isinstance(node, c.Statement):
                yield node
            yield from _statements(tuple(getattr(node, each.name) for each in fields(node)))
