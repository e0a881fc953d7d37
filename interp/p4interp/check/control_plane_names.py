"""No two controllable entities of one kind get the same fully-qualified name."""

import re

from p4interp.check.environment import Located, Scope, refusal, typing_rule
from p4interp.check.limits import limit_instances
from p4interp.core import tree as core
from p4interp.core.types import ObjectKind, annotation, given_name, qualified_name
from p4interp.diagnostics import UnsupportedError

_Block = core.Programmable | None

UNIQUE = typing_rule(
    "control-plane.unique",
    "Annotations controlling naming",
    "Two controllable entities do not have the same fully-qualified name.",
)


def check_names(scope: Scope) -> None:
    names = _Names(scope)
    for declaration in scope.unit.declarations:
        if isinstance(declaration, core.Instantiation | core.Action):
            try:
                names.declaration("", declaration)
            except RecursionError:
                message = "the instances inside this one are nested too deeply to check"
                raise UnsupportedError(message, declaration.position) from None


def _are_apart(action: Located, control: _Block, other: Located, its_control: _Block) -> bool:
    """Whether no entry could mean both: they are of two controls, or copies for two tables.

    p4c numbers the copies of an action, and gives each the `@name` of the first.
    """
    if not control or not its_control or control is not its_control:
        return bool(control and its_control)
    assert isinstance(action, core.Action) and isinstance(other, core.Action)
    stem = re.escape(given_name(action.annotations, action.name).rpartition(".")[2])
    copies = all(re.fullmatch(rf"{stem}(_\d+)*", each.name) for each in (action, other))
    tables = (each for each in control.locals if isinstance(each, core.Table))
    return copies and not any({action, other} <= {a.action for a in t.actions} for t in tables)


class _Names:
    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self._claimed: dict[tuple[str, str], dict[Located, _Block]] = {}
        """For each kind and name, the entities that have it, an action with its control."""
        self._instances = 0
        self._repeated = False

    def _claim(self, kind: str, name: str, entity: Located, block: _Block = None) -> None:
        holders = self._claimed.setdefault((kind, name), {})
        # An action has no state, so its copies in several instances can share a name.
        if holders and not (kind == "action" and entity in holders):
            message = "the control plane would see two of {} {}"
            apart = all(_are_apart(entity, block, *other) for other in holders.items())
            if not (apart or self._repeated or name == "NoAction"):
                raise refusal(UNIQUE, entity, message, kind, name)
            self._scope.tolerate(UNIQUE, entity, message, kind, name)
        holders[entity] = block

    def declaration(self, path: str, declaration: core.Declaration, block: _Block = None) -> None:
        if annotation(declaration.annotations, "hidden"):
            return
        name = qualified_name(path, declaration.name, declaration.annotations)
        if isinstance(declaration, core.Instantiation):
            self._instance(name, declaration.new, declaration)
        elif isinstance(declaration, core.Table):
            self._claim("table", name, declaration)
        else:
            self._claim("action", name, declaration, block)

    def _instance(self, name: str, new: core.New, at: Located) -> None:
        self._instances = limit_instances(self._instances + 1, at)
        self._scope.reach(UNIQUE)
        if new.type.kind in (ObjectKind.EXTERN, ObjectKind.VALUE_SET):
            self._claim(new.type.kind.value, name, at)
        for argument in new.arguments:
            if isinstance(argument.value, core.New):
                self._instance(f"{name}.{argument.parameter.name}", argument.value, argument.value)
        if new.block is None:
            return
        for local in new.block.locals:
            if isinstance(local, core.Declaration):
                self.declaration(name, local, new.block)
        outside, applied = self._repeated, set()
        for direct in self._scope.unit.applied_directly.get(new.block.name, ()):
            # Compilers number the instances of a block that is applied directly more than once.
            self._repeated = outside or direct.type.name in applied
            applied.add(direct.type.name)
            self._instance(f"{name}.{direct.type.name}", direct, direct)
        self._repeated = outside
