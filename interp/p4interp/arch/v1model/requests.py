"""The extern functions of v1model that ask for something to be done with the packet."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from p4interp.arch.stateful import report_call
from p4interp.arch.v1model import computation, rules
from p4interp.arch.v1model.field_lists import NO_LIST, FieldLists
from p4interp.core import tree as c
from p4interp.core.types import StructType, annotation
from p4interp.semantics import layout
from p4interp.semantics.bitstrings import Piece
from p4interp.semantics.blocks import Record
from p4interp.semantics.externs import Call
from p4interp.semantics.layout import Value
from p4interp.semantics.machine import Machine
from p4interp.semantics.surroundings import Touch, report, surroundings, touches, touching
from p4interp.values.scalar import minimum, select

DROP_PORT = 511

ADDRESSED_DIGEST = "digest of type"
"""The kind of effect whose first value is the receiver."""


class Requests:
    """What the current pass has asked for. Of several requests for a copy, the last counts."""

    def __init__(
        self,
        m: Machine,
        lists: FieldLists,
        payload: Callable[[], Piece],
        require: Callable[[str, Call], None],
    ) -> None:
        self._lists = lists
        self._m = m
        self._payload = payload
        self._require = require
        self.flags = Record.of(
            m,
            clone=1,
            session=32,
            clone_list=16,
            resubmit=1,
            recirculate=1,
            list=16,
            truncate=1,
            length=32,
            dropped=1,
            checksum_error=1,
        )
        self.standard: int | None = None
        """The first cell of the running control's standard metadata."""

    def clear(self) -> None:
        self.flags.restore(self.flags.zero)

    def functions(self) -> dict[str, Callable[[Call], Value]]:
        of_the_packet: dict[str, Callable[[Call], Value]] = {
            "mark_to_drop": self._mark_to_drop,
            "clone": self._clone,
            "clone3": self._clone,
            "clone_preserving_field_list": self._clone,
            "resubmit": partial(self._again, "resubmit"),
            "resubmit_preserving_field_list": partial(self._again, "resubmit"),
            "recirculate": partial(self._again, "recirculate"),
            "recirculate_preserving_field_list": partial(self._again, "recirculate"),
            "truncate": self._truncate,
            "assert": partial(self._require, rules.ASSERT),
            "assume": partial(self._require, rules.ASSUME),
        }
        checksums: dict[str, Callable[[Call], Value]] = {
            "verify_checksum": partial(self._verify_checksum, False),
            "verify_checksum_with_payload": partial(self._verify_checksum, True),
            "update_checksum": computation.update_checksum,
            "update_checksum_with_payload": lambda call: computation.update_checksum(
                call, [self._payload()]
            ),
        }
        return {
            **touching(Touch.PACKET, of_the_packet),
            **touching(Touch.INPUT, checksums),
            "hash": computation.hash_,
            "random": computation.random,
            "digest": _digest,
            "log_msg": _log,
        }

    def _mark_to_drop(self, call: Call) -> None:
        call.note(rules.MARK_TO_DROP)
        self.flags["dropped"] = 1
        if len(call):
            cells = call[0]
            cells[layout.field(call.type_of(0), "egress_spec").offset] = DROP_PORT
            cells[layout.field(call.type_of(0), "mcast_grp").offset] = 0
            call[0] = cells
        elif self.standard is not None:
            type_ = self._m.program.program.types["standard_metadata_t"]
            self._m.store[self.standard + layout.field(type_, "egress_spec").offset] = DROP_PORT
            self._m.store[self.standard + layout.field(type_, "mcast_grp").offset] = 0

    def _clone(self, call: Call) -> None:
        self.flags["clone"], self.flags["session"] = 1, call[1]
        self.flags["clone_list"] = self._lists.index(call, 2) if len(call) > 2 else NO_LIST

    def _again(self, flag: str, call: Call) -> None:
        self.flags[flag], self.flags["list"] = 1, self._lists.index(call, 0)

    def _truncate(self, call: Call) -> None:
        call.note(rules.TRUNCATE)
        # A later call cannot give back what an earlier one cut; bmv2's `Packet::truncate` says so.
        flags, asked = self.flags, call[0]
        flags["length"] = select(flags["truncate"], minimum(flags["length"], asked), asked)
        flags["truncate"] = 1

    def _verify_checksum(self, with_payload: bool, call: Call) -> None:
        payload = [self._payload()] if with_payload else []
        self.flags["checksum_error"] |= computation.checksum_is_wrong(call, payload)


@touches(Touch.EFFECT)
def _digest(call: Call) -> None:
    call.note(rules.DIGEST)
    report_call(call, ADDRESSED_DIGEST, digest_name(call.node))


LOG = "log message"
"""The kind of its effect."""


def digest_name(call: c.ExternCall) -> str:
    """A control plane knows a digest by its struct. A tuple has no name."""
    type_ = call.parameters[-1].type
    if not isinstance(type_, StructType):
        return ""
    named = annotation(type_.annotations, "name")
    return str(named.arguments[0]).lstrip(".") if named and named.arguments else type_.name


@touches(Touch.EFFECT)
def _log(call: Call) -> None:
    if surroundings(call.machine).records:
        data = [(call.type_of(1), call[1])] if len(call) > 1 else []
        report(call.machine, LOG, f'"{call[0]}"', data)
