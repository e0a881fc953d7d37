"""What the changes of shape share: decisions, fresh names, and a few questions about syntax."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from p4conform.edit.editor import Editor, Overlap
from p4conform.edit.typed import Typed
from p4conform.generate.choices import Choices
from p4conform.generate.features import Feature
from p4conform.generate.lines import Names
from p4conform.generate.shapes.ways import kinds_of
from p4interp.core import types as c
from p4interp.syntax import tree as t
from p4interp.syntax.walk import walk


class Shaper:
    def __init__(self, choices: Choices, source: str, features: frozenset[Feature]) -> None:
        self.choices = choices
        self.features = features
        """A change brings in no construct but these."""
        self.taken: set[Feature] = set()
        """Those that the ways of its operands needed."""
        self.zeal = 1
        """A factor for the odds of each change."""
        self._words = set(re.findall(r"\w+", source))
        self._names = Names()

    def chance(self, percent: int) -> bool:
        return self.choices.chance(percent * self.zeal)

    def can_hold(self, type_: c.Type) -> bool:
        """Whether the features allow a variable of the type."""
        kinds = kinds_of(type_)
        if "compound" in kinds:
            return Feature.HEADER_VARIABLE in self.features
        return bool(kinds) and (type_ is not c.Simple.ERROR or Feature.ENUM in self.features)

    def fresh(self, stem: str) -> str:
        while (name := self._names(stem)) in self._words:
            pass
        return name


@contextmanager
def attempt(editor: Editor) -> Iterator[None]:
    """A step that is left out if it touches an earlier one."""
    with suppress(Overlap), editor.step():
        yield


def is_free_body(typed: Typed, body: t.Node | None) -> bool:
    """Whether it may take any statement. Switches allow few in a deparser or around a checksum."""
    if (
        body is None
        or getattr(body, "type_parameters", None)
        or typed.enclosing(body, t.Instantiation)
    ):
        return False
    if not isinstance(body, t.Control):
        return True
    names = [getattr(each.type, "name", "") for each in body.parameters]
    calls = (each.call for each in body.body.statements if isinstance(each, t.CallStatement))
    names += (getattr(call.callee, "name", "") for call in calls)
    return not any(name == "packet_out" or "_checksum" in name for name in names)


def has_call(*nodes: t.Node) -> bool:
    return any(isinstance(part, t.Call) for node in nodes for part in walk(node))


def top_level(program: t.Program) -> list[t.Declaration]:
    """The program's declarations, with those of its includes."""
    groups = (n.declarations if isinstance(n, t.Include) else (n,) for n in program.declarations)
    return [node for group in groups for node in group]


def fixed_parts(node: t.Node) -> list[t.Node]:
    """The nodes of tables whose spelling counts.

    The control plane names a key by its text, and bound arguments must be repeated word for word.
    """
    fixed: list[t.Node] = []
    for table in (each for each in walk(node) if isinstance(each, t.Table)):
        for part in table.properties:
            if isinstance(part, t.KeyProperty):
                fixed += (k for k in part.elements if all(a.name != "name" for a in k.annotations))
            elif isinstance(part, t.ActionsProperty) and any(a.arguments for a in part.actions):
                fixed += (each for each in table.properties if not isinstance(each, t.KeyProperty))
    return [part for whole in fixed for part in walk(whole)]
