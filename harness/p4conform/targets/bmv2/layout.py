"""What the control plane needs to know of a compiled program, read from p4c's JSON."""

import json
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True, slots=True)
class KeyField:
    name: str
    kind: str
    width: int
    is_masked: bool = False


@dataclass(frozen=True, slots=True)
class Table:
    name: str
    keys: tuple[KeyField, ...]
    actions: dict[str, dict[str, int]]
    """The width of each parameter of each action."""
    profile: str
    """The action profile or selector that holds its actions, if any."""
    has_groups: bool
    """Whether an entry may point to a group of members."""
    initial_entries: int

    @property
    def needs_priority(self) -> bool:
        return any(key.kind in ("ternary", "optional", "range") for key in self.keys)


@dataclass(frozen=True, slots=True)
class Layout:
    tables: dict[str, Table]
    registers: dict[str, int]
    """The width of each."""
    counters: dict[str, str]
    """For a direct one, its table; else empty. Likewise `meters`."""
    meters: dict[str, str]
    digests: dict[int, list[int]]
    """The bytes of each value, by the number of the list."""


def read_layout(configuration: bytes) -> Layout:
    program = json.loads(configuration)
    fields = {kind["name"]: kind["fields"] for kind in program["header_types"]}
    widths: dict[tuple[str, ...], int] = {
        (header["name"], field[0]): field[1]
        for header in program["headers"]
        for field in fields[header["header_type"]]
    }
    actions = {action["id"]: action for action in program["actions"]}
    tables = {
        table["name"]: Table(
            table["name"],
            tuple(_key_field(key, widths) for key in table["key"]),
            {
                actions[n]["name"]: {p["name"]: p["bitwidth"] for p in actions[n]["runtime_data"]}
                for n in table["action_ids"]
            },
            table.get("action_profile", ""),
            table.get("type") == "indirect_ws",
            len(table.get("entries", ())),
        )
        for pipeline in program["pipelines"]
        for table in pipeline["tables"]
    }
    registers = {array["name"]: array["bitwidth"] for array in program.get("register_arrays", ())}
    counters, meters = _arrays(program, "counter"), _arrays(program, "meter")
    digests = {
        each["id"]: [_bytes_of(element["value"], widths) for element in each["elements"]]
        for each in program.get("learn_lists", ())
    }
    return Layout(tables, registers, counters, meters, digests)


def _bytes_of(value: str | list[str], widths: dict[tuple[str, ...], int]) -> int:
    """Of a constant in hex digits, or of a field."""
    bits = 4 * len(value[2:]) if isinstance(value, str) else widths.get(tuple(value), 1)
    return (bits + 7) // 8


def _key_field(key: dict[str, Any], widths: dict[tuple[str, ...], int]) -> KeyField:
    target = [key["target"]] if isinstance(key["target"], str) else key["target"]
    # What no header type lists is a validity bit.
    width = widths.get(tuple(target), 1)
    name = key.get("name") or ".".join(target)
    return KeyField(name, key["match_type"], width, bool(key.get("mask")))


def _arrays(program: dict[str, Any], kind: str) -> dict[str, str]:
    """v1model has a list for each kind; PSA lists them among its externs."""
    externs = program.get("extern_instances", ())
    found = {extern["name"]: "" for extern in externs if extern["type"] == kind.title()}
    return found | {a["name"]: a.get("binding", "") for a in program.get(f"{kind}_arrays", ())}
