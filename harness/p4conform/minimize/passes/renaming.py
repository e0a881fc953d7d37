"""The pass that gives everything a short name, in the program and in its script."""

import re
from collections.abc import Iterator
from itertools import count

import p4stf
from p4conform.minimize.subject import Proposal, Subject
from p4interp.syntax import tree as t
from p4interp.syntax.walk import walk

_WORD = re.compile(r"^#.*|\w+", re.MULTILINE)
_STEMS: dict[type[t.Node], str] = {
    t.Header: "H", t.Struct: "S", t.HeaderUnion: "U", t.EnumDeclaration: "E", t.Typedef: "T",
    t.NewType: "T", t.Parser: "P", t.Control: "C", t.Action: "act", t.Function: "fn",
    t.Table: "tbl", t.State: "s", t.Field: "abcdefg", t.Variable: "xyz", t.Parameter: "pqr",
    t.Constant: "K", t.Instantiation: "i", t.EnumMember: "ABD", t.ValueSet: "vs",
}  # fmt: skip
_LETTERS = (t.Field, t.Variable, t.Parameter, t.EnumMember)
_FIXED = {
    "main", "start", "apply", "next", "last", "size", "key", "actions", "entries", "type", "state",
    "priority", "hit", "miss", "packet", "expect", "add", "wait", "remove", "name", "list",
}  # fmt: skip
"""Words that a program may declare, but that also mean something by themselves."""
_SHORT_ENOUGH = 4


def rename(subject: Subject) -> Iterator[Proposal]:
    program, source = subject.program, subject.case.source
    fixed = _FIXED | {name for d in program.declarations for name in _included_names(d)}
    taken = set(_WORD.findall(source))
    names: dict[str, str] = {}
    for node in walk(program):
        name = getattr(node, "name", "")
        if type(node) in _STEMS and len(name) > _SHORT_ENOUGH and name not in fixed | set(names):
            names[name] = next(new for new in _short_names(node) if new not in taken | fixed)
            taken.add(names[name])

    def renamed(text: str) -> str:
        return _WORD.sub(lambda word: names.get(word[0], word[0]), text)

    lines = p4stf.render(subject.script).splitlines()
    script = (line if line.startswith(("packet", "expect")) else renamed(line) for line in lines)
    yield renamed(source), p4stf.parse("\n".join(script), subject.script.filename)


def _short_names(node: t.Node) -> Iterator[str]:
    stem = _STEMS[type(node)]
    stems = list(stem) if isinstance(node, _LETTERS) else [stem]
    yield from stems
    yield from (f"{stems[0]}{number}" for number in count(1))


def _included_names(declaration: t.Node) -> Iterator[str]:
    if isinstance(declaration, t.Include):
        for included in declaration.declarations:
            yield from _included_names(included)
            for node in walk(included):
                if not isinstance(node, t.Parameter):
                    yield getattr(node, "name", None) or ""
