"""Counters, meters, registers and action profiles: their checks and their v1model instances."""

from dataclasses import dataclass

from p4interp.diagnostics import UnsupportedError
from p4interp.p4_14 import build, rules
from p4interp.p4_14 import tree as p
from p4interp.p4_14.arithmetic import Shape
from p4interp.p4_14.calculations import Calculation, Calculations
from p4interp.p4_14.symbols import constant, required, value_of, values_of, within_width_limit, word
from p4interp.syntax import tree as t
from p4interp.syntax.errors import refusal

COLOR = Shape(2)
_PROFILE_SIZE = 1024
_UNITS = {"counter": ("packets", "bytes", "packets_and_bytes"), "meter": ("packets", "bytes")}


@dataclass(frozen=True, slots=True)
class Memory:
    declared: p.Resource
    instance: t.Instantiation | None
    """None for a direct register, which v1model does not have."""
    table: str | None
    is_direct: bool
    cell: Shape

    @property
    def reference(self) -> t.Name:
        return t.Name(build.mangled(self.declared.kind, self.declared.name))


class Memories:
    def __init__(self, calculations: Calculations) -> None:
        self.calculations = calculations
        self.symbols = calculations.symbols
        self.memories = {
            (kind, name): self._memory(declared)
            for kind in ("counter", "meter", "register")
            for name, declared in self.symbols.resources[kind].items()
        }
        for selector in self.symbols.resources["action_selector"].values():
            calculations.named_by(required(selector, "selection_key"))

    def _memory(self, declared: p.Resource) -> Memory:
        kind, at = declared.kind, declared.position
        direct, static = value_of(declared, "direct"), value_of(declared, "static")
        count = value_of(declared, "instance_count")
        if (direct and static) or not (direct or count):
            message = f"{kind} {declared.name} must either be direct or have an instance_count"
            raise refusal(at, rules.MEMORY, message)
        bound = direct or static
        table = self.symbols.tables.named_by(bound).name if bound else None
        arguments: list[t.Expression] = []
        if count and not direct:
            arguments.append(_size(constant(count, "instance_count", 1), count))
        cell, marks = COLOR, list(build.global_name(declared.name))
        if kind == "register":
            cell = self._cell(declared)
            if not self.calculations.writer.one_reading:
                marks += build.annotation("unspecified", rules.REGISTER.id)
        else:
            unit = word(required(declared, "type"), _UNITS[kind])
            arguments.append(build.member_of(f"{kind.title()}Type", unit))
        if kind == "meter" and direct:
            self.calculations.headers.place(required(declared, "result", rules.MEMORY)).read()
        generic = kind == "register" or (kind == "meter" and direct)
        type_ = t.NamedType("direct_" * bool(direct) + kind, (cell.type,) if generic else None)
        instance = t.Instantiation(
            type_,
            build.arguments(arguments),
            build.mangled(kind, declared.name),
            annotations=tuple(marks),
            position=at,
        )
        absent = direct and kind == "register"
        return Memory(declared, None if absent else instance, table, bool(direct), cell)

    def _cell(self, register: p.Resource) -> Shape:
        if layout := value_of(register, "layout"):
            name = self.symbols.header_types.named_by(layout).name
            width = self.calculations.headers.layouts[name].fixed_width or 1
        else:
            width = constant(required(register, "width"), "a width", 1)
        words = [
            word(value, ("signed", "saturating")) for value in values_of(register, "attributes")
        ]
        return Shape(within_width_limit(width, register), "signed" in words, "saturating" in words)

    def indexed(self, kind: str, name: t.Expression, table: str | None) -> Memory:
        """A memory that an action of this table names."""
        memory = self.memories[kind, self.symbols.resources[kind].named_by(name).name]
        what = f"{kind} {memory.declared.name}"
        if memory.instance is None:
            raise UnsupportedError(
                f"{what} is direct, and v1model has no such register", name.position
            )
        if memory.is_direct:
            message = f"{what} is direct, so its table updates it and no action may"
            raise refusal(name.position, rules.MEMORY, message)
        if table and memory.table not in (None, table):
            message = f"{what} is static to table {memory.table}, but table {table} uses it"
            raise refusal(name.position, rules.MEMORY, message)
        return memory

    def direct(self, kind: str, table: p.Table) -> Memory | None:
        found = [
            memory
            for memory in self.memories.values()
            if memory.is_direct and memory.table == table.name and memory.declared.kind == kind
        ]
        if len(found) > 1:
            message = f"v1model gives a table only one direct {kind}"
            raise UnsupportedError(message, found[1].declared.position)
        return found[0] if found else None

    def selection(self, profile: p.Resource) -> Calculation | None:
        name = value_of(profile, "dynamic_action_selection")
        if name is None:
            return None
        selector = self.symbols.resources["action_selector"].named_by(name)
        return self.calculations.named_by(required(selector, "selection_key"))

    def profile_instance(self, profile: p.Resource) -> t.Instantiation:
        given = value_of(profile, "size")
        size = _size(constant(given, "a size", 0), given) if given else t.Integer(_PROFILE_SIZE)
        arguments: list[t.Expression] = [size]
        if selection := self.selection(profile):
            arguments = [selection.algorithm, size, t.Integer(selection.output.width)]
        return t.Instantiation(
            t.NamedType("action_selector" if selection else "action_profile"),
            build.arguments(arguments),
            build.mangled("profile", profile.name),
            annotations=build.global_name(profile.name),
            position=profile.position,
        )


def _size(value: int, written: t.Expression) -> t.Integer:
    if value >= 2**32:
        raise UnsupportedError("v1model takes sizes of up to 32 bits", written.position)
    return t.Integer(value, position=written.position)
