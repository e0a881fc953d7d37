"""What each of two programs calls its tables, actions and objects, and a script in those names."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

import p4stf
from p4conform.symbolic.exploration import Exploration
from p4interp.arch.switch import Switch
from p4interp.arch.v1model.requests import digest_name
from p4interp.core.types import ObjectKind
from p4stf import StfError
from p4stf.entries import resolve_name

OBJECT_FIELDS = ("table", "register", "counter", "meter")
"""The fields by which a command names what it sets up."""


class Names(NamedTuple):
    tables: set[str]
    actions: set[str]
    objects: set[str]

    @classmethod
    def of(cls, switch: Switch) -> Names:
        actions = {item.action.name for t in switch.tables.values() for item in t.table.actions}
        instances = switch.machine.program.instances
        value_sets = (each.name for each in instances if each.type.kind is ObjectKind.VALUE_SET)
        return cls(
            set(switch.tables), actions, {*switch.externs, *value_sets, *digests(switch)} - {""}
        )

    def resolved(self, written: str) -> str:
        """Raises `ValueError`."""
        try:
            return resolve_name(written, set().union(*self), "table, action or object")
        except StfError as error:
            raise ValueError(error.message) from None


def digests(switch: Switch) -> set[str]:
    """Those of v1model go by their structs, or have no name."""
    calls = (c for c in switch.machine.compiled.calls if c.name == "digest" and not c.receiver)
    made = (name for name, each in switch.externs.items() if each.instance.type.name == "Digest")
    return {*map(digest_name, calls), *made}


def moved(ours: set[str], theirs: set[str]) -> Iterator[tuple[str, str]]:
    """Those that have only changed a block around them: an STF file would name both alike."""

    def by_ending(names: set[str]) -> dict[str, str]:
        """Each name under those of its endings that no other has, the shortest first."""
        parts = {name: name.split(".") for name in sorted(names)}
        pairs = [
            (".".join(p[n:]), name) for name, p in parts.items() for n in reversed(range(len(p)))
        ]
        counts = Counter(ending for ending, _ in pairs)
        return {ending: name for ending, name in pairs if counts[ending] == 1}

    others = by_ending(theirs)
    twins = {name: others[ending] for ending, name in by_ending(ours).items() if ending in others}
    return ((name, twin) for name, twin in twins.items() if name != twin)


def own_entries(script: p4stf.Script, run: Exploration, other: Exploration) -> p4stf.Script:
    """The commands of a script for two paired runs that concern `run`, in its own names."""
    ours, theirs = Names.of(run.switch), Names.of(other.switch)

    def own_name(written: str, own: set[str], others: set[str]) -> str | None:
        """None if only the other program has it."""
        # What is not clearly the other's is left for the program to take or to refuse.
        with suppress(StfError):
            if (name := resolve_name(written, own | others, "")) not in own:
                shared = other.plane.sharing.name(name)
                return next((n for n in sorted(own) if run.plane.sharing.name(n) == shared), None)
        return written

    def translated(command: p4stf.Command) -> p4stf.Command | None:
        field = next((each for each in OBJECT_FIELDS if hasattr(command, each)), None)
        if field is None:
            return command
        among = (ours.tables, theirs.tables) if field == "table" else (ours.objects, theirs.objects)
        if (name := own_name(getattr(command, field), *among)) is None:
            return None
        changes: dict[str, Any] = {field: name}
        if isinstance(command, p4stf.Add | p4stf.SetDefault):
            action = own_name(command.action.name, ours.actions, theirs.actions)
            changes["action"] = replace(command.action, name=action or command.action.name)
        return replace(command, **changes)

    return replace(script, commands=tuple(filter(None, map(translated, script.commands))))
