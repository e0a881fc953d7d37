"""The structure behind a dictionary, the panes behind its window, and the error of each size."""

from __future__ import annotations

import math
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import Enum

from p4conform.nap.tree import WORD, Class, Dictionary, Direction, Window, WindowKind, refusal
from p4conform.targets.tofino import limits

MOST_ROWS = 8
MOST_PANES = 16
ROW_HASH_BITS = 8
_LONGEST_TICK = 1 << 16
"""In nanoseconds. With it, 32 bits of ticks last as long as Tofino's clock."""
_STEP_BITS = 11


class Structure(Enum):
    EXACT = "exact table"
    BLOOM = "Bloom filter"
    SKETCH = "count-min sketch"
    HASH = "hash table"
    FULL = "hash table with full fingerprints"
    PARTIAL = "hash table with partial fingerprints"

    @staticmethod
    def of(dictionary: Dictionary) -> Structure:
        """Table 4.1 of the thesis, with its defaults for `approx`."""
        match dictionary.direction, dictionary.class_:
            case Direction.EXACT, _:
                return Structure.EXACT
            case Direction.UNDER, _:
                return Structure.FULL
            case _, Class.EXIST:
                return Structure.BLOOM
            case _, Class.COUNT:
                return Structure.SKETCH
        return Structure.HASH if dictionary.direction is Direction.OVER else Structure.PARTIAL

    @property
    def is_sketch(self) -> bool:
        """A key has a slot in every row, and the answers of rows and of panes are merged."""
        return self in (Structure.BLOOM, Structure.SKETCH)

    @property
    def error_name(self) -> str:
        return {
            Structure.BLOOM: "false positives",
            Structure.SKETCH: "overcount, as a share of all packets",
            Structure.FULL: "keys missed",
        }.get(self, "keys that collide")


