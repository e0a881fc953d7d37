"""Damaged programs and scripts get a diagnostic: no other exception, and no hang."""

import random
import re
import signal
import traceback
from contextlib import contextmanager, suppress

import pytest

import p4stf
from p4conform.shipped import corpora_folder
from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.frontend import SourceOptions, load_text
from p4interp.instantiation import instantiate
from p4interp.syntax.excerpt import render_diagnostic
from p4interp.syntax.source import decode

CPU_SECONDS = 10
LARGEST_SEED = 2500
TOKEN = re.compile(r"\s*(?:\w+|\"[^\"\n]*\"|[-+*|&<>=.#]+|\S)")
COMMENT = re.compile(r"/\*.*?\*/|//[^\n]*", re.DOTALL)
NUMBERS = ["0", "1", "-1", "255", "4294967296", "9" * 23, "0w0", "1s1", "70000w1"]
ODD = [
    *NUMBERS, "0x", "0b2", "8'0", "1e9", "...", "{#}", '""', "/*", ">>", "##", "<< 99999999999",
    *'_"\\(){}[]<>,;:.@#$*?é²٣\0', "void", "int", "string", "error", "this", "default", "true",
    "\n#if ", "\n#define ", "\n#endif\n", "\n#include ", "\n#line ", "\n@pragma ", "[0:0]", "()",
]  # fmt: skip


def family(token):
    text = token.strip()
    return "number" if text[0].isdigit() else "word" if text[0].isalpha() else text


def context(tokens, at):
    """Swaps between like contexts mostly still parse, and so get as far as the checker."""
    return [family(token) for token in tokens[max(at - 1, 0) : at + 2]]


def mutated(text, other, rng):
    tokens, foreign = TOKEN.findall(text) or [";"], TOKEN.findall(other) or [";"]
    for _ in range(rng.choice((1, 1, 1, 2, 3))):
        at = rng.randrange(len(tokens))
        if family(tokens[at]) not in ("word", "number"):
            at = rng.randrange(len(tokens))
        end = at + rng.choice((1, 1, 2, 3, 8))
        pool = rng.choice((tokens, tokens, foreign))
        start = rng.randrange(len(pool))
        match rng.randrange(16):
            case 0:
                tokens[at:end] = [" ;"] * (len(tokens) <= end - at)
            case 1:
                tokens[at:at] = tokens[at:end] * rng.choice((1, 1, 30))
            case 2:
                tokens[at : rng.choice((at, at + 1))] = [" " + rng.choice(ODD)]
            case 3:
                tokens[at:end] = pool[start : start + rng.randint(1, 8)]
            case 4 | 6 | 7:
                lines = "".join(tokens).split("\n")
                line = rng.randrange(len(lines))
                lines[line : line + rng.randint(0, 1)] = rng.sample(
                    "".join(pool).split("\n"), 1
                ) * rng.randint(0, 1)
                tokens = TOKEN.findall("\n".join(lines)) or [";"]
            case 5 | 8 if numbers := [
                n for n, token in enumerate(tokens) if family(token) == "number"
            ]:
                tokens[rng.choice(numbers)] = " " + rng.choice(NUMBERS)
            case _:
                own = context(tokens, at)
                alike = [token for n, token in enumerate(pool) if context(pool, n) == own]
                tokens[at] = " " + rng.choice(alike or pool).lstrip()
    data = bytearray("".join(tokens).encode())
    if rng.random() < 0.04:
        data[rng.randrange(len(data))] = rng.randrange(256)
    return bytes(data[: rng.randrange(len(data))] if rng.random() < 0.02 else data)


def check(std):
    def read(data, path):
        text = decode(data)
        try:
            instantiate(load_text(text, str(path), SourceOptions(std=std)))
        except ProgramError as error:
            assert render_diagnostic(error.diagnostics[0], text)
            # What passes the checks of P4_14 must become well-typed P4_16.
            assert std == "p4-16" or not error.diagnostics[0].rule.id.startswith("type."), error
        except UnsupportedError as error:
            assert error.message

    return read


def read_script(data, path):
    with suppress(p4stf.StfError):
        p4stf.render(p4stf.parse(data, str(path)))


LANGUAGES = {
    "p4-16": (check("p4-16"), "p4c/p4_16_*/*.p4"),
    "p4-14": (check("p4-14"), "p4c/p4_14_*/*.p4"),
    "stf": (read_script, "[pt]*/**/*.stf"),
}


@contextmanager
def cpu_limit():
    def hang(*_):
        raise TimeoutError(f"more than {CPU_SECONDS} s of CPU")

    before = signal.signal(signal.SIGVTALRM, hang)
    signal.setitimer(signal.ITIMER_VIRTUAL, CPU_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)


def own_seeds(language):
    paths = sorted(corpora_folder().rglob("*.stf" if language == "stf" else "*.p4"))
    return [
        p
        for p in paths
        if language == "stf" or ("p4-14" in str(p.parts[-3:])) == (language == "p4-14")
    ]


def crashes(language, paths, count, folder, seed=0):
    """One report for each place that raised. The input is left in `folder`."""
    read = LANGUAGES[language][0]
    texts = [(path, COMMENT.sub("", decode(path.read_bytes()))) for path in paths]
    texts = [(path, text) for path, text in texts if len(text) <= LARGEST_SEED]
    rng = random.Random(seed)
    found = {}
    for number in range(count):
        path, text = rng.choice(texts)
        data = mutated(text, rng.choice(texts)[1], rng)
        try:
            with cpu_limit():
                read(data, path)
        except Exception as error:
            frame = traceback.extract_tb(error.__traceback__)[-1 - isinstance(error, TimeoutError)]
            if (place := f"{frame.filename}:{frame.lineno}") not in found:
                (saved := folder / f"{language}-{seed}-{number}{path.suffix}").write_bytes(data)
                found[place] = f"{place}: {error!r:.200} on {saved}, a mutant of {path}"
    return list(found.values())


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_few_mutants_of_the_corpora(language, tmp_path):
    assert crashes(language, own_seeds(language), 250, tmp_path) == []


@pytest.mark.slow
@pytest.mark.parametrize(
    ("language", "count"), [("p4-16", 50_000), ("p4-14", 25_000), ("stf", 25_000)]
)
def test_a_hundred_thousand_mutants(language, count, shared, tmp_path):
    paths = own_seeds(language) + sorted((shared / "suites").glob(LANGUAGES[language][1]))
    assert crashes(language, paths, count, tmp_path) == []
