"""Passes on the script: packets, entries and other commands."""

from collections.abc import Iterator
from dataclasses import replace

from p4conform.bitfields import with_bits
from p4conform.minimize.passes.editing import chunks, without
from p4conform.minimize.passes.layout import extracted_fields
from p4conform.minimize.subject import Proposal, Subject
from p4interp.syntax import tree as t
from p4interp.syntax.walk import rewrite
from p4stf import (
    Add,
    Command,
    McGroupCreate,
    McNodeAssociate,
    McNodeCreate,
    McNodeUpdate,
    Packet,
    Script,
    SetDefault,
)


def drop_earlier_packets(subject: Subject) -> Iterator[Script]:
    """The fault shows on the last packet. Most often the others play no part."""
    commands = subject.script.commands
    earlier = [n for n, command in enumerate(commands) if isinstance(command, Packet)][:-1]
    for chunk in chunks(len(earlier)):
        doomed = set(earlier[chunk])
        yield Script(tuple(command for n, command in enumerate(commands) if n not in doomed))


def drop_commands(subject: Subject) -> Iterator[Script]:
    commands = subject.script.commands
    for chunk in chunks(len(commands)):
        yield Script(without(commands, chunk))


def use_unicast(subject: Subject) -> Iterator[Proposal]:
    """Send the packet to one port, where a multicast group is only what gets it out."""

    def unicast(node: t.Node) -> t.Node:
        match node:
            case t.Assignment(t.Member(base, "mcast_grp")):
                return t.Assignment(t.Member(base, "egress_spec"), t.Integer(1))
        return node

    groups = (McGroupCreate, McNodeAssociate, McNodeCreate, McNodeUpdate)
    kept = tuple(command for command in subject.script.commands if not isinstance(command, groups))
    yield rewrite(subject.program, unicast), Script(kept)


def cut_payloads(subject: Subject) -> Iterator[Script]:
    """Cut each packet to what the parser took of it, or a little more."""
    for run in subject.execution.packets if subject.execution else ():
        packet = subject.script.commands[run.command]
        assert isinstance(packet, Packet)
        parsed = max((each.offset + each.width + 7 >> 3 for each in run.extracts), default=1)
        for length in sorted({parsed, parsed + 1, (parsed + len(packet.data)) // 2}):
            yield _with(subject, run.command, replace(packet, data=packet.data[: max(length, 1)]))


def zero_packets(subject: Subject) -> Iterator[Script]:
    """Clear the port, and each field, so that the bytes that matter stand out."""
    for run in subject.execution.packets if subject.execution else ():
        packet = subject.script.commands[run.command]
        assert isinstance(packet, Packet)
        yield _with(subject, run.command, replace(packet, port=0))
        length = 8 * len(packet.data)
        spans = [(at, width) for each in run.extracts for _, at, width in extracted_fields(each)]
        parsed = max((at + width for at, width in spans), default=0)
        for at, width in [*spans, (parsed, length - parsed)]:
            if at + width <= length:
                cleared = replace(packet, data=with_bits(packet.data, at, width, 0))
                yield _with(subject, run.command, cleared)


def zero_action_data(subject: Subject) -> Iterator[Script]:
    for index, command in enumerate(subject.script.commands):
        if isinstance(command, Add | SetDefault):
            given = command.action.arguments
            for n, argument in enumerate(given):
                arguments = (*given[:n], replace(argument, value=0), *given[n + 1 :])
                action = replace(command.action, arguments=arguments)
                yield _with(subject, index, replace(command, action=action))


def _with(subject: Subject, index: int, command: Command) -> Script:
    commands = subject.script.commands
    return Script((*commands[:index], command, *commands[index + 1 :]))
