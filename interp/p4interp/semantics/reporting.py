"""What a machine tells its observer. With none, each closure is left as it is."""

from __future__ import annotations

from p4interp.diagnostics import NOWHERE, Position
from p4interp.semantics.flow import Thunk
from p4interp.semantics.layout import Value
from p4interp.semantics.observers import Event, EventKind, Observer, Part, PartKind
from p4interp.values.scalar import Scalar

_PLACELESS = (EventKind.PACKET, EventKind.FATE, EventKind.FORK)


class Reporter:
    def __init__(self, observer: Observer | None, rules: set[str]) -> None:
        """`rules` gathers those that the closures can apply."""
        self.observer = observer
        self.detailed = observer is not None and observer.detailed
        self._rules = rules

    def note(self, rule: str, position: Position = NOWHERE) -> None:
        if self.observer:
            self.observer.rule(rule, position)

    def hazard(self, rule: str, position: Position, condition: Scalar) -> None:
        if self.observer:
            self.observer.hazard(rule, position, condition)

    def tell(self, kind: EventKind, position: Position, text: str) -> None:
        """Add to the trace. Where the text is costly to make, test `detailed` first."""
        if self.detailed and self.observer and (position.line or kind in _PLACELESS):
            self.observer.event(Event(kind, position, text))

    def noting(self, rule: str, position: Position, run: Thunk) -> Thunk:
        self._rules.add(rule)
        return self.counting(rule, position, run)

    def counting(self, rule: str, position: Position, run: Thunk) -> Thunk:
        """`noting`, where the rule changes nothing that an architecture sees."""
        if self.observer is None:
            return run
        note = self.observer.rule

        def noted() -> Value:
            note(rule, position)
            return run()

        return noted

    def telling(self, kind: EventKind, position: Position, text: str, run: Thunk) -> Thunk:
        if not self.detailed:
            return run

        def told() -> Value:
            self.tell(kind, position, text)
            return run()

        return told

    def covered(self, kind: PartKind, position: Position, label: str, run: Thunk) -> Thunk:
        if self.observer is None or not self.observer.counts_parts or not position.line:
            return run
        part, reach = Part(kind, position, label), self.observer.reach
        self.observer.declare(part)

        def counted() -> Value:
            reach(part)
            return run()

        return counted
