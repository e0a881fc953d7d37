"""Commands that show a finding to someone who has only the target's own tools."""

import re
import shlex
import struct

import p4stf
from p4conform.findings.finding import Finding
from p4conform.oracle.verdicts import Verdict
from p4conform.targets import kind_of

_PCAP_HEADER = struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 65535, 1).hex()
_PCAP_RECORD = 16
_NO_NETWORK = "unshare -rn"
"""The switch opens Thrift on every interface, and has no option against it."""


def reproduction(finding: Finding) -> list[str]:
    """Lines for a POSIX shell, in a folder that holds `program.p4` and `program.stf`."""
    kinds = set(map(kind_of, finding.targets))
    lines = []
    if "p4c" in kinds:
        lines.append(shlex.join(["p4test", *_flags(finding), *_dumping(finding), "program.p4"]))
    if "bmv2" in kinds:
        lines += _on_bmv2(finding)
    return lines


def own_command(finding: Finding) -> str:
    targets = [word for target in finding.targets for word in ("--target", target)]
    test = ["program.stf"] if finding.case.script.commands else []
    return shlex.join(["p4conform", "diff", "program.p4", *test, *targets, *_flags(finding)])


def _flags(finding: Finding) -> list[str]:
    options = finding.case.options
    return [
        *(["--std", options.std] if options.std != "p4-16" else []),
        *(f"-I{folder}" for folder in options.include_dirs),
        *(f"-D{define}" for define in options.defines),
    ]


def _dumping(finding: Finding) -> list[str]:
    """p4test sends no packet, so a miscompilation shows only in what a pass leaves."""
    if finding.verdict is not Verdict.VIOLATION:
        return []
    blamed = finding.blame.pass_name if finding.blame else ""
    return ["--top4", blamed if blamed.isidentifier() else "MidEndLast", "--dump", "."]


def _on_bmv2(finding: Finding) -> list[str]:
    case = finding.case
    is_psa = bool(re.search(r"\bPSA_Switch\b", case.source))
    compiler, switch = ("p4c-bm2-psa", "psa_switch") if is_psa else ("p4c-bm2-ss", "simple_switch")
    lines = [shlex.join([compiler, *_flags(finding), "-o", "program.json", "program.p4"])]
    packets = case.script.packets
    if not packets:
        return lines
    plain = (p4stf.Packet, p4stf.Expect, p4stf.NoPacket, p4stf.Wait)
    if not all(isinstance(command, plain) for command in case.script.commands):
        runner = ['python3 "$P4C/backends/bmv2/run-bmv2-test.py" "$P4C"']
        runner += ["-bd", '"$P4C/build"', *(["-p"] if is_psa else []), "-tf program.stf program.p4"]
        isolated = shlex.quote(f"ip link set lo up; {' '.join(runner)}")
        return [
            *lines,
            "# p4c's runner installs the entries. Export P4C as a built checkout.",
            f"{_NO_NETWORK} sh -c {isolated}",
        ]
    seen = {frame.port for frame in finding.evidence.observed if frame.port is not None}
    outputs = sorted(seen | {expected.port for expected in case.script.expectations})
    ports = sorted({packet.port for packet in packets} | set(outputs))
    for port in ports:
        records = (_record(n, p.data) for n, p in enumerate(packets) if p.port == port)
        lines.append(f"echo {' '.join([_PCAP_HEADER, *records])} | xxd -r -p > port{port}_in.pcap")
    interfaces = " ".join(f"-i {port}@port{port}" for port in ports)
    lines.append(f"{_NO_NETWORK} timeout 3 {switch} --use-files 0 {interfaces} program.json")
    skipped = len(_PCAP_HEADER) // 2 + _PCAP_RECORD
    return lines + [f"xxd -p -s {skipped} port{port}_out.pcap" for port in outputs]


def _record(number: int, data: bytes) -> str:
    return f"{struct.pack('<IIII', 0, number, len(data), len(data)).hex()} {data.hex()}"
