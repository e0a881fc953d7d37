"""Timed packets for a NAP program: flows that come back, at the edges of its windows."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise
from random import Random

import p4stf
from p4conform.case import Case
from p4conform.nap import packet
from p4conform.nap import tree as n
from p4conform.nap.meaning import calls_without_error
from p4conform.nap.p4 import Architecture, Design, write_p4
from p4conform.nap.packet import Arrival
from p4conform.nap.structures import Layout, Rotation

_MICROSECOND = 1000
"""Every time is a multiple of it, since that is what v1model counts."""
_MOST_SWEPT = 128
"""A pane of more slots takes too many packets to clean, so a run ends before it is used again."""
_LONGEST_BURST = 120
_STEERING_TRIES = 80
_STEERING_FAILURES = 10
"""After so many flows in a row, a dictionary is taken to be out of reach."""
_IDENTITY = ("src", "dst", "sport", "dport", "key")
_ENDS = [(f"{h}.src", f"{h}.dst") for h in ("ethernet", "ip")]
_ADDRESSES = [name for pair in _ENDS for name in pair]
_PORTS = [(f"{h}.sport", f"{h}.dport") for h in ("tcp", "udp")]

_Fields = dict[str, int]
_Burst = list[_Fields]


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


def _setting(
    value: n.Expression, wanted: int, assigned: dict[n.Expression, n.Expression]
) -> tuple[str, int, int] | None:
    """A field, a mask and bits to put under it, with which an expression has the wanted value."""
    mask = (1 << value.width) - 1
    for _ in range(len(assigned) + 8):
        match value:
            case n.Variable(n.Home.PACKET, name, width):
                return name, mask % (1 << width), wanted & mask % (1 << width)
            case n.Operation("bits" | ">>", (value, n.Number(low))):
                mask, wanted = mask << low, wanted << low
            case n.Operation("&", (value, n.Number(kept)) | (n.Number(kept), value)):
                mask &= kept
            case _:
                value = assigned.get(value, value)
    return None


class Traffic:
    def __init__(self, design: Design, random: Random) -> None:
        self._design, self._random = design, random
        self._constants: dict[str, list[tuple[int, int]]] = defaultdict(list)
        """For each field, the masks and bits that the program tests it for."""
        self._thresholds = [1]
        self._failures = Counter[n.Dictionary]()
        assigned: dict[n.Expression, n.Expression] = {
            each.target: each.value
            for each in n.statements_of(design.program.handler)
            if isinstance(each, n.Assign) and not isinstance(each.value, n.Number)
        }
        for expression in design.program.expressions():
            for part in n.parts_of(expression):
                self._note_constant(part, assigned)
        used = {each.name.partition(".")[0] for each in design.program.fields()}
        self._kinds = [kind for kind in ("tcp", "udp", "data") if kind in used] or ["tcp", "udp"]

    def _note_constant(
        self, part: n.Expression, assigned: dict[n.Expression, n.Expression]
    ) -> None:
        match part:
            case n.Operation(sign, (other, n.Number(value)) | (n.Number(value), other)) if (
                sign in n.COMPARISONS
            ):
                for wanted in [value] if sign in ("==", "!=") else [value - 1, value, value + 1]:
                    if setting := _setting(other, wanted, assigned):
                        self._constants[setting[0]].append(setting[1:])
                if not setting and value <= _LONGEST_BURST:
                    self._thresholds.append(value)

    def bursty(self, count: int) -> list[Arrival]:
        """A few flows, in bursts and with pauses."""
        return self._paced(self._bursts(), count)

    def at_edges(self, layout: Layout, count: int) -> list[Arrival]:
        """Adds all through two steps, each asked for just before or just after it may go."""
        rotation = layout.rotation
        pairs: list[tuple[_Burst, _Burst]] = []
        while sum(len(add) + len(query) for add, query in pairs) < count or len(pairs) < 8:
            pairs.append(self._add_and_query(layout.dictionary))
        arrivals = []
        for number, (add, query) in enumerate(pairs):
            now = number * 2 * rotation.step * rotation.tick // len(pairs)
            later = max(self._random.choice(_edges(rotation, now)), now)
            arrivals += [Arrival(now, each) for each in add]
            arrivals += [Arrival(later, each) for each in query]
        return self._paced(iter(sorted(arrivals, key=lambda each: each.time)), 4 * len(arrivals))

    def _add_and_query(self, dictionary: n.Dictionary) -> tuple[_Burst, _Burst]:
        """Two bursts of a new flow, of which the second asks for the key that the first adds.

        Each is one packet, unless the call is made only once another dictionary has filled.
        """
        random, flow = self._random, self._flow()
        adds: dict[int, _Burst] = {}
        queries: dict[int, _Burst] = {}
        for tried in range(_STEERING_TRIES * (self._failures[dictionary] < _STEERING_FAILURES)):
            repeats = random.choice(self._thresholds) + 1 if tried > _STEERING_TRIES // 3 else 0
            burst = [self._packet(flow)] * repeats + [self._packet(flow)]
            for call, key in calls_without_error(self._design.program, burst):
                if call.dictionary is dictionary:
                    adds = {key: burst} | adds if call.adds else adds
                    queries = {key: burst} | queries if call.queries else queries
                    if key in adds and key in queries:
                        self._failures[dictionary] = 0
                        return adds[key], queries[key]
        self._failures[dictionary] += 1
        return [self._packet(flow)], [self._packet(flow)]

    def steady(self, rotation: Rotation, in_a_step: int, count: int) -> list[Arrival]:
        """Many flows at an even rate. Most are new, and some ask for what an earlier one added."""
        random = self._random
        served = [each.dictionary for each in self._design.layouts if each.rotation == rotation]

        def packets() -> Iterator[_Fields]:
            queries: list[_Burst] = []
            while True:
                roll = random.random()
                if roll < 0.15 or not queries:
                    add, query = self._add_and_query(random.choice(served))
                    queries.append(query)
                    yield from add
                elif roll < 0.4:
                    yield from random.choice(queries[-in_a_step // 4 :])
                else:
                    yield self._packet(self._flow())

        step = rotation.step * rotation.tick
        arrivals = (Arrival(at * step // in_a_step, each) for at, each in enumerate(packets()))
        return self._paced(arrivals, count)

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
        # An address that the program looks for must be the flow's own, for a reply to have it too.
        flow = self._steered(flow, [name for name in self._constants if name in _ADDRESSES])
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
        return self._steered(fields, list(self._constants))

    def _steered(self, fields: _Fields, names: list[str]) -> _Fields:
        for name in names:
            values = self._constants[name]
            chance = 0.45 if name.endswith(_IDENTITY) or len(set(values)) == 1 else 0.9
            if values and name in fields and self._random.random() < chance:
                mask, bits = self._random.choice(values)
                fields[name] = fields[name] & ~mask | bits
        return fields
