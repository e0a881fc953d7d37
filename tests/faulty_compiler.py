"""A p4c-bm2-ss that miscompiles on purpose: it runs the real one, and then edits its JSON.

    python tests/faulty_compiler.py                     lists the faults
    python tests/faulty_compiler.py DIR FAULT[,FAULT]   writes DIR/p4c-bm2-ss
    PATH=DIR:$PATH p4conform fuzz --target bmv2:native

Tests use the `faulty_bmv2` fixture, which does the last two.
"""

import json
import os
import sys

FAULTS = {}
"""By name: a function that is shown every object in the JSON, and may change it."""


def fault(function):
    FAULTS[function.__name__.replace("_", "-")] = function
    return function


def _constant(value):
    return {"type": "hexstr", "value": hex(value)}


def _operation(op, left, right):
    return {"type": "expression", "value": {"op": op, "left": left, "right": right}}


def _change_operator(node, old, new):
    if node.get("op") == old and node.get("left") is not None:
        node["op"] = new


def _drop_primitive(node, op):
    # Deleting it would move the targets of the action's jumps.
    if node.get("op") == op and "parameters" in node:
        node.update(op="no_op", parameters=[])


def _wrap_unsigned(node, op):
    if node.get("op") == op:
        node.update(op="&", right=_constant((1 << int(node["right"]["value"], 16)) - 1))


def _with_digits_of(text, value):
    return f"0x{value:0{len(text) - 2}x}"


@fault
def xor_becomes_or(node):
    """`a ^ b` computes `a | b`."""
    _change_operator(node, "^", "|")


@fault
def minus_becomes_plus(node):
    """`a - b` computes `a + b`."""
    _change_operator(node, "-", "+")


@fault
def less_includes_equal(node):
    """`a < b` holds when they are equal."""
    _change_operator(node, "<", "<=")


@fault
def at_least_excludes_equal(node):
    """`a >= b` fails when they are equal."""
    _change_operator(node, ">=", ">")


@fault
def and_becomes_or(node):
    """`a && b` computes `a || b`."""
    _change_operator(node, "and", "or")


@fault
def lost_sign(node):
    """The result of signed arithmetic, or of a cast to int<W>, is read as unsigned."""
    _wrap_unsigned(node, "two_comp_mod")


@fault
def unsigned_fields(node):
    """An int<W> field is read as bit<W>."""
    for field in node.get("fields", ()):
        if isinstance(field, list) and field[2:] == [True]:
            field[2] = False


@fault
def unsigned_saturation_wraps(node):
    """`|+|` and `|-|` on bit<W> wrap around."""
    _wrap_unsigned(node, "usat_cast")


@fault
def signed_saturation_wraps(node):
    """`|+|` and `|-|` on int<W> wrap around."""
    _change_operator(node, "sat_cast", "two_comp_mod")


@fault
def kept_carry(node):
    """A sum inside a larger expression keeps its carry."""
    inner = (node.get("left") or {}).get("value") if node.get("op") == "&" else None
    if isinstance(inner, dict) and inner.get("op") == "+" and node["right"]["type"] == "hexstr":
        node["right"] = _constant(int(node["right"]["value"], 16) * 2 + 1)


@fault
def shift_amount_wraps(node):
    """A run-time shift amount is taken modulo 32, as an x86 processor does."""
    if node.get("op") in ("<<", ">>") and node["right"]["type"] != "hexstr":
        node["right"] = _operation("&", node["right"], _constant(31))


@fault
def lost_exit(node):
    """`exit` in the action of a table does nothing."""
    _drop_primitive(node, "exit")


@fault
def lost_set_invalid(node):
    """`setInvalid()` does nothing in a control."""
    for primitive in node.get("primitives", ()):
        _drop_primitive(primitive, "remove_header")


@fault
def push_too_far(node):
    """`push_front(n)` shifts by n + 1."""
    if node.get("op") == "push":
        node["parameters"][1] = _constant(int(node["parameters"][1]["value"], 16) + 1)


@fault
def pop_only_one(node):
    """`pop_front(n)` shifts by 1, whatever n is."""
    if node.get("op") == "pop":
        node["parameters"][1] = _constant(1)


