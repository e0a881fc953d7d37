"""Any expression in any place is translated to well-typed P4_16, or refused by a rule of P4_14."""

import random

from p4interp.diagnostics import ProgramError
from p4interp.frontend import SourceOptions, check_tree, parse_text

PROGRAM = """
header_type x_t { fields {
    a : 8; b : 8 (signed); c : 16; d : 32; e : 16 (signed, saturating); f : 8 (saturating);
} }
header x_t x;
register r { width : 16; instance_count : 4; }
parser start { extract(x); return ingress; }
action work(p) { %s; }
table t { actions { work; } }
control ingress { if (%s) { apply(t); } }
"""
FIELDS = [f"x.{name}" for name in "abcdef"]
PRIMITIVES = {
    1: ["modify_field", "add_to_field", "subtract_from_field", "bit_not"],
    2: ["modify_field", "add", "subtract", "bit_xor", "shift_left", "shift_right", "min"],
    3: ["modify_field_with_shift"],
}
SIGNS = ["+", "-", "*", "&", "|", "^", "<<", ">>", ">>"]


def expression(rng, leaves, depth=2):
    if not depth or rng.random() < 0.3:
        return rng.choice(leaves)
    left, right = (expression(rng, leaves, depth - 1) for _ in range(2))
    return rng.choice([f"({left} {rng.choice(SIGNS)} {right})"] * 5 + [f"(~{left})", f"(-{left})"])


def test_expressions_as_arguments_and_conditions():
    options = SourceOptions(std="p4-14")
    leaves = [*FIELDS, *FIELDS, "1", "300", "-2", "4'3"]
    translated = 0
    for seed in range(100):
        rng = random.Random(seed)
        count = rng.choice([1, 1, 2, 2, 2, 3])
        arguments = [expression(rng, [*leaves, "p"]) for _ in range(count)]
        call = f"{rng.choice(PRIMITIVES[count])}({rng.choice(FIELDS)}, {', '.join(arguments)})"
        if count == 2 and rng.random() < 0.1:
            call = f"register_write(r, {', '.join(arguments)})"
        condition = f"{expression(rng, leaves)} < {expression(rng, leaves)}"
        try:
            tree = parse_text(PROGRAM % (call, condition), f"seed-{seed}.p4", options)
        except ProgramError:
            continue
        check_tree(tree, options)
        translated += 1
    assert translated > 80
