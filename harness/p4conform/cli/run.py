"""Run an STF or pcap file through a program, and print an STF of the result.

The output is a test of the program. A digit that the specification leaves open is printed as *.
"""

import argparse
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import p4stf
from p4conform.campaign.open_targets import close_targets, worker_target
from p4conform.case import Case
from p4conform.cli import options, output, paths
from p4conform.cli.entries import add_entries, add_port, read_inputs
from p4conform.cli.status import Exit, UsageError
from p4conform.files import Writer
from p4conform.readout import State, final_state
from p4conform.reference import Check, Recording, Reference, Undefined, reads_as_checks, record
from p4conform.report.state import render_state, state_record
from p4conform.targets.protocol import Accepted, Crashed, Observation, Ran, Refused, TimedOut
from p4interp.semantics.observers import Trace
from p4stf.pcap import capture_of_outputs, names_capture
from p4stf.printer import render_command

EXAMPLE = "p4conform run router.p4 packets.stf --trace\np4conform run router.p4 in.pcap -o out.pcap"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("program", metavar="PROG.p4", type=paths.program, help="the program")
    parser.add_argument(
        "input", metavar="INPUT", type=Path, help="an STF file, or a capture (pcap, pcapng, .gz)"
    )
    parser.add_argument(
        "--trace", action="store_true", help="tell the story of each packet, in comments"
    )
    parser.add_argument(
        "--state",
        action="store_true",
        help="also show the registers, counters and digests that the packets leave",
    )
    add_entries(parser, "the control plane, set before INPUT")
    add_port(parser)
    parser.add_argument(
        "-o",
        "--out",
        metavar="FILE",
        type=Path,
        help="also write the result: as a capture to FILE.pcap, with 0 for *, or else as STF",
    )
    options.add_target(parser, "the reference")
    options.add_source(parser)
    options.add_externs(parser)
    options.add_undefined(parser)
    options.add_force(parser)
    options.add_json(parser)


def run(args: argparse.Namespace) -> Exit:
    case = Case.read(Path(args.program), None, options.program_options(args))
    targets = options.target_names(args, ())
    case = replace(case, script=reads_as_checks(read_inputs(args, case, args.input)))
    if (args.trace or args.state) and targets:
        raise UsageError("--trace and --state are for the reference; leave out --target")
    if args.out and len(targets) > 1:
        raise UsageError("--out holds the result of one target; name only one")
    if not targets:
        undefined = Undefined(args.undefined)
        result = record(case, undefined=undefined)
        traces = _traces(case, undefined) if args.trace else iter(())
        state = final_state(case, undefined) if args.state else None
        _show(args, "reference", result, traces, state)
        for failure in result.failures:
            output.warn(failure)
        return Exit.FINDINGS if result.failures else Exit.CLEAN
    return max(_run_target(args, case, name, len(targets) > 1) for name in targets)


def _traces(case: Case, undefined: Undefined) -> Iterator[list[str]]:
    trace = Trace()
    for index, _ in Reference(case, undefined=undefined, observer=trace).steps():
        if isinstance(case.script.commands[index], p4stf.Packet):
            yield [
                f"{event.position.file}:{event.position.line}: {event.text}"
                if event.position.line
                else event.text
                for event in trace.events
            ]
        trace.events.clear()


def _run_target(args: argparse.Namespace, case: Case, name: str, titled: bool) -> Exit:
    try:
        observation = worker_target(name).run(case)
    finally:
        close_targets()
    if isinstance(observation, Ran):
        if titled and not args.json:
            output.say(f"# {name}")
        _show(args, name, _recorded(case.script, observation), iter(()))
        return Exit.CLEAN
    status, message = _failure(name, observation)
    if args.json:
        record = {"path": args.program, "status": status, "target": name, "message": message}
        output.emit_json(record)
    else:
        output.warn(f"{name}: {status}: {message}")
    return Exit.FINDINGS


def _failure(name: str, observation: Observation) -> tuple[str, str]:
    if isinstance(observation, Accepted | Ran):
        raise UsageError(f"{name} accepts the program, but runs no packets; try --target bmv2")
    statuses: dict[type, str] = {Refused: "error", Crashed: "crash", TimedOut: "timeout"}
    return statuses.get(type(observation), "unsupported"), observation.message


def _recorded(script: p4stf.Script, ran: Ran) -> Recording:
    answers, recording = {each.command: each for each in ran.responses}, Recording()
    for index, command in enumerate(script.commands):
        if isinstance(command, Check):
            value = answers[index].reading if index in answers else None
            recording.add_reading(command, value, "the target cannot read it")
            continue
        recording.add(command)
        if isinstance(command, p4stf.Packet):
            recording.add_sent([p4stf.Expect.of(s.port, s.data) for s in answers[index].sent])
    return recording


def _show(
    args: argparse.Namespace,
    target: str,
    recording: Recording,
    traces: Iterator[list[str]],
    state: State | None = None,
) -> None:
    result, lines = recording.script, []
    for index, command in enumerate(result.commands):
        lines.append(f"{render_command(command)}\n")
        lines += (f"# {' '.join(note.split())}\n" for note in recording.notes.get(index, ()))
        if isinstance(command, p4stf.Packet):
            lines += (f"#   {' '.join(event.split())}\n" for event in next(traces, ()))
    text = "".join(lines) + (render_state(state) if state else "")
    if args.out:
        content = capture_of_outputs(result, str(args.out)) if names_capture(args.out) else text
        inputs = (Path(args.program), args.input, *filter(None, [args.entries, args.p4info]))
        Writer("run", args.force, inputs).write({args.out: content})
    if args.json:
        line = {"path": args.program, "status": "ok", "target": target, "stf": text}
        output.emit_json(line | (state_record(state) if state else {}))
    else:
        output.say(text.rstrip("\n"))
