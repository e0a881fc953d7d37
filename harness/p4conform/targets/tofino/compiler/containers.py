"""Fields to containers. Fields that are never live together share bits."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import accumulate
from typing import NamedTuple

from p4conform.targets.tofino import flat, limits
from p4conform.targets.tofino.image import Tenancy
from p4conform.targets.tofino.limits import DoesNotFitError
from p4conform.targets.tofino.terms import Kind, Masks, Ref, Term, Var, concat, ones, part, pieces

PARSER, DEPARSER = -1, 2 * limits.STAGES
"""Moments of a pass. Stage `s` reads at `2 * s` and writes at `2 * s + 1`."""
_LETTERS = {8: "B", 16: "H", 32: "W"}
_SIZES = tuple(_LETTERS)


@dataclass(slots=True)
class Life:
    first: int
    last: int
    writers: dict[int, set[object]] = field(default_factory=dict)
    """The logical tables that write the field, by stage."""

    def meets(self, other: "Life") -> bool:
        return self.first <= other.last and other.first <= self.last

    def contends(self, other: "Life") -> bool:
        """A container has one ALU, so two tables cannot both write it in one stage."""
        shared = self.writers.keys() & other.writers.keys()
        return any(len(self.writers[stage] | other.writers[stage]) > 1 for stage in shared)


class Slot(NamedTuple):
    """Whole bytes of a header that the parser extracts into one container."""

    header: flat.Header
    bits: Term
    tagalong: bool


def slots_of(header: flat.Header, in_stages: Masks) -> Iterator[Slot]:
    """Bytes that no stage uses fill large containers. Others are cut at the ends of fields."""
    whole = concat(var.whole for var in header.fields)
    ends = set(accumulate(var.width for var in header.fields))
    start = used = 0
    for var in header.fields:
        used = used << var.width | in_stages.get(var, 0)
    while (left := whole.width - start) > 0:
        fitting = [size for size in _SIZES if size <= left] or [left]
        idle = [size for size in fitting if not used >> left - size & ones(size)]
        aligned = [size for size in fitting if start + size in ends]
        size = idle[-1] if idle else aligned[0] if aligned else fitting[-1]
        yield Slot(header, part(whole, left - size, size), bool(idle))
        start += size


def slot_finder(slots: list[Slot]) -> Callable[[Masks], Iterable[object]]:
    """Which slots some bits of fields lie in."""
    index: dict[Var, list[tuple[int, int]]] = {}
    for number, slot in enumerate(slots):
        for _, piece in pieces(slot.bits):
            assert isinstance(piece, Ref)
            index.setdefault(piece.var, []).append((piece.mask, number))
    return lambda bits: dict.fromkeys(
        number for var, mask in bits.items() for own, number in index.get(var, ()) if own & mask
    )


class Pool:
    """The containers of one pipe, which its two threads share."""

    def __init__(self) -> None:
        self._taken: Counter[tuple[int, bool]] = Counter()
        self._by_thread: Counter[tuple[int, str]] = Counter()

    def take(self, width: int, thread: str, *, tagalong: bool) -> list[Var] | None:
        """Containers for `width` bits, most significant first: one if possible."""
        for untouched in (True, False) if tagalong else (False,):
            sizes = [size for size in _SIZES if size >= width]
            smaller = [size for size in reversed(_SIZES) if size < width]
            for size in sizes[:1] + smaller + sizes[1:]:
                count = -(-width // size)
                if self._left(size, thread, untouched) >= count:
                    return [self._new(size, thread, untouched) for _ in range(count)]
        return None

    def _left(self, size: int, thread: str, tagalong: bool) -> int:
        if tagalong:
            return limits.TAGALONG_CONTAINERS[size] - self._taken[size, True]
        own = self._by_thread[size, thread]
        other = max(self._taken[size, False] - own, limits.GROUP_SIZE)
        return limits.CONTAINERS[size] - own - other

    def _new(self, size: int, thread: str, tagalong: bool) -> Var:
        name = f"{'T' * tagalong}{_LETTERS[size]}{self._taken[size, tagalong]}"
        self._taken[size, tagalong] += 1
        self._by_thread[size, thread] += not tagalong
        return Var(name, size, Kind.CONTAINER)


@dataclass(slots=True)
class _Shared:
    """The containers of a slot, and the headers overlaid in them."""

    bits: Term
    tagalong: bool
    headers: list[flat.Header]


class Allocation:
    """The containers of one thread. Raises `DoesNotFitError`."""

    def __init__(self, pool: Pool, thread: str, lives: dict[Var, Life]) -> None:
        self.tenancies: list[Tenancy] = []
        self._pool = pool
        self._thread = thread
        self._lives = lives
        self._tenants: dict[Var, list[tuple[int, Life]]] = {}
        self._for_validity: set[Var] = set()

    def homes(self) -> dict[Var, Term]:
        found: dict[Var, list[Tenancy]] = {}
        for each in self.tenancies:
            found.setdefault(each.field.var, []).append(each)
        return {
            var: concat(each.home for each in sorted(own, key=lambda each: -each.field.low))
            for var, own in found.items()
        }

    def add_headers(
        self,
        slots: list[Slot],
        exclusive: Callable[[flat.Header, flat.Header], bool],
    ) -> None:
        shared: list[_Shared] = []
        for slot in slots:
            fields = [(at, f) for at, f in pieces(slot.bits) if isinstance(f, Ref)]
            if not (fields := [(at, f) for at, f in fields if f.var in self._lives]):
                continue
            tagalong = slot.tagalong
            for each in shared:
                suits = each.bits.width == slot.bits.width and each.tagalong == tagalong
                if suits and all(exclusive(slot.header, other) for other in each.headers):
                    break
            else:
                taken = self._take(slot.bits.width, fields[0][1].var, tagalong=tagalong)
                shared.append(each := _Shared(taken, tagalong, []))
            each.headers.append(slot.header)
            for offset, piece in fields:
                self._settle(piece, part(each.bits, offset, piece.width))

    def add_others(self) -> None:
        """Metadata, locals and validity bits: each piece goes to the first bits that are free."""
        settled = {each.field.var for each in self.tenancies}
        waiting = [var for var in self._lives if var not in settled]
        for var in sorted(waiting, key=lambda var: (self._lives[var].first, -var.width)):
            life = self._lives[var]
            for low in range(0, var.width, _SIZES[-1]):
                piece = Ref(var, low, min(_SIZES[-1], var.width - low))
                home = self._vacancy(piece, life) or self._take(piece.width, var, tagalong=False)
                for each in self._settle(piece, home):
                    self._tenants.setdefault(each.var, []).append((each.mask, life))
                    if var.kind is Kind.VALIDITY:
                        self._for_validity.add(each.var)

    def _vacancy(self, piece: Ref, life: Life) -> Ref | None:
        for container, tenants in self._tenants.items():
            if (container in self._for_validity) != (piece.var.kind is Kind.VALIDITY):
                continue
            busy = 0
            for mask, other in tenants:
                busy |= mask if life.meets(other) else 0
            if container.width - busy.bit_count() < piece.width:
                continue
            for low in range(container.width - piece.width + 1):
                if not busy & ones(piece.width) << low:
                    if any(life.contends(other) for _, other in tenants):
                        break
                    return Ref(container, low, piece.width)
        return None

    def _take(self, width: int, var: Var, *, tagalong: bool) -> Term:
        taken = self._pool.take(width, self._thread, tagalong=tagalong)
        if taken is None:
            sizes = ", ".join(
                f"{count} of {size} bits" for size, count in limits.CONTAINERS.items()
            )
            raise DoesNotFitError(
                f"no container is left for {var} in {self._thread}: a pipe has {sizes}",
                var.position,
            )
        return part(concat(container.whole for container in taken), 0, width)

    def _settle(self, piece: Ref, home: Term) -> list[Ref]:
        life = self._lives[piece.var]
        homes = []
        for offset, each in pieces(home):
            assert isinstance(each, Ref)
            field_bits = Ref(piece.var, piece.low + offset, each.width)
            self.tenancies.append(Tenancy(field_bits, each, life.first >> 1, life.last >> 1))
            homes.append(each)
        return homes
