"""Merging paths in the symbolic domain gives what the concrete domain gives for each packet."""

import pytest

import p4stf
from p4conform.control import ControlPlane
from p4conform.generate import GenerateOptions, generate_case
from p4conform.reference import Reference
from p4interp.arch.switch import Switch
from p4interp.semantics.bitstrings import Piece
from p4interp.semantics.memory import Memory
from p4interp.semantics.merging_flow import MergingFlow
from p4interp.values.scalar import equal, minimum, ones
from p4interp.values.solver import Solver
from p4interp.values.symbolic import Symbolic, evaluate


def in_model(model, pieces):
    bits = width = 0
    for piece in pieces:
        value, start, end = evaluate([piece.bits, piece.start, piece.end], model.__getitem__)
        bits = bits << end - start | value >> piece.size - end & ones(end - start)
        width += end - start
    return bits.to_bytes(width // 8)


def check_seed(seed):
    case = generate_case(seed, GenerateOptions(bodies=2))
    reference = Reference(case)
    domain, solver = Symbolic(), Solver(effort=0)
    flow = MergingFlow(domain, solver)
    switch = Switch(case.instantiated(), domain, flow)
    control = ControlPlane(switch)
    for command in case.script.commands:
        if not isinstance(command, p4stf.Packet | p4stf.RegisterWrite):
            control.configure(command, [])
            reference.control.configure(command, [])
    packets = case.script.packets[:6]
    size = max(len(packet.data) for packet in packets)
    data = domain.variable("data", 8 * size)
    length = minimum(domain.variable("length", size.bit_length()), size)
    port = domain.variable("port", 9)
    compared = 0
    for packet in packets:
        outcome, *others = reference.outcomes(packet)
        if others or outcome.halted or any(any(each.unknown) for each in outcome.outputs):
            continue
        padded = int.from_bytes(packet.data.ljust(size, b"\xa5"))
        flow.given = [
            equal(data, padded),
            equal(length, len(packet.data)),
            equal(port, packet.port),
        ]

        def run():
            switch.machine.memory = Memory()
            return switch.depart(port, Piece(data, 8 * size, 0, length << 3))

        for departures in flow.explore(run):
            model = solver.solve_truly(flow.path)
            sent = [(model[each.port], in_model(model, each.pieces)) for each in departures]
            assert sorted(sent) == sorted((each.port, each.data) for each in outcome.outputs)
            compared += 1
    return compared


@pytest.mark.parametrize("first", [0, pytest.param(4, marks=pytest.mark.slow)])
def test_merged_paths_agree_with_concrete_runs(first):
    assert sum(check_seed(seed) for seed in range(first, 2 * first + 2)) > 0
