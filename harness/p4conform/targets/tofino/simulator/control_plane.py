"""The commands of an STF script, carried out on a switch."""

import re
from collections.abc import Iterator
from dataclasses import replace

import p4stf
from p4conform.targets.protocol import Response
from p4conform.targets.tofino.limits import REGISTER_WORD_BITS, not_modelled
from p4conform.targets.tofino.resources import (
    Choice,
    Entry,
    KeyField,
    MatchTable,
    Pattern,
    Unit,
    UnitKind,
    range_pattern,
)
from p4conform.targets.tofino.simulator.memory import Cell, Memory, TableState
from p4conform.targets.tofino.simulator.switch import Switch
from p4conform.targets.tofino.terms import evaluate, ones
from p4stf import StfError, commands, entries

_NUMBERED = re.compile(r"_\d+$")
_RAW_ADDRESSES = ("action_addr", "meter_addr", "meter_pfe")
"""Intel's tests point an entry into an action profile by addresses on the chip's buses."""
_GROUP_SHIFT = 7


class ControlPlane:
    def __init__(self, switch: Switch) -> None:
        self._switch = switch
        self._labels: dict[str, list[Entry]] = {}

    def run(self, script: p4stf.Script) -> Iterator[Response]:
        """Raises `StfError` for a command that the program has no use for."""
        if any(isinstance(command, commands.ShellText) for command in script.commands):
            raise not_modelled("a script with a shell substitution, which is never run,")
        for index, command in enumerate(script.commands):
            try:
                match command:
                    case commands.Packet():
                        yield Response(index, self._switch.process(command.port, command.data))
                    case commands.CheckCounter():
                        yield Response(index, reading=self._counter(command))
                    case commands.CheckRegister():
                        yield Response(index, reading=self._register(command))
                    case _:
                        self._change_tables(command)
                        self._change_cells(command)
                        self._change_replication(command)
            except StfError as error:
                raise error.at(command.file or script.filename, command.line) from None

    def _tables(self, written: str) -> list[TableState]:
        """The table of that name in each pipeline, or those that use a profile of that name."""
        states = [s for memory in self._switch.memories.values() for s in memory.tables.values()]
        names = [name for each in states for name in each.table.profiles]
        names += self._switch.images[0].table_names
        name = self._resolve(written, names, "table")
        return [each for each in states if name in (each.table.name, *each.table.profiles)]

    def _resolve(self, written: str, names: list[str], what: str) -> str:
        """Intel's names may start with the pipeline's, and end with a number that p4c added."""
        pipeline, _, rest = written.partition(".")
        written = rest if rest and pipeline in self._switch.memories else written
        plain = _NUMBERED.sub("", written)
        if self._switch.native and not any(name.endswith(written) for name in names):
            written = plain if any(name.endswith(plain) for name in names) else written
        return entries.resolve_name(written, names, what)

    def _change_tables(self, command: commands.Command) -> None:
        match command:
            case commands.Add():
                self._labels[command.label] = []
                for state in self._tables(command.table):
                    self._add(state, command)
            case commands.SetDefault():
                for state in self._tables(command.table):
                    if state.table.constant_default:
                        raise StfError(f"the default action of `{state.table.name}` is constant")
                    state.default = self._choice(state.table, command.action)
            case commands.Remove(keys=()):
                for state in self._tables(command.table):
                    state.remove_added()
            case commands.Remove():
                for state in self._tables(command.table):
                    table = state.table
                    if not state.remove(self._patterns(table, command.keys), command.priority):
                        raise StfError(f"`{table.name}` has no such entry that can be removed")
            case commands.RemoveAll():
                for memory in self._switch.memories.values():
                    for state in memory.tables.values():
                        state.remove_added()
            case commands.Selector():
                for state in self._tables(command.profile):
                    members = set(state.groups.get(command.group, ())) - set(command.members)
                    members.update(command.members if command.operation == "add" else ())
                    state.groups[command.group] = sorted(members)

    def _add(self, state: TableState, command: commands.Add) -> None:
        table = state.table
        names_profile = any(f".{name}".endswith(f".{command.table}") for name in table.profiles)
        if names_profile and not command.keys:
            state.members[command.priority or 0] = self._choice(table, command.action)
            return
        if table.constant_entries:
            raise StfError(f"the entries of `{table.name}` are constant")
        raw = {each.name: each.value for each in command.action.arguments if table.profiles}
        own = tuple(each for each in command.action.arguments if each.name not in _RAW_ADDRESSES)
        choice = self._choice(
            table, replace(command.action, arguments=own) if raw else command.action
        )
        entry = Entry(self._patterns(table, command.keys), choice, command.priority or 0)
        if "action_addr" in raw:
            size = max(sum(width for _, width in each.parameters) for each in table.actions)
            entry.member = raw["action_addr"] >> max((size - 1).bit_length() - 2, 1)
            entry.group = raw["meter_addr"] >> _GROUP_SHIFT if "meter_addr" in raw else None
        like = state.like(entry)
        if like and table.has_selector and entry.member is None and like.member is None:
            like.others += (choice,)
            entry = like
        elif like and not self._switch.native and entry.member is None:
            raise StfError(f"table `{table.name}` already has an entry with these keys")
        else:
            state.add(entry)
        self._labels[command.label].append(entry)

    def _choice(self, table: MatchTable, call: commands.ActionCall) -> Choice:
        names = [action.name for action in table.actions]
        index = names.index(self._resolve(call.name, names, "action"))
        parameters = dict(table.actions[index].parameters)
        if self._switch.native:
            # Intel's runner takes an argument that is left out for zero, and cuts a wide one.
            given = {each.name: each.value for each in call.arguments}
            cut = {name: given.get(name, 0) & ones(width) for name, width in parameters.items()}
            arguments = tuple(commands.Argument(*each) for each in (given | cut).items())
            call = replace(call, arguments=arguments)
        values = entries.resolve_arguments(call, list(parameters))
        return Choice(index, tuple(map(entries.fit, values, parameters.values())))

    def _patterns(self, table: MatchTable, keys: tuple[commands.Key, ...]) -> tuple[Pattern, ...]:
        names = [key.name for key in table.keys]
        if self._switch.native:
            keys = tuple(entries.by_slices(keys, names))
        matches = entries.resolve_keys(keys, names)
        return tuple(map(self._pattern, table.keys, matches))

    def _pattern(self, key: KeyField, match: commands.Match | None) -> Pattern:
        if self._switch.native and isinstance(match, commands.Number):
            match = entries.cut(entries.padded(match), key.width)
        if key.kind == "range":
            if match is None:
                return Pattern()
            low, high = entries.as_range(match, key.width)
            return range_pattern(low, high, key.width, key.signed)
        if key.kind == "lpm":
            value, length = entries.as_prefix(match, key.width)
            mask = ones(key.width) & ~ones(key.width - length)
        elif key.kind in ("ternary", "optional"):
            value, mask = entries.as_ternary(match, key.width)
        else:
            value, mask = entries.as_exact(match, key.width), ones(key.width)
        return Pattern(value & key.mask if self._switch.native else value, mask)

    def _units(self, written: str, kind: UnitKind) -> list[tuple[Memory, Unit]]:
        found = {
            unit: self._switch.memories[image.name]
            for image in self._switch.images
            for unit in image.units
            if unit.kind is kind
        }
        names = [unit.name for unit in found]
        name = self._resolve(written, names, kind.value)
        return [(memory, unit) for unit, memory in found.items() if unit.name == name]

    def _cell(self, memory: Memory, unit: Unit, index: int | str) -> Cell:
        if isinstance(index, str):
            if not self._labels.get(index):
                raise StfError(f"no entry is labelled `{index}`")
            return unit, self._labels[index][0]
        if unit.size is None:
            owned = (s.numbered(index) for s in memory.tables.values() if unit in s.table.direct)
            return unit, next(owned, None)
        if not 0 <= index < unit.size:
            raise StfError(f"`{unit.name}` has {unit.size} cells, so none at index {index}")
        return unit, index

    def _counter(self, check: commands.CheckCounter) -> int:
        total = 0
        for memory, unit in self._units(check.counter, UnitKind.COUNTER):
            counts = memory.bytes if check.unit is commands.Unit.BYTES else memory.packets
            total += counts[self._cell(memory, unit, check.index)]
        return total

    def _register(self, check: commands.CheckRegister) -> int:
        found = self._units(check.register, UnitKind.REGISTER)
        # Of the pipelines that have the register, the first that has used it answers.
        used = [(m, u) for m, u in found if any(cell[0] is u for cell in m.cells)]
        memory, unit = (used or found)[0]
        value = memory.cells.get(self._cell(memory, unit, check.index), unit.initial)
        if len(unit.words) > 1:
            return evaluate(unit.words[check.part == "hi"], {unit.cell: value})
        if check.part == "hi":
            return value >> REGISTER_WORD_BITS
        return value & ones(REGISTER_WORD_BITS) if check.part and self._switch.native else value

    def _change_cells(self, command: commands.Command) -> None:
        match command:
            case commands.RegisterWrite():
                for memory, unit in self._units(command.register, UnitKind.REGISTER):
                    value = _as_cell(unit, command.value & ones(unit.cell.width))
                    memory.cells[self._cell(memory, unit, command.index)] = value
            case commands.RegisterReset():
                for memory, unit in self._units(command.register, UnitKind.REGISTER):
                    memory.cells = {c: v for c, v in memory.cells.items() if c[0] is not unit}
            case commands.CounterWrite():
                memory, unit = self._units(command.counter, UnitKind.COUNTER)[0]
                cell = self._cell(memory, unit, command.index)
                memory.packets[cell], memory.bytes[cell] = command.packets, command.bytes
            case commands.Clock():
                self._switch.clock = command.nanoseconds

    def _change_replication(self, command: commands.Command) -> None:
        state = self._switch.replication
        match command:
            case commands.McNodeUpdate() | commands.McNodeAssociate() if command.node >= len(
                state.nodes
            ):
                raise StfError(f"there is no multicast node {command.node}")
            case commands.McGroupCreate():
                state.groups.setdefault(command.group, [])
            case commands.McNodeCreate():
                state.nodes.append((command.rid, command.ports))
            case commands.McNodeUpdate():
                state.nodes[command.node] = state.nodes[command.node][0], command.ports
            case commands.McNodeAssociate():
                if command.group not in state.groups:
                    raise StfError(f"there is no multicast group {command.group}")
                if any(command.node in nodes for nodes in state.groups.values()):
                    raise StfError(f"multicast node {command.node} is in a group already")
                state.groups[command.group].append(command.node)
            case commands.MirroringAdd():
                state.session_ports[command.session] = command.port
            case commands.MirroringAddMc():
                state.session_groups[command.session] = command.group
            case commands.MirroringDelete():
                state.session_ports.pop(command.session, None)
                state.session_groups.pop(command.session, None)


def _as_cell(unit: Unit, number: int) -> int:
    """A script's number has the first word in its low bits, and a cell has it at the top."""
    cell = 0
    for word in unit.words:
        cell |= (number & ones(word.width)) << word.low
        number >>= word.width
    return cell
