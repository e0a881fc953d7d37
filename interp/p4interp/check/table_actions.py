"""A table's list of actions, and the choice of one as its default or in an entry."""

from p4interp.check import arguments, folding
from p4interp.check.annotations import check_annotations
from p4interp.check.environment import Overloads, Owner, Scope, Signature, refusal, typing_rule
from p4interp.core import tree as core
from p4interp.core.types import annotation
from p4interp.syntax import tree as t

_DEFAULT = "Default action"
IS_ACTION = typing_rule("table.action", "Actions", "What a table lists or runs is an action.")
DISTINCT = typing_rule(
    "table.actions-distinct", "Actions", "The actions of a table have distinct names."
)
BOUND = typing_rule(
    "table.actions-bound",
    "Actions",
    "The list of actions binds every parameter that has a direction, and no other.",
)
LISTED = typing_rule(
    "table.action-listed", _DEFAULT, "The default action, and that of an entry, is in the list."
)
SAME_ARGUMENTS = typing_rule(
    "table.same-arguments",
    _DEFAULT,
    "A default action or an entry repeats the arguments that the list of actions binds.",
)
DATA_KNOWN = typing_rule(
    "table.data-known", _DEFAULT, "The action data of a default or an entry is compile-time known."
)
SCOPE = typing_rule(
    "table.action-scope",
    "Annotations on the table action list",
    "A @tableonly action is not the default, and a @defaultonly action is in no entry.",
)


class ActionList:
    def __init__(self, scope: Scope, nodes: tuple[t.ActionReference, ...]) -> None:
        self._scope = scope
        self.listed: list[core.TableAction] = []
        self._written: list[dict[str, t.Expression]] = []
        for node in nodes:
            self._add(node)

    def _signature(self, name: t.Name) -> tuple[Signature, core.Action]:
        symbol = self._scope.lookup(name.name, name, name.absolute)
        if isinstance(symbol, Overloads) and isinstance(symbol.signatures[0].body, core.Action):
            self._scope.reach(IS_ACTION)
            return symbol.signatures[0], symbol.signatures[0].body
        raise refusal(IS_ACTION, name, "{} is not an action", name.name)

    def _add(self, node: t.ActionReference) -> None:
        scope, nodes = self._scope, node.arguments or ()
        signature, action = self._signature(node.name)
        fresh = all(each.action.name != action.name for each in self.listed)
        scope.require(DISTINCT, fresh, node, "{} is listed twice", action.name)
        directed = tuple(each for each in signature.parameters if not _is_data(each.variable))
        message = "{} has {} parameters with a direction, but {} are bound"
        fits = len(nodes) == len(directed)
        scope.require(BOUND, fits, node, message, action.name, len(directed), len(nodes))
        partial = Signature(action.name, Owner.ACTION, directed, body=action)
        bound = arguments.bind(scope, partial, nodes, node)
        annotations = check_annotations(scope, node)
        self.listed.append(
            core.TableAction(action, bound.arguments, annotations, position=node.position)
        )
        self._written.append(_directed_arguments(bound, nodes))

    def choose(self, node: t.ActionReference, *, as_default: bool) -> core.ActionChoice:
        scope, nodes = self._scope, node.arguments or ()
        signature, action = self._signature(node.name)
        index = next((i for i, each in enumerate(self.listed) if each.action is action), None)
        if index is None:
            raise refusal(LISTED, node, "{} is not in the table's actions", action.name)
        scope.reach(LISTED)
        if index >= len(self._written):
            scope.tolerate(LISTED, node, "NoAction is in the table's actions only as its default")
        barred = "tableonly" if as_default else "defaultonly"
        allowed = annotation(self.listed[index].annotations, barred) is None
        scope.require(SCOPE, allowed, node, "{} is @{}", action.name, barred)
        bound = arguments.bind(scope, signature, nodes, node)
        if index < len(self._written) and (written := self._written[index]):
            same = written == _directed_arguments(bound, nodes)
            message = "these arguments differ from those that the list of actions gives {}"
            scope.require(SAME_ARGUMENTS, same, node, message, action.name)
        values = {each.parameter: each.value for each in bound.arguments}
        data = [value for each in action.parameters if _is_data(each) and (value := values[each])]
        for value in data:
            known = folding.is_known(scope.unit, value)
            message = "this action data is not known at compile time"
            if as_default and not known:
                scope.tolerate(DATA_KNOWN, value, message)
            else:
                scope.require(DATA_KNOWN, known, value, message)
        return core.ActionChoice(index, tuple(data), position=node.position)

    def no_action(self, at: t.Node) -> core.ActionChoice:
        """The default of a table that names none: NoAction, added to the list if need be."""
        name = t.Name("NoAction", absolute=True, position=at.position)
        if "NoAction" in self._scope.unit.globals:
            _, action = self._signature(name)
            self._scope.require(BOUND, not action.parameters, at, "NoAction cannot have parameters")
        else:
            action = core.Action("NoAction", (), core.Block(()), position=at.position)
        actions = [each.action for each in self.listed]
        if action not in actions:
            self.listed.append(core.TableAction(action, (), position=at.position))
            actions.append(action)
        index = actions.index(action)
        allowed = annotation(self.listed[index].annotations, "tableonly") is None
        self._scope.require(SCOPE, allowed, at, "NoAction is the default, but it is @tableonly")
        return core.ActionChoice(index, (), position=at.position)


def _is_data(parameter: core.Variable) -> bool:
    return parameter.direction is core.Direction.NONE


def _directed_arguments(
    bound: arguments.Bound, nodes: tuple[t.Argument, ...]
) -> dict[str, t.Expression]:
    return {
        argument.parameter.name: node.value
        for argument, node in zip(bound.arguments, nodes, strict=False)
        if not _is_data(argument.parameter)
    }
