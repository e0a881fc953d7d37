"""The control for one row of one pane: whether a slot is in use, by which key, and its state."""

from p4conform.nap.p4.text import (
    Architecture,
    Lines,
    Register,
    bare,
    block,
    branches,
    condition_text,
    value_text,
)
from p4conform.nap.structures import Layout
from p4conform.nap.tree import WORD, Expression, Fold, Home, Operation, Variable, variables


def input_name(field: Variable) -> str:
    return field.name.replace(".", "_")


def row_control(architecture: Architecture, layout: Layout) -> Lines:
    fold, cleaning = layout.dictionary.fold, layout.rotation.cleaning
    index = f"bit<{layout.slot_bits}>"
    parameters = ["in Op op", f"in {index} slot"]
    parameters.append(f"in {index} sweep" if cleaning else "in bit<32> epoch")
    if layout.fingerprint:
        parameters.append(f"in bit<{sum(layout.fingerprint_cells())}> fingerprint")
    parameters += [
        f"in bit<{each.width}> {input_name(each)}" for each in (fold.inputs if fold else ())
    ]
    parameters += ["inout bit<1> found", *["inout bit<32> value"] * bool(fold)]

    marks = Register(architecture, "marks", 1 if cleaning else WORD, layout.slot_bits)
    mark = "1" if cleaning else "epoch"
    declarations: Lines = []
    if fold or layout.fingerprint:
        claim = marks.action("claim", ["result = cell;", f"cell = {mark};"], "mark")
        peek = marks.action("peek", ["result = cell;"], "mark")
        declarations, rest = _contents(architecture, layout, mark)
        used = [*branches([("op == Op.Write", [claim]), ("", [peek])]), *rest]
        arms = [("op == Op.Write || op == Op.Read", used)]
    else:
        is_set = "result = cell;" if cleaning else "result = cell == epoch ? 1w1 : 1w0;"
        claim = marks.action("claim", [f"cell = {mark};", "result = 1;"], "found", 1)
        peek = marks.action("peek", [is_set], "found", 1)
        arms = [("op == Op.Write", [claim]), ("op == Op.Read", [peek])]
    if cleaning:
        arms.append(("op == Op.Clean", [marks.action("clean", ["cell = 0;"], index="sweep")]))
    head = [
        f"// A slot is in use while its mark is {'1' if cleaning else 'the epoch of its pane'}."
    ]
    head += [f"bit<{marks.word}> mark;"] * bool(declarations)
    body = head + marks.declarations() + declarations + block("apply", branches(arms))
    return block(f"control Row_{layout.dictionary.name}({', '.join(parameters)})", body)


def _contents(architecture: Architecture, layout: Layout, mark: str) -> tuple[Lines, Lines]:
    """The first key to write a free slot keeps it until the pane is emptied."""
    declarations: Lines = []
    fill: Lines = []
    compare: Lines = []
    low = 0
    for n, width in enumerate(layout.fingerprint_cells()):
        is_pair, word = width > WORD, min(width, WORD)
        register = Register(architecture, f"keys_{n}", word, layout.slot_bits, is_pair)
        words = {}
        for cell in ("cell.lo", "cell.hi") if is_pair else ("cell",):
            words[cell], low = f"fingerprint[{low + word - 1}:{low}]", low + word
        same = " && ".join(f"{cell} == {part}" for cell, part in words.items())
        fill.append(register.action(f"store_{n}", [f"{c} = {part};" for c, part in words.items()]))
        compare.append(
            register.action(f"compare_{n}", [f"result = {same} ? 1w1 : 1w0;"], f"same_{n}", 1)
        )
        declarations += [f"bit<1> same_{n};", *register.declarations()]
    use = ["found = 1;"]
    if fold := layout.dictionary.fold:
        state = Register(
            architecture, "state", layout.state_word(), layout.slot_bits, len(fold.state) > 1
        )
        init, update, read = (
            state.action(name, _fold_body(fold, values, state.word), "value", WORD)
            for name, values in (("init", fold.init), ("update", fold.update), ("read", ()))
        )
        declarations += state.declarations()
        fill.append(init)
        use += branches([("op == Op.Write", [update]), ("", [read])])
    same = " && ".join(f"same_{n} == 1" for n in range(len(compare)))
    held = compare + branches([(same, use)])
    return declarations, branches(
        [(f"mark == {mark}", held), ("op == Op.Write", [*fill, "found = 1;"])]
    )


def _fold_body(fold: Fold, values: tuple[Expression, ...], word: int) -> Lines:
    """Both words are computed from the old cell."""
    cells = dict(zip(fold.state, (".lo", ".hi") if len(fold.state) > 1 else ("",), strict=True))
    pair = len(cells) > 1

    def name(variable: Variable) -> str:
        if variable.home is Home.PACKET:
            return input_name(variable)
        return f"{'old' if pair else 'cell'}{cells[variable]}" + "[0:0]" * (variable.width < word)

    def assignment(target: str, value: Expression) -> Lines:
        match value:
            case Operation("if", (condition, then, otherwise)):
                test = bare(condition_text(condition, name))
                return branches(
                    [(test, assignment(target, then)), ("", assignment(target, otherwise))]
                )
        text = value_text(value, name)
        return [f"{target} = {bare(text) if value.width == word else f'(bit<{word}>){text}'};"]

    lines = [f"pair{word}_t old = cell;"] * (pair and bool(variables(Home.STATE, *values)))
    for suffix, value in zip(cells.values(), values, strict=False):
        lines += assignment(f"cell{suffix}", value)
    return [*lines, f"result = {'(bit<32>)' * (word < WORD)}cell{cells[fold.read]};"]
