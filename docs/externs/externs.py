"""Externs in Python. Use them with `p4conform test --externs externs.py`."""

from p4interp import Extern, extern


@extern("extern_func", pure=True)
def copy(call):
    """`extern void extern_func(out bit<32> d, bit<32> s);`, which p4c's suite loads into bmv2."""
    call["d"] = call["s"]


@extern("Accumulator")
class Accumulator(Extern):
    """`extern Accumulator { Accumulator(bit<8> start); bit<8> add(in bit<8> amount); }`"""

    def add(self, call):
        memory = self.machine.memory
        total = memory.get(self.name, self.argument("start")) + call["amount"] & 0xFF
        memory[self.name] = total
        return total
