"""When in a pass each field needs its container, and which headers never need one together."""

from collections.abc import Callable
from dataclasses import dataclass

from p4conform.targets.tofino import flat
from p4conform.targets.tofino.compiler.containers import DEPARSER, PARSER, Life
from p4conform.targets.tofino.compiler.nodes import Node
from p4conform.targets.tofino.compiler.parsers import Parser
from p4conform.targets.tofino.faults import Fault
from p4conform.targets.tofino.terms import Kind, Masks, Var, ones
from p4conform.targets.tofino.traversal import union
from p4interp.core.types import Annotation

_IN_CONTAINERS = (Kind.HEADER, Kind.VALIDITY, Kind.METADATA, Kind.ZEROED, Kind.LOCAL)


@dataclass(frozen=True, slots=True)
class Pragmas:
    """`@pa_no_overlay`, `@pa_no_init` and `@pa_auto_init_metadata`, for one thread."""

    annotations: tuple[Annotation, ...]
    thread: str

    def marks(self, pragma: str, var: Var) -> bool:
        for each in self.annotations:
            if each.name == pragma and len(each.arguments) >= 2 and self.thread in each.arguments:
                written = str(each.arguments[-1])
                if f".{var.name}".endswith(f".{written}") or var.name.startswith(f"{written}."):
                    return True
        return False

    def starts_at_zero(self, var: Var, *, crowded: bool) -> bool:
        if var.kind not in (Kind.METADATA, Kind.LOCAL):
            return True
        promised = any(each.name == "pa_auto_init_metadata" for each in self.annotations)
        spared = var.kind is Kind.METADATA and not crowded
        zeroed = spared or (promised and not var.name.startswith("$"))
        return zeroed and not self.marks("pa_no_init", var)


def lives_of(
    nodes: list[Node],
    parsed: set[Var],
    at_end: Masks,
    pragmas: Pragmas,
    faults: frozenset[Fault],
    *,
    crowded: bool,
) -> dict[Var, Life]:
    """`parsed` is what is written before the stages, and `at_end` what is used after them."""
    reads: dict[Var, list[int]] = {}
    writes: dict[Var, list[Node]] = {}
    defined = set()
    for node in nodes:
        for var in node.reads():
            reads.setdefault(var, []).append(2 * node.stage)
        for var, mask in node.writes().items():
            fresh = var not in reads and var not in writes
            if fresh and not node.guard and not node.apply and mask == ones(var.width):
                defined.add(var)
            writes.setdefault(var, []).append(node)
    for var in at_end:
        reads.setdefault(var, []).append(DEPARSER)
    lives = {}
    for var in reads | writes:
        if var.kind not in _IN_CONTAINERS or not var.width:
            continue
        read = reads.get(var, [])
        if Fault.WRONG_OVERLAY in faults:
            read = read[:1]
        moments = read + [2 * node.stage + 1 for node in writes.get(var, ())]
        if var.kind is Kind.HEADER or pragmas.marks("pa_no_overlay", var):
            moments += [PARSER, DEPARSER]
        elif var in parsed or (var not in defined and pragmas.starts_at_zero(var, crowded=crowded)):
            moments.append(PARSER)
        lives[var] = life = Life(min(moments), max(moments))
        for node in writes.get(var, ()):
            life.writers.setdefault(node.stage, set()).add(node.logical_table)
    return lives


def header_exclusion(
    parser: Parser, nodes: list[Node], later: Masks, pragmas: Pragmas, faults: frozenset[Fault]
) -> Callable[[flat.Header, flat.Header], bool]:
    """Two headers can share containers if only the parser writes them, and never both.

    A write to a field of an invalid header must change nothing that is defined, so a header that
    any stage writes keeps its containers to itself.
    """
    written = union([later, *(node.writes() for node in nodes)])
    if Fault.WRONG_HEADER_OVERLAY in faults:
        written = {}
    writers, together = parser.writers(), parser.together()
    known: dict[Var, tuple[set[int], set[int]]] = {}

    def states(header: flat.Header) -> tuple[set[int], set[int]]:
        """Those that write the header, and those that a packet can visit beside them."""
        if header.valid not in known:
            own = {number for var in header.fields for number in writers.get(var, ())}
            if any(v in written or pragmas.marks("pa_no_overlay", v) for v in header.fields):
                own = set()
            known[header.valid] = own, {other for number in own for other in together[number]}
        return known[header.valid]

    def exclusive(first: flat.Header, second: flat.Header) -> bool:
        (own, beside), (other, _) = states(first), states(second)
        return bool(own and other and not beside & other)

    return exclusive
