"""The shapes of syntax that p4c's samples have and generated programs lack.

    python ci/benchmarks/shapes.py SAMPLES [--count N]

SAMPLES is p4c's folder `p4_16_samples`. A shape is a kind of node, one of its fields, and the
kind of node in that field, such as `If.otherwise: If`.
"""

import argparse
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from p4conform.generate import GenerateOptions, generate_case
from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.frontend import parse_text
from p4interp.syntax import tree as t
from p4interp.syntax.source import read_source
from p4interp.syntax.walk import find


def shapes(program: t.Program) -> set[str]:
    return {
        f"{type(place.parent).__name__}.{place.field}: {type(node).__name__}"
        for place, node in find(program, t.Node)
        if place.parent
    }


def generated(options: GenerateOptions, count: int) -> set[str]:
    cases = (generate_case(seed, options) for seed in range(count))
    return set().union(*(shapes(parse_text(case.source, case.filename)) for case in cases))


def samples(folder: Path) -> Iterator[t.Program]:
    for file in sorted(folder.glob("*.p4")):
        with suppress(ProgramError, UnsupportedError):
            yield parse_text(read_source(file), str(file))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("samples", type=Path)
    parser.add_argument("--count", type=int, default=300, help="seeds for each generator")
    arguments = parser.parse_args()
    wanted = Counter(shape for each in samples(arguments.samples) for shape in shapes(each))
    made = generated(GenerateOptions(), arguments.count)
    missing = sorted(wanted.keys() - made)
    for shape in missing:
        print(f"{shape:48} in {wanted[shape]} samples")
    print(f"v1model: {len(made)} shapes; {len(missing)} of the samples' {len(wanted)} are missing")
    for arch in ("v1model", "tna"):
        made = generated(GenerateOptions(arch=arch, profiles=("tofino",)), arguments.count)
        print(f"Tofino, {arch}: {len(made)} shapes")


if __name__ == "__main__":
    main()
