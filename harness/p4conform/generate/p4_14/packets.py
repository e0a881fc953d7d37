"""The headers and the parser of a P4_14 program, and packets that get through that parser."""

from dataclasses import dataclass, field

import p4stf
from p4conform.bitfields import packed
from p4conform.generate.features import Feature
from p4conform.generate.p4_14.plan import Plan, Slot, attribute, call, expression, function
from p4interp.p4_14 import tree as p
from p4interp.syntax import tree as t

STACK_SIZE = 3
BODY = Slot(t.Name("head"), "body", 8)
"""The field that chooses a test body."""

_WIDTHS = (8, 8, 8, 16, 16, 32, 4, 1, 3, 12, 9)
_WIDE = (48, 64, 72, 128)
_KIND = 8
_LENGTH = 8
_OPTION_BYTES = 6


@dataclass(slots=True)
class Layer:
    """A parser function, and the header that it extracts. Its `kind` says which layer is next."""

    name: str
    slots: list[Slot]
    type_name: str
    is_stack: bool = False
    is_variable: bool = False
    following: list[tuple[int, int, "Layer | None"]] = field(default_factory=list)
    """A value of `kind`, its mask, and the layer that it leads to; None for ingress."""

    def slots_of(self, header: t.Expression) -> list[Slot]:
        return [slot._replace(header=header) for slot in self.slots]

    def element(self, index: int) -> t.Expression:
        return t.Index(t.Name(self.name), t.Integer(index))


