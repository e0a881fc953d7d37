"""Compiling a PSA or PNA program with p4c-dpdk, and running its script through the driver."""

import re
from dataclasses import replace
from functools import cached_property

import p4stf
from p4conform.case import Case
from p4conform.targets.answers import read_answer
from p4conform.targets.builds import folders_with
from p4conform.targets.connection import Allowance, Connection, Ending
from p4conform.targets.dpdk.driver import built_driver, dpdk_version
from p4conform.targets.dpdk.limits import beyond_dpdk, keeps_to_ports
from p4conform.targets.dpdk.orders import PORTS, Beyond, orders
from p4conform.targets.failures import abnormal_end, excerpt, exit_message, warnings_of
from p4conform.targets.p4c import Compiler, PassDump
from p4conform.targets.protocol import (
    Accepted,
    Crashed,
    Observation,
    Ran,
    Stage,
    Transcript,
    Unsupported,
)
from p4conform.targets.staging import Staged, stage, understood
from p4interp.arch.latitude import OWN_CLOCK
from p4interp.instantiation import Instantiated

_COMPILER = "p4c-dpdk"
_SPEC, _CONTEXT, _ORDERS, _ANSWER = "program.spec", "context.json", "orders.txt", "answer.stf"
_LIMIT = 3
_METADATA_BYTES = 256
"""An instruction has one byte for the offset of its operand."""
_RESERVED_MB = 2048
"""What the driver gives DPDK for its tables."""


class DpdkTarget:
    profile = "dpdk"
    latitude = frozenset([OWN_CLOCK])

    def __init__(self, name: str, build: str) -> None:
        self.name = name
        advice = " with its DPDK back end, or name its build with --target dpdk=DIR"
        folders = folders_with(build, _COMPILER, advice)
        allowance = Allowance.from_environment()
        allowance = replace(allowance, memory_mb=allowance.memory_mb + _RESERVED_MB)
        self._connection = Connection(allowance, folders=folders)
        self._compiler = Compiler(self._connection, _COMPILER, "core.p4", ["p4c", _COMPILER])

    def versions(self) -> dict[str, str]:
        _ = self._driver
        return {_COMPILER: self._compiler.version(), "dpdk": dpdk_version()}

    def run(self, case: Case) -> Observation:
        staged = stage(case)
        if not (architecture := _architecture(staged)):
            return Unsupported("the dpdk target runs only PSA and PNA programs")
        program = understood(case)
        if limit := beyond_dpdk(program, staged):
            return Unsupported(limit)
        options, wanted = [*architecture, "-o", _SPEC], [_SPEC]
        if any(isinstance(each, p4stf.Add | p4stf.SetDefault) for each in case.script.commands):
            options, wanted = [*options, "--context", _CONTEXT], [_SPEC, _CONTEXT]
        compiled = self._compiler.compile(staged, case.options.std, options, wanted)
        if not isinstance(compiled, Ending):
            return compiled
        if any(name not in compiled.files for name in wanted):
            message = f"{exit_message(_COMPILER, compiled)}, and wrote nothing"
            return Crashed(Stage.COMPILER, message)
        seen = self._play(case, compiled, program) if case.script.commands else Accepted()
        transcript = Transcript(warnings_of(compiled))
        return replace(seen, transcript=transcript) if isinstance(seen, Ran | Accepted) else seen

    def pass_dumps(self, case: Case) -> list[PassDump]:
        return self._compiler.pass_dumps(case, _architecture(stage(case)))

    def pass_log(self, case: Case) -> str:
        return self._compiler.pass_log(case, _architecture(stage(case)))

    def close(self) -> None:
        self._connection.close()

    def _play(self, case: Case, compiled: Ending, program: Instantiated | None) -> Observation:
        spec = compiled.files[_SPEC].decode(errors="replace")
        if sum(_metadata_widths(spec)[:-1]) >= 8 * _METADATA_BYTES:
            return Unsupported(
                f"the variables take more than {_METADATA_BYTES} bytes. DPDK would load that, "
                "and keep the later ones in the place of the first"
            )
        try:
            tables = [table.name for table in program.tables] if program else []
            given = orders(case.script, compiled.files.get(_CONTEXT), tables)
            lines = "".join(f"{line}\n" for line in given)
        except Beyond as beyond:
            return Unsupported(str(beyond))
        files = {_SPEC: _with_ports_checked(compiled.files[_SPEC]), _ORDERS: lines.encode()}
        seconds = self._connection.allowance.packet_seconds * (1 + lines.count("\n"))
        ending = self._connection.run(
            [self._driver, _SPEC, _ORDERS], seconds, files, collect=[_ANSWER], stdout=_ANSWER
        )
        if ending.status == _LIMIT and (fault := _malformed(spec)):
            return Crashed(Stage.SWITCH, f"DPDK refuses the compiler's output: {fault}")
        is_astray = "sends to another" in ending.output and keeps_to_ports(case)
        if ending.status == _LIMIT and not is_astray:
            return Unsupported(excerpt(ending.output))
        if ending.status or ending.bound:
            failure = abnormal_end("the pipeline", Stage.SWITCH, ending)
            return failure or Crashed(Stage.SWITCH, excerpt(ending.output))
        return read_answer(case.script, ending.files[_ANSWER], self.name)

    @cached_property
    def _driver(self) -> str:
        return str(built_driver())


def _architecture(staged: Staged) -> list[str]:
    """The option that names it, if the compiler has it."""
    own = (["--arch", name] for name in staged.architectures if name in ("psa", "pna"))
    return next(own, [])


def _malformed(spec: str) -> str:
    """What no version of DPDK loads. Whatever else this one refuses, a later one may take."""
    if re.search(r"\bjmp(n?eq|lt|gt) \w+ \d", spec):
        return "a jump compares a number, where its first operand must be a field"
    if set(re.findall(r"\bjmpn?a \w+ (\w+)", spec)) - set(re.findall(r"\baction (\w+)", spec)):
        return "a jump tests for an action that is not declared"
    if any(width % 8 for width in _metadata_widths(spec)):
        return "a field of the metadata is no whole bytes"
    return ""


def _metadata_widths(spec: str) -> list[int]:
    fields = re.search(r"^struct (\w+) \{([^}]*)\}\s*metadata instanceof \1$", spec, re.M)
    return list(map(int, re.findall(r"bit<(\d+)>", fields[2]))) if fields else []


def _with_ports_checked(spec: bytes) -> bytes:
    """`tx` reads past its array for a port that does not exist. The driver has one for them all."""
    checked = rb"jmplt PORT_EXISTS \1 %d\n\tmov \1 %d\n\tPORT_EXISTS :\ttx \1" % (PORTS, PORTS)
    return re.sub(rb"\btx (m\.\w+)", checked, spec, count=1)
