"""What the page asks of the package. It runs in the browser, and gives plain data."""

from collections.abc import Iterator

import p4stf
from p4conform.bitfields import bits_at
from p4conform.case import Case
from p4conform.playground.steps import MAX_STEPS, Stepper
from p4conform.reference import Reference
from p4conform.report.links import section_url
from p4interp.diagnostics import Diagnostic, Position, ProgramError, UnsupportedError
from p4interp.frontend import SourceOptions
from p4interp.rules import Rule, declared_rules
from p4interp.semantics.flow import BoundReached
from p4interp.semantics.outcomes import Outcome, Output
from p4interp.values.concrete import parts
from p4interp.values.scalar import Origin

Data = dict[str, object]

_PROGRAM, _SCRIPT = "program.p4", "program.stf"
_MOST_OUTCOMES = 8


def check(program: str, script: str, std: str) -> list[Data]:
    """All that is wrong with a case, short of running it."""
    found: list[Data] = []
    try:
        checked = Case("program", program, p4stf.Script(), SourceOptions(std=std)).checked()
        found += (_diagnostic(each, "warning") for each in checked.departures)
    except (ProgramError, UnsupportedError) as error:
        found += _problems(error)
    try:
        p4stf.parse(script, _SCRIPT)
    except p4stf.StfError as error:
        found += _problems(error)
    return found


def run(program: str, script: str, std: str) -> Data:
    """The outcomes and the steps of each packet, up to a problem if there is one."""
    packets: list[Data] = []
    try:
        case = Case("program", program, p4stf.parse(script, _SCRIPT), SourceOptions(std=std))
        for packet in _packets(case):
            packets.append(packet)
    except (ProgramError, UnsupportedError, p4stf.StfError, BoundReached) as error:
        return {"packets": packets, "problems": _problems(error)}
    return {"packets": packets, "problems": []}


def _packets(case: Case) -> Iterator[Data]:
    stepper = Stepper(case.instantiated())
    reference = Reference(case, observer=stepper)
    stepper.machine = reference.switch.machine
    for index, outcomes in reference.steps(every_state=False):
        steps = [
            {"line": _line(step.event.position), "text": step.event.text, "headers": step.headers}
            for step in stepper.steps
        ]
        stepper.steps.clear()
        yield {
            "line": case.script.commands[index].line,
            "outcomes": [_outcome(outcome) for outcome in outcomes[:_MOST_OUTCOMES]],
            "more": len(outcomes[_MOST_OUTCOMES:]),
            "steps": steps,
            "cut": len(steps) == MAX_STEPS,
        }


def _outcome(outcome: Outcome) -> Data:
    return {
        "outputs": [_output(output) for output in outcome.outputs],
        "reasons": _reasons(outcome.choices),
        "halted": outcome.halted,
    }


def _output(output: Output) -> Data:
    port, open_bits, origins = parts(output.port)
    fields = []
    for span in output.fields:
        value, unknown = (
            bits_at(b, span.offset, span.width) for b in (output.data, output.unknown)
        )
        reasons = _reasons(span.origins) if unknown else []
        fields.append(
            {"name": span.name, "value": _digits(value, unknown, span.width), "reasons": reasons}
        )
    whole = int.from_bytes(output.data), int.from_bytes(output.unknown), 8 * len(output.data)
    return {
        "port": "*" if open_bits else str(port),
        "reasons": _reasons(origins) if open_bits else [],
        "bytes": _hex(*whole),
        "fields": fields,
    }


def _digits(value: int, unknown: int, width: int) -> str:
    """In binary where only a part of a hexadecimal digit is open."""
    if all(digit in "0f" for digit in f"{unknown:x}"):
        return f"0x{_hex(value, unknown, width)}"
    pairs = zip(f"{value:0{width}b}", f"{unknown:0{width}b}", strict=True)
    return "0b" + "".join("*" if is_open == "1" else bit for bit, is_open in pairs)


def _hex(value: int, unknown: int, width: int) -> str:
    count = (width + 3) // 4
    pairs = zip(f"{value:0{count}X}"[:count], f"{unknown:0{count}X}", strict=False)
    return "".join(digit if is_open == "0" else "*" for digit, is_open in pairs)


def _reasons(origins: frozenset[Origin]) -> list[Data]:
    return [
        {"line": _line(origin.position), **_rule(declared_rules()[origin.rule])}
        for origin in sorted(origins)
    ]


def _problems(error: Exception) -> list[Data]:
    match error:
        case ProgramError():
            return [_diagnostic(each, "error") for each in error.diagnostics]
        case p4stf.StfError():
            place = {"file": _SCRIPT, "line": error.line}
            return [{"severity": "error", "message": error.message, **place}]
        case UnsupportedError():
            return [{"severity": "unsupported", "message": error.message, **_place(error.position)}]
    return [{"severity": "inconclusive", "message": str(error), "line": 0}]


def _diagnostic(diagnostic: Diagnostic, severity: str) -> Data:
    message = f"{diagnostic.message}. {diagnostic.hint}" if diagnostic.hint else diagnostic.message
    place = _place(diagnostic.position)
    return {"severity": severity, "message": message, **place, **_rule(diagnostic.rule)}


def _place(position: Position) -> Data:
    return {**position._asdict(), "line": _line(position)}


def _line(position: Position) -> int:
    """0 for a place outside the editor, as in an include file."""
    return position.line if position.file == _PROGRAM else 0


def _rule(rule: Rule) -> Data:
    url = section_url(rule.document, rule.section)
    return {"rule": rule.id, "sentence": rule.sentence, "section": rule.section, "url": url}
