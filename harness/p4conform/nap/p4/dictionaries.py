"""The control for a dictionary: it hashes the key, gives each pane its role, and merges answers."""

from p4conform.nap.p4.rows import input_name
from p4conform.nap.p4.text import Architecture, Lines, balanced, bare, block, exhaustive, hashed
from p4conform.nap.p4.windows import finds_oldest
from p4conform.nap.structures import ROW_HASH_BITS, Layout, Structure
from p4conform.nap.tree import WindowKind

_REQUESTS = {
    "Nothing": (False, False),
    "Add": (True, False),
    "Query": (False, True),
    "AddQuery": (True, True),
}


def request_name(adds: bool, queries: bool) -> str:
    return next(f"Request.{name}" for name, does in _REQUESTS.items() if does == (adds, queries))


def key_bits(layout: Layout) -> int:
    """A hash takes whole bytes."""
    return -(-layout.dictionary.key_width // 8) * 8


def dictionary_control(architecture: Architecture, layout: Layout, window: str) -> Lines:
    dictionary, panes = layout.dictionary, layout.rotation.panes
    inputs = dictionary.fold.inputs if dictionary.fold else []
    parameters = [
        "in Request request",
        f"in bit<{key_bits(layout)}> flow",
        f"in window_{window}_t window",
    ]
    parameters += [f"in bit<{each.width}> {input_name(each)}" for each in inputs]
    parameters += ["out bit<1> found", "out bit<32> value"]
    declarations, body = _addresses(architecture, layout)
    declarations += [f"Op op_{pane};" for pane in range(panes)] + _roles(layout)
    body = ["found = 0;", "value = 0;", *body, "roles.apply();"]
    for pane in range(panes):
        declarations += [f"Row_{dictionary.name}() row_{pane}_{row};" for row in range(layout.rows)]
        body += _pane(layout, pane)
    body += _merged(layout)
    head = f"control Dictionary_{dictionary.name}({', '.join(parameters)})"
    return block(head, [*declarations, "", *block("apply", body)])


def _addresses(architecture: Architecture, layout: Layout) -> tuple[Lines, Lines]:
    wanted = [("slot", layout.slot_bits, 0)]
    if layout.structure is Structure.EXACT:
        return [], [f"bit<{layout.slot_bits}> slot = flow[{layout.slot_bits - 1}:0];"]
    if layout.structure.is_sketch:
        wanted = [(f"slot_{row}", layout.slot_bits, row) for row in range(layout.rows)]
    elif layout.rows > 1:
        wanted.append(("row", ROW_HASH_BITS, 1))
    if layout.hashes_fingerprint:
        wanted.append(("fingerprint", layout.fingerprint, 2))
    made = [hashed(architecture, *each) for each in wanted]
    return [line for each, _ in made for line in each], [line for _, each in made for line in each]


def _roles(layout: Layout) -> Lines:
    """A sketch writes a key to the newest pane. A table writes it to all, and asks the oldest."""
    rotation = layout.rotation
    panes, kind = rotation.panes, rotation.window.kind
    entries = []
    for newest in range(panes):
        live = [(newest - age) % panes for age in range(rotation.live)]
        written = live[:1] if layout.structure.is_sketch or kind is WindowKind.LAST else live
        read = live[1:] if kind is WindowKind.LAST else live
        for request, (adds, queries) in _REQUESTS.items():
            roles = dict.fromkeys(range(panes), "Clean") | dict.fromkeys(live, "Idle")
            roles |= dict.fromkeys(read * queries, "Read") | dict.fromkeys(written * adds, "Write")
            keys = f"({newest}, Request.{request})" if panes > 1 else f"Request.{request}"
            entries.append(
                f"{keys} : assign({', '.join(f'Op.{each}' for each in roles.values())});"
            )
    parameters = ", ".join(f"Op for_{pane}" for pane in range(panes))
    table = [
        f"key = {{ {'window.pane : exact; ' * (panes > 1)}request : exact; }}",
        "actions = { assign; }",
        *block("const entries =", entries),
        f"const default_action = assign({', '.join(['Op.Idle'] * panes)});",
    ]
    assign = block(f"action assign({parameters})", [f"op_{n} = for_{n};" for n in range(panes)])
    return assign + block("table roles", table)


def _answer(layout: Layout, pane: int, row: int) -> str:
    """What follows `found` and `value` in the names that a row answers in."""
    if layout.structure.is_sketch:
        return f"_{pane}_{row}"
    return f"_{pane}" if layout.rotation.panes > 1 else ""


def _pane(layout: Layout, pane: int) -> Lines:
    fold, bits, rows = layout.dictionary.fold, layout.slot_bits, layout.rows
    shared = [f"window.sweep[{bits - 1}:0]" if layout.rotation.cleaning else f"window.epoch_{pane}"]
    if layout.fingerprint:
        whole = f"(bit<{sum(layout.fingerprint_cells())}>)flow"
        shared.append("fingerprint" if layout.hashes_fingerprint else whole)
    shared += map(input_name, fold.inputs if fold else ())
    answers = {"found": 1, "value": 32} if fold else {"found": 1}
    lines = [
        f"bit<{width}> {name}{suffix} = 0;"
        for suffix in dict.fromkeys(_answer(layout, pane, row) for row in range(rows))
        for name, width in answers.items()
        if suffix
    ]

    def call(row: int, op: str, slot: str) -> str:
        arguments = [op, slot, *shared, *(name + _answer(layout, pane, row) for name in answers)]
        return f"row_{pane}_{row}.apply({', '.join(arguments)});"

    if layout.structure.is_sketch:
        return lines + [call(row, f"op_{pane}", f"slot_{row}") for row in range(rows)]
    if rows == 1:
        return [*lines, call(0, f"op_{pane}", "slot")]
    arms = [(_row_test(layout, row), [call(row, f"op_{pane}", "slot")]) for row in range(rows)]
    if layout.rotation.cleaning:
        # Every row is swept, whichever the key is in.
        sweeps = [call(row, "Op.Clean", "slot") for row in range(rows)]
        arms.insert(0, (f"op_{pane} == Op.Clean", sweeps))
    return lines + exhaustive(arms)


def _row_test(layout: Layout, row: int) -> str:
    """It holds for a row's keys, and perhaps for those of the rows before."""
    if layout.structure is Structure.EXACT:
        return f"flow[{layout.dictionary.key_width - 1}:{layout.slot_bits}] == {row}"
    return f"row < {-(-(row + 1 << ROW_HASH_BITS) // layout.rows)}"


def _merged(layout: Layout) -> Lines:
    rotation, rows = layout.rotation, range(layout.rows)
    panes = range(rotation.panes)

    def taken(chosen: list[int]) -> Lines:
        if layout.structure is Structure.BLOOM:
            tests = [" && ".join(f"found_{pane}_{row} == 1" for row in rows) for pane in chosen]
            condition = bare(" || ".join(f"({test})" for test in tests))
            return block(f"if ({condition})", ["found = 1;"])
        if layout.structure is Structure.SKETCH:
            least = [balanced("min({}, {})", [f"value_{p}_{row}" for row in rows]) for p in chosen]
            return [f"value = {bare(balanced('({} |+| {})', least))};"]
        names = ["found", "value"] if layout.dictionary.fold else ["found"]
        return [f"{name} = {name}_{chosen[0]};" for name in names] if len(panes) > 1 else []

    if len(panes) == 1 or (
        layout.structure.is_sketch and rotation.window.kind is not WindowKind.LAST
    ):
        return taken(list(panes))
    if finds_oldest(rotation):
        arms = [(f"window.oldest == {pane}", taken([pane])) for pane in panes]
    else:
        oldest = [(pane - rotation.live + 1) % len(panes) for pane in panes]
        arms = [(f"window.pane == {pane}", taken([oldest[pane]])) for pane in panes]
    return exhaustive(arms)
