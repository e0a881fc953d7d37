"""Durations and counts, as people write and read them."""

import re

_SECONDS = {"ms": 0.001, "s": 1, "m": 60, "min": 60, "h": 3600, "d": 86400}
_PART = r"(\d+(?:\.\d+)?) *(ms|min|s|m|h|d) *"


def parse_duration(text: str, *, or_zero: bool = False) -> float:
    """The seconds in `90`, `30s`, `10m` or `1h30m`."""
    written = text.strip().lower()
    if written[-1:].isdigit() and written.replace(".", "", 1).isdigit():
        written += "s"
    if not re.fullmatch(f"(?:{_PART})+", written):
        raise ValueError(f"`{text}` is not a duration; write it as 30s, 10m or 1h30m")
    seconds = sum(float(number) * _SECONDS[unit] for number, unit in re.findall(_PART, written))
    if seconds == 0 and not or_zero:
        raise ValueError("a duration must be longer than zero")
    return seconds


def counted(number: int, noun: str) -> str:
    """`1 program`, `2 programs`."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def share(part: int, whole: int) -> str:
    """A percentage, rounded down, so that only the whole is 100%."""
    return f"{part * 1000 // whole / 10:.1f}%" if whole else "-"