class Packets:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        choices = plan.choices
        self.data = self._slots("data", choices.between(5, 9))
        self.metadata = self._slots("m", choices.between(2, 4))
        self.shown = [slot._replace(header=t.Name("shown")) for slot in self.metadata]
        """Egress copies the metadata to these fields."""
        self.head = Layer("head", [BODY], "head_t")
        self.layers = self._layers()
        self._declare_headers()
        self._declare_parser()

    def _slots(self, header: str, count: int) -> list[Slot]:
        """Fields that fill whole bytes. Many come in pairs, so that operands of one shape exist."""
        plan, slots = self.plan, list[Slot]()
        while len(slots) < count:
            width = plan.choices.pick(_WIDE if plan.has(Feature.WIDE, 15) else _WIDTHS)
            signed = width > 1 and plan.has(Feature.SIGNED, 30)
            saturating = width > 1 and plan.has(Feature.SATURATE, 30)
            for _ in range(plan.choices.between(1, 2)):
                slots.append(Slot(t.Name(header), f"f{len(slots)}", width, signed, saturating))
        if spare := -sum(slot.width for slot in slots) % 8:
            slots.append(Slot(t.Name(header), f"f{len(slots)}", spare))
        return slots

    def _layers(self) -> list[Layer]:
        plan, layers = self.plan, list[Layer]()
        for _ in range(plan.choices.between(1, 3) if plan.has(Feature.PARSER) else 0):
            name = plan.fresh("h")
            if layers and plan.choices.chance(40):
                twin = layers[-1]
                layers.append(Layer(name, twin.slots_of(t.Name(name)), twin.type_name))
            else:
                layers.append(Layer(name, self._slots(name, 2), f"{name}_t"))
        if plan.has(Feature.STACK):
            stack = Layer("tags", self._slots("tags", 1), "tag_t", is_stack=True)
            layers.insert(plan.choices.below(len(layers) + 1), stack)
        if plan.has(Feature.VARBIT):
            options = Layer("options", self._slots("options", 1), "options_t", is_variable=True)
            layers.insert(plan.choices.below(len(layers) + 1), options)
        return layers

    # Declarations

    def _declare_headers(self) -> None:
        plan = self.plan
        kind = p.Field("kind", t.Integer(_KIND))
        types = {
            "head_t": p.HeaderType("head_t", (*_fields([BODY]), kind)),
            "data_t": p.HeaderType("data_t", _fields(self.data)),
            "m_t": p.HeaderType("m_t", _fields(self.metadata)),
        }
        for layer in self.layers:
            declared = p.HeaderType(layer.type_name, (*_fields(layer.slots), kind))
            if layer.is_variable:
                fixed = (sum(slot.width for slot in layer.slots) + _KIND + _LENGTH) // 8
                length = t.Binary(
                    "+", t.Binary("*", t.Name("words"), t.Integer(2)), t.Integer(fixed)
                )
                declared = p.HeaderType(
                    layer.type_name,
                    (*declared.fields, p.Field("words", t.Integer(_LENGTH)), p.Field("rest", None)),
                    (attribute("length", length), attribute("max_length", fixed + _OPTION_BYTES)),
                )
            types[layer.type_name] = declared
        initial = [
            attribute(slot.name, plan.choices.bits(slot.width - slot.signed))
            for slot in self.metadata
            if plan.has(Feature.P4_14_INITIALIZER, 50)
        ]
        plan.declarations += [
            *types.values(),
            p.Instance("head", "head_t"),
            p.Instance("data", "data_t"),
            p.Instance("shown", "m_t"),
            p.Instance("m", "m_t", is_metadata=True, initializer=tuple(initial)),
        ]
        for layer in self.layers:
            size = t.Integer(STACK_SIZE) if layer.is_stack else None
            plan.declarations.append(p.Instance(layer.name, layer.type_name, size=size))

    def _declare_parser(self) -> None:
        plan = self.plan
        extracts = [call("extract", name) for name in ("head", "data", "shown")]
        statements = [*extracts, *self._set_metadata(self.data)]
        select = self._select(self.head, t.Member(t.Name("head"), "kind"), self.layers)
        plan.declarations.append(p.State("start", tuple(statements), select))
        for index, layer in enumerate(self.layers):
            header = t.Index(t.Name(layer.name), t.Name("next")) if layer.is_stack else layer.name
            statements = [
                call("extract", header),
                *self._set_metadata(layer.slots_of(t.Name("latest"))),
            ]
            later = self.layers[index + (not layer.is_stack) :]
            select = self._select(layer, t.Member(t.Name("latest"), "kind"), later)
            plan.declarations.append(p.State(f"parse_{layer.name}", tuple(statements), select))
        for name in ("refused", "p4_pe_out_of_packet", "p4_pe_default"):
            if plan.has(Feature.P4_14_EXCEPTION, 40):
                slot = plan.choices.pick(self.metadata)
                mark = call("set_metadata", slot, plan.choices.bits(slot.width - slot.signed))
                control = p.Goto("ingress") if plan.choices.chance(70) else None
                plan.declarations.append(p.Handler(name, (mark,), control))

    def _set_metadata(self, sources: list[Slot]) -> list[p.Invocation]:
        plan, choices = self.plan, self.plan.choices
        if not choices.chance(40):
            return []
        slot, source = choices.pick(self.metadata), choices.pick(sources)
        if plan.has(Feature.LOOKAHEAD, 40):
            width = choices.between(1, min(slot.width, 16))
            return [call("set_metadata", slot, function("current", choices.below(12), width))]
        if source.width <= slot.width or not slot.saturating:
            return [call("set_metadata", slot, source)]
        return [call("set_metadata", slot, choices.bits(slot.width - slot.signed))]

    def _select(self, layer: Layer, kind: t.Expression, later: list[Layer]) -> p.Goto | p.Select:
        """Every later layer can follow, so that the parse graph orders all headers."""
        plan, choices = self.plan, self.plan.choices
        if not later:
            return p.Goto("ingress")
        if len(later) > 1 and not layer.is_stack and plan.has(Feature.UNSPECIFIED, 50):
            later = later[1:] if layer is not self.head else later
        cases = []
        for following in choices.shuffled(later):
            values: list[t.Expression] = []
            for _ in range(choices.between(1, 2)):
                mask = choices.bits(_KIND) | 0x93 if choices.chance(30) else 0xFF
                value = choices.bits(_KIND) | 0x80
                layer.following.append((value, mask, following))
                literal = expression(value)
                values.append(literal if mask == 0xFF else t.Mask(literal, expression(mask)))
            cases.append(p.Case(tuple(values), p.Goto(f"parse_{following.name}")))
        if plan.has(Feature.P4_14_EXCEPTION, 60):
            cases.append(p.Case((t.Integer(1),), p.Goto("refused", is_exception=True)))
        last = (t.Integer(0),) if plan.has(Feature.P4_14_EXCEPTION, 30) else ()
        return p.Select((kind,), (*cases, p.Case(last, p.Goto("ingress"))))

    # Packets

    def packet(self, body: int) -> p4stf.Packet:
        plan, choices = self.plan, self.plan.choices.bulk()
        given = {BODY: body}
        for wanted in plan.wanted[body]:
            if choices.chance(45):
                given |= wanted

        def filled(slots: list[Slot]) -> list[tuple[int, int]]:
            return [(given.get(s, choices.edgy_bits(s.width)), s.width) for s in slots]

        fields: list[tuple[int, int]] = []
        layer: Layer | None = self.head
        tags = 0
        while layer:
            tags += layer.is_stack
            kind, following = self._kind(layer, may_repeat=tags < STACK_SIZE)
            fields += [*filled(layer.slots), (kind, _KIND)]
            if layer is self.head:
                fields += filled(self.data + self.shown)
            if layer.is_variable:
                words = choices.below(_OPTION_BYTES // 2 + 1 + plan.has(Feature.P4_14_EXCEPTION))
                fields += [(words, _LENGTH), (choices.bits(16 * words), 16 * words)]
            layer = following
        data = packed((width, value) for value, width in fields) + choices.bits(48).to_bytes(6)
        if plan.has(Feature.P4_14_EXCEPTION, 10):
            data = data[: choices.between(1, len(data) - 6)]
        return p4stf.Packet(choices.below(4), data)

    def _kind(self, layer: Layer, may_repeat: bool) -> tuple[int, Layer | None]:
        choices = self.plan.choices.bulk()
        if self.plan.has(Feature.P4_14_EXCEPTION, 10):
            return choices.between(1, 2), None
        if layer.following and choices.chance(75):
            value, mask, _ = choices.pick(layer.following)
            kind = value & mask | choices.bits(_KIND) & ~mask
            first = next(found for v, m, found in layer.following if kind & m == v & m)
            if may_repeat or first is not layer:
                return kind, first
        return 0, None


def _fields(slots: list[Slot]) -> tuple[p.Field, ...]:
    return tuple(
        p.Field(s.name, t.Integer(s.width), ("signed",) * s.signed + ("saturating",) * s.saturating)
        for s in slots
    )
