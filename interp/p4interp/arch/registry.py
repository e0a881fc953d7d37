"""The architectures, by the name of their package. Each is imported when a program needs it."""

from importlib import import_module

from p4interp.arch.architecture import Architecture
from p4interp.diagnostics import UnsupportedError
from p4interp.instantiation import Instance

ARCHITECTURES: tuple[tuple[str, str, str], ...] = (
    ("V1Switch", "p4interp.arch.v1model.pipeline", "V1Model"),
    ("PSA_Switch", "p4interp.arch.portable.psa", "PSA"),
    ("PNA_NIC", "p4interp.arch.portable.pna", "PNA"),
    ("ebpfFilter", "p4interp.arch.bpf", "Filter"),
    ("xdp", "p4interp.arch.bpf", "Xdp"),
    ("ubpf", "p4interp.arch.bpf", "Ubpf"),
    ("Switch", "p4interp.arch.tna.pipeline", "TNA"),
)
"""The name of a package type, and the module and class that run it."""


def architecture_of(main: Instance) -> type[Architecture]:
    for package, module, name in ARCHITECTURES:
        if package == main.type.name:
            found: type[Architecture] = getattr(import_module(module), name)
            if found.runs(main):
                return found
    known = ", ".join(sorted({package for package, _, _ in ARCHITECTURES}))
    message = f"no architecture runs this package `{main.type.name}`; there are ones for {known}"
    raise UnsupportedError(message, main.position)
