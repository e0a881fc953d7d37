"""The preprocessor beside GNU cpp as p4c calls it, on generated text."""

import random
import re
import shutil
import subprocess

import pytest

from p4interp.diagnostics import ProgramError
from p4interp.syntax.preprocessor import preprocess

CPP = ["cpp", "-C", "-undef", "-nostdinc", "-x", "assembler-with-cpp", "-P", "-"]
# What p4c's lexer makes of cpp's output: skipped lines and comments, strings, words, characters.
P4C = re.compile(r'^[ \t]*#[^\n]*|//[^\n]*|/\*.*?\*/|("(?:[^"\\]|\\.)*"|\w+|\S)', re.S | re.M)
NAMES = ["A", "B", "C"]
WORDS = [
    *NAMES,
    *NAMES,
    "x",
    "8w1",
    "(1..A)",
    "(0xE+B)",
    "h.C",
    "+",
    "<",
    ";",
    '"A // B"',
    "__STDC__",
]
SKIPPED = ["######", "# don't", "##define A 9", "##undef B", "##if 0", "#bogus A", '# "', "#"]
PROSE = [*NAMES, "text", "it's", "http://x", "/* c */", '\\"q\\"', "a::b", "// c"]
NUMBERS = ["0", "1", "2", "-1", "3u", "'a'", "010", "0xffffffffffffffff", "U", "defined(A)"]
SIGNS = ["+", "-", "*", "<<", ">>", "<", ">=", "==", "&", "|", "^", "&&", "||"]


def words(rng, extra=(), depth=2):
    def one():
        if depth and rng.random() < 0.25:
            name, count = rng.choice([("F", 1), ("G", 2), ("V", rng.randint(1, 3))])
            return f"{name}({', '.join(words(rng, extra, depth - 1) for _ in range(count))})"
        return rng.choice([*WORDS, *extra, *extra])

    return " ".join(one() for _ in range(rng.randint(0, 3)))


def condition(rng, depth=3):
    if not depth or rng.random() < 0.2:
        return rng.choice(NUMBERS)
    a, b, c = (condition(rng, depth - 1) for _ in range(3))
    return rng.choice([f"({a} {rng.choice(SIGNS)} {b})"] * 4 + [f"({a} ? {b} : {c})", f"~{a}"])


def definition(rng):
    head, extra = rng.choice(
        [
            *((name, ()) for name in NAMES),
            ("F(p)", ("p", "#p", "x##p", "(0..p)")),
            ("G(p, q)", ("p", "q", "p##q", "#q")),
            ("V(p, ...)", ("p", "__VA_ARGS__", "__VA_OPT__(+ p)")),
        ]
    )
    return f"#define {head} {words(rng, extra, 1)}" + rng.choice(["", " // c", " \\\n x"])


def lines(rng, line, depth=2):
    for _ in range(rng.randint(1, 6)):
        roll = rng.random()
        if roll < 0.3:
            yield rng.choice([definition(rng)] * 5 + [f"#undef {rng.choice(NAMES)}"])
        elif roll < 0.5 and depth:
            yield rng.choice([f"#if {condition(rng)}", "#ifdef A", "  # ifndef B"])
            yield from lines(rng, line, depth - 1)
            yield rng.choice(["#else", f"#elif {condition(rng)}"])
            yield from lines(rng, line, depth - 1)
            yield "#endif"
        else:
            yield line(rng)


def prose(rng):
    return " ".join(rng.choices(PROSE, k=3))


def code(rng):
    roll = rng.random()
    if roll < 0.15:
        return rng.choice(SKIPPED)
    if roll < 0.3:
        end = rng.choice(["", "A", "// it's", '@a("A")', "/* one\n two */ B"])
        return "\n".join(['@note("A', *lines(rng, prose, 1), f'{prose(rng)}") {end}'])
    return words(rng) + rng.choice(["", "", " // A's", " /* \n#endif */"])


def as_p4c_reads(text):
    """Without white space in strings, where cpp has a layout of its own."""
    return [re.sub(r"\s", "", token) for token in P4C.findall(text) if token]


@pytest.mark.skipif(not shutil.which("cpp"), reason="not on PATH: cpp")
@pytest.mark.parametrize("count", [150, pytest.param(2000, marks=pytest.mark.slow)])
def test_the_tokens_are_those_that_p4c_reads(count):
    compared = 0
    for seed in range(count):
        rng = random.Random(seed)
        text = "\n".join([*(definition(rng) for _ in range(4)), *lines(rng, code)]) + "\n"
        ran = subprocess.run(CPP, input=text, capture_output=True, text=True)
        if ran.returncode:
            with pytest.raises(ProgramError):
                preprocess(text, "a.p4")
        elif '"' not in (wanted := as_p4c_reads(ran.stdout)):
            ours = " ".join(token[0] for token in preprocess(text, "a.p4").tokens)
            assert as_p4c_reads(f";{ours}")[1:] == wanted, f"seed {seed}:\n{text}"
            compared += 1
    assert compared > count * 0.8
