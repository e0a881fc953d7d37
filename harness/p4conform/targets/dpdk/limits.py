"""What p4c-dpdk leaves out in silence. Its README lists most, under "Known issues"."""

from contextlib import suppress

from p4conform.case import Case
from p4conform.reference import Reference
from p4conform.targets.dpdk.orders import PORTS
from p4conform.targets.staging import UNFINISHED, Staged
from p4interp.core import tree as c
from p4interp.instantiation import Instance, Instantiated
from p4interp.semantics.wording import spell

_WORDS = {
    "value sets": "value_set",
    "digests": "Digest",
    "random numbers": "Random",
    "hashes": "Hash|Checksum",
    "timestamps": "(ingress_)?timestamp",
    "direct counters or meters": "DirectCounter|DirectMeter",
    # Inlined, `send_to_port` clears the group.
    "packet replication": r"multicast(_group(?! = (\(\w+\))?(32w)?0;))?|clone|mirror_packet",
    "way back to ingress": "resubmit|recirculate|PSA_PORT_RECIRCULATE",
}


def beyond_dpdk(program: Instantiated | None, staged: Staged) -> str:
    """Why the packets of a program say nothing of this target, if they do not."""
    for what, words in _WORDS.items():
        if staged.mentions(f"({words})"):
            return f"p4c-dpdk has no {what}"
    if program is None:
        return ""
    if any(table.entries for table in program.tables):
        return "p4c-dpdk leaves a table's initial entries to a control plane"
    is_psa = program.main.type.name == "PSA_Switch"
    if sum(isinstance(each.block, c.Parser) for each in program.instances) > 1 + is_psa:
        return "p4c-dpdk has no sub-parsers"
    if is_psa and not _changes_nothing(program.main.part("egress"), program.main.part("ingress")):
        return "p4c-dpdk compiles only ingress, and this program's egress does something"
    return ""


def keeps_to_ports(case: Case) -> bool:
    """Whether no packet may leave on a port that the pipeline lacks."""
    with suppress(*UNFINISHED):
        outcomes = (each for _, allowed in Reference(case).steps() for each in allowed)
        ports = (sent.port for each in outcomes for sent in each.outputs)
        return all(isinstance(port, int) and port < PORTS for port in ports)
    return False


def _changes_nothing(egress: Instance, ingress: Instance) -> bool:
    """Its control is empty, and it emits at most the one header that it extracts."""
    parser, control, deparser = (egress.part(name).block for name in egress.arguments)
    assert isinstance(parser, c.Parser) and isinstance(control, c.Control)
    assert isinstance(deparser, c.Control)
    parsing = [statement for state in parser.states for statement in state.statements]
    taken = [_argument(each, "extract") for each in parsing if not isinstance(each, c.Assign)]
    given = [_argument(each, "emit") for each in deparser.body.statements]
    writes = [
        spell(each.target).partition(".")[0] for each in parsing if isinstance(each, c.Assign)
    ]
    if control.body.statements or None in taken + given or parser.parameters[1].name in writes:
        return False
    # The compiler's README gives both parsers one type of headers.
    first = ingress.part(next(iter(ingress.arguments))).block
    assert isinstance(first, c.Parser)
    if taken and parser.parameters[1].type != first.parameters[1].type:
        return False
    return not taken or (len(taken) == len(given) == 1 and given[0] in ("", taken[0]))


def _argument(statement: c.Statement, method: str) -> str | None:
    """If it is a call of the method: its argument, without the parameter that holds it."""
    match statement:
        case c.Evaluate(expression=c.ExternCall(name=name, arguments=(only,))) if name == method:
            return spell(only.value).partition(".")[2] if only.value else None
    return None
