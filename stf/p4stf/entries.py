"""What the names and keys of a script mean for a given program, as p4c's runner reads them.

Whatever runs a script resolves it here, so that all of them install the same entries. Errors
carry no place: the caller adds it with `StfError.at`.
"""

import difflib
import re
from collections.abc import Collection, Iterator, Sequence

from p4stf.commands import ActionCall, Key, Masked, Match, Number, Prefix, Range, StfError

_SLICE = re.compile(r"(.*)\[(\d+):(\d+)\]")
_MASK = re.compile(
    r"\s*&\s*(?:\d+[ws])?(0[xX][0-9a-fA-F]+|0[bB][01]+|0[oO][0-7]+|[1-9]\d{0,999}|0)\b"
)


def resolve_name(written: str, names: Collection[str], what: str) -> str:
    """The one of `names` that `written` is, or is the end of. `what` is "table", "action", ..."""
    if written in names:
        return written
    # The eBPF and uBPF tests write `pipe_t` for `pipe.t`, and `_NoAction` for `.NoAction`.
    for found in (
        [n for n in names if f".{n}".endswith("." + written.lstrip("."))],
        [n for n in names if written in (_flat(n), _flat(f".{n}"))],
        [n for n in names if n.endswith(written)],
    ):
        if len(set(found)) == 1:
            return found[0]
        if found:
            raise ambiguous(what, written, found)
    raise unknown(what, written, names)


def resolve_keys(keys: Sequence[Key], names: Sequence[str]) -> list[Match | None]:
    """The match for each key field of a table, in order; None for a field that is left out."""
    matches: list[Match | None] = [None] * len(names)
    for key in keys:
        places = next(filter(None, _key_places(key.name, names)), None)
        if places is None:
            raise unknown("key", key.name, names)
        # p4c's runner takes the last of several fields that end alike.
        free = [place for place in places if matches[place] is None] or places
        same_name = len({names[place] for place in places}) == 1
        matches[free[0] if same_name else free[-1]] = key.match
    return matches


def resolve_arguments(call: ActionCall, parameters: Sequence[str]) -> list[int]:
    """The value for each control-plane parameter of an action, in order."""
    given = {argument.name: argument.value for argument in call.arguments}
    for name in given:
        if name not in parameters:
            raise unknown(f"parameter of `{call.name}`", name, parameters)
    if missing := [name for name in parameters if name not in given]:
        raise StfError(f"action `{call.name}` needs a value for {_listed(missing)}")
    return [given[name] for name in parameters]


def by_slices(keys: Sequence[Key], names: Sequence[str]) -> Iterator[Key]:
    """For runners that take one value for a field whose slices are the table's keys."""
    for key in keys:
        slices = [
            found
            for name in names
            if (found := _SLICE.fullmatch(name)) and f".{found[1]}".endswith(f".{key.name}")
        ]
        whole = any(f".{name}".endswith(f".{key.name}") for name in names)
        if whole or not slices or not isinstance(key.match, Number):
            yield key
            continue
        for found in slices:
            high, low = int(found[2]), int(found[3])
            yield Key(found[0], cut(key.match, high - low + 1, low))


def cut(number: Number, width: int, low: int = 0) -> Number:
    """Its `width` bits from `low` upward."""
    mask, written = (1 << width) - 1, min(max(number.bits - low, 0), width)
    return Number(number.value >> low & mask, written, number.wildcard >> low & mask)


def padded(number: Number) -> Number:
    """With zeros above its written digits, where p4c's runner would match anything."""
    return Number(number.value, 0, number.wildcard)


def fit(value: int, width: int) -> int:
    """`value` as `width` unsigned bits; a negative one in two's complement."""
    if not -(1 << width) <= value * (2 if value < 0 else 1) < 1 << width:
        raise StfError(f"{value:#x} does not fit in {width} bits")
    return value & ((1 << width) - 1)


def as_exact(match: Match | None, width: int) -> int:
    match match:
        case None:
            return 0
        case Number(value, wildcard=0):
            return fit(value, width)
    value, mask = as_ternary(match, width)
    if mask != (1 << width) - 1:
        raise StfError("an exact key takes one value, with no mask or prefix")
    return value


