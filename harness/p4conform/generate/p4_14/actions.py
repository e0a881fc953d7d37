"""Compound actions made of random primitives."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeAlias

import p4stf
from p4conform.generate.features import Feature
from p4conform.generate.p4_14.packets import STACK_SIZE, Packets
from p4conform.generate.p4_14.plan import Plan, Slot, call, expression, standard
from p4interp.p4_14 import tree as p
from p4interp.syntax import tree as t

_Calls: TypeAlias = list[p.Invocation]

CELLS = 4
_HASHES = (("crc16", 16), ("crc32", 32), ("csum16", 16), ("xor16", 16), ("identity", 16))


@dataclass(slots=True)
class ActionWriter:
    """Writes one action, over fields that are valid wherever it runs."""

    plan: Plan
    packets: Packets
    slots: list[Slot]
    registers: list[tuple[t.Name, Slot]]
    in_egress: bool
    parameters: dict[str, int] = field(default_factory=dict)
    """Each with the number of bits that the control plane may give it."""

    def action(self, reshapes: bool) -> str:
        """Declare the action. One that `reshapes` may change which headers are valid."""
        plan = self.plan
        makers: list[tuple[int, Callable[[], _Calls]]] = [
            (4, self._modify),
            (4, self._sum),
            (3, self._bitwise),
            (2 * plan.has(Feature.SHIFT), self._shift),
            (2 * plan.has(Feature.HASH), self._hash),
            (3 * plan.has(Feature.REGISTER), self._register),
            (1 * plan.has(Feature.COUNTER), self._count),
            (2 * (plan.has(Feature.ACTION) and not plan.pipelined), self._call_another),
            (1, self._route),
        ]
        body: _Calls = []
        for _ in range(plan.choices.between(1, 4)):
            calls = plan.choices.weighted(makers)() if self.slots else []
            body += calls
            if plan.pipelined:
                # The primitives of an action run at once, so none may use the result of another.
                written = {argument for each in calls for argument in each.arguments[:1]}
                self.slots = [slot for slot in self.slots if slot.reference not in written]
        for _ in range(plan.choices.between(1, 2 - plan.pipelined) if reshapes else 0):
            body += self._reshape()
        name = plan.fresh("a")
        plan.declarations.append(p.Action(name, tuple(self.parameters), tuple(body)))
        return name

    def _destination(self) -> Slot:
        return self.plan.choices.pick(self.slots)

    def _field_like(self, destination: Slot) -> Slot:
        choices = self.plan.choices
        if self.plan.has(Feature.P4_14_MIXED_OPERANDS, 60):
            return choices.pick(self.slots)
        return choices.pick(self._alike(destination))

    def _alike(self, like: Slot) -> list[Slot]:
        return [slot for slot in self.slots if slot[2:] == like[2:]]

    def _immediate(self, destination: Slot) -> t.Expression:
        """A constant or a parameter."""
        plan, bits = self.plan, destination.width - destination.signed
        may_be_data = not destination.signed or plan.has(Feature.SIGNED_ACTION_DATA)
        if may_be_data and len(self.parameters) < 3 and plan.choices.chance(40):
            name = f"p{len(self.parameters)}"
            self.parameters[name] = bits
            return t.Name(name)
        value = plan.choices.edgy_bits(bits)
        may_be_negative = destination.signed or not destination.saturating
        if (may_be_negative or plan.has(Feature.P4_14_MIXED_OPERANDS)) and plan.choices.chance(15):
            return expression(-(value >> 1))
        return expression(value)

    def _operand(self, destination: Slot) -> t.Expression:
        if self.plan.choices.chance(55):
            return self._field_like(destination).reference
        return self._immediate(destination)

    def _modify(self) -> _Calls:
        choices, destination = self.plan.choices, self._destination()
        source = choices.pick(self.slots)
        converts = source.width <= destination.width or not destination.saturating
        if (converts or self.plan.has(Feature.UNSPECIFIED)) and choices.chance(40):
            return [call("modify_field", destination, source)]
        may_mask = not destination.signed or self.plan.has(Feature.SIGNED_SLICE_WRITE)
        mask = [choices.bits(destination.width - destination.signed)] * (
            may_mask and choices.chance(25)
        )
        return [call("modify_field", destination, self._operand(destination), *mask)]

    def _sum(self) -> _Calls:
        destination = self._destination()
        name = self.plan.choices.pick(("add_to_field", "subtract_from_field", "add", "subtract"))
        first = [] if name.endswith("field") else [self._field_like(destination)]
        return [call(name, destination, *first, self._operand(destination))]

    def _bitwise(self) -> _Calls:
        destination = self._destination()
        name = self.plan.choices.pick(("bit_and", "bit_or", "bit_xor"))
        return [call(name, destination, self._field_like(destination), self._operand(destination))]

    def _shift(self) -> _Calls:
        choices, destination = self.plan.choices, self._destination()
        name = choices.pick(("shift_left", "shift_right"))
        small = [slot for slot in self.slots if slot.width <= 4 and not slot.signed]
        by: Slot | int = choices.between(1, destination.width)
        if small and self.plan.has(Feature.VARIABLE_SHIFT, 40):
            by = choices.pick(small)
        return [call(name, destination, self._field_like(destination), by)]

    def _hash(self) -> _Calls:
        choices = self.plan.choices
        pipelined = self.plan.pipelined
        algorithm, width = choices.pick(_HASHES[: len(_HASHES) - pipelined])
        # To leave out an invalid header takes a branch, which an action of a pipeline cannot.
        inputs = [slot for slot in self.slots if not pipelined or slot in self.packets.metadata]
        inputs = choices.shuffled(inputs)[: choices.between(1, 4)]
        entries: list[t.Expression] = [slot.reference for slot in inputs]
        if spare := -sum(slot.width for slot in inputs) % 16:
            entries.append(t.Integer(choices.bits(spare), spare))
        wide = [slot for slot in self.slots if slot.width >= 8 and not slot.saturating]
        wide = [slot for slot in wide if not (pipelined and slot.signed)]
        if (
            not wide
            or not inputs
            or (algorithm == "identity" and sum(slot.width for slot in inputs) > 16)
        ):
            return []
        calculation = self.plan.calculation(entries, algorithm, width)
        base, size = choices.below(16), choices.between(1, 100)
        if pipelined:
            base, size = 0, 1 << choices.between(1, 7)
        return [
            call("modify_field_with_hash_based_offset", choices.pick(wide), base, calculation, size)
        ]

    def _index(self) -> Slot | int:
        narrow = [slot for slot in self.slots if 1 << slot.width <= CELLS and not slot.signed]
        choices = self.plan.choices
        return choices.pick(narrow) if narrow and choices.chance(40) else choices.below(CELLS)

    def _register(self) -> _Calls:
        """Read or write a register. A pipeline passes each only once, so there each is new."""
        plan, choices = self.plan, self.plan.choices
        known = [(name, like) for name, like in self.registers if self._alike(like)]
        if known and not plan.pipelined:
            register, like = choices.pick(known)
        else:
            like = self._destination()
            fits = like.width in (8, 16, 32) if plan.pipelined else like.width <= 64
            if not fits or (
                like.signed and (plan.pipelined or not plan.has(Feature.SIGNED_REGISTER))
            ):
                return []
            signed = {"attributes": "signed"} if like.signed else {}
            register = plan.resource(
                "register", "r", width=like.width, instance_count=CELLS, **signed
            )
            self.registers.append((register, like))
            for index in range(0 if plan.has(Feature.UNSPECIFIED, 50) else CELLS):
                value = choices.bits(min(like.width - like.signed, 31))
                plan.commands.append(p4stf.RegisterWrite(register.name, index, value))
        converts = plan.has(Feature.SIGNED_REGISTER) and not plan.pipelined
        slot = self._field_like(like) if converts else choices.pick(self._alike(like))
        if choices.chance(50):
            return [call("register_write", register, self._index(), slot)]
        return [call("register_read", slot, register, self._index())]

    def _count(self) -> _Calls:
        unit = self.plan.choices.pick(("packets", "bytes"))
        counter = self.plan.resource("counter", "count", type=unit, instance_count=CELLS)
        return [call("count", counter, self._index())]

    def _call_another(self) -> _Calls:
        """Pass a constant to an action that does something with it."""
        plan = self.plan
        inner = ActionWriter(plan, self.packets, self.slots, self.registers, self.in_egress)
        body = inner._sum() + inner._modify()
        name = plan.fresh("inner")
        plan.declarations.append(p.Action(name, tuple(inner.parameters), tuple(body)))
        return [call(name, *map(plan.choices.edgy_bits, inner.parameters.values()))]

    def _route(self) -> _Calls:
        plan = self.plan
        forward = call("modify_field", standard("egress_spec"), plan.choices.below(4))
        if not plan.has(Feature.DROP, 40):
            return [] if self.in_egress else [forward]
        overrides = plan.has(Feature.P4_14_DROP_OVERRIDE) or not self.in_egress
        return [call("drop")] + [forward] * (overrides and plan.choices.chance(50))

    def _reshape(self) -> _Calls:
        choices = self.plan.choices
        layers = [layer for layer in self.packets.layers if not layer.is_variable]
        if not layers:
            return []
        layer = choices.pick(layers)
        header = layer.element(choices.below(STACK_SIZE)) if layer.is_stack else t.Name(layer.name)
        twins = [other.name for other in layers if other.type_name == layer.type_name]
        slots = layer.slots_of(header)
        match choices.between(self.plan.pipelined, 4 if layer.is_stack else 2):
            case 0:
                slot = choices.pick(slots)
                return [
                    call("add_header", header),
                    call("modify_field", slot, self._immediate(slot)),
                ]
            case 1:
                return [call("remove_header", header)]
            case 2:
                source = (
                    layer.element(choices.below(STACK_SIZE))
                    if layer.is_stack
                    else choices.pick(twins)
                )
                return [call("copy_header", header, source)]
            case 3:
                return [call("pop", layer.name, choices.between(1, STACK_SIZE))]
        count = choices.between(1, 2)
        calls = [call("push", layer.name, count)]
        for index in range(0 if self.plan.has(Feature.UNSPECIFIED, 50) else count):
            element = layer.element(index)
            for slot in (*layer.slots_of(element), Slot(element, "kind", 8)):
                calls.append(
                    call("modify_field", slot, choices.bits(min(slot.width, 8) - slot.signed))
                )
        return calls
