"""Commands that show a finding: with the target's own tools, and with p4conform."""

import re
import shlex
import struct
from collections.abc import Iterator, Sequence
from itertools import groupby

import p4stf
from p4conform.findings.finding import Finding
from p4conform.oracle.verdicts import Verdict
from p4conform.targets import kind_of
from p4conform.targets.dpdk.driver import SOURCE as DRIVER
from p4conform.targets.dpdk.orders import orders

_PCAP_HEADER = struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 65535, 1).hex()
_PCAP_RECORD = 16
_NO_NETWORK = "unshare -rn"
"""The switch opens Thrift on every interface, and has no option against it."""
_TRAFFIC = p4stf.Packet | p4stf.Expectation | p4stf.Wait | p4stf.Clock
_BUILD = re.compile(r"(bmv2:native|p4c|dpdk)=.*", re.S)
_BUILD_DRIVER = (
    "libraries=$(pkg-config --static --libs libdpdk | grep -o -- '-l:[^ ]*')",
    f"cc -w -o driver {DRIVER.name} $(pkg-config --cflags libdpdk) "
    "-Wl,--start-group $libraries -Wl,--end-group -lnuma -lbsd -lpcap -lm",
)


def reproduction(finding: Finding) -> list[str]:
    """Lines for a POSIX shell, in a folder that holds `program.p4` and the `attachments`."""
    kinds = set(map(kind_of, finding.targets))
    lines = []
    if "p4c" in kinds:
        lines.append(shlex.join(["p4test", *_flags(finding), *_dumping(finding), "program.p4"]))
    if "bmv2" in kinds:
        compiler, switch = bmv2_tools(finding)
        lines.append(shlex.join([compiler, *_flags(finding), "-o", "program.json", "program.p4"]))
        if reaches_a_switch(finding):
            lines += _on_switch(finding, switch)
    if "dpdk" in kinds:
        arch = "psa" if _is_psa(finding) else "pna"
        context = " --context context.json" * _has_entries(finding)
        lines.append(f"p4c-dpdk --arch {arch} -o program.spec{context} program.p4")
    if attachments(finding):
        given = shlex.join(orders(finding.case.script, None))
        lines += [
            *_BUILD_DRIVER,
            f"printf '%s\\n' {given} > orders",
            "./driver program.spec orders",
        ]
    return lines


def attachments(finding: Finding) -> dict[str, str]:
    """Further files that the commands need, by name. DPDK comes with no program for this."""
    on_dpdk = "dpdk" in map(kind_of, finding.targets) and reaches_a_switch(finding)
    is_played = on_dpdk and bool(finding.case.script.packets) and not _has_entries(finding)
    return {DRIVER.name: DRIVER.read_text(encoding="utf-8")} if is_played else {}


def _has_entries(finding: Finding) -> bool:
    return not all(isinstance(command, _TRAFFIC) for command in finding.case.script.commands)


def own_command(finding: Finding) -> str:
    test = ["program.stf"] if finding.case.script.commands else []
    zeroed = ["--undefined", "zero"] if finding.evidence.zeroed else []
    words = ["p4conform", "diff", "program.p4", *test, *_flags(finding), *zeroed]
    return f"{shlex.join(words)} {target_options(finding.targets)}"


def target_options(targets: Sequence[str]) -> str:
    """A report names no folder, so a target that lies in one is taken from a variable."""
    places = dict(local_targets(targets))
    return " ".join(
        f'--target "${{{places[name]}:-{_without_folder(name)}}}"'
        if name in places
        else f"--target {shlex.quote(name)}"
        for name in targets
    )


def local_targets(targets: Sequence[str]) -> Iterator[tuple[str, str]]:
    """Each target that is a file or a build of the user's, with the variable that names it."""
    local = (name for name in targets if kind_of(name) == "yaml" or _BUILD.fullmatch(name))
    for number, name in enumerate(local, start=1):
        yield name, f"TARGET{number if number > 1 else ''}"


def bmv2_tools(finding: Finding) -> tuple[str, str]:
    """The compiler and the switch."""
    return ("p4c-bm2-psa", "psa_switch") if _is_psa(finding) else ("p4c-bm2-ss", "simple_switch")


def _is_psa(finding: Finding) -> bool:
    return bool(re.search(r"\bPSA_Switch\b", finding.case.source))