@fault
def reversed_priority(node):
    """Among the program's own entries that match, the last wins."""
    entries = [entry for entry in node.get("entries", ()) if "priority" in entry]
    for entry, priority in zip(entries, [e["priority"] for e in reversed(entries)], strict=True):
        entry["priority"] = priority


@fault
def ternary_mask_loses_bit(node):
    """The mask of one of the program's ternary entries loses its lowest bit."""
    if node.get("match_type") == "ternary" and "key" in node and node.get("mask"):
        mask = int(node["mask"], 16)
        node["mask"] = _with_digits_of(node["mask"], mask & (mask - 1))


@fault
def prefix_too_short(node):
    """The prefix of one of the program's lpm entries is a bit shorter."""
    if node.get("prefix_length"):
        node["prefix_length"] -= 1


@fault
def range_excludes_end(node):
    """A range in one of the program's entries leaves out its upper end."""
    if "end" in node and int(node["end"], 16) > int(node["start"], 16):
        node["end"] = _with_digits_of(node["end"], int(node["end"], 16) - 1)


@fault
def swapped_hit_and_miss(node):
    """`apply().hit` and `apply().miss` change places."""
    if "__HIT__" in node:
        node["__HIT__"], node["__MISS__"] = node["__MISS__"], node["__HIT__"]


@fault
def default_argument_lost(node):
    """The last argument of a table's default action is 0."""
    if data := node.get("default_entry", {}).get("action_data"):
        data[-1] = "0x0"


@fault
def select_ignores_mask(node):
    """A masked case of a `select` matches only its own value."""
    for transition in node.get("transitions", ()):
        if transition.get("type") == "hexstr":
            transition["mask"] = None


@fault
def select_last_match_wins(node):
    """The cases of a `select` before its default are tried from the last to the first."""
    if "transitions" in node:
        cases = [case for case in node["transitions"] if case.get("type") == "hexstr"]
        node["transitions"] = cases[::-1] + [t for t in node["transitions"] if t not in cases]


@fault
def lost_verify(node):
    """`verify` never rejects."""
    if "parser_ops" in node:
        node["parser_ops"] = [step for step in node["parser_ops"] if step["op"] != "verify"]


@fault
def register_writes_first_cell(node):
    """A register write at a run-time index goes to cell 0."""
    if node.get("op") == "register_write" and node["parameters"][1]["type"] != "hexstr":
        node["parameters"][1] = _constant(0)


def install(folder, names):
    """Write a p4c-bm2-ss with these faults into `folder`. Put that first on PATH to use it."""
    import shutil

    if unknown := [name for name in names if name not in FAULTS]:
        raise ValueError(f"there is no fault {unknown[0]!r}; there are {', '.join(FAULTS)}")
    folder = os.path.abspath(folder)
    others = os.pathsep.join(p for p in os.get_exec_path() if os.path.abspath(p) != folder)
    real = shutil.which("p4c-bm2-ss", path=others)
    if real is None:
        raise ValueError("p4c-bm2-ss is not on PATH")
    os.makedirs(folder, exist_ok=True)
    wrapper = os.path.join(folder, "p4c-bm2-ss")
    with open(wrapper, "w") as file:
        file.write(
            f"#!{sys.executable} -IS\n"
            f"import sys; sys.path.append({os.path.dirname(os.path.abspath(__file__))!r})\n"
            "from faulty_compiler import compile_with\n"
            f"sys.exit(compile_with({real!r}, {list(names)!r}, sys.argv[1:]))\n"
        )
    os.chmod(wrapper, 0o755)
    return folder


def compile_with(real, names, arguments):
    status = os.spawnv(os.P_WAIT, real, [real, *arguments])
    if status != 0 or "-o" not in arguments:
        return status if status >= 0 else 128 - status

    def damaged(node):
        for name in names:
            FAULTS[name](node)
        return node

    output = arguments[arguments.index("-o") + 1]
    with open(output) as file:
        program = json.load(file, object_hook=damaged)
    with open(output, "w") as file:
        json.dump(program, file)
    return 0


if __name__ == "__main__":
    if len(sys.argv) != 3:
        print(__doc__, *(f"{name:28}{f.__doc__}" for name, f in FAULTS.items()), sep="\n")
    else:
        try:
            install(sys.argv[1], sys.argv[2].split(","))
        except ValueError as error:
            sys.exit(str(error))
