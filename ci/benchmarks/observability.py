"""How much of a generated program's live code shows in its packets, by mutation on the reference.

    python ci/benchmarks/observability.py [--count N] [--changes N] [--show]

Code is live if some packet runs it. A change drops a statement, negates a condition, or inverts
the bits of an operand. It shows if the reference then sends something else for some packet.
Changes that keep meaning, as in a dead store or in `x * 0`, count as not shown.
"""

import argparse
import gc
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from p4conform.case import Case
from p4conform.generate import GenerateOptions, generate_case
from p4conform.generate.choices import SeededChoices
from p4conform.reference import Reference, Undefined
from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.frontend import parse_text
from p4interp.semantics.flow import BoundReached
from p4interp.semantics.observers import Observer, Trace
from p4interp.syntax import tree as t
from p4interp.syntax.printer import render
from p4interp.syntax.walk import Place, find

Change = tuple[str, Place[t.Program], t.Node]
_OPERANDS = ("value", "left", "right", "operand", "then", "otherwise", "initializer", "subject")


def sent(case: Case, observer: Observer | None = None) -> Iterator[object]:
    steps = Reference(case, undefined=Undefined.ZERO, observer=observer).steps(every_state=False)
    return (outcomes[0].outputs for _, outcomes in steps)


def changes(program: t.Program, trace: Trace) -> Iterator[Change]:
    reached = {part.position for part in trace.hits}
    for place, node in find(program, t.Node):
        if isinstance(node, t.Assignment | t.CallStatement | t.Exit) and node.position in reached:
            yield "statements", place, t.Empty()
        elif isinstance(node, t.Expression) and node.position in trace.values:
            if place.field == "condition":
                yield "conditions", place, t.Unary("!", node)
            elif place.field in _OPERANDS:
                yield "operands", place, t.Unary("~", node)


def shows(mutant: Case, outputs: list[object]) -> bool | None:
    """None if the change is not well typed."""
    try:
        return any(new != old for new, old in zip(sent(mutant), outputs, strict=True))
    except BoundReached:
        return True
    except (ProgramError, UnsupportedError):
        return None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=100, help="seeds")
    parser.add_argument("--changes", type=int, default=10, help="changes tried in each program")
    parser.add_argument("--show", action="store_true", help="print the changes that do not show")
    arguments = parser.parse_args()
    gc.set_threshold(50_000)
    tried: Counter[str] = Counter()
    shown: Counter[str] = Counter()
    for seed in range(arguments.count):
        case, trace = generate_case(seed, GenerateOptions()), Trace()
        outputs = list(sent(case, trace))
        program = parse_text(case.source, case.filename)
        drawn = SeededChoices(seed).shuffled(list(changes(program, trace)))
        for kind, place, node in drawn[: arguments.changes]:
            result = shows(replace(case, source=render(place.replaced_by(node))), outputs)
            if result is not None:
                tried.update((kind, "all"))
                shown.update((kind, "all") * result)
            if result is False and arguments.show:
                line = case.source.splitlines()[place.node.position.line - 1].strip()
                print(f"seed {seed}, {kind}: {render(place.node).strip()}   in   {line}")
    for kind in ("statements", "operands", "conditions", "all"):
        print(f"{kind:11} {shown[kind]:5} of {tried[kind]:5}  {shown[kind] / tried[kind]:.1%}")


if __name__ == "__main__":
    main()