def as_ternary(match: Match | None, width: int) -> tuple[int, int]:
    """Value and mask. As in p4c's runner, bits above the written hex digits match anything."""
    every = (1 << width) - 1
    match match:
        case None:
            return 0, 0
        case Number(value, bits, wildcard):
            mask = ((1 << bits) - 1 if bits else every) & ~wildcard
        case Masked(value, mask):
            mask = fit(mask, width)
        case Prefix():
            value, length = as_prefix(match, width)
            mask = every & ~(every >> length)
        case Range():
            raise StfError("only a range key takes a range")
    return fit(value, width) & mask, mask & every


def as_prefix(match: Match | None, width: int) -> tuple[int, int]:
    """Value and length. As in p4c's runner, the written digits that are not `*` give the length."""
    every = (1 << width) - 1
    match match:
        case Prefix(value, length):
            if length > width:
                raise StfError(f"a prefix of {length} bits is longer than its key of {width}")
        case Number(value, bits, wildcard) if not wildcard & (wildcard + 1):
            length = max(min(bits or width, width) - wildcard.bit_length(), 0)
        case _:
            value, mask = as_ternary(match, width)
            length = mask.bit_count()
            if mask != every & ~(every >> length):
                raise StfError("the wildcard bits of an lpm key must all be at its end")
    return fit(value, width) & ~(every >> length), length


def as_range(match: Match | None, width: int) -> tuple[int, int]:
    """The lowest and the highest value that match, as unsigned bits."""
    match match:
        case Range(low, high):
            return fit(low, width), fit(high, width)
        case Number(value, wildcard=0):
            return fit(value, width), fit(value, width)
    value, length = as_prefix(match, width)
    return value, value | (1 << width - length) - 1


def _key_places(written: str, names: Sequence[str]) -> Iterator[list[int]]:
    """The fields that `written` may mean, by ever looser readings."""
    name = _with_plain_mask(re.sub(r"\$(\d+)", r"[\1]", written))
    valid = re.sub(r"(^|\.)(valid|isValid\(\))$", r"\1$valid$", name)
    spellings = (written, name, f"{name}$", f"{name}.$valid$", valid)
    fields = [re.sub(r"\.isValid\(\)$", ".$valid$", _with_plain_mask(field)) for field in names]
    yield [i for i, field in enumerate(names) if field == written]
    for spelling in spellings:
        yield [i for i, field in enumerate(fields) if field == spelling]
    for spelling in spellings:
        yield [i for i, field in enumerate(fields) if field.endswith(f".{spelling}")]
    # The eBPF tests number the fields of `key`, and the uBPF tests flatten their names.
    if numbered := re.fullmatch(r"key\.field(\d+)", written):
        yield [i for i in range(len(names)) if i == int(numbered[1])]
    yield [i for i, field in enumerate(names) if written == f"key.{_flat(field)}"]


def _with_plain_mask(name: str) -> str:
    """Compilers differ in how they spell the number in the name of a masked key."""
    return _MASK.sub(lambda found: f" & {int(found[1], 0):#x}", name) if "&" in name else name


def _flat(name: str) -> str:
    return name.replace(".", "_")


def _listed(names: Collection[str]) -> str:
    distinct = sorted(set(names))
    return ", ".join(f"`{name}`" for name in distinct[:8]) + (", ..." * (len(distinct) > 8))


def ambiguous(what: str, written: str, names: Collection[str]) -> StfError:
    return StfError(f"{what} `{written}` is ambiguous; write one of {_listed(names)}")


def unknown(what: str, written: str, names: Collection[str]) -> StfError:
    return StfError(f"there is no {what} named `{written[:200]}`; {nearest(written, names)}")


def nearest(written: str, names: Collection[str]) -> str:
    """The end of a message about a name that is none of these."""
    depth = written.count(".") + 1
    endings = {".".join(name.split(".")[-depth:]): name for name in names}
    if close := difflib.get_close_matches(written[:200], endings, n=1, cutoff=0.5):
        return f"did you mean `{endings[close[0]]}`?"
    return f"the program has {_listed(names) or 'none'}"
