"""The parser's last layer: top-level declarations, and system files parsed once a process."""

from functools import lru_cache
from typing import TypeAlias

from p4interp.diagnostics import NOWHERE, Position
from p4interp.syntax import errors
from p4interp.syntax import tree as t
from p4interp.syntax.blocks import BlockParser
from p4interp.syntax.cursor import END
from p4interp.syntax.expressions import is_name
from p4interp.syntax.preprocessor import SYSTEM_FILE, Preprocessed, SystemFile
from p4interp.syntax.statements import Annotations

_Derived: TypeAlias = t.Header | t.HeaderUnion | t.Struct | t.EnumDeclaration

_RECORDS: dict[str, type[t.Header | t.HeaderUnion | t.Struct]] = {
    "header": t.Header,
    "header_union": t.HeaderUnion,
    "struct": t.Struct,
}
_BLOCK_TYPES: dict[str, type[t.ParserType | t.ControlType | t.PackageType]] = {
    "parser": t.ParserType,
    "control": t.ControlType,
    "package": t.PackageType,
}


class DeclarationParser(BlockParser):
    def __init__(self, source: Preprocessed, start: Position, global_types: set[str]) -> None:
        super().__init__(source.tokens, start, global_types)
        self._inclusions = source.inclusions

    def declarations(self) -> tuple[t.Declaration, ...]:
        found = []
        while self.texts[self.at] != END:
            if not self.accept(";"):
                found.append(self._declaration())
        return tuple(found)

    def _declaration(self) -> t.Declaration:
        if self.texts[self.at] == SYSTEM_FILE:
            return self._include()
        annotations = self.annotations()
        text, following = self.texts[self.at : self.at + 2]
        if text in _RECORDS or text == "enum":
            return self._derived_type(annotations)
        if text in _BLOCK_TYPES:
            return self._block(annotations)
        if text == "const":
            return self.constant(annotations)
        if text == "action":
            return self.action(annotations)
        if text == "extern":
            return self._extern(annotations)
        if text in ("typedef", "type"):
            return self._alias(annotations)
        if text in ("error", "match_kind") and following == "{" and not annotations:
            return self._constants()
        if not (self.starts_type(self.at) or is_name(text) or text == "void"):
            raise self.unexpected("a declaration")
        return self.function_or_instance(annotations)

    def _include(self) -> t.Include:
        name, defines, file = self._inclusions[self.at]
        declarations, types = _system_declarations(file, frozenset(self.types & file.words))
        self.types |= types
        self.global_types |= types
        self.at += 1
        return t.Include(name, defines, declarations, position=self.positions[self.at - 1])

    def _constants(self) -> t.ErrorDeclaration | t.MatchKindDeclaration:
        keyword, position = self.texts[self.at], self.positions[self.at]
        self.at += 2
        if self.texts[self.at] == "}":
            raise self.unexpected("a name")
        members = self.separated(self.identifier, "}", trailing=keyword == "match_kind")
        kind = t.ErrorDeclaration if keyword == "error" else t.MatchKindDeclaration
        return kind(members, position=position)

    def _derived_type(self, annotations: Annotations) -> _Derived:
        keyword = self.texts[self.at]
        self.at += 1
        if keyword == "enum":
            return self._enum(annotations)
        name, position = self.declared_name(is_type=True)
        self.open_scope()
        type_parameters = self.type_parameters()
        fields = self.braced(self._field)
        self.close_scope()
        return _RECORDS[keyword](
            name, fields, type_parameters, annotations=annotations, position=position
        )

    def _field(self) -> t.Field:
        annotations = self.annotations()
        type_ = self.type()
        name, position = self.placed_name()
        type_ = self.array_suffix(type_)
        self.expect(";")
        return t.Field(type_, name, annotations=annotations, position=position)

    def _enum(self, annotations: Annotations) -> t.EnumDeclaration:
        underlying = None if self.texts[self.at + 1] == "{" else self.type()
        name, position = self.declared_name(is_type=True)

        def member() -> t.EnumMember:
            name, position = self.placed_name()
            if underlying is None:
                return t.EnumMember(name, position=position)
            self.expect("=")
            return t.EnumMember(name, self.expression(), position=position)

        self.expect("{")
        members = self.separated(member, "}", trailing=True)
        if not members:
            raise errors.refusal(position, errors.GRAMMAR, f"enum {name} has no member")
        return t.EnumDeclaration(
            name, members, underlying, annotations=annotations, position=position
        )

    def _alias(self, annotations: Annotations) -> t.Typedef | t.NewType:
        is_new = self.texts[self.at] == "type"
        self.at += 1
        inner = () if is_new else self.annotations()
        if not is_new and (self.texts[self.at] in _RECORDS or self.texts[self.at] == "enum"):
            derived = self._derived_type(inner)
            name, position = self.declared_name(is_type=True)
            self.expect(";")
            return t.Typedef(derived, name, annotations=annotations, position=position)
        if inner:
            raise self.unexpected("'header', 'header_union', 'struct' or 'enum'")
        type_ = self.type()
        name, position = self.declared_name(is_type=True)
        type_ = self.array_suffix(type_)
        self.expect(";")
        kind = t.NewType if is_new else t.Typedef
        return kind(type_, name, annotations=annotations, position=position)

    def _block(self, annotations: Annotations) -> t.Declaration:
        keyword = self.texts[self.at]
        self.at += 1
        name, position = self.declared_name(is_type=True)
        self.open_scope()
        generic = self.type_parameters()
        parameters = self.parameters()
        block: t.Declaration
        if keyword == "package" or self.texts[self.at] == ";":
            self.expect(";")
            kind = _BLOCK_TYPES[keyword]
            block = kind(name, parameters, generic, annotations=annotations, position=position)
        else:
            constructor = self.parameters() if self.texts[self.at] == "(" else ()
            if keyword == "parser":
                block = t.Parser(
                    name, parameters, *self.parser_body(), constructor, generic,
                    annotations=annotations, position=position,
                )  # fmt: skip
            else:
                block = t.Control(
                    name, parameters, *self.control_body(), constructor, generic,
                    annotations=annotations, position=position,
                )  # fmt: skip
        self.close_scope()
        return block

    def _extern(self, annotations: Annotations) -> t.ExternObject | t.ExternFunction:
        self.at += 1
        if not self._starts_extern_object():
            return_type = self.type_or_void()
            name, position = self.declared_name()
            generic, parameters = self._prototype()
            return t.ExternFunction(
                return_type, name, parameters, generic, annotations=annotations, position=position
            )
        name, position = self.declared_name(is_type=True)
        self.open_scope()
        generic = self.type_parameters()
        methods = self.braced(self._method)
        self.close_scope()
        return t.ExternObject(name, methods, generic, annotations=annotations, position=position)

    def _starts_extern_object(self) -> bool:
        at = self.at + 1
        if self.texts[at] == "<":
            at += 1
            while self.texts[at] == "," or is_name(self.texts[at]):
                at += 1
            at += self.texts[at] == ">"
        return self.texts[at] == "{"

    def _method(self) -> t.Method:
        annotations = self.annotations()
        abstract = self.accept("abstract")
        constructs = not abstract and self.texts[self.at + 1] == "("
        if constructs and self.texts[self.at] not in self.types:
            raise self.unexpected("a return type", "A constructor has the name of its extern.")
        return_type = None if constructs else self.type_or_void()
        name, position = self.placed_name()
        generic, parameters = self._prototype()
        return t.Method(
            return_type,
            name,
            parameters,
            generic,
            abstract,
            annotations=annotations,
            position=position,
        )

    def _prototype(self) -> tuple[tuple[t.Identifier, ...], tuple[t.Parameter, ...]]:
        self.open_scope()
        generic = self.type_parameters()
        parameters = self.parameters()
        self.close_scope()
        self.expect(";")
        return generic, parameters


@lru_cache(maxsize=128)
def _system_declarations(
    file: SystemFile, types_before: frozenset[str]
) -> tuple[tuple[t.Declaration, ...], frozenset[str]]:
    """What a system file declares, and the names that are types after it."""
    types = set(types_before)
    return DeclarationParser(file.output, NOWHERE, types).declarations(), frozenset(types)
