"""What differs between the architectures that pipeline programs are generated for."""

from abc import ABC, abstractmethod

from p4conform.generate.features import Feature
from p4conform.generate.lines import Lines, block
from p4conform.generate.pipelined import expressions
from p4conform.generate.pipelined.draft import Draft, Field, Number, Scope
from p4conform.generate.pipelined.layout import Layout
from p4conform.generate.pipelined.statements import Writer
from p4stf import commands

CELLS = 4
PORT = "(bit<9>)hdr.top.port"


class Dialect(ABC):
    in_ingress = True
    """Which control is being written."""

    def externs(self, draft: Draft) -> list[tuple[int, Writer]]:
        return [
            (draft.weight(Feature.REGISTER, 3), self.register),
            (draft.weight(Feature.HASH, 1), self.hash),
            (draft.weight(Feature.COUNTER, 1), self.counter),
            (draft.weight(Feature.DROP, 1), self.drop),
        ]

    def carried(self, metadata: list[Field]) -> tuple[Lines, list[Field]]:
        """What ingress ends with, and the fields by which egress then sees its metadata."""
        return [], metadata

    @abstractmethod
    def route(self, draft: Draft, scope: Scope) -> Lines:
        """The start of a body of ingress, which says where the packet goes."""

    @abstractmethod
    def drop(self, draft: Draft, scope: Scope) -> Lines: ...

    @abstractmethod
    def register(self, draft: Draft, scope: Scope) -> Lines: ...

    @abstractmethod
    def counter(self, draft: Draft, scope: Scope) -> Lines: ...

    @abstractmethod
    def hash(self, draft: Draft, scope: Scope) -> Lines: ...

    @abstractmethod
    def program(
        self, draft: Draft, layout: Layout, metadata: list[Field], controls: list[Lines]
    ) -> Lines:
        """The whole text, around the insides of ingress and egress."""


def metadata_type(metadata: list[Field], *more: str) -> Lines:
    members = [f"{each.type} {each.text.removeprefix('meta.')};" for each in metadata]
    return block("struct metadata_t", [*members, *more])


def guarded(draft: Draft, scope: Scope, lines: Lines) -> Lines:
    """Run for few packets, as what is dropped shows nothing."""
    field = draft.pick(scope.fields)
    return block(f"if ({field.text} == {field.type.literal(draft.aim(field))})", lines)


def cell_index(draft: Draft, scope: Scope, type_: Number) -> str:
    field = draft.pick(each for each in scope.fields if each.type.width >= 2)
    return expressions.converted(expressions.sliced(draft, field, 2)[0], type_)


def hash_input(draft: Draft, scope: Scope) -> str:
    widths = [draft.choices.pick((8, 16, 32)) for _ in range(draft.choices.between(1, 2))]
    return f"{{ {', '.join(expressions.variable(draft, scope, Number(w)) for w in widths)} }}"


def check_counter(draft: Draft, name: str) -> None:
    """The condition always holds. What is judged is the count that the target reads."""
    unit = draft.choices.pick(tuple(commands.Unit))
    index = draft.choices.below(CELLS)
    draft.checks.append(commands.CheckCounter(name, index, unit, commands.Comparison.AT_LEAST))


def multicast_group(draft: Draft) -> int:
    node = sum(isinstance(each, commands.McNodeCreate) for each in draft.setup)
    ports = tuple(sorted(draft.choices.shuffled(range(4, 8))[: draft.choices.between(1, 3)]))
    draft.setup += [
        commands.McGroupCreate(node + 1),
        commands.McNodeCreate(draft.choices.bits(8), ports),
        commands.McNodeAssociate(node + 1, node),
    ]
    return node + 1
