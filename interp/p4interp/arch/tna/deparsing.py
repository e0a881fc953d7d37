"""What a Tofino deparser asks for: mirrors, resubmits and digests."""

from __future__ import annotations

from p4interp.arch.stateful import report_call
from p4interp.arch.tna import rules, validity
from p4interp.semantics.bitstrings import Bitstring
from p4interp.semantics.blocks import Record
from p4interp.semantics.externs import Call, Extern
from p4interp.semantics.machine import Machine
from p4interp.semantics.surroundings import Touch, touches
from p4interp.values.scalar import Scalar, equal

_LONGEST_HEADER = 1 << 16


class Request:
    """The latest `emit` of a Mirror, or of a Resubmit, in the running deparser."""

    def __init__(self, m: Machine, selector: str) -> None:
        self._m = m
        self._selector = selector
        self._selected: Scalar = 0
        self._valid: Scalar = 0
        self._state = Record.of(m, made=1, session=10, bits=_LONGEST_HEADER, width=32)

    def begin(self, for_deparser: Record) -> None:
        self._state.restore(self._state.zero)
        present = self._selector in for_deparser
        self._valid = validity.is_valid(for_deparser.cell(self._selector)) if present else 0
        self._selected = for_deparser[self._selector] if self._valid != 0 else 0

    def make(self, call: Call, wanted: int | None) -> None:
        """An extern that was constructed with a type acts only when that type is selected."""
        state = self._state

        def record() -> None:
            state["made"] = self._valid
            state["session"] = call["session_id"] if call.expression("session_id") else 0
            state["bits"], state["width"] = call.bits("hdr") if call.expression("hdr") else (0, 0)

        self._m.flow.branch(1 if wanted is None else equal(self._selected, wanted), record)

    def is_selected(self, wanted: int | None) -> Scalar:
        return self._valid & (1 if wanted is None else equal(self._selected, wanted))

    @property
    def stands(self) -> Scalar:
        made: Scalar = self._state["made"]
        return made

    @property
    def session(self) -> Scalar:
        session: Scalar = self._state["session"]
        return session

    def header(self) -> Bitstring:
        width = self._m.flow.pick(self._state["width"], _LONGEST_HEADER)
        return Bitstring(self._state["bits"], width)


def request(m: Machine, extern: str) -> Request:
    """`extern` is `Mirror`, `Resubmit` or `Digest`."""
    return m.compiled.once((Request, extern), lambda: Request(m, f"{extern.lower()}_type"))


@touches(Touch.PACKET)
class Emitter(Extern):
    def emit(self, call: Call) -> None:
        request(self.machine, self.instance.type.name).make(call, self.argument(0))


@touches(Touch.EFFECT)
class Digest(Extern):
    def pack(self, call: Call) -> None:
        call.note(rules.DIGEST)
        selected = request(self.machine, "Digest").is_selected(self.argument(0))
        report_call(call, "digest", self.name, selected)
