"""What a search on the reference tells apart or breaks, after one change anywhere, is not proved.

The search chooses entries, times, inputs and sequences of packets. It shares nothing with the
provers but the semantics.
"""

import re
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from random import Random
from string import Template
from unittest.mock import patch

import pytest
import yaml

import p4stf
from p4conform.case import Case
from p4conform.prove.equivalence import equivalent
from p4conform.prove.hazards import Check, Hazards
from p4conform.prove.mapping import read_mapping
from p4conform.prove.network import Delivery, Network
from p4conform.prove.reachability import isolated
from p4conform.prove.setting import Setting
from p4conform.prove.topology import Endpoint, Topology
from p4conform.prove.verify import verify
from p4conform.reference import Reference
from p4interp.arch.registry import ARCHITECTURES
from p4interp.arch.stateful import CounterArray, RegisterArray
from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.semantics.flow import BoundReached
from p4interp.semantics.surroundings import begin_packet, effects, surroundings, touched_by
from p4interp.values.concrete import Filled

PARTS = yaml.safe_load(Path(__file__).with_name("fragments.yaml").read_text(encoding="utf-8"))
CHOICE = re.compile("«([^«»]*)»")
SECONDS = 5
SCRIPTS = 10
FILTER = """#include <ebpf_model.p4>
$types
parser P(packet_in p, out H h) { $parser }
control I(inout H h, out bool pass) { apply { pass = true; } }
ebpfFilter(P(), I()) main;
"""


def spelled(text):
    text = re.sub(r"\bF\b", "«h.d.a¦h.d.b¦h.d.c»", text)
    return re.sub(r"\bN\b", "«0¦1¦2¦3»", text)


def chosen(text, picks):
    """Inner choices come first. `picks` gives a number for each."""
    text, place = spelled(text), 0
    while found := CHOICE.search(text):
        options = found[1].split("¦")
        text = text[: found.start()] + options[picks(place) % len(options)] + text[found.end() :]
        place += 1
    return text


def any_of(text, random):
    return chosen(text, lambda place: random.randrange(420))


class Family:
    """The programs that differ only in their choices."""

    def __init__(self, random, architectures=tuple(PARTS["frames"]), last=""):
        name = random.choice([*architectures, "v1model", "v1model"])
        pool = [each for each in PARTS["fragments"] if name in each["for"].split()]
        picked = list(enumerate(random.sample(pool, random.choice((1, 2, 2)))))

        def own(text, number):
            return text.replace("_ID", f"_{number}")

        holes = {
            hole: "\n".join(own(each.get(hole, ""), n) for n, each in picked)
            for hole in ("top", "local", "do", "egress", "deparser")
        }
        holes |= {"do": holes["do"] + last, "parser": PARTS["parser"]}
        holes["types"] = Template(PARTS["types"]).substitute(holes)
        self.text = Template(PARTS["frames"][name]).substitute(holes)
        self.commands = [own(c, n) for n, each in picked for c in each.get("commands", ())]
        self.picks = [random.randrange(420) for _ in range(spelled(self.text).count("«"))]

    def case(self, name):
        case = Case(name, chosen(self.text, self.picks.__getitem__), p4stf.Script())
        Reference(case)
        return case

    def changed(self, random, name):
        before = chosen(self.text, self.picks.__getitem__)
        while True:
            place = random.randrange(len(self.picks))
            old, self.picks[place] = self.picks[place], random.randrange(420)
            if chosen(self.text, self.picks.__getitem__) != before:
                return self.case(name)
            self.picks[place] = old

    def some_commands(self, random, count):
        texts = random.choices(self.commands, k=count) if self.commands else []
        return [c for text in texts for c in p4stf.parse(any_of(text, random)).commands]


def valid(make, seed):
    """Some choices do not go together, so this tries again."""
    for attempt in range(100):
        with suppress(ProgramError):
            return make(Random(f"{seed} {attempt}"))
    raise AssertionError(f"seed {seed} gives no valid program")


def packets(random, count):
    favourite = bytes(random.choices(range(4), k=5))
    for _ in range(count):
        yield p4stf.Clock(random.choice((0, 1000, 1001, 1_000_000, 1_001_000, 5_000_000)))
        data = favourite if random.random() < 0.4 else bytes(random.choices(range(4), k=5))
        yield p4stf.Packet(random.randrange(2), data[: random.choice((5, 5, 5, 5, 4, 2))])


