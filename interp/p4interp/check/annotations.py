"""Annotations: the bodies of the predefined ones, structured ones, and the values of the rest."""

from p4interp.check import expressions
from p4interp.check.environment import Scope, refusal, typing_rule
from p4interp.core import tree as core
from p4interp.core.types import Annotation, EnumType, Simple
from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.rules import Rule
from p4interp.syntax import tree as t
from p4interp.syntax.parser import annotation_body

_STRUCTURED = "Bodies of Structured Annotations"
ONE_STRUCTURED = typing_rule(
    "annotation.structured-once",
    "Annotations",
    "A structured annotation shares its name with no other annotation of the same element.",
)
STRUCTURED_VALUE = typing_rule(
    "annotation.structured-value",
    _STRUCTURED,
    "A structured annotation holds compile-time known strings, ints and Booleans.",
)
STRUCTURED_KEY = typing_rule(
    "annotation.structured-key", _STRUCTURED, "A structured annotation has each key once."
)
STRING = typing_rule(
    "annotation.string",
    "Control-plane API annotations",
    "@name, @deprecated and @noWarn take one local compile-time known string.",
)
NO_BODY = typing_rule(
    "annotation.no-body",
    "Annotations on the table action list",
    "@hidden, @tableonly, @defaultonly and the other predefined flags have no body.",
)
ONE_NAME = typing_rule("annotation.one-name", "Restrictions", "An element has at most one @name.")
MATCH = typing_rule("annotation.match", "Value set annotations", "@match takes one match kind.")

PAIRS = typing_rule(
    "annotation.pkginfo", "Bodies of Unstructured Annotations", "@pkginfo holds key-value pairs."
)

_FLAGS = (
    "hidden", "tableonly", "defaultonly", "optional", "atomic", "pure", "noSideEffects", "likely",
    "unlikely",
)  # fmt: skip
_TYPED_BODIES = {
    "name": (STRING, Simple.STRING),
    "deprecated": (STRING, Simple.STRING),
    "noWarn": (STRING, Simple.STRING),
    "match": (MATCH, Simple.MATCH_KIND),
}


def check_annotations(scope: Scope, node: t.Annotated) -> tuple[Annotation, ...]:
    if not node.annotations:
        return ()
    structured: dict[str, bool] = {}
    for each in node.annotations:
        is_structured = each.structured is not None
        repeated = each.name in structured
        if is_structured or structured.get(each.name):
            scope.require(ONE_STRUCTURED, not repeated, each, "@{} is given twice", each.name)
        elif each.name == "name":
            scope.reach(ONE_NAME)
            if repeated:
                scope.tolerate(ONE_NAME, each, "@name is given twice")
        structured[each.name] = is_structured
    checked = tuple(Annotation(each.name, _values(scope, each)) for each in node.annotations)
    if scope.parent is None:
        scope.unit.annotations += checked
    return checked


def _values(scope: Scope, node: t.Annotation) -> tuple[int | bool | str, ...]:
    if node.structured is not None:
        return _structured(scope, node.structured)
    if node.name in _TYPED_BODIES:
        return (_typed_body(scope, node, *_TYPED_BODIES[node.name]),)
    if node.name in _FLAGS:
        scope.require(NO_BODY, not node.tokens, node, "@{} has a body", node.name)
    if node.name == "pkginfo":
        scope.require(PAIRS, "=" in (node.tokens or ()), node, "@pkginfo has no key-value pair")
    return _loose_body(scope, node) if node.tokens else ()


def _structured(
    scope: Scope, items: tuple[t.Expression, ...] | tuple[t.NamedValue, ...]
) -> tuple[int | bool | str, ...]:
    keys: set[str] = set()
    values = []
    for item in items:
        if isinstance(item, t.NamedValue):
            scope.require(
                STRUCTURED_KEY, item.name not in keys, item, "{} is given twice", item.name
            )
            keys.add(item.name)
        value = expressions.check_open(
            scope, item.value if isinstance(item, t.NamedValue) else item
        )
        allowed = value.type in (Simple.STRING, Simple.INTEGER, Simple.BOOL)
        if not allowed or not isinstance(value, core.Constant):
            raise refusal(STRUCTURED_VALUE, item, "this is no constant string, int or Boolean")
        scope.reach(STRUCTURED_VALUE)
        values.append(value.value)
    return tuple(values)


def _typed_body(scope: Scope, node: t.Annotation, rule: Rule, type_: Simple) -> int | bool | str:
    scope.reach(rule)
    match node.tokens:
        case (token,) if token[0] == '"' and type_ is Simple.STRING:
            return token[1:-1]
    body = annotation_body(node) if node.tokens else ()
    value = expressions.check(scope, body[0]) if len(body) == 1 else None
    if not isinstance(value, core.Constant) or value.type is not type_:
        raise refusal(rule, node, "@{} takes one {}", node.name, type_)
    return value.value


def _loose_body(scope: Scope, node: t.Annotation) -> tuple[int | bool | str, ...]:
    """A target's annotation may hold any tokens. It has values only if they are constants."""
    try:
        body = [expressions.check(scope, item) for item in annotation_body(node)]
    except (ProgramError, UnsupportedError):
        return ()
    constants = [each for each in body if isinstance(each, core.Constant)]
    if len(constants) < len(body):
        return ()
    return tuple(
        each.type.members[int(each.value)]
        if isinstance(each.type, EnumType) and not each.type.underlying
        else each.value
        for each in constants
    )
