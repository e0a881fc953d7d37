"""The control that turns the time into the state of a window's panes."""

from p4conform.nap.p4.text import Architecture, Lines, Register, balanced, block, branches
from p4conform.nap.structures import Rotation
from p4conform.nap.tree import WORD, WindowKind


def finds_oldest(rotation: Rotation) -> bool:
    """After a pause in the traffic, the number of the newest pane does not tell the oldest."""
    return rotation.window.kind is WindowKind.WITHIN and not rotation.cleaning and rotation.live > 1


def window_control(
    architecture: Architecture, name: str, rotation: Rotation, *, with_oldest: bool
) -> Lines:
    step, panes = rotation.step, rotation.panes
    fields = ["bit<8> pane;  // The newest."] * (panes > 1)
    timer = Register(architecture, "step_end", WORD)
    timed = branches(
        [
            ("now - cell < STEP", ["cell = cell + STEP;"]),
            ("cell - now - 1 >= STEP", ["cell = now + STEP;  // A whole step had no packet."]),
        ]
    )
    registers = [timer]
    body = [timer.action("keep_time", [*timed, "result = cell;"], "end")]
    if panes > 1:
        counter = Register(architecture, "newest", WORD, is_pair=True)
        turn = branches(
            [(f"cell.hi == {panes - 1}", ["cell.hi = 0;"]), ("", ["cell.hi = cell.hi + 1;"])]
        )
        turned = [*block("if (cell.lo != end)", turn), "cell.lo = end;", "result = cell.hi[7:0];"]
        registers.append(counter)
        body.append(counter.action("rotate", turned, "window.pane", 8))
    if rotation.cleaning:
        fields.append("bit<32> sweep;  // The slot to clean.")
        registers.append(Register(architecture, "packets", WORD))
        body.append(
            registers[-1].action("sweep", ["cell = cell + 1;", "result = cell;"], "window.sweep")
        )
    else:
        fields += [f"bit<32> epoch_{pane};" for pane in range(panes)]
        fields[-panes] += "  // One step after the pane began. Its slots hold this."
        body += ["window.epoch_0 = end;"] if panes == 1 else _epochs(architecture, panes, registers)
    if with_oldest and finds_oldest(rotation):
        fields.append("bit<8> oldest;")
        body += _oldest(panes)
    length = f"{step * rotation.tick / 1e9:.6g} s, in ticks of {rotation.tick:,} ns"
    declarations = [
        f"const bit<32> STEP = {step};  // {length}.",
        "bit<32> end;",
        "",
        *(line for register in registers for line in register.declarations()),
    ]
    head = f"control Window_{name}(in bit<32> now, out window_{name}_t window)"
    return [
        f"// The panes of {rotation.window}.",
        *block(f"struct window_{name}_t", fields),
        *block(head, declarations + block("apply", body)),
    ]


def _epochs(architecture: Architecture, panes: int, registers: list[Register]) -> Lines:
    """A pane is emptied by giving it a new epoch: in its turn, or when it has grown too old."""
    body = []
    stale = block(f"if (cell == 0 || now - cell + STEP >= {panes} * STEP)", ["cell = now + STEP;"])
    for pane in range(panes):
        register, target = Register(architecture, f"epoch_{pane}", WORD), f"window.epoch_{pane}"
        begin = register.action(f"begin_{pane}", ["cell = end;", "result = cell;"], target)
        age = register.action(f"age_{pane}", [*stale, "result = cell;"], target)
        registers.append(register)
        body += branches([(f"window.pane == {pane}", [begin]), ("", [age])])
    return body


def _oldest(panes: int) -> Lines:
    ages = [f"span_{pane}" for pane in range(panes)]
    arms = [(f"{age} == longest", [f"window.oldest = {pane};"]) for pane, age in enumerate(ages)]
    return [
        "bit<32> later = now + STEP;",
        *(f"bit<32> {age} = later - window.epoch_{pane};" for pane, age in enumerate(ages)),
        f"bit<32> longest = {balanced('max({}, {})', ages)};",
        *branches([*arms[:-1], ("", arms[-1][1])]),
    ]