def taken(commands, cases):
    """Those that all the programs take."""
    references, kept = [Reference(case) for case in cases], []
    for command in commands:
        with suppress(p4stf.StfError):
            for reference in references:
                reference.control.configure(command, reference.states)
            kept.append(command)
            continue
        references = [Reference(replace(c, script=p4stf.Script(tuple(kept)))) for c in cases]
        for reference in references:
            list(reference.steps())
    return kept


def with_phases(family, random, cases):
    """A user's script, and a function that puts any packets where it sends one, and at its end."""
    commands = taken(family.some_commands(random, 4), cases)
    cut = random.choice((len(commands), random.randint(0, len(commands))))
    first, second = commands[:cut], commands[cut:]
    script = p4stf.Script((*first, *packets(random, 1), *second))
    return script, lambda: [*first, *packets(random, 8), *second, *packets(random, 8)]


def observed(case, commands, salt, observer=None, with_settings=False):
    """What each command gives, up to a packet whose outcome is open."""
    reference = Reference(case, observer=observer)
    machine, externs = reference.switch.machine, reference.switch.externs
    if observer:
        observer.watch(machine)
    for number, command in enumerate(commands):
        if not isinstance(command, p4stf.Packet):
            try:
                reference.control.configure(command, reference.states)
                yield "taken"
            except p4stf.StfError:
                yield "refused"
            continue

        def supply(wanted, number=number):
            is_given = (with_settings or not wanted.is_setting) and not wanted.is_latent
            return (
                Random(f"{salt} {number} {wanted}").getrandbits(wanted.width) if is_given else None
            )

        surroundings(machine).supply, surroundings(machine).records = supply, True
        begin_packet(reference.states[0])
        outcome, *others = reference.outcomes(command)
        if others or outcome.halted or any(any(each.unknown) for each in outcome.outputs):
            return
        reference.keep([outcome.memory])
        machine.memory, state = outcome.memory, []
        for name, each in externs.items():
            if isinstance(each, RegisterArray | CounterArray):
                cells = [each.cells[n] for n in range(5)]
                if isinstance(each, CounterArray):
                    cells = [cell[each.argument("type") in ("bytes", "BYTES")] for cell in cells]
                state.append((name, cells))
        told = [(each.kind, each.values) for each in effects(outcome.memory)]
        if "Partial" in repr([state, told]):
            return
        yield sorted((each.port, each.data) for each in outcome.outputs), state, sorted(told)


def apart(cases, scripts, with_settings):
    for salt, script in enumerate(scripts):
        runs = (observed(case, script, salt, with_settings=with_settings) for case in cases)
        with suppress(BoundReached, UnsupportedError):
            if any(a != b for a, b in zip(*runs, strict=False)):
                return True
    return False


RELATIONS = """version: 1
relations:
  - a.t_0(x).hit == b.t_0(x).hit
  - a.t_0(x).set_0 == b.t_0(x).set_0
  - (bit<9>) a.t_0(x).set_0.v «¦¦+ 1» == (bit<9>) b.t_0(x).set_0.v
"""


def equiv_trial(random, folder):
    family = Family(random)
    cases = family.case("a"), family.changed(random, "b")
    setting, mapping, kind = Setting(seconds=SECONDS), None, random.random()

    def script():
        return [*family.some_commands(random, 4), *packets(random, 8)]

    plain = all(
        re.search(r"table t_0 {\s+key = {[^;]*;\s+}", c.source) and "entries" not in c.source
        for c in cases
    )
    if kind < 0.3:
        entries, script = with_phases(family, random, cases)
        setting = replace(setting, entries=entries)
    elif kind < 0.6 and plain:
        (folder / "mapping.yaml").write_text(any_of(RELATIONS, random))
        mapping = read_mapping(folder / "mapping.yaml")

        def script():
            """Every mapping must allow for empty tables."""
            return list(packets(random, 8))

    is_apart = apart(cases, (script() for _ in range(SCRIPTS)), setting.entries is None)
    return is_apart, equivalent(*cases, setting, mapping), cases


def verify_trial(random, folder):
    family = Family(random, ("psa",), random.choice(PARTS["claims"]))
    family.text = family.text.replace("apply { if (i.parser", "apply { m.m = 0; if (i.parser")
    case = family.case("a")
    check = Check.ASSERTIONS if "assert" in case.source else Check.HEADER_VALIDITY
    entries, script = None, lambda: [*family.some_commands(random, 4), *packets(random, 8)]
    if random.random() < 0.7:
        entries, script = with_phases(family, random, [case])
    met = []
    for salt in range(SCRIPTS):
        list(observed(case, script(), salt, Hazards(met.append)))
    is_broken = any(each.check is check and each.condition == 1 for each in met)
    return is_broken, verify(case, [check], Setting(entries, seconds=SECONDS))[0], [case]


