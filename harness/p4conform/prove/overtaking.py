"""Lets the copies of a packet overtake each other on the concrete interpreter, to replay a race.

There is one store, so a pass that is overtaken is put back in the queue. It then runs from its
start, in the memories that it saw before, up to the step at which it stopped.
"""

from __future__ import annotations

from dataclasses import dataclass, field

from p4conform.symbolic.races import Stepping
from p4interp.arch.switch import Switch
from p4interp.semantics.concurrency import INTERLEAVING
from p4interp.semantics.flow import Thunk
from p4interp.semantics.memory import Memory

FEW_PACKETS = 5
"""Races multiply the states with each packet, so a longer example is replayed without them."""
_MOST = 2
"""How often the copies of one packet are overtaken."""


class _Overtaken(Exception):
    pass


@dataclass(slots=True)
class _Turn:
    memory: Memory
    """That of the switch."""
    earlier: list[Memory]
    """What the pass saw before it was overtaken: at its start, and at each step."""
    progress: object
    views: list[Memory] = field(default_factory=list)


class Overtaking(Stepping):
    """Its domain must give a pass the same unknowns each time that it runs."""

    def __init__(self, switch: Switch) -> None:
        super().__init__(switch)
        self._turn: _Turn | None = None
        self._overtaken: list[Memory] = []
        """The memory of the latest outcome, once for each time in it."""

    def queuing(self, run: Thunk) -> Thunk:
        return lambda: self._take_turn(run, [])

    def _take_turn(self, run: Thunk, earlier: list[Memory]) -> None:
        m = self.machine
        turn = self._turn = _Turn(m.memory, earlier, self._progress())
        self._look(turn)
        try:
            run()
        except _Overtaken:
            self.architecture.put_back(lambda: self._take_turn(run, turn.views))
        finally:
            m.memory, self._turn = turn.memory, None

    def begin_step(self) -> None:
        if (turn := self._turn) is None:
            return
        m = self.machine
        self._overtaken = [each for each in self._overtaken if each is turn.memory]
        is_new = len(turn.views) > max(len(turn.earlier), 1)
        # What it has sent, queued or decided could not be taken back.
        if is_new and self.architecture.has_waiting and turn.progress == self._progress():
            if len(self._overtaken) < _MOST and m.flow.decide(m.either(INTERLEAVING)):
                self._overtaken.append(turn.memory)
                raise _Overtaken
            turn.progress = self._progress()
        self._look(turn)

    def _look(self, turn: _Turn) -> None:
        is_again = len(turn.views) < len(turn.earlier)
        self.machine.memory = turn.earlier[len(turn.views)].fork() if is_again else turn.memory
        turn.views.append(self.machine.memory.fork())

    def _progress(self) -> object:
        return self.architecture.progress, self.machine.flow.taken
