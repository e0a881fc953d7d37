"""A compiled pipeline for people and for tools: its stages, and its containers."""

from collections.abc import Iterator

from p4conform.targets.tofino import limits
from p4conform.targets.tofino.image import (
    LogicalTable,
    Microprogram,
    PipelineImage,
    Tenancy,
    ThreadImage,
)
from p4conform.targets.tofino.limits import DEFAULT_TABLE_SIZE
from p4conform.targets.tofino.terms import Var

DISCLAIMER = "a model built from public documents, never compared with a chip"


def stages_used(pipeline: PipelineImage) -> int:
    threads = pipeline.ingress, pipeline.egress
    return max((n + 1 for t in threads for n, stage in enumerate(t.stages) if stage), default=0)


def as_text(pipeline: PipelineImage, *, instructions: bool) -> Iterator[str]:
    threads = pipeline.ingress, pipeline.egress
    used = stages_used(pipeline)
    yield f"{pipeline.name} ({pipeline.architecture.value}): {used} of {limits.STAGES} stages"
    for number in range(used):
        spent = pipeline.usage[number].items()
        shares = ", ".join(f"{n}/{limits.STAGE_RESOURCES[name]} {name}" for name, n in spent)
        yield f"\nstage {number}: {shares}"
        for thread in threads:
            for table in thread.stages[number]:
                spread = f", from stage {table.first_stage}" if table.first_stage < number else ""
                yield f"  {thread.name:8}{table.name}  (line {table.position.line}{spread})"
                if shrunk := _shrunk(table):
                    yield f"{'':12}{shrunk}"
                yield from (f"{'':12}{line}" for line in _details(table) if instructions)
    for thread in threads:
        containers = _containers(thread)
        yield (
            f"\n{thread.name}: {len(containers)} containers, "
            f"{thread.parser_rows}/{limits.PARSER_ROWS} parser rows"
        )
        for tenants in containers.values():
            for each in tenants:
                overlaid = any(o is not each and o.home.mask & each.home.mask for o in tenants)
                life = f"{_moment(each.first)} to {_moment(each.last)}{', overlaid' * overlaid}"
                yield f"  {each.home!s:12}{each.field!s:44} {life}"


def as_record(pipeline: PipelineImage) -> dict[str, object]:
    threads = pipeline.ingress, pipeline.egress
    return {
        "name": pipeline.name,
        "stages": stages_used(pipeline),
        "tables": [
            {
                "thread": thread.name,
                "stage": number,
                "name": table.name,
                "line": table.position.line,
            }
            | ({"warning": shrunk} if (shrunk := _shrunk(table)) else {})
            for thread in threads
            for number, stage in enumerate(thread.stages)
            for table in stage
        ],
        "containers": [
            {
                "thread": thread.name,
                "container": each.home.var.name,
                "low": each.home.low,
                "width": each.home.width,
                "field": str(each.field),
                "from": _moment(each.first),
                "to": _moment(each.last),
            }
            for thread in threads
            for each in thread.tenancies
        ],
    }


def _shrunk(logical: LogicalTable) -> str:
    table = logical.lookup.table if logical.lookup else None
    if not table or not table.keys or table.size <= max(table.capacity, DEFAULT_TABLE_SIZE):
        return ""
    return f"its key allows only {table.capacity:,} of its {table.size:,} entries, so it is shrunk"


def _containers(thread: ThreadImage) -> dict[Var, list[Tenancy]]:
    found: dict[Var, list[Tenancy]] = {}
    for each in sorted(thread.tenancies, key=lambda each: (each.first, -each.home.low)):
        found.setdefault(each.home.var, []).append(each)
    order = sorted(found, key=lambda var: (var.name[0] == "T", var.width, len(var.name), var.name))
    return {container: found[container] for container in order}


def _moment(stage: int) -> str:
    return "parser" if stage < 0 else "deparser" if stage >= limits.STAGES else f"stage {stage}"


def _details(table: LogicalTable) -> Iterator[str]:
    if table.guard:
        yield "when " + " and ".join(f"{'' if on else 'not '}{var}" for var, on in table.guard)
    if table.decision:
        for row in table.decision.rows:
            yield f"{row.result} = {row.key} in {row.low:#x}..{row.high:#x}"
        yield f"{table.decision.result} = {table.decision.formula}"
    if table.lookup and table.lookup.keys:
        yield "key " + ", ".join(map(str, table.lookup.keys))
    for action in table.actions:
        yield from (f"{action.name}: {line}" if table.lookup else line for line in _steps(action))


def _steps(action: Microprogram) -> Iterator[str]:
    for bus, value in action.feeds:
        yield f"{bus} = {value or 'random bits'}"
    for access in action.accesses:
        results = " or ".join(dict.fromkeys(str(each.cell) for each in access.outcomes))
        tests = "".join(f", by {comparison}" for comparison in access.comparisons)
        update = f" = {results}{tests}" if access.unit.cell.width else ""
        yield f"{access.unit.kind.value} {access.unit.name}[{access.index or 'entry'}]{update}"
    for each in action.instructions:
        opcode = each.opcode + "c" * each.takes_carry
        yield f"{opcode} {each.target}, {', '.join(map(str, each.operands))}"
