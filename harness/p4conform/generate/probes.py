"""Tiny programs that ask a target what it can do."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from string import Template

import p4stf
from p4conform.case import Case
from p4conform.generate.cases import left_out_by_profiles, profiles_of
from p4conform.generate.constructs import CONSTRUCTS, without
from p4conform.generate.features import Feature, with_needs
from p4conform.generate.options import GenerateOptions
from p4interp.frontend import SourceOptions

_IN_PIPELINES = ("default-value", "invalid-header", "offset-slice", "compound-assignment")
_FRAME = bytes(range(1, 65))


def worth_asking(options: GenerateOptions) -> list[str]:
    """The constructs that programs would have under these options."""
    if options.std != "p4-16" or options.nap:
        return []
    profiles = profiles_of(options)
    rare = left_out_by_profiles(options).union(*(profile.turned_down for profile in profiles))
    absent = options.lacks.union(each.value for each in Feature if rare & with_needs(each))
    is_pipelined = options.arch == "tna" or any(profile.pipelined for profile in profiles)
    names = (name for name in (_IN_PIPELINES if is_pipelined else CONSTRUCTS) if name not in absent)
    # A probe may need more than its own construct.
    return [name for name in names if without(probe(options.arch, [name]), options.lacks)[1]]


def probe(host: str, names: Sequence[str] = (), port: int = 1) -> Case:
    """A program that has these constructs, and sends to a port. It has no packets.

    `host` is an architecture, or `p4-14`.
    """
    parts = [(name.replace("-", "_") + "_0", CONSTRUCTS[name]) for name in names]

    def joined(field: str, form: str = "%") -> str:
        texts = ((form, text, n) for n, each in parts if (text := getattr(each, field)))
        return "".join(f"\n{shape.replace('%', text).replace('$', n)}" for shape, text, n in texts)

    text = Template((Path(__file__).with_name("hosts") / f"{host}.txt").read_text()).substitute(
        types=f"header h_t {{ bit<8> a; bit<8> b; }}{joined('declaration')}\n"
        f"struct H {{ h_t h;{joined('member', '% $;')} }}\nstruct M {{ }}",
        parse=f"p.extract(h.h);{joined('in_parser')}",
        locals=joined("local"),
        apply=f"h.h.b = 0xAA;{joined('statement')}",
        emit=f"p.emit(h.h);{joined('member', 'p.emit(h.$);')}",
        port=port,
    )
    options = SourceOptions(std="p4-14" if host == "p4-14" else "p4-16")
    name = f"probe-{names[0]}" if len(names) == 1 else "probe"
    return Case(name, f"// A probe of p4conform's.\n{text}", p4stf.Script(), options)


def one_packet(host: str, ports: Sequence[int]) -> Case:
    """The plainest program that changes a packet and sends it on, with that packet."""
    into, out = (*ports, *ports, 0, 1)[:2]
    return replace(probe(host, port=out), script=p4stf.Script((p4stf.Packet(into, _FRAME),)))
