"""A script as the lines that the driver reads, by the names in the compiler's context file."""

import json
from collections.abc import Collection, Iterator
from typing import Any

import p4stf as stf
from p4stf import entries

PORTS = 512
_LONGEST = 1 << 16
_LEAST_PRIORITY = 1 << 24
"""In DPDK the smaller number wins."""


class Beyond(Exception):
    """The script is past a limit of this target."""


def orders(
    script: stf.Script, context: bytes | None, declared: Collection[str] = ()
) -> Iterator[str]:
    """`declared` has the program's tables. Raises `Beyond` or `StfError`."""
    tables = {table["name"]: table for table in json.loads(context)["tables"]} if context else {}
    for command in script.commands:
        try:
            if isinstance(command, stf.Add | stf.SetDefault) and declared:
                # The compiler drops a table that is never applied.
                name = entries.resolve_name(command.table, declared, "table")
                if not any(f".{each}".endswith(f".{name}") for each in tables):
                    continue
            yield from _orders(command, tables)
        except stf.StfError as error:
            raise error.at(script.filename, command.line) from None


def _orders(command: stf.Command, tables: dict[str, Any]) -> Iterator[str]:
    match command:
        case stf.Packet(port, data) if port < PORTS and len(data) <= _LONGEST:
            yield f"packet {port} {data.hex()}"
        case stf.Add():
            table = _table(command.table, tables)
            priority = f"priority {_LEAST_PRIORITY - (command.priority or 0)}"
            entry = f"{_key(table, command.keys)} {priority} {_action(table, command.action)}"
            yield f"add {table['target_name']} {entry}"
        case stf.SetDefault():
            table = _table(command.table, tables)
            yield f"default {table['target_name']} {_action(table, command.action)}"
        case _ if isinstance(command, stf.Expectation | stf.Wait | stf.Clock):
            pass
        case stf.CheckCounter() | stf.CheckRegister():
            pass  # A target need not answer these.
        case _:
            raise Beyond(
                f"line {command.line}: the dpdk target takes only `add`, `setdefault`, and packets "
                f"of up to {_LONGEST} bytes on ports below {PORTS}"
            )


def _table(written: str, tables: dict[str, Any]) -> Any:
    try:
        table = tables[entries.resolve_name(written, tables, "table")]
    except stf.StfError as error:
        # The reference says whether the script is wrong.
        raise Beyond(f"in the compiler's output {error.message}") from None
    if table["table_type"] != "match" or "action_profile" in table:
        raise Beyond("the dpdk target fills no table with a profile or a selector")
    return table


def _key(table: Any, keys: tuple[stf.Key, ...]) -> str:
    fields = table["match_key_fields"]
    words = ["match"]
    matches = entries.resolve_keys(keys, [field["name"] for field in fields])
    for field, match in zip(fields, matches, strict=True):
        width = field["bit_width"]
        if isinstance(match, stf.Range):
            raise Beyond("DPDK's tables have no ranges")
        if field["match_type"] == "exact":
            words.append(f"{entries.as_exact(match, width):#x}")
        elif field["match_type"] == "lpm":
            value, length = entries.as_prefix(match, width)
            # The compiler widens a key to whole bytes, and a prefix starts at the top of those.
            mask = (1 << width + -width % 8) - (1 << width - length)
            words.append(f"{value:#x}/{mask:#x}")
        else:
            words.append("{:#x}/{:#x}".format(*entries.as_ternary(match, width)))
    return " ".join(words)


def _action(table: Any, call: stf.ActionCall) -> str:
    actions = {action["name"]: action for action in table["actions"]}
    action = actions[entries.resolve_name(call.name, actions, "action")]
    parameters = action["p4_parameters"]
    values = entries.resolve_arguments(call, [each["name"] for each in parameters])
    arguments = (
        f"{each['name']} {entries.fit(value, each['bit_width']):#x}"
        for each, value in zip(parameters, values, strict=True)
    )
    return " ".join(["action", action["target_name"].rpartition(".")[2], *arguments])
