"""The headers of a program, the parser that finds them, and packets that take its paths."""

from p4conform.bitfields import packed
from p4conform.generate.features import Feature
from p4conform.generate.lines import Lines, block
from p4conform.generate.pipelined.draft import Draft, Field, Header, Number

_BYTE = Number(8)
_STACK_SIZE = 3
_PAYLOAD_BYTES = 48
"""Enough that egress can parse whatever ingress leaves, with any header taken out."""


def _members(draft: Draft, count: int) -> list[tuple[str, Number]]:
    types = [Number(8), *(draft.number_type() for _ in range(count - 1))]
    if spare := -sum(each.width for each in types) % 8:
        types.append(Number(spare))
    return [(f"f{index}", each) for index, each in enumerate(draft.choices.shuffled(types))]


class Layout:
    """`top` chooses the body and the path, and `shown` has the values of variables at the end."""

    def __init__(self, draft: Draft, variables: list[Number]) -> None:
        self._draft = draft
        choices = draft.choices
        top = [("body", _BYTE), ("kind", _BYTE), ("port", Number(16)), ("sum", Number(16))]
        self.top = Header.of("hdr.top", "top_t", top)
        self.data = Header.of("hdr.data", "data_t", _members(draft, choices.between(5, 8)))
        shown = [(f"v{index}", each) for index, each in enumerate(variables)]
        padding = Number(16 + -sum(each.width for each in variables) % 8)
        self.shown = Header.of("hdr.shown", "shown_t", [*shown, ("spare", padding)])
        option = _members(draft, choices.between(1, 3))
        self.options = [Header.of(f"hdr.{name}", "option_t", option) for name in "ab"]
        tag = (("more", _BYTE), ("label", Number(16)))
        count = _STACK_SIZE if draft.has(Feature.STACK) else 0
        self.tags = [Header.of(f"hdr.tags[{index}]", "tag_t", tag) for index in range(count)]
        targets = ["parse_a", "parse_b", *["parse_tags"] * bool(count)]
        targets += [choices.pick([*targets, "accept"]) for _ in range(choices.below(3))]
        self._cases = [(*self._keyset(), target) for target in choices.shuffled(targets)]

    def _keyset(self) -> tuple[str, range | list[int]]:
        """Over four bits, so that the cases of the select often overlap."""
        choices = self._draft.choices
        value, other = choices.bits(4), choices.bits(4)
        match choices.weighted(
            ((2, "=="), (3, "&&&"), (self._draft.weight(Feature.RANGE, 2), ".."))
        ):
            case "&&&":
                mask = other or 1
                return f"{value & mask} &&& {mask}", [
                    k for k in range(16) if k & mask == value & mask
                ]
            case "..":
                low, high = sorted((value, other))
                return f"{low} .. {high}", range(low, high + 1)
        return str(value), [value]

    @property
    def optional(self) -> tuple[Header, ...]:
        return (*self.options, *self.tags)

    def types(self, first: Lines) -> Lines:
        headers = [self.top, self.data, self.shown, *self.options]
        members = [f"{each.type} {each.text.removeprefix('hdr.')};" for each in headers]
        members += [f"tag_t[{len(self.tags)}] tags;"] * bool(self.tags)
        distinct = {each.type: each for each in headers + self.tags}
        declared = [line for each in distinct.values() for line in each.declaration()]
        return declared + block("struct headers_t", first + members)

    def states(self) -> Lines:
        """From the state `parse_top` on."""
        key = "hdr.top.kind[3:0]"
        lines = ["pkt.extract(hdr.top);", "pkt.extract(hdr.data);", "pkt.extract(hdr.shown);"]
        if self._draft.has(Feature.LOOKAHEAD):
            lines.insert(0, "bit<16> ahead = pkt.lookahead<bit<16>>();")
            key = "ahead[3:0]"
        cases = [f"{keyset}: {target};" for keyset, _, target in self._cases]
        lines += block(f"transition select({key})", [*cases, "default: accept;"])
        states = block("state parse_top", lines)
        for name in "ab":
            states += block(
                f"state parse_{name}", [f"pkt.extract(hdr.{name});", "transition accept;"]
            )
        if self.tags:
            select = block(
                "transition select(hdr.tags.last.more)", ["1: parse_tags;", "default: accept;"]
            )
            states += block("state parse_tags", ["pkt.extract(hdr.tags.next);", *select])
        return states

    def packet(self, body: int) -> bytes:
        choices = self._draft.choices
        kind = choices.bits(4) if choices.chance(25) else choices.pick(choices.pick(self._cases)[1])
        target = next((target for _, kinds, target in self._cases if kind in kinds), "accept")
        fixed = {"hdr.top.body": body, "hdr.top.kind": kind, "hdr.top.port": choices.below(4)}
        headers = [self.top, self.data, self.shown]
        if target == "parse_tags":
            tags = self.tags[: choices.between(1, len(self.tags))]
            fixed |= {tag.fields[0].text: int(tag is not tags[-1]) for tag in tags}
            headers += tags
        elif target != "accept":
            headers.append(self.options[target == "parse_b"])
        echo = choices.edgy_bits(64) if choices.chance(25) else None
        values = (
            (
                field.type.width,
                fixed[field.text] if field.text in fixed else self._value(field, echo),
            )
            for header in headers
            for field in header.fields
        )
        return packed(values) + bytes(range(0xA0, 0xA0 + _PAYLOAD_BYTES))

    def _value(self, field: Field, echo: int | None) -> int:
        """Often one that the program looks for, or the one that all fields share, or near it."""
        choices, width = self._draft.choices, field.type.width
        hints = self._draft.hints.get(field.text)
        if echo is not None:
            value = echo
        elif hints and choices.chance(65):
            value = choices.pick(hints)
        else:
            return choices.edgy_bits(width)
        if choices.chance(15):
            return value + choices.pick((1, -1))
        return value ^ 1 << choices.below(width) if choices.chance(20) else value
