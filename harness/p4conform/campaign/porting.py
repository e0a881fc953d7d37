"""The shipped tests of the language, which are for v1model, in other forms."""

import re
from dataclasses import replace
from string import Template

from p4conform.case import Case
from p4conform.oracle.expectations import run_test
from p4conform.oracle.verdicts import Status
from p4interp.diagnostics import ProgramError
from p4interp.frontend import parse_text
from p4interp.syntax import tree as t
from p4interp.syntax.printer import render

_STANDARD = r"inout standard_metadata_t sm\)"
_MAIN = re.compile(
    r"V1Switch\((?P<parser>\w+)\(\),\s*NoChecksum\(\),\s*(?P<ingress>\w+)\(\),\s*Pass\(\),"
    r"\s*NoChecksum\(\),\s*(?P<deparser>\w+)\(\)\)\s*main;"
)
_PSA_MAIN = Template("""\
control Sending(inout headers_t h, inout meta_t m, in psa_ingress_input_metadata_t istd,
        inout psa_ingress_output_metadata_t ostd) {
    apply {
        send_to_port(ostd, (PortId_t)(PortIdUint_t)0);
        $ingress.apply(h, m, istd);
    }
}
control Emitting(packet_out pkt, out none_t cloned, out none_t resubmitted, out none_t normal,
        inout headers_t h, in meta_t m, in psa_ingress_output_metadata_t istd) {
    apply { $deparser.apply(pkt, h); }
}
parser NoParser(packet_in pkt, out none_t h, inout none_t m,
        in psa_egress_parser_input_metadata_t istd, in none_t a, in none_t b, in none_t c) {
    state start { transition accept; }
}
control NoEgress(inout none_t h, inout none_t m, in psa_egress_input_metadata_t istd,
        inout psa_egress_output_metadata_t ostd) { apply { } }
control NoDeparser(packet_out pkt, out none_t a, out none_t b, inout none_t h, in none_t m,
        in psa_egress_output_metadata_t istd, in psa_egress_deparser_input_metadata_t edstd) {
    apply { }
}
IngressPipeline($parser(), Sending(), Emitting()) ingress;
EgressPipeline(NoParser(), NoEgress(), NoDeparser()) egress;
PSA_Switch(ingress, PacketReplicationEngine(), egress, BufferingQueueingEngine()) main;""")


def plain_source(case: Case) -> str:
    """With the prelude's macros replaced, and without the blocks of it that are not used."""
    program = parse_text(case.standalone().source, case.filename)
    words = re.findall(r"\w+", render(program))
    used = (
        each
        for each in program.declarations
        if not (isinstance(each, t.Parser | t.Control) and words.count(each.name) == 1)
    )
    return render(replace(program, declarations=tuple(used)))


def for_psa(case: Case) -> Case | None:
    """The same test for PSA, if it uses nothing of v1model and passes on the reference."""
    source = plain_source(case)
    if not (main := _MAIN.search(source)):
        return None
    source = source.replace(main[0], _PSA_MAIN.substitute(main.groupdict()))
    source = source.replace("#include <v1model.p4>", "#include <psa.p4>\n\nstruct none_t { }")
    source = re.sub(r" *sm\.egress_spec = 0;\n", "", source)
    parser = "in psa_ingress_parser_input_metadata_t sm, in none_t resubmitted, in none_t again)"
    source = re.sub(rf"(parser {main['parser']}\([^)]*){_STANDARD}", rf"\1{parser}", source)
    source = re.sub(_STANDARD, "in psa_ingress_input_metadata_t sm)", source)
    ported = Case(case.name, source, case.script)
    try:
        return ported if run_test(ported).status is Status.PASS else None
    except ProgramError:
        return None
