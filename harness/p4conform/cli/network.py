"""Run packets through a network of switches, or ask whether any can get from one port to another.

--send lists every possible outcome. --isolated proves that no packet gets through, or refutes it
with one that does.
"""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from p4conform.cli import options, output, proofs
from p4conform.cli.status import Exit, UsageError, bad_usage
from p4interp.semantics.flow import BoundReached
from p4stf.printer import render_bytes

if TYPE_CHECKING:
    from p4conform.prove.network import Delivery
    from p4conform.prove.topology import Topology

EXAMPLE = "p4conform network line.yaml --isolated left:0 right:2"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "topology",
        metavar="TOPOLOGY.yaml",
        help="the switches and their links, or a tutorial's topology.json",
    )
    parser.add_argument(
        "--program",
        metavar="PROG.p4",
        type=Path,
        help="for a topology.json: run this in place of the exercise's program",
    )
    question = parser.add_mutually_exclusive_group(required=True)
    question.add_argument(
        "--send",
        nargs=2,
        metavar=("SWITCH:PORT", "HEX"),
        action="append",
        help="a packet that enters there; repeat it for several, one after another",
    )
    question.add_argument(
        "--isolated",
        nargs=2,
        metavar=("FROM", "TO"),
        action="extend",
        help="two ports, each as SWITCH:PORT or as a host",
    )
    proofs.configure(parser)


def run(args: argparse.Namespace) -> Exit:
    from p4conform.prove.network import Delivery
    from p4conform.prove.reachability import isolated
    from p4conform.prove.topology import read_topology

    if len(args.isolated or ()) > 2:
        raise UsageError("--isolated takes one pair of ports; run the command once for each")
    topology = read_topology(Path(args.topology), options.source_options(args), args.program)
    for warning in topology.warnings:
        output.warn(warning)
    with bad_usage():
        ends = [topology.endpoint(each) for each in args.isolated or ()]
        packets = [Delivery(topology.endpoint(at), _octets(text)) for at, text in args.send or ()]
        if packets:
            topology.require_ports([each.at for each in packets])
    if packets:
        return _list_outcomes(args, topology, packets)
    with bad_usage():
        result = isolated(topology, ends[0], ends[1], args.time)
    return proofs.report(args, [args.topology], [result])


def _octets(text: str) -> bytes:
    try:
        return bytes.fromhex(text)
    except ValueError:
        raise ValueError(f"`{text}` is not a whole number of bytes in hex") from None


def _list_outcomes(
    args: argparse.Namespace, topology: "Topology", packets: "list[Delivery]"
) -> Exit:
    from p4conform.prove.network import Network

    try:
        outcomes = Network(topology).outcomes(packets)
    except BoundReached as error:
        if args.json:
            output.emit_json(
                {"path": args.topology, "status": "inconclusive", "message": str(error)}
            )
        else:
            output.say_status("inconclusive", str(error))
        return Exit.FINDINGS
    for number, outcome in enumerate(outcomes, 1):
        sent = [
            {
                "port": str(each.at),
                "data": render_bytes(each.data, each.unknown),
                "route": " -> ".join(map(str, each.route)),
            }
            for each in outcome
        ]
        if args.json:
            output.emit_json(
                {"path": args.topology, "status": "ok", "outcome": number, "sent": sent}
            )
            continue
        output.say(f"outcome {number} of {len(outcomes)}{'' if sent else ': nothing leaves'}")
        for each in sent:
            output.say(f"    {each['route']} -> {each['port']}  {each['data']}")
    return Exit.CLEAN
