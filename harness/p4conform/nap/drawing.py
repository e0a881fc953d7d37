"""Random NAP programs with small tables, so that keys collide and panes rotate in a short test."""

from dataclasses import replace
from random import Random

from p4conform.case import Case
from p4conform.nap.p4 import Architecture, Design, write_p4
from p4conform.nap.parser import parse
from p4conform.nap.structures import Layout, Rotation, Structure
from p4conform.nap.traffic import Traffic, case_of
from p4conform.nap.tree import Class, Dictionary

_PACKETS = 60
_KEYS = [
    ("int<32> a", ["a = p.ip.src", "a = p.ip.dst"]),
    ("int<32> a; int<32> b", ["a = p.ip.src; b = p.ip.dst", "a = p.ip.dst; b = p.ip.src"]),
    ("int<32> a; int<16> b", ["a = p.ip.src; b = p.tcp.sport", "a = p.ip.dst; b = p.tcp.dport"]),
    ("int<48> a; int<32> b; int<8> c", ["a = p.ethernet.src; b = p.ip.src; c = p.ip.protocol"]),
]
_SHORT_KEY = ("int<3> a", ["a = p.ip.src[0:2]", "a = p.ip.dst[2:0]"])
_INPUTS = {8: ["p.ip.ttl", "p.ip.tos"], 16: ["p.ip.len", "p.ip.ttl"], 32: ["p.tcp.seq", "p.ip.len"]}
_TESTS = ["p.ingress_port == 0", "p.ip.ttl < 100", "p.tcp.flags == SYN_FLAG", "p.ip.len > p.ip.id"]


def draw_case(seed: int, architecture: str, name: str) -> Case:
    """A compiled program, under its NAP text as a comment, with timed packets."""
    random = Random(seed)
    text = draw_program(random)
    design = draw_design(random, text).on(Architecture(architecture))
    quoted = "".join(f"// {line}\n" for line in text.splitlines())
    arrivals = Traffic(design, random).bursty(_PACKETS)
    return case_of(design, arrivals, name, f"{quoted}\n{write_p4(design)}")


def draw_design(random: Random, text: str) -> Design:
    program = parse(text, "drawn.nap")
    return Design(program, tuple(_layout(random, each) for each in program.dictionaries))


def _layout(random: Random, dictionary: Dictionary) -> Layout:
    rotation = Rotation(dictionary.window, cleaning=random.random() < 0.4)
    layout = Layout(dictionary, rotation, rows=random.randint(1, 2), slot_bits=random.randint(1, 2))
    match layout.structure:
        case Structure.EXACT:
            return replace(layout, slot_bits=dictionary.key_width - (layout.rows - 1))
        case Structure.FULL:
            return replace(layout, fingerprint=dictionary.key_width)
        case Structure.PARTIAL:
            return replace(layout, fingerprint=8)
    return layout


def draw_program(random: Random) -> str:
    declarations, body = [], []
    for number in range(random.choice([1, 1, 2])):
        class_, name = random.choice(list(Class)), f"d{number}"
        direction = random.choice(["exact", "over", "over", "under", "approx"])
        fields, keys = _SHORT_KEY if direction == "exact" else random.choice(_KEYS)
        unit, size = random.choice(["msec", "sec"]), random.randint(1, 9)
        bounds = f"{unit}({size * random.randint(1, 2)}), {unit}({size * 3})"
        window = random.choice(
            [f"within({bounds})", f"since({unit}({size}))", f"last({unit}({size}))"]
        )
        machine = f"{class_.value.removesuffix('Dict')}()"
        if class_ is Class.FOLD:
            declarations += _fold(random, name)
            machine = f"Fold(init_{name}, upd_{name}, read_{name})"
        declarations += [
            f"type key_{name} = {{{fields}}}",
            f"global {class_.value}.t<key_{name}> {name} =",
            f"  {class_.value}.create({direction}, {window}, {machine});",
        ]
        calls = [
            f"{f'r{number} = ' * (method != 'add')}{class_.value}.{method}"
            f"({name}, {{{random.choice(keys)}}});"
            for method in (
                random.choice(["add", "add_query"]),
                random.choice(["query", "add_query"]),
            )
        ]
        random.shuffle(calls)
        verdict = random.choice(["p.monitor = 1;", "p.drop_ctl = DROP;", "p.egress_port = 3;"])
        body += [
            f"int<32> r{number} = {random.randint(0, 1)};",
            f"if ({random.choice(_TESTS)}) then {{ {calls[0]} }} else {{ {calls[1]} }}",
            f"match r{number} with | {random.randint(1, 2)} .. MAX_INT -> {{ {verdict} }}",
        ]
    return "\n".join(
        [*declarations, "handle pkt_in(pkt_t p) {", *(f"  {line}" for line in body), "}"]
    )


def _fold(random: Random, name: str) -> list[str]:
    width = random.choice(list(_INPUTS))
    words = ["x", "y"][: random.randint(1, 2)]

    def operand() -> str:
        return random.choice([*_INPUTS[width], str(random.randint(1, 200))])

    def result(word: str) -> str:
        sign = random.choice(["+", "-", "|+|", "|-|", "^", "&", "|"])
        return random.choice([f"s.{word} {sign} {operand()}"] * 3 + [f"s.{word}", operand()])

    def update(word: str) -> str:
        test = f"s.{random.choice(words)} {random.choice(['<', '>=', '!='])} {operand()}"
        return random.choice([result(word), f"{result(word)} if {test} else {result(word)}"])

    state = f"state_{name}"
    return [
        f"type {state} = {{{'; '.join(f'int<{width}> {word}' for word in words)}}}",
        f"fun {state} init_{name}(pkt_t p)",
        f"  {{ return {{{'; '.join(f'{word} = {operand()}' for word in words)}}}; }}",
        f"fun {state} upd_{name}(pkt_t p, {state} s)",
        f"  {{ return {{{'; '.join(f'{word} = {update(word)}' for word in words)}}}; }}",
        f"fun int<{width}> read_{name}({state} s) {{ return s.{random.choice(words)}; }}",
    ]
