"""No two controllable entities of one kind get the same fully-qualified name."""

from p4interp.check.environment import Located, Scope, refusal, typing_rule
from p4interp.check.limits import limit_instances
from p4interp.core import tree as core
from p4interp.core.types import ObjectKind, annotation, qualified_name
from p4interp.diagnostics import UnsupportedError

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


class _Names:
    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self._claimed: dict[tuple[str, str], dict[str, Located]] = {}
        """For each kind and name, the entity that has it in each block."""
        self._instances = 0
        self._repeated = False

    def _claim(self, kind: str, name: str, entity: Located, block: str = "") -> None:
        holders = self._claimed.setdefault((kind, name), {})
        # An action has no state, so its copies in several instances can share a name.
        if holders and not (kind == "action" and holders.get(block) is entity):
            message = "the control plane would see two of {} {}"
            # An entry names an action among those of its table, which sees one control's only.
            apart = block and holders.keys().isdisjoint((block, ""))
            if not (apart or self._repeated or name == "NoAction"):
                raise refusal(UNIQUE, entity, message, kind, name)
            self._scope.tolerate(UNIQUE, entity, message, kind, name)
        holders[block] = entity

    def declaration(self, path: str, declaration: core.Declaration, block: str = "") -> None:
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
                self.declaration(name, local, new.block.name)
        outside, applied = self._repeated, set()
        for direct in self._scope.unit.applied_directly.get(new.block.name, ()):
            # Compilers number the instances of a block that is applied directly more than once.
            self._repeated = outside or direct.type.name in applied
            applied.add(direct.type.name)
            self._instance(f"{name}.{direct.type.name}", direct, direct)
        self._repeated = outside
