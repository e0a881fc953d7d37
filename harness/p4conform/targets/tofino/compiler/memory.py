"""The blocks of memory that tables, registers, counters and meters take.

Each amount is the least of the layouts that Intel's compiler tries, so that no program is refused
on an estimate. See its mau/table_layout.cpp and mau/resource_estimate.cpp.
"""

from collections import Counter

from p4conform.quantities import counted
from p4conform.targets.tofino import limits
from p4conform.targets.tofino.limits import SRAM_ROW_BITS, SRAM_ROWS, DoesNotFitError
from p4conform.targets.tofino.resources import MatchTable, Unit

_IMMEDIATE_BITS = 32
"""Of action data that can lie in the entry itself."""
_HASHED_BITS = 10
"""An exact entry need not store the bits that its address implies."""
_VERSION_BITS = 4
_ENTRIES_IN_A_ROW = 5
_ENTRIES_PACKED = 9
"""Into one row of several blocks side by side."""
_LINES_OF_A_RANGE = 8


def table_memory(table: MatchTable) -> Counter[str]:
    """What its entries take. That may be spread over several stages."""
    if not table.keys:
        return Counter()
    direct = sum(_cell_blocks(table.capacity, unit.cell_bits) + 1 for unit in table.direct)
    memory = Counter({"SRAM blocks": _entry_blocks(table) + direct, "map RAMs": direct})
    if table.in_tcam:
        rows = _up(_tcam_lines(table), limits.TCAM_BLOCK_ROWS)
        memory["TCAM blocks"] = _up(table.key_bits, limits.TCAM_BLOCK_WIDTH) * rows
    return memory


def profile_blocks(table: MatchTable) -> int:
    """Of its action profile, which has to fit in one stage."""
    return _cell_blocks(table.members, _data_bits(table))


def unit_blocks(unit: Unit, size: int) -> int:
    """With the spare one. Raises `DoesNotFitError` if no stage has room for them."""
    most, kind = limits.REGISTER_BLOCKS, unit.kind.value
    if (blocks := _cell_blocks(size, unit.cell_bits)) > most:
        cells = most * limits.SRAM_BLOCK_BITS // unit.cell_bits
        raise DoesNotFitError(
            f"{kind} {unit.name} needs {blocks:,} SRAM blocks, and a {kind} can have {most}, "
            f"which is {cells:,} cells of {counted(unit.cell_bits, 'bit')}",
            unit.position,
        )
    return blocks + 1


def _entry_blocks(table: MatchTable) -> int:
    """The SRAM for the keys and the action data, with the best share of that data in the entry."""
    data = 0 if table.profiles else _data_bits(table)
    size = table.capacity
    if not table.is_ternary and table.size == 1 << table.key_bits and len(table.actions) == 1:
        # The key can then be the address of the action data.
        return _cell_blocks(size, data)
    shares = range(0, min(data, _IMMEDIATE_BITS) + 1, 8)
    return min(_match_blocks(table, each) + _cell_blocks(size, data - each) for each in shares)


def _match_blocks(table: MatchTable, immediate: int) -> int:
    if table.in_tcam:
        return _cell_blocks(table.capacity, immediate)
    key = table.proxy_hash_bits or max(table.key_bits - _HASHED_BITS, 0)
    bits = key + _VERSION_BITS + immediate
    return min(
        max(_up(packed * bits, SRAM_ROW_BITS), _up(packed, _ENTRIES_IN_A_ROW))
        * _up(table.capacity, packed * SRAM_ROWS)
        for packed in range(1, _ENTRIES_PACKED + 1)
    )


def _tcam_lines(table: MatchTable) -> int:
    """A range takes up to two lines for each four bits of its key."""
    widest = max((key.width for key in table.keys if key.kind == "range"), default=1)
    lines = min(2 * _up(widest, 4) - 1, _LINES_OF_A_RANGE)
    ranges = min(table.entries_with_ranges or table.size // 4, table.size)
    return table.size + ranges * (lines - 1)


def _data_bits(table: MatchTable) -> int:
    """Of the action with the most data, in whole bytes."""
    widest = max((sum(width for _, width in each.parameters) for each in table.actions), default=0)
    return 8 * _up(widest, 8)


def _cell_blocks(cells: int, bits: int) -> int:
    """A cell is rounded up to a power of two, and one wider than a row takes several blocks."""
    if not bits:
        return 0
    rounded = 1 << (bits - 1).bit_length()
    return _up(cells, max(SRAM_ROW_BITS // rounded, 1) * SRAM_ROWS) * _up(rounded, SRAM_ROW_BITS)


def _up(amount: int, unit: int) -> int:
    return -(-amount // unit)