def reaches_a_switch(finding: Finding) -> bool:
    summary = finding.evidence.summary
    if set(map(kind_of, finding.targets)) == {"p4c"}:
        return False
    if finding.verdict is Verdict.ACCEPTS_INVALID or summary.startswith("the switch "):
        return True
    is_refused = finding.verdict in (Verdict.REJECTS_VALID, Verdict.UNSUPPORTED)
    stops_early = is_refused or summary.startswith("the compiler ")
    return bool(finding.case.script.packets) and not stops_early


def _without_folder(name: str) -> str:
    """With nothing in it that a shell reads between double quotes."""
    if kind_of(name) == "yaml":
        return re.sub(r"""["'$`\\{}\n]""", "_", name.rpartition("/")[2])
    return name.partition("=")[0]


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


def _on_switch(finding: Finding, switch: str) -> list[str]:
    """Nothing if bmv2's own tools cannot play the script."""
    script, control = finding.case.script, finding.evidence.control
    inputs = sorted({packet.port for packet in script.packets})
    seen = {frame.port for frame in finding.evidence.observed if frame.port is not None}
    outputs = sorted(seen | {expected.port for expected in script.expectations})
    ports = [*inputs, *(port for port in outputs if port not in inputs)] or [0]
    is_interleaved = any(0 < line.after < len(script.packets) for line in control)
    if (not control and _has_entries(finding)) or (is_interleaved and inputs[1:]):
        return []
    interfaces = " ".join(f"-i {port}@port{port}" for port in ports)
    # By default it leaves a socket in /tmp, which two switches cannot share.
    start = f"{switch} --notifications-addr inproc://none --use-files 0 {interfaces} program.json"
    lines = []
    for port in ports[1:] if control else ports:
        records = (_record(n, p) for n, p in enumerate(script.packets) if p.port == port)
        lines.append(_bytes([_PCAP_HEADER, *records], f"> port{port}_in.pcap"))
    if control:
        lines += [f"{_NO_NETWORK} sh <<'END'", *_session(finding, switch, start, ports[0]), "END"]
    else:
        telling = '; echo "status $?, which is 124 if it lived"' * (
            finding.verdict is Verdict.CRASH
        )
        lines.append(f"{_NO_NETWORK} timeout 3 {start}{telling}")
    skipped = len(_PCAP_HEADER) // 2 + _PCAP_RECORD
    lines += [f"xxd -p -s {skipped} port{port}_out.pcap" for port in outputs]
    if len(script.expectations) > len(outputs):
        lines.append(f"# Between two packets of one port stand {_PCAP_RECORD} bytes of pcap's own.")
    return lines


def _session(finding: Finding, switch: str, start: str, port: int) -> Iterator[str]:
    """The switch reads one port from a pipe, and sends no packet while it waits for that."""
    packets, pipe = finding.case.script.packets, f"port{port}_in.pcap"
    tool = f"{switch}_CLI"
    yield f"ip link set lo up; rm -f {pipe}; mkfifo {pipe}; exec 3<> {pipe}"
    yield _bytes([_PCAP_HEADER], ">&3")
    yield f"timeout 300 {start} 3>&- &"
    yield f"for try in 1 2 3 4 5; do sleep 1; {tool} < /dev/null > /dev/null && break; done"

    def sending(first: int, last: int) -> Iterator[str]:
        records = [_record(n, packets[n]) for n in range(first, last) if packets[n].port == port]
        if records:
            ending = "; exec 3>&-" * (last == len(packets))
            yield f"{_bytes(records, '>&3')}{ending}; sleep 2"

    sent = 0
    for after, lines in groupby(finding.evidence.control, lambda line: line.after):
        yield from sending(sent, min(after, len(packets)))
        sent = after
        yield f"{tool} <<'CLI'"
        # Indented, no line can end the text that it stands in.
        yield from (f"  {' '.join(line.text.split())}" for line in lines)
        yield "CLI"
    yield from sending(sent, len(packets))
    yield f"kill $!; rm {pipe}"


def _bytes(digits: Sequence[str], redirection: str) -> str:
    return f"echo {' '.join(digits)} | xxd -r -p {redirection}"


def _record(number: int, packet: p4stf.Packet) -> str:
    size = len(packet.data)
    return f"{struct.pack('<IIII', 0, number, size, size).hex()} {packet.data.hex()}"
