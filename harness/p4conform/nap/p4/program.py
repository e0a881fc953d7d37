"""The whole program: headers, a parser, the controls, and the package of either architecture."""

from dataclasses import dataclass, replace
from importlib.resources import files

from p4conform.nap import packet
from p4conform.nap.p4.dictionaries import dictionary_control, key_bits
from p4conform.nap.p4.handler import Handler, variable_name
from p4conform.nap.p4.rows import input_name, row_control
from p4conform.nap.p4.text import Architecture, Lines, block
from p4conform.nap.p4.windows import window_control
from p4conform.nap.structures import Layout, Rotation
from p4conform.nap.tree import Program
from p4conform.quantities import counted


@dataclass(frozen=True, slots=True)
class Design:
    """A program with a layout for each of its dictionaries."""

    program: Program
    layouts: tuple[Layout, ...]
    architecture: Architecture = Architecture.TNA

    def on(self, architecture: Architecture) -> "Design":
        unit = architecture.clock_unit
        layouts = (replace(e, rotation=replace(e.rotation, unit=unit)) for e in self.layouts)
        return Design(self.program, tuple(layouts), architecture)

    def shrunk(self, slot_bits: int) -> "Design":
        return replace(self, layouts=tuple(each.shrunk(slot_bits) for each in self.layouts))


def describe(layout: Layout) -> str:
    rotation, dictionary = layout.rotation, layout.dictionary
    sizes = [
        counted(rotation.panes, "pane"),
        counted(layout.rows, "row"),
        f"{layout.slots:,} slots",
    ]
    sizes += [f"fingerprints of {layout.fingerprint} bits"] * layout.hashes_fingerprint
    sizes.append("one pane being cleaned" if rotation.cleaning else "a timestamp in each slot")
    promise = f"{dictionary.class_.value}, {dictionary.direction.value}, {dictionary.window}"
    return f"{dictionary.name} ({promise}): {layout.structure.value}; {', '.join(sizes)}"


def write_p4(design: Design) -> str:
    """The templates beside this module, each `$name` line replaced by its part at its depth."""
    program, architecture = design.program, design.architecture
    rotations = dict.fromkeys(each.rotation for each in design.layouts)
    windows = {rotation: str(number) for number, rotation in enumerate(rotations)}
    headers = {"probe": packet.probe_fields(program)} | packet.HEADERS
    parts = _metadata(design) | _handler(design, windows)
    parts["headers"] = [line for each in headers.items() for line in _header(*each)]
    parts["controls"] = _controls(design, windows)
    parts["needs"] = [
        f"// {each.dictionary.name} needs {each.least_rate:,.0f} packets a second to forget."
        for each in design.layouts
        if each.least_rate
    ]
    for name in ("types", "states", "handler", architecture.value):
        parts[name] = []
        for line in files(__package__).joinpath(f"{name}.p4.in").read_text().splitlines():
            margin, marked, part = line.partition("$")
            parts[name] += [(margin + each).rstrip() for each in parts[part]] if marked else [line]
    return "\n".join(parts[architecture.value]) + "\n"


def _header(name: str, fields: dict[str, int]) -> Lines:
    return block(f"header {name}_t", (f"bit<{width}> {field};" for field, width in fields.items()))


def _metadata(design: Design) -> dict[str, Lines]:
    """The parser sets all of it, since an initial value in a control would cost a stage."""
    always = map(packet.FIELDS.__getitem__, ("ingress_port", *packet.VERDICTS))
    port, *fields = dict.fromkeys([*always, *design.program.fields()])
    parts = {
        "fields": [f"bit<{each.width}> {input_name(each)};" for each in (port, *fields)],
        "zeros": [f"{variable_name(each)} = 0;" for each in fields],
    }
    for layout in design.layouts:
        name = layout.dictionary.name
        parts["fields"] += [f"Request request_{name};", f"bit<{key_bits(layout)}> key_{name};"]
        parts["zeros"] += [f"p.request_{name} = Request.Nothing;", f"p.key_{name} = 0;"]
    for header in packet.HEADERS:
        own = [each for each in fields if each.name.startswith(f"{header}.")]
        parts[header] = [f"{variable_name(each)} = hdr.{each.name};" for each in own]
    return parts


def _controls(design: Design, windows: dict[Rotation, str]) -> Lines:
    architecture, lines = design.architecture, []
    for rotation, name in windows.items():
        tables = [e for e in design.layouts if e.rotation == rotation and not e.structure.is_sketch]
        lines += [*window_control(architecture, name, rotation, with_oldest=bool(tables)), ""]
    for layout in design.layouts:
        lines += [f"// {describe(layout)}.", *row_control(architecture, layout), ""]
        lines += [*dictionary_control(architecture, layout, windows[layout.rotation]), ""]
    return lines


def _handler(design: Design, windows: dict[Rotation, str]) -> dict[str, Lines]:
    handler = Handler(design.program)
    declarations: Lines = []
    body: Lines = []
    report: Lines = []
    for rotation, name in windows.items():
        ticks = f"time[{rotation.shift + 31}:{rotation.shift}]"
        declarations += [f"Window_{name}() clock_{name};", f"window_{name}_t window_{name};"]
        body.append(f"clock_{name}.apply({ticks}, window_{name});")
    for layout in design.layouts:
        name, fold = layout.dictionary.name, layout.dictionary.fold
        found, value = f"found_{name}", f"value_{name}"
        declarations += [f"Dictionary_{name}() dictionary_{name};"]
        declarations += [f"bit<1> {found};", f"bit<32> {value};"]
        arguments = [f"p.request_{name}", f"p.key_{name}", f"window_{windows[layout.rotation]}"]
        arguments += [*map(variable_name, fold.inputs if fold else ()), found, value]
        body += handler.up_to(layout.dictionary)
        body.append(f"dictionary_{name}.apply({', '.join(arguments)});")
        report += [f"hdr.probe.{found} = (bit<8>){found};", f"hdr.probe.{value} = {value};"]
    body += handler.rest()
    return {"declarations": declarations + handler.declarations, "body": body, "report": report}
