"""The built-in include files declare what p4c's do, so that the same programs check."""

import re

import pytest

from p4interp.frontend import SourceOptions, check_tree, parse_text
from p4interp.syntax import tree as t
from p4interp.syntax.printer import render

P4C, TOFINO = "p4c/p4include", "tofino/include"
INCLUDES = [
    (P4C, "v1model.p4", ()),
    (P4C, "v1model.p4", ("V1MODEL_VERSION=20200408",)),
    (P4C, "bmv2/psa.p4", ()),
    (P4C, "dpdk/psa.p4", ()),
    (P4C, "pna.p4", ()),
    (P4C, "bmv2/pna.p4", ()),
    (P4C, "dpdk/pna.p4", ()),
    (P4C, "tc/pna.p4", ()),
    (P4C, "xdp_model.p4", ()),
    (P4C, "ubpf_model.p4", ()),
    (P4C, "ubpf_model.p4", ("UBPF_MODEL_VERSION=20200304",)),
    (TOFINO, "tna.p4", ()),
    (TOFINO, "tna.p4", ("__TARGET_TOFINO__=2",)),
    (TOFINO, "t2na.p4", ()),
]


def declarations(nodes):
    for node in nodes:
        yield from declarations(node.declarations) if isinstance(node, t.Include) else [node]


def signature(node):
    """Without annotations but `@optional`. Intel misspells one `rv2` as `rv`."""
    text = re.sub(r'@(?!optional)\w+(\(("[^"]*"|[^)])*\))?', "", render(node))
    return "".join(text.split("{")[0].split()).replace("U2rv)", "U2rv2)")


def interface(name, options):
    parsed = parse_text(f"#include <core.p4>\n#include <{name}>\n", "test.p4", options)
    program = check_tree(parsed)
    found = {("errors", program.errors)}
    for type_name, type_ in program.types.items():
        fields = [(each.name, str(each.type)) for each in getattr(type_, "fields", ())]
        found.add((type_name, str(type_), *fields, *getattr(type_, "members", ())))
    for node in declarations(parsed.declarations):
        match node:
            case t.ExternObject():
                found |= {(signature(node), signature(method)) for method in node.methods}
            case t.MatchKindDeclaration():
                found |= {member.name for member in node.members}
            case t.Constant():
                found.add((node.name, render(node.type)))
            case t.ExternFunction() | t.BlockType() | t.Function() | t.Action():
                found.add(signature(node))
    return found


@pytest.mark.parametrize(("folder", "name", "defines"), INCLUDES)
def test_same_interface_as_p4c(shared, folder, name, defines):
    theirs = interface(name, SourceOptions((shared / "suites" / folder,), defines))
    assert interface(name, SourceOptions((), defines)) == theirs
