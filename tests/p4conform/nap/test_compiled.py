"""Compiled NAP programs keep their promises, and the check notices when one does not."""

import json
from contextlib import closing
from dataclasses import replace
from functools import cache
from random import Random

import pytest

import p4stf
from p4conform import napcheck
from p4conform.case import Case
from p4conform.cli import main
from p4conform.nap import packet
from p4conform.nap.drawing import draw_design, draw_program
from p4conform.nap.p4 import Architecture, Design, write_p4
from p4conform.nap.parser import parse
from p4conform.nap.sizing import _Search, choose_sizes
from p4conform.nap.structures import Layout, Rotation, Structure, layouts_of
from p4conform.nap.traffic import Traffic
from p4conform.oracle.expectations import run_test
from p4conform.oracle.verdicts import Status
from p4conform.reference import Reference
from p4conform.shipped import corpora_folder
from p4conform.targets import open_target

FOLDER = corpora_folder() / "nap"
APPLICATIONS = sorted(path.stem for path in FOLDER.glob("*.nap"))
SECOND = 10**9
ONE = """type k = {{int<{bits}> a}}
global {0}Dict.t<k> d = {0}Dict.create({1}, {2}, {0}());
handle h(pkt_t p) {{ int x = {0}Dict.add_query(d, {{a = p.ip.src[1:{bits}]}}); }}
"""


def program(name):
    return parse((FOLDER / f"{name}.nap").read_text(), name)


@cache
def compiled(name, rate=0):
    return choose_sizes(program(name), keys=10_000, rate=rate).design


def small(name, *, cleaning=False, rows=2, slot_bits=10):
    (dictionary,) = (made := program(name)).dictionaries
    return Design(
        made, (Layout(dictionary, Rotation(dictionary.window, cleaning), rows, slot_bits),)
    )


@pytest.mark.slow
@pytest.mark.parametrize("name", APPLICATIONS)
def test_an_application_passes_on_the_reference_and_the_model(name):
    for target in (None, open_target("tofino")):
        checked = napcheck.check(compiled(name), target)
        assert not checked.message
        assert not checked.unchecked


@pytest.mark.slow
@pytest.mark.parametrize("name", APPLICATIONS)
def test_an_application_passes_on_bmv2(name, bmv2):
    with closing(open_target("bmv2:native")) as target:
        assert not napcheck.check(compiled(name).on(Architecture.V1MODEL), target).message


@pytest.mark.parametrize(
    "seed", [*range(12), *(pytest.param(n, marks=pytest.mark.slow) for n in range(12, 200))]
)
def test_a_drawn_program_keeps_its_promises(seed):
    random = Random(seed)
    design = draw_design(random, draw_program(random)).on(list(Architecture)[seed % 2])
    trial = napcheck._Trial(design, write_p4(design), None)
    assert trial.failure(Traffic(design, random).bursty(120)) is None


@pytest.mark.parametrize("architecture", Architecture)
def test_the_firewall_drops_strangers_and_forgets_after_any_pause(architecture):
    def frame(source, destination):
        fields = {"ethernet.type": packet.IPV4, "ip.src": source, "ip.dst": destination}
        return packet.packed(packet.Arrival(0, fields).layout(), fields)

    out, back, stranger = (0, frame(1, 2)), (1, frame(2, 1)), (1, frame(3, 1))
    events = [
        (1, back),
        (2, out),
        (3, stranger),
        (61.9, back),
        (92.1, back),
        (500, out),
        (9000, back),
    ]
    commands = []
    for seconds, (port, data) in events:
        commands += [p4stf.Clock(int(seconds * SECOND)), p4stf.Packet(port, data)]
    source = write_p4(small("firewall").on(architecture))
    steps = Reference(Case("firewall", source, p4stf.Script(tuple(commands)))).steps()
    ports = [[each.port for each in outcome.outputs] for _, (outcome,) in steps]
    assert ports == [[], [1], [], [0], [], [1], []]