@dataclass(frozen=True, slots=True)
class Rotation:
    """How a window is cut into steps. Each step starts a pane."""

    window: Window
    cleaning: bool
    """One more pane is swept by the packets. Otherwise each slot has a timestamp."""
    unit: int = 1
    """The nanoseconds that the switch's clock counts in."""

    @property
    def live(self) -> int:
        """How many panes hold keys: table 4.2 of the thesis."""
        window = self.window
        if window.kind is WindowKind.WITHIN:
            return -(-window.high // (window.high - window.low))
        return 1 if window.kind is WindowKind.SINCE else 2

    @property
    def panes(self) -> int:
        return self.live + self.cleaning

    @property
    def shift(self) -> int:
        """The low bits of the clock that a tick leaves out."""
        step = self.window.high // self.live // self.unit
        return max(
            0, min(step.bit_length() - _STEP_BITS, (_LONGEST_TICK // self.unit).bit_length() - 1)
        )

    @property
    def tick(self) -> int:
        return self.unit << self.shift

    @property
    def step(self) -> int:
        """In ticks. A sliding window is rounded so that it is never shorter than promised."""
        window, live = self.window, self.live
        if window.kind is not WindowKind.WITHIN or live == 1:
            return window.high // self.tick
        least = -(-(-(-window.low // self.tick) + 1) // (live - 1))
        return max(window.high // self.tick // live, least)

    @property
    def longest(self) -> int:
        """In nanoseconds: the upper bound of a sliding window, with the rounding to ticks."""
        return self.window.high + (self.live + 2) * self.tick


@dataclass(frozen=True, slots=True)
class Layout:
    dictionary: Dictionary
    rotation: Rotation
    rows: int
    slot_bits: int
    fingerprint: int = 0
    """The bits of the key, or of a hash of it, that a slot keeps."""

    @property
    def structure(self) -> Structure:
        return Structure.of(self.dictionary)

    @property
    def slots(self) -> int:
        return 1 << self.slot_bits

    @property
    def hashes_fingerprint(self) -> bool:
        return 0 < self.fingerprint < self.dictionary.key_width

    def fingerprint_cells(self) -> list[int]:
        """The width of each register that holds a part of it, lowest bits first."""
        whole, rest = divmod(self.fingerprint, 2 * WORD)
        return [2 * WORD] * whole + ([max(8, 1 << (rest - 1).bit_length())] if rest else [])

    def state_word(self) -> int:
        fold = self.dictionary.fold
        return max(8, *(word.width for word in fold.state)) if fold else 0

    def cells(self) -> list[int]:
        """The width of each register of a row."""
        fold = self.dictionary.fold
        state = [self.state_word() * len(fold.state)] if fold else []
        return [1 if self.rotation.cleaning else WORD, *self.fingerprint_cells(), *state]

    @property
    def least_rate(self) -> float:
        """The packets a second that it takes to sweep a pane in one step."""
        rotation = self.rotation
        return 1e9 * self.slots / ((rotation.step - 1) * rotation.tick) if rotation.cleaning else 0

    def stages(self) -> float:
        """How many stages its rows fill at the least, or infinity if one outgrows a stage."""
        blocks = [-(-self.slots * bits // limits.SRAM_BLOCK_BITS) for bits in self.cells()]
        if max(blocks) > limits.REGISTER_BLOCKS:
            return math.inf
        memory, alus = (limits.STAGE_RESOURCES[name] for name in ("map RAMs", "meter ALUs"))
        share = max(sum(each + 1 for each in blocks) / memory, len(blocks) / alus)
        alone = sum(each + 1 > memory // 2 for each in blocks)
        return self.rotation.panes * self.rows * max(share, alone)

    def error(self, keys: float) -> float:
        """Table 4.3 of the thesis, for so many distinct keys in the window. Each is a share."""
        rows, slots, structure = self.rows, self.slots, self.structure
        keys = max(keys, 1)

        def filled(cells: int, added: float) -> float:
            return 1 - math.pow(1 - 1 / cells, added)

        match structure:
            case Structure.EXACT:
                return 0
            case Structure.SKETCH:
                return math.exp(-rows) + math.e / slots
            case Structure.BLOOM:
                panes = self.rotation.live if self.rotation.window.kind is WindowKind.WITHIN else 1
                # Every row's index comes of one CRC-32, which two wider keys may share.
                floor = keys / 2**WORD if self.dictionary.key_width > WORD else 0
                return max(1 - (1 - filled(slots, keys / panes) ** rows) ** panes, floor)
            case Structure.HASH:
                return filled(rows * slots, keys - 1)
        used = min(rows * slots * filled(rows * slots, keys), keys)
        distinct = 1 - 2.0**-self.fingerprint if self.hashes_fingerprint else 1
        return 1 - used * math.pow(distinct, keys / used - 1) / keys

    def places(self, key: int) -> tuple[tuple[int, ...], int]:
        """The slot of a key in each row that it uses, and its fingerprint."""
        if self.structure is Structure.EXACT:
            return (key,), 0
        data = key.to_bytes(-(-self.dictionary.key_width // 8))

        def hashed(number: int, bits: int) -> int:
            return zlib.crc32(data + bytes(4 * number)) % (1 << bits)

        if self.structure.is_sketch:
            return tuple(hashed(row, self.slot_bits) for row in range(self.rows)), 0
        row = hashed(1, ROW_HASH_BITS) * self.rows >> ROW_HASH_BITS
        fingerprint = hashed(2, self.fingerprint) if self.hashes_fingerprint else key
        return (row * self.slots + hashed(0, self.slot_bits),), fingerprint * bool(self.fingerprint)

    def shrunk(self, slot_bits: int) -> Layout:
        """With few slots, so that keys collide. An exact table has no choice."""
        if self.structure is Structure.EXACT:
            return self
        return replace(self, slot_bits=min(slot_bits, self.slot_bits))


def layouts_of(dictionary: Dictionary, rate: float) -> Iterator[Layout]:
    """Every size whose registers each fit a stage. `rate` is the least packets a second."""
    stamped = Rotation(dictionary.window, cleaning=False)
    if stamped.live > MOST_PANES:
        message = (
            f"the bounds of {dictionary.window} are so close that it needs {stamped.live} panes, "
            f"and the limit is {MOST_PANES}; move them apart"
        )
        raise refusal("window", dictionary.position, message)
    structure, width = Structure.of(dictionary), dictionary.key_width
    fingerprints = {
        Structure.FULL: [width],
        Structure.PARTIAL: sorted({min(bits, width) for bits in (8, 16, WORD)}),
    }.get(structure, [0])
    sizes = [(rows, bits) for rows in range(1, MOST_ROWS + 1) for bits in range(1, 23)]
    if structure is Structure.EXACT:
        sizes = [(1 << bits, width - bits) for bits in range(min(width, 6))]
    for fingerprint in fingerprints:
        for rows, slot_bits in sizes:
            options = [Layout(dictionary, stamped, rows, slot_bits, fingerprint)]
            swept = replace(options[0], rotation=Rotation(dictionary.window, cleaning=True))
            options += [swept] if slot_bits < WORD and swept.least_rate <= rate else []
            best = min(options, key=lambda each: each.rotation.panes * sum(each.cells()))
            if best.stages() <= limits.STAGES:
                yield best
