"""Tables and control functions as the declarations and the body of one P4_16 control."""

from dataclasses import dataclass, field

from p4interp.p4_14 import build, rules
from p4interp.p4_14 import tree as p
from p4interp.p4_14.actions import Budget, action_named, translate_action
from p4interp.p4_14.arithmetic import Value
from p4interp.p4_14.calculations import Payload, condition
from p4interp.p4_14.headers import Place
from p4interp.p4_14.memories import Memory
from p4interp.p4_14.site import Site
from p4interp.p4_14.symbols import constant, required, value_of, values_of, word
from p4interp.syntax import tree as t
from p4interp.syntax.errors import refusal

_NO_COLOR = t.Integer(3)


@dataclass(slots=True)
class Pipeline:
    """Control functions are spelled out where they are called; tables are declared when applied."""

    site: Site
    budget: Budget
    variables: dict[str, t.Variable] = field(default_factory=dict)
    actions: dict[str, t.Action] = field(default_factory=dict)
    tables: dict[str, t.Table] = field(default_factory=dict)
    profiles: dict[str, t.Instantiation] = field(default_factory=dict)
    called: set[str] = field(default_factory=set)
    _listed: dict[str, dict[str, str]] = field(default_factory=dict)
    """For each table, the P4_16 names of its actions."""

    @property
    def locals(self) -> list[t.ControlLocal]:
        return [*self.variables.values(), *self.actions.values(), *self.tables.values()]

    # Control functions

    def control(
        self, control: p.Control, callers: tuple[str, ...] = (), depth: int = 0
    ) -> list[t.Statement]:
        self.called.add(control.name)
        return self._block(control.body, (*callers, control.name), depth)

    def _block(
        self, body: tuple[p.Statement, ...], callers: tuple[str, ...], depth: int
    ) -> list[t.Statement]:
        statements: list[t.Statement] = []
        for statement in body:
            at = statement.position
            self.budget.spend(statement, depth)
            match statement:
                case p.Apply():
                    statements += self._apply(statement, callers, depth + 1)
                case p.If(test, then, otherwise):
                    before, holds = condition(test, self.site.headers, self.site.writer)
                    branches = [
                        self._block(branch, callers, depth + 1) for branch in (then, otherwise)
                    ]
                    statements += [*before, build.branch(holds, branches[0], branches[1], at)]
                case p.Invocation(name, arguments):
                    callee = self.site.headers.symbols.controls.find(name, at)
                    if arguments:
                        raise refusal(at, rules.CONTROL, "a control function takes no arguments")
                    if name in callers:
                        raise refusal(at, rules.CONTROL, f"control function {name} calls itself")
                    statements += self.control(callee, callers, depth + 1)
        return statements

    def _apply(self, apply: p.Apply, callers: tuple[str, ...], depth: int) -> list[t.Statement]:
        at = apply.position
        declared = self.site.headers.symbols.tables.find(apply.table, at)
        result = build.method(t.Name(self.table(declared).name, position=at), "apply", at=at)
        bodies: dict[str, list[t.Statement]] = {}
        on_hits = any({"hit", "miss"} & set(branch.labels) for branch in apply.branches)
        allowed = ["hit", "miss"] if on_hits else [*self._listed[apply.table], "default"]
        for branch in apply.branches:
            for label in branch.labels:
                if label in bodies or label not in allowed:
                    message = f"expected each at most once of {', '.join(allowed)}; found {label}"
                    raise refusal(branch.position, rules.CONTROL, message)
                bodies[label] = self._block(branch.body, callers, depth)
        statement: t.Statement = build.do(result)
        if on_hits:
            hit = t.Member(result, "hit", position=at)
            statement = build.branch(hit, bodies.get("hit", []), bodies.get("miss", []), at)
        elif bodies:
            labels: dict[str, t.Expression] = {
                n: t.Name(a) for n, a in self._listed[apply.table].items()
            }
            labels["default"] = t.Default()
            places = {
                label: branch.position for branch in apply.branches for label in branch.labels
            }
            cases = [
                t.SwitchCase(label, build.block(bodies[name]), position=places[name])
                for name, label in labels.items()
                if name in bodies
            ]
            statement = t.Switch(
                t.Member(result, "action_run", position=at), tuple(cases), position=at
            )
        if sum(match.kind == "lpm" for match in declared.reads) > 1:
            return self.site.writer.under(rules.SEVERAL_LPM, [statement])
        return [statement]

    # Tables

    def table(self, declared: p.Table) -> t.Table:
        if declared.name not in self.tables:
            self.tables[declared.name] = t.Table(
                build.mangled("table", declared.name),
                tuple(self._properties(declared)),
                annotations=build.global_name(declared.name),
                position=declared.position,
            )
        return self.tables[declared.name]

    def _properties(self, table: p.Table) -> list[t.TableProperty]:
        site, symbols = self.site, self.site.headers.symbols
        keys = [self._key(match) for match in table.reads]
        names, profile_name = values_of(table, "actions"), value_of(table, "action_profile")
        if any(found.name == "actions" for found in table.attributes) == bool(profile_name):
            message = f"table {table.name} needs either actions or an action_profile"
            raise refusal(table.position, rules.TABLE, message)
        properties: list[t.TableProperty] = []
        if profile_name:
            profile = symbols.resources["action_profile"].named_by(profile_name)
            required(profile, "actions")
            names = values_of(profile, "actions")
            instance = self.profiles[profile.name] = site.memories.profile_instance(profile)
            properties.append(t.Property("implementation", t.Name(instance.name)))
            keys += self._selector_keys(profile)
        for kind in ("counter", "meter"):
            if memory := site.memories.direct(kind, table):
                properties.append(t.Property(f"{kind}s", memory.reference))
        for size in ("size", "min_size", "max_size"):
            if given := value_of(table, size):
                constant(given, size, 0)
        if timeout := value_of(table, "support_timeout"):
            ages = timeout if isinstance(timeout, t.Boolean) else word(timeout, ("true", "false"))
            properties.append(t.Property("support_timeout", t.Boolean(ages == build.TRUE)))
        listed = self._listed[table.name] = {}
        references = {}
        for name in names:
            action = action_named(name, symbols)
            listed[action.name] = self._action(action, table).name
            references[action.name] = t.ActionReference(
                t.Name(listed[action.name]), position=name.position
            )
        if default := value_of(table, "default_action"):
            properties.append(self._default_action(default, table, references))
        if not references:
            references[""] = t.ActionReference(t.Name("NoAction"))
        head: list[t.TableProperty] = [t.KeyProperty(tuple(keys))] if keys else []
        return [*head, t.ActionsProperty(tuple(references.values())), *properties]

    def _key(self, match: p.Match) -> t.KeyElement:
        headers, at, kind = self.site.headers, match.position, match.kind
        if kind == "valid" or headers.is_validity(match.key):
            header = headers.parent(match.key)
            marks = build.annotation("name", f"{header.name}.$valid$")
            kind = "exact" if kind == "valid" else kind
            return t.KeyElement(header.validity, kind, annotations=marks, position=at)
        if not isinstance(match.key, t.Member):
            raise refusal(at, rules.TABLE, "anything but a field can be matched only as valid")
        place = headers.place(match.key)
        key = place.read().expression
        if match.mask is not None:
            key = t.Binary(
                "&", key, place.shape.literal(constant(match.mask, "a mask")), position=at
            )
        marks = build.annotation("name", f"{place.header.name}.{place.name}")
        return t.KeyElement(key, kind, annotations=marks, position=at)

    def _selector_keys(self, profile: p.Resource) -> list[t.KeyElement]:
        selection = self.site.memories.selection(profile)
        return [
            t.KeyElement(
                (item.read() if isinstance(item, Place) else item).expression,
                "selector",
                annotations=build.annotation("name", f"selector{n}"),
            )
            for n, item in enumerate(selection.items if selection else ())
            if not isinstance(item, Payload)
        ]

    def _action(self, action: p.Action, table: p.Table) -> t.Action:
        """A table with a direct meter gets copies of its actions that first store the color."""
        site = self.site
        site.table = table.name
        parameters, body = translate_action(action, site, self.budget)
        name = build.mangled("action", action.name)
        if meter := site.memories.direct("meter", table):
            name = build.mangled(
                f"metered{list(site.headers.symbols.tables).index(table.name)}", action.name
            )
            body = self._metering(meter) + body
        marks = build.global_name(action.name)
        translated = t.Action(
            name, parameters, build.block(body), annotations=marks, position=action.position
        )
        return self.actions.setdefault(name, translated)

    def _metering(self, meter: Memory) -> list[t.Statement]:
        """v1model writes a color on every hit, so a variable that still has none means a miss."""
        site = self.site
        site.at = meter.declared.position
        result = site.headers.place(required(meter.declared, "result"))
        color = t.Name(build.mangled("color", meter.declared.name))
        self.variables[color.name] = t.Variable(meter.cell.type, color.name, _NO_COLOR)
        store = [
            site.method(meter.reference, "read", color),
            result.write(Value(color, meter.cell).converted(result.shape), site.at),
        ]
        is_hit = t.Binary("!=", color, _NO_COLOR)
        return [build.branch(is_hit, [*store, t.Assignment(color, _NO_COLOR)])]

    def _default_action(
        self, default: t.Expression, table: p.Table, references: dict[str, t.ActionReference]
    ) -> t.Property:
        at = default.position
        name, given = (
            (default.callee, default.arguments) if isinstance(default, t.Call) else (default, ())
        )
        action = action_named(name, self.site.headers.symbols)
        callee = t.Name(self._action(action, table).name, position=at)
        if len(given) != len(action.parameters):
            message = f"{action.name} takes {len(action.parameters)} arguments, not {len(given)}"
            raise refusal(at, rules.ARGUMENTS, message)
        values = [
            shape.literal(constant(argument.value, "an argument of the default action"))
            for argument, shape in zip(given, self.site.parameters.values(), strict=True)
        ]
        self._listed[table.name][action.name] = callee.name
        only_default = (t.Annotation("defaultonly"),)
        references.setdefault(
            action.name, t.ActionReference(callee, annotations=only_default, position=at)
        )
        const = any(attribute.const for attribute in table.attributes)
        call = t.Call(callee, build.arguments(values), position=at)
        return t.Property("default_action", call, const, position=at)
