"""The tables, their entries and the control functions of a P4_14 program."""

import p4stf
from p4conform.generate.features import Feature
from p4conform.generate.p4_14.actions import ActionWriter
from p4conform.generate.p4_14.packets import BODY, Packets
from p4conform.generate.p4_14.plan import (
    Plan,
    Slot,
    attribute,
    call,
    expression,
    function,
    standard,
)
from p4interp.p4_14 import tree as p
from p4interp.syntax import tree as t

_RELATIONS = ("==", "!=", "<", ">", "<=", ">=")
_SESSION = 1
_CLONE_PORT = 5
_PASSES = Slot(t.Name("loop"), "passes", 8)


class Controls:
    def __init__(self, plan: Plan, packets: Packets) -> None:
        self.plan = plan
        self.choices = plan.choices
        self.packets = packets
        self.body = 0
        self.in_egress = False
        self.registers: list[tuple[t.Name, Slot]] = []

    def declare(self) -> int:
        """Declare ingress and egress, and say how many bodies they choose from."""
        plan, packets = self.plan, self.packets
        always = packets.data + packets.metadata
        ingress = [
            self._always(call("modify_field", standard("egress_spec"), self.choices.below(4)))
        ]
        egress: list[p.Statement] = []
        count = self.choices.between(2, 6)
        for self.body in range(count):
            self.in_egress = self.choices.chance(25)
            self.registers = []
            statements = self._statements(always, depth=2 - plan.pipelined)
            if plan.has(Feature.VALIDITY, 60):
                statements.append(self._apply(always, depth=0, reshapes=True))
            if plan.has(Feature.SUB_CONTROL, 50):
                name = plan.fresh("body")
                plan.declarations.append(p.Control(name, tuple(statements)))
                statements = [call(name)]
            (egress if self.in_egress else ingress).append(self._when_chosen(statements))
        self.body = count
        if self._copy_packet(ingress, egress):
            count += 1
        pairs = zip(packets.shown, packets.metadata, strict=True)
        egress.append(self._always(*[call("modify_field", *pair) for pair in pairs]))
        plan.declarations += [
            p.Control("ingress", tuple(ingress)),
            p.Control("egress", tuple(egress)),
        ]
        if plan.has(Feature.CHECKSUM):
            self._checksum()
        return count

    def _when_chosen(self, statements: list[p.Statement]) -> p.Statement:
        return p.If(t.Binary("==", BODY.reference, expression(self.body)), tuple(statements))

    def _always(self, *calls: p.Invocation) -> p.Statement:
        """A table that does nothing but run these primitives."""
        action, table = self.plan.fresh("a"), self.plan.fresh("t")
        self.plan.declarations += [
            p.Action(action, (), calls),
            p.Table(table, (), (attribute("actions", action),)),
        ]
        self.plan.commands.append(p4stf.SetDefault(table, p4stf.ActionCall(action)))
        return p.Apply(table)

    def _checksum(self) -> None:
        plan, data = self.plan, self.packets.data
        sums = [slot for slot in data if slot.width == 16 and not slot.signed]
        if not sums:
            return
        field = self.choices.pick(sums)
        entries: list[t.Expression] = [slot.reference for slot in data if slot != field]
        if sum(slot.width for slot in data) % 16:
            entries.append(t.Integer(0, 8))
        algorithm = self.choices.pick(("csum16", "crc16", "xor16"))
        name = plan.calculation(entries, algorithm, 16).name
        condition = (
            t.Binary("==", BODY.reference, t.Integer(0)) if self.choices.chance(30) else None
        )
        clauses = [p.Clause("update", name, condition)]
        if plan.has(Feature.P4_14_EXCEPTION, 30):
            clauses.append(p.Clause("verify", name, t.Binary("==", BODY.reference, t.Integer(1))))
        plan.declarations.append(p.CalculatedField(field.reference, tuple(clauses)))

    def _copy_packet(self, ingress: list[p.Statement], egress: list[p.Statement]) -> bool:
        """One more body, which clones, resubmits or recirculates its packet once."""
        plan = self.plan
        ways = [
            (name, pipeline)
            for feature, name, pipeline in (
                (Feature.RESUBMIT, "resubmit", ingress),
                (Feature.RECIRCULATE, "recirculate", egress),
                (Feature.CLONE, "clone_ingress_pkt_to_egress", ingress),
                (Feature.CLONE, "clone_egress_pkt_to_egress", egress),
            )
            if plan.has(feature)
        ]
        if not ways:
            return False
        name, pipeline = self.choices.pick(ways)
        metadata = self.packets.metadata
        plan.declarations += [
            p.HeaderType("loop_t", (p.Field(_PASSES.name, t.Integer(_PASSES.width)),)),
            p.Instance("loop", "loop_t", is_metadata=True),
        ]
        kept = [_PASSES] + [slot for slot in metadata if self.choices.chance(50)]
        arguments: list[int | t.Expression] = [plan.field_list([slot.reference for slot in kept])]
        if name.startswith("clone"):
            arguments.insert(0, _SESSION)
            plan.commands.append(p4stf.MirroringAdd(_SESSION, _CLONE_PORT))
        changes = [call("bit_xor", slot, slot, 1) for slot in (*metadata, self.packets.data[0])]
        again = self._always(call("modify_field", _PASSES, 1), *changes, call(name, *arguments))
        first = t.Binary("==", _PASSES.reference, t.Integer(0))
        pipeline.append(self._when_chosen([p.If(first, (again,))]))
        return True

    # Control flow

    def _statements(self, slots: list[Slot], depth: int) -> list[p.Statement]:
        return [
            self._statement(slots, depth) for _ in range(self.choices.between(1, 1 + (depth > 1)))
        ]

    def _statement(self, slots: list[Slot], depth: int) -> p.Statement:
        choices, layers = self.choices, self.packets.layers
        if depth == 0 or choices.chance(50):
            return self._apply(slots, depth)
        inner = slots
        if layers and choices.chance(40):
            layer = choices.pick(layers)
            header = layer.element(choices.below(2)) if layer.is_stack else t.Name(layer.name)
            condition: t.Expression = function("valid", header)
            inner = slots + [slot for slot in layer.slots_of(header) if slot not in slots]
            if self.plan.has(Feature.UNSPECIFIED, 30):
                slots = inner
        else:
            condition = self._condition(slots, depth=2)
        otherwise = self._statements(slots, depth - 1) if choices.chance(40) else []
        return p.If(condition, tuple(self._statements(inner, depth - 1)), tuple(otherwise))

    def _condition(self, slots: list[Slot], depth: int) -> t.Expression:
        choices = self.choices
        if depth and not self.plan.pipelined and choices.chance(30):
            operator = choices.pick(("&&", "||", "!"))
            first = self._condition(slots, depth - 1)
            if operator == "!":
                return t.Unary("!", first)
            return t.Binary(operator, first, self._condition(slots, depth - 1))
        slot = choices.pick(slots)
        mixed = self.plan.has(Feature.P4_14_MIXED_OPERANDS, 60)
        alike = [other for other in slots if mixed or other[2:4] == slot[2:4]]

        def operand() -> t.Expression:
            if not self.plan.pipelined and choices.chance(40):
                return choices.pick(alike).reference
            value = choices.edgy_bits(slot.width - slot.signed)
            self.plan.wanted[self.body].append({slot: value})
            return expression(-value if slot.signed and choices.chance(40) else value)

        left: t.Expression = slot.reference
        if self.plan.pipelined:
            ordered = slot.width <= 8 and not slot.signed
            return t.Binary(choices.pick(_RELATIONS[: 6 if ordered else 2]), left, operand())
        if choices.chance(40):
            operators = ["+", "-", "&", "|", "^"] + ["*"] * self.plan.has(Feature.MULTIPLY)
            left = t.Binary(choices.pick(operators), left, operand())
        elif self.plan.has(Feature.SHIFT, 20):
            left = t.Binary(choices.pick(("<<", ">>")), left, expression(choices.below(slot.width)))
        return t.Binary(choices.pick(_RELATIONS), left, operand())

    def _apply(self, slots: list[Slot], depth: int, reshapes: bool = False) -> p.Apply:
        choices = self.choices
        table, actions, has_key = self._table(slots, reshapes)
        labels: list[str] = []
        if depth and has_key and choices.chance(50):
            labels = ["hit", "miss"] if choices.chance(50) else [*actions, "default"]
            labels = [label for label in labels if choices.chance(60)]
        branches = [
            p.Branch((label,), tuple(self._statements(slots, depth - 1))) for label in labels
        ]
        return p.Apply(table, tuple(branches))

    # Tables

    def _table(self, slots: list[Slot], reshapes: bool) -> tuple[str, list[str], bool]:
        plan, choices = self.plan, self.choices
        keys = self._keys(slots) if plan.has(Feature.TABLE, 80) else []
        actions = {}
        for _ in range(choices.between(1, 2) if keys else 1):
            writer = ActionWriter(plan, self.packets, slots, self.registers, self.in_egress)
            actions[writer.action(reshapes)] = writer.parameters
        name = plan.fresh("t")
        plan.declarations.append(
            p.Table(name, tuple(match for match, _ in keys), (attribute("actions", *actions),))
        )
        if keys and plan.has(Feature.COUNTER, 20):
            plan.resource("counter", "count", type="packets", direct=name)

        def invocation() -> p4stf.ActionCall:
            action = choices.pick(list(actions))
            arguments = [
                p4stf.Argument(n, choices.edgy_bits(w)) for n, w in actions[action].items()
            ]
            return p4stf.ActionCall(action, tuple(arguments))

        if not keys or choices.chance(60):
            plan.commands.append(p4stf.SetDefault(name, invocation()))
        ranked = any(match.kind == "ternary" for match, _ in keys)
        entries = {self._entry(keys): None for _ in range(choices.between(1, 4) if keys else 0)}
        for rank, entry in enumerate(entries, start=1):
            plan.commands.append(p4stf.Add(name, entry, invocation(), rank if ranked else None))
        return name, list(actions), bool(keys)

    def _keys(self, slots: list[Slot]) -> list[tuple[p.Match, Slot]]:
        plan, choices = self.plan, self.choices
        kinds = (
            ["exact"] + ["ternary"] * plan.has(Feature.TERNARY) + ["lpm"] * plan.has(Feature.LPM)
        )
        keys = []
        for slot in choices.shuffled(slots)[: choices.between(1, 2)]:
            kind = choices.pick(kinds)
            if plan.pipelined and kind != "exact":
                kinds = [other for other in kinds if other in ("exact", kind)]
            if kind == "lpm":
                kinds.remove(kind)
                kind = kind if slot.width % 8 == 0 or plan.has(Feature.NARROW_LPM) else "exact"
            keys.append((p.Match(slot.reference, kind), slot))
        plain = [layer for layer in self.packets.layers if not layer.is_stack]
        if plain and plan.has(Feature.VALIDITY, 30):
            header = t.Name(choices.pick(plain).name)
            keys.append((p.Match(header, "valid"), Slot(header, "$valid$", 1)))
        return keys

    def _entry(self, keys: list[tuple[p.Match, Slot]]) -> tuple[p4stf.Key, ...]:
        choices = self.choices
        wanted, entry = {}, []
        for match, slot in keys:
            width = slot.width
            value = wanted[slot] = choices.edgy_bits(width)
            number = p4stf.Number(value)
            if match.kind == "ternary":
                number = p4stf.Number.masked(
                    value, choices.bits(width) & choices.bits(width), width
                )
            elif match.kind == "lpm":
                number = p4stf.Number.masked(value, -1 << choices.below(width), width)
            name = match.key.name if isinstance(match.key, t.Name) else slot.text
            entry.append(p4stf.Key(name.replace("[", "$").replace("]", ""), number))
        self.plan.wanted[self.body].append(wanted)
        return tuple(entry)