@pytest.mark.parametrize("cleaning", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_the_firewalls_false_positives_are_near_the_prediction(cleaning):
    checked = napcheck.check(small("firewall", cleaning=cleaning, rows=6), None)
    (tally,) = checked.tallies
    assert not checked.message
    assert tally.samples > 150
    assert 0.5 < tally.measured / tally.predicted < 2
    assert tally.predicted / tally.samples < 0.5


@pytest.mark.parametrize(
    ("cleaning", "right", "wrong"),
    [
        (False, "cell.hi == 2", "cell.hi == 1"),
        (False, ">= 3 * STEP", ">= 2 * STEP"),
        (False, ">= 3 * STEP", ">= 5 * STEP"),
        (False, "cell = cell + STEP;", "cell = cell + STEP - 20000;"),
        (False, "(1, Request.Query) : assign(Op.Read", "(1, Request.Query) : assign(Op.Idle"),
        (True, "cell.hi = cell.hi + 1;", "cell.hi = cell.hi + 2;"),
        pytest.param(True, "cell = cell + 1;", "cell = cell + 2;", marks=pytest.mark.slow),
    ],
)
def test_a_fault_in_the_rotation_is_caught_and_shrunk(cleaning, right, wrong):
    def write(design):
        source = write_p4(design)
        assert right in source
        return source.replace(right, wrong)

    checked = napcheck.check(small("firewall", cleaning=cleaning), None, write=write)
    assert "contacted answers" in checked.message
    packets = [each for each in checked.case.script.commands if isinstance(each, p4stf.Packet)]
    assert cleaning or len(packets) <= 12
    assert run_test(checked.case).status is Status.FAIL


@pytest.mark.parametrize(
    ("class_", "direction", "window", "structure", "stamped", "swept"),
    [
        ("Exist", "over", "within(60, 90)", Structure.BLOOM, 3, 4),
        ("Exist", "approx", "since(9)", Structure.BLOOM, 1, 2),
        ("Exist", "under", "last(9)", Structure.FULL, 2, 3),
        ("Count", "over", "since(9)", Structure.SKETCH, 1, 1),
        ("Count", "exact", "within(5, 6)", Structure.EXACT, 6, 7),
    ],
)
def test_structures_and_panes_are_those_of_the_thesis(
    class_, direction, window, structure, stamped, swept
):
    (dictionary,) = parse(ONE.format(class_, direction, window, bits=8), "a.nap").dictionaries
    for rate, panes in ((0, stamped), (10**9, swept)):
        layouts = layouts_of(dictionary, rate)
        assert {(each.structure, each.rotation.panes) for each in layouts} == {(structure, panes)}


@pytest.mark.slow
def test_no_size_with_less_error_can_be_placed():
    search = _Search(program("firewall"), keys=10_000, rate=0)
    least = search.error(search.run().design.layouts)
    better = [each for each in search.options[0] if each.error(10_000) < 0.999 * least]
    assert not any(search.places((each,)) for each in better)


def sized(text):
    made = parse(text, "a.nap")
    layouts = [Layout(d, Rotation(d.window, False), 1, 6) for d in made.dictionaries]
    full = {Structure.FULL}
    return Design(
        made,
        tuple(
            replace(e, fingerprint=e.dictionary.key_width * (e.structure in full)) for e in layouts
        ),
    )


GUARDED = """type k = {{int<32> a}}
global ExistDict.t<k> d = ExistDict.create(over, since(1), Exist());
handle h(pkt_t p) {{
  int<16> net = p.ip.src[0:15];
  if ({}) {{ ExistDict.add(d, {{a = p.ip.src}}); }} else {{ {} }}
}}
"""
REPLY = "bool b = ExistDict.query(d, {a = p.ip.dst});"


@pytest.mark.parametrize(
    ("test", "otherwise"),
    [
        ("net == 0x0a01", REPLY),
        ("p.ip.src & 0xffffff00 == 0x0a010200", REPLY),
        ("p.ingress_port > 300 && p.ip.src == 7", REPLY),
        ("p.ingress_port == 0", ""),
    ],
)
def test_a_dictionary_that_keeps_nothing_is_caught_behind_a_narrow_test(test, otherwise):
    def write(design):
        return write_p4(design).replace("cell = epoch;", "").replace("result = 1;", "result = 0;")

    checked = napcheck.check(sized(GUARDED.format(test, otherwise)), None, write=write)
    assert "d answers 0" in checked.message


def test_a_check_that_met_no_stored_key_is_no_pass():
    checked = napcheck.check(sized(GUARDED.format("p.ip.src + p.ip.dst == 12345", REPLY)), None)
    assert checked.tallies[0].answers
    assert "a key that was added before" in checked.unchecked


def test_an_add_that_waits_for_another_dictionary_is_reached():
    checked = napcheck.check(sized((FOLDER / "netcache.nap").read_text()), None)
    assert not checked.message + checked.unchecked
    assert checked.tallies[-1].samples > 20


def test_the_keys_that_a_table_misses_are_near_the_prediction():
    checked = napcheck.check(sized((FOLDER / "out-of-order.nap").read_text()), None)
    (tally,) = checked.tallies
    assert not checked.message + checked.unchecked
    assert tally.samples > 50
    assert 0.75 < tally.measured / tally.predicted < 1.33


def test_the_command(tmp_path, capsys):
    source = tmp_path / "count.nap"
    source.write_text(ONE.format("Count", "exact", "since(msec(T))", bits=4))

    def run(*more):
        status = main(["nap", str(source), "--out", str(tmp_path), "--json", *more])
        return status, json.loads(capsys.readouterr().out or "{}")

    status, record = run()
    assert (status, record["status"], record["diagnostics"][0]["line"]) == (1, "error", 2)
    status, record = run("-DT=5", "--target", "tofino:fault=register-new-value")
    assert (status, [each["status"] for each in record["checks"]]) == (1, ["ok", "fail"])
    assert record["dictionaries"][0]["slots"] == 16
    saved = record["checks"][1]["case"]
    assert main(["test", saved]) == 0
    assert main(["test", saved, "--target", "tofino:fault=register-new-value"]) == 1
    (tmp_path / "count.p4").write_text("// mine")
    capsys.readouterr()
    assert run("-DT=5") == (2, {})
