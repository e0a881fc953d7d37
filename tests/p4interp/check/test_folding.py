"""The checker's arithmetic on constants gives what the run-time operators give on variables.

The reference and the Tofino model both take folded values on trust.
"""

import random

import pytest

import p4stf
from p4conform.case import Case
from p4conform.reference import Reference

PROGRAM = """
#include <v1model.p4>
header pair_t { bit<8> a; bit<8> b; }
struct nest_t { pair_t p; tuple<bit<8>, bool> t; }
header result_t { %s }
struct H { result_t r; }
struct M { }
parser P(packet_in p, out H h, inout M m, inout standard_metadata_t sm) {
    state start { transition accept; }
}
control V(inout H h, inout M m) { apply { } }
control I(inout H h, inout M m, inout standard_metadata_t sm) { apply { h.r.setValid(); %s } }
control E(inout H h, inout M m, inout standard_metadata_t sm) { apply { } }
control D(packet_out p, in H h) { apply { p.emit(h); } }
V1Switch(P(), V(), I(), E(), V(), D()) main;
"""
WIDTHS = [1, 2, 7, 8, 33, 64, 65]
EXACT = "int<512>"
"""Wide enough to stand for `int` at run time."""
BATCH = 40


def fixed(width, signed):
    return f"{'int' if signed else 'bit'}<{width}>"


class Expressions:
    """Each leaf is a name, declared once as a constant and once as a variable."""

    def __init__(self, rng):
        self.rng = rng
        self.leaves = []

    def leaf(self, type_, value):
        self.leaves.append((type_, value))
        return f"x{len(self.leaves) - 1}"

    def shape(self):
        width = self.rng.choice(WIDTHS)
        return width, width > 1 and self.rng.random() < 0.5

    def number(self, width, signed, depth):
        rng, type_ = self.rng, fixed(width, signed)
        if not depth:
            half = 1 << width - 1
            value = rng.choice([0, 1, half - 1, half, 2 * half - 1, rng.getrandbits(width)])
            return self.leaf(type_, f"({type_}){width}w{value}")

        def same():
            return self.number(width, signed, depth - 1)

        def concatenation():
            low = rng.randint(1, width - 2)
            right = self.number(low, low > 1 and rng.random() < 0.5, depth - 1)
            return f"{self.number(width - low, signed, depth - 1)} ++ {right}"

        def sliced():
            low, whole = rng.randint(0, 5), self.number(width + 5, rng.random() < 0.5, depth - 1)
            bits = rng.choice([f"{low + width - 1}:{low}", f"{low} +: {width}"])
            return f"({type_})({whole}[{bits}])"

        def amount():
            return self.leaf("bit<8>", rng.choice([0, 1, width - 1, width, width + 1, 255]))

        signs = ["+", "-", "*", "&", "|", "^", "|+|", "|-|"]
        forms = [
            *[lambda: f"{same()} {rng.choice(signs)} {same()}"] * 4,
            lambda: f"{rng.choice('-~+')}{same()}",
            lambda: f"{same()} {rng.choice(['<<', '>>'])} {amount()}",
            lambda: f"({type_}){self.number(rng.choice(WIDTHS[1:]), signed, depth - 1)}",
            lambda: f"{self.truth(depth - 1)} ? {same()} : {same()}",
            lambda: f"({type_})(bit<{width}>)(bit<512>){self.integer(depth)}",
            sliced,
        ]
        if width > 2:
            forms += [
                concatenation,
                lambda: f"({type_}){self.number(width, not signed, depth - 1)}",
            ]
        if not signed:
            forms += [
                lambda: f"{same()} {rng.choice('/%')} {rng.randrange(1, 1 << width)}",
                lambda: f"({type_})(bit<1>){self.truth(depth - 1)}",
            ]
        return f"({rng.choice(forms)()})"

    def integer(self, depth):
        rng = self.rng
        if not depth:
            return self.leaf("int", rng.choice([0, 1, -1, 255, -(2**33), rng.randint(-99, 99)]))
        if rng.random() < 0.3:
            return f"(-{self.integer(depth - 1)} {rng.choice(['<<', '>>'])} {rng.randint(0, 40)})"
        return f"({self.integer(depth - 1)} {rng.choice('+-*')} {self.integer(depth - 1)})"

    def truth(self, depth):
        rng = self.rng
        sign = rng.choice(["==", "!=", "<", "<=", ">", ">="])
        kind = rng.randrange(6 if depth else 4)
        if kind == 0:
            return f"({self.integer(depth)} {sign} {self.integer(depth)})"
        if kind == 1:
            return f"({self.nest()} {rng.choice(['==', '!='])} {self.nest()})"
        if kind < 4:
            shape = self.shape()
            return f"({self.number(*shape, depth)} {sign} {self.number(*shape, depth)})"
        if kind == 4:
            return f"((bool){self.number(1, False, depth - 1)})"
        sign = rng.choice(["&&", "||", "==", "!="])
        return f"(!{self.truth(depth - 1)} {sign} {self.truth(depth - 1)})"

    def nest(self):
        header = self.rng.choice(["{#}", "{0, 0}", "{0, 1}", "{ ... }"])
        value = self.rng.choice([f"{{ {header}, {{0, false}} }}"] * 3 + ["..."])
        return self.leaf("nest_t", value)


@pytest.mark.parametrize(
    "seeds", [range(8), pytest.param(range(8, 150), marks=pytest.mark.slow)], ids=["few", "many"]
)
def test_folded_values_are_those_of_the_run_time_operators(seeds):
    for seed in seeds:
        rng = random.Random(seed)
        fields, blocks = [], []
        for n in range(BATCH):
            made = Expressions(rng)
            width, signed = made.shape()
            value = f"(bit<72>)(bit<{width}>){made.number(width, signed, rng.randint(1, 2))}"
            leaves = list(enumerate(made.leaves))
            constants = "".join(f"const {t} x{i} = {v};" for i, (t, v) in leaves)
            variables = "".join(f"{EXACT if t == 'int' else t} x{i} = {v};" for i, (t, v) in leaves)
            fields.append(f"bit<72> c{n}; bit<72> v{n};")
            blocks.append(
                f"{{ {constants} const bit<72> c = {value}; h.r.c{n} = c; }}\n"
                f"{{ {variables} h.r.v{n} = {value}; }}\n"
            )
        source = PROGRAM % ("".join(fields), "".join(blocks))
        reference = Reference(Case(f"seed-{seed}", source, p4stf.Script()))
        ((sent,),) = (each.outputs for each in reference.outcomes(p4stf.Packet(0, b"\0")))
        assert not any(sent.unknown)
        for n, block in enumerate(blocks):
            assert sent.data[18 * n :][:9] == sent.data[18 * n + 9 :][:9], block
