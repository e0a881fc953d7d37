"""Timed packets for a NAP program: flows that come back, at the edges of its windows."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise
from random import Random

import p4stf
from p4conform.case import Case
from p4conform.nap import packet
from p4conform.nap import tree as n
from p4conform.nap.p4 import Architecture, Design, write_p4
from p4conform.nap.packet import Arrival
from p4conform.nap.structures import Layout, Rotation

_MICROSECOND = 1000
"""Every time is a multiple of it, since that is what v1model counts."""
_MOST_SWEPT = 128
"""A pane of more slots takes too many packets to clean, so a run ends before it is used again."""
_LONGEST_BURST = 120
_STEERING_TRIES = 40
_IDENTITY = ("src", "dst", "sport", "dport", "key")
_ENDS = [(f"{h}.src", f"{h}.dst") for h in ("ethernet", "ip")]
_PORTS = [(f"{h}.sport", f"{h}.dport") for h in ("tcp", "udp")]

_Fields = dict[str, int]


def case_of(design: Design, arrivals: Sequence[Arrival], name: str, source: str = "") -> Case:
    """The program with its probe header, and the packets. `source` stands for the design's own."""
    probe = packet.probe_fields(design.program)
    commands: list[p4stf.Command] = []
    for each in arrivals:
        if design.architecture is Architecture.TNA:
            commands.append(p4stf.Clock(each.time))
        values = {**each.fields, "time": each.time // design.architecture.clock_unit}
        frame = packet.packed(probe | each.layout(), values)
        commands.append(p4stf.Packet(each.fields["ingress_port"], frame))
    source = f"#define NAP_PROBE\n{source or write_p4(design)}"
    return Case(name, source, p4stf.Script(tuple(commands)))


def pace(design: Design) -> tuple[float, float]:
    """The longest gap and the longest run for which the panes that packets clean are clean."""
    swept = [each for each in design.layouts if each.rotation.cleaning]
    gap = min((1e9 / each.least_rate for each in swept), default=float("inf"))
    if all(each.slots <= _MOST_SWEPT for each in swept) and gap >= _MICROSECOND:
        return gap, float("inf")
    steps = [((each.rotation.step - 1) * each.rotation.tick, each.rotation.live) for each in swept]
    return min(step for step, _ in steps), min(step * live for step, live in steps)


def keeps_pace(design: Design, arrivals: Sequence[Arrival]) -> bool:
    gap = pace(design)[0]
    return all(later.time - earlier.time <= gap for earlier, later in pairwise(arrivals))


def _edges(rotation: Rotation, added: int) -> list[int]:
    """The times on either side of those at which an add enters or leaves the window."""
    window, step = rotation.window, rotation.step * rotation.tick
    if window.kind is n.WindowKind.WITHIN:
        return [added + window.low - 2 * _MICROSECOND, added + rotation.longest + _MICROSECOND]
    ends = (added - added % step + step * (pane + 1) for pane in range(rotation.live))
    return [end + nudge for end in ends for nudge in (-_MICROSECOND, _MICROSECOND)]


class Traffic:
    def __init__(self, design: Design, random: Random) -> None:
        self._design, self._random = design, random
        self._constants: dict[str, list[int]] = defaultdict(list)
        self._thresholds = [1]
        for expression in design.program.expressions():
            for part in n.parts_of(expression):
                self._note_constant(part)
        used = {each.name.partition(".")[0] for each in design.program.fields()}
        self._kinds = [kind for kind in ("tcp", "udp", "data") if kind in used] or ["tcp", "udp"]

    def _note_constant(self, part: n.Expression) -> None:
        match part:
            case n.Operation(sign, (left, n.Number(value)) | (n.Number(value), left)):
                if isinstance(left, n.Variable) and left.home is n.Home.PACKET:
                    self._constants[left.name] += [value] if value < 1 << left.width else []
                elif sign in n.COMPARISONS and value <= _LONGEST_BURST:
                    self._thresholds.append(value)

    def bursty(self, count: int) -> list[Arrival]:
        """A few flows, in bursts and with pauses."""
        return self._paced(self._bursts(), count)

    def at_edges(self, layout: Layout, count: int) -> list[Arrival]:
        """Adds all through two steps, each asked for just before or just after it may go."""
        rotation, arrivals = layout.rotation, []
        step = rotation.step * rotation.tick
        for number in range(count // 2):
            now = number * 4 * step // count
            add, query = self._add_and_query(layout.dictionary)
            later = self._random.choice(_edges(rotation, now))
            arrivals += [Arrival(now, add), Arrival(max(later, now), query)]
        return self._paced(iter(sorted(arrivals, key=lambda each: each.time)), 4 * count)

    def _add_and_query(self, dictionary: n.Dictionary) -> tuple[_Fields, _Fields]:
        """Two packets of a new flow, of which the second asks for the key that the first adds."""
        flow = self._flow()
        adds: dict[int, _Fields] = {}
        queries: dict[int, _Fields] = {}
        for _ in range(_STEERING_TRIES):
            fields = self._packet(flow)
            values = dict.fromkeys(self._design.program.locals, 0) | Arrival(0, fields).values()
            for call in n.execute(self._design.program.handler, values):
                if call.dictionary is dictionary:
                    key = n.evaluate(call.key, values)
                    adds |= {key: fields} if call.adds else {}
                    queries |= {key: fields} if call.queries else {}
                    if key in adds and key in queries:
                        return adds[key], queries[key]
        return self._packet(flow), self._packet(flow)

    def steady(self, rotation: Rotation, in_a_step: int, count: int) -> list[Arrival]:
        """Many flows at an even rate. Most are new, and some ask for what an earlier one added."""
        random = self._random
        served = [each.dictionary for each in self._design.layouts if each.rotation == rotation]

        def arrivals() -> Iterator[Arrival]:
            queries: list[_Fields] = []
            for number in range(count):
                roll = random.random()
                if roll < 0.15 or not queries:
                    fields, query = self._add_and_query(random.choice(served))
                    queries.append(query)
                elif roll < 0.4:
                    fields = random.choice(queries[-in_a_step // 4 :])
                else:
                    fields = self._packet(self._flow())
                yield Arrival(number * rotation.step * rotation.tick // in_a_step, fields)

        return self._paced(arrivals(), count)

    def _bursts(self) -> Iterator[Arrival]:
        random = self._random
        flows = [self._flow() for _ in range(5)]
        rotations = [each.rotation for each in self._design.layouts]
        now, recent = 0, [(0, flows[0])]
        while True:
            flow = random.choice(flows)
            if rotations:
                rotation = random.choice(rotations)
                step = rotation.step * rotation.tick
                then, earlier = random.choice(recent[-12:])
                roll = random.random()
                if roll < 0.12:
                    now, flow = max(now, random.choice(_edges(rotation, then))), earlier
                else:
                    longest = (rotation.panes + 1) * step if roll > 0.97 else step // 4
                    now += random.randrange(longest) * (roll > 0.4)
            recent.append((now, flow))
            fields = self._packet(flow)
            repeats = random.choice(self._thresholds) + 1 if random.random() < 0.02 else 1
            for _ in range(repeats):
                yield Arrival(now, fields | self._varying())

    def _paced(self, arrivals: Iterator[Arrival], count: int) -> list[Arrival]:
        """With empty frames in the gaps that are too long, as a packet generator would send."""
        gap, horizon = pace(self._design)

        def filled() -> Iterator[Arrival]:
            last = 0
            for each in arrivals:
                time = each.time - each.time % _MICROSECOND
                if time >= horizon:
                    return
                while time - last > gap:
                    last += int(gap) - int(gap) % _MICROSECOND
                    yield Arrival(last, {"ingress_port": 1})
                last = time
                yield Arrival(time, each.fields)

        return list(islice(filled(), count))

    def _flow(self) -> _Fields:
        random = self._random
        flow = {
            name: random.getrandbits(width) for name, width in packet.WIDTHS.items() if "." in name
        }
        kind = random.choice(self._kinds) if random.random() < 0.9 else random.choice(["ip", "udp"])
        flow |= {"ethernet.type": packet.IPV4, "ip.version": 4, "ip.ihl": 5, "ip.frag": 0}
        flow["ip.protocol"] = {"ip": 1, "tcp": packet.TCP}.get(kind, packet.UDP)
        return flow | ({"udp.dport": packet.DATA_PORT} if kind == "data" else {})

    def _varying(self) -> _Fields:
        """Fields that change within a flow, and that the handler does not branch on."""
        random = self._random
        return {
            name: random.choice([random.getrandbits(3), random.getrandbits(packet.WIDTHS[name])])
            for name in ("ip.len", "ip.ttl", "tcp.seq", "tcp.ack", "tcp.window", "data.val")
            if not self._constants[name] or random.random() < 0.5
        }

    def _packet(self, flow: _Fields) -> _Fields:
        """In either direction, and often with a value that the handler looks for."""
        random = self._random
        fields = flow | {"ingress_port": random.randrange(4)} | self._varying()
        is_reply = random.random() < 0.4
        for first, second in _ENDS * is_reply + _PORTS * (is_reply and random.random() < 0.7):
            fields[first], fields[second] = fields[second], fields[first]
        for name, values in self._constants.items():
            chance = 0.45 if name.endswith(_IDENTITY) or len(set(values)) == 1 else 0.9
            if values and name in fields and random.random() < chance:
                fields[name] = random.choice(values)
        return fields