ROUTING = """
if (sm.egress_spec != 511) {
    sm.egress_spec = «sm.egress_spec¦(bit<9>) F¦(bit<9>) F & 1¦sm.ingress_port + 1¦(bit<9>) m.m¦2»;
    if (h.d.d == 0) { mark_to_drop(sm); } else { h.d.d = h.d.d - 1; }
    if (F «==¦!=» N) { mark_to_drop(sm); }
}"""


def network_trial(random, folder):
    switches = {}
    for name in "stu"[: random.randint(1, 3)]:
        family = Family(random, (), ROUTING)
        case = family.case(name)
        commands = taken(family.some_commands(random, 3), [case])
        switches[name] = replace(case, script=p4stf.Script(tuple(commands)))
    ports = [Endpoint(name, port) for name in switches for port in range(4)]
    random.shuffle(ports)
    pairs = [(ports.pop(), ports.pop()) for _ in range(len(switches))]
    topology = Topology(switches, dict(pairs) | {b: a for a, b in pairs})
    source, target = random.choices(ports, k=2)
    # With masks, a run may take a port that no real choice of the unknowns gives.
    networks, is_reached = [Network(topology, Filled(each)) for each in (0, 1, -1)], False
    for network in networks * SCRIPTS:
        sent = [each.data for each in packets(random, 4) if isinstance(each, p4stf.Packet)]
        earlier = [Delivery(random.choice([source, *ports]), each) for each in sent[1:]]
        with suppress(BoundReached), patch("p4conform.prove.network.MAX_NETWORK_STEPS", 500):
            ways = (d for o in network.outcomes([*earlier, Delivery(source, sent[0])]) for d in o)
            if is_reached := any((d.route[0], d.at) == (source, target) for d in ways):
                break
    return (
        is_reached,
        isolated(topology, source, target, SECONDS),
        [*switches.values(), topology.links],
    )


def tally(trial, seeds, folder):
    counts = Counter()
    for seed in seeds:
        is_false, result, about = valid(lambda random: trial(random, folder), seed)
        assert not (is_false and result.is_proved), f"seed {seed}: {about}"
        counts[is_false, result.conclusion.value] += 1
    return counts


@pytest.mark.parametrize(
    ("trial", "count"), [(equiv_trial, 24), (verify_trial, 12), (network_trial, 8)]
)
def test_a_few(trial, count, tmp_path):
    counts = tally(trial, range(count), tmp_path)
    assert counts[True, "refuted"] and counts[False, "proved"]


def test_a_few_with_each_question_taken_by_its_cases(tmp_path, monkeypatch):
    monkeypatch.setattr("p4interp.values.cases.FEW_TERMS", 0)
    counts = tally(equiv_trial, range(24, 36), tmp_path)
    assert counts[True, "refuted"] and counts[False, "proved"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("trial", "count"), [(equiv_trial, 2000), (verify_trial, 500), (network_trial, 500)]
)
def test_many(trial, count, tmp_path):
    counts = tally(trial, range(count), tmp_path)
    for (is_false, conclusion), number in sorted(counts.items()):
        print(
            trial.__name__, "broken by a search" if is_false else "not broken", conclusion, number
        )
    assert counts[True, "refuted"] >= 0.85 * sum(
        n for (is_false, _), n in counts.items() if is_false
    )


def test_every_extern_and_intrinsic_field_says_what_it_touches():
    frames = {**PARTS["frames"], "ebpf": FILTER}
    holes = dict.fromkeys(("top", "local", "do", "egress", "deparser"), "")
    holes |= {"parser": chosen(PARTS["parser"], int), "types": PARTS["types"].replace("$top", "")}
    packages = set()
    for name, frame in frames.items():
        case = Case(name, Template(frame).substitute(holes), p4stf.Script())
        architecture = Reference(case).switch.architecture
        packages.add(architecture.package)
        assert [n for n, each in architecture.externs().items() if not touched_by(each)] == []
        blocks = (each.block for each in case.instantiated().instances if each.block)
        for type_ in {each.type for block in blocks for each in block.parameters}:
            if hasattr(type_, "fields") and str(type_) not in ("H", "M", "Z"):
                declared = " ".join(architecture.intrinsics[str(type_)].values()).split()
                assert {each.name for each in type_.fields} <= set(declared)
    assert packages == {package for package, _, _ in ARCHITECTURES}
