"""Measure p4conform beside p4c and bmv2, each ratio from two runs on this machine.

It needs p4test, p4c-bm2-ss and simple_switch on PATH, and a machine that is otherwise idle. p4c's
own STF runner also needs simple_switch_CLI. Under it, and while its rate is measured, the switch
listens for Thrift on every interface, so use a machine that others cannot reach.
A ratio whose tools are missing is listed as not measured.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import mean, median
from typing import NamedTuple

import psutil

import p4stf
from p4conform.case import Case
from p4conform.reference import Reference
from p4conform.shipped import corpora_folder
from p4conform.targets.connection import BOOTSTRAP

P4CONFORM = (sys.executable, "-m", "p4conform")
ROUTER = corpora_folder() / "examples" / "router.p4"
FUZZ = (*P4CONFORM, "fuzz", "--minimize-runs", "0")


class Unmeasured(Exception):
    """A tool is missing, or a command did not do its job, so its time means nothing."""


class Figure(NamedTuple):
    what: str
    value: float
    goal: float
    basis: str
    at_most: bool = False

    @property
    def holds(self) -> bool:
        return self.value <= self.goal if self.at_most else self.value >= self.goal


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    """The peak of the largest process."""


@dataclass(frozen=True)
class Setting:
    samples: Path | None
    p4c: Path | None
    runner_python: str
    quick: bool

    def size(self, quick: int, full: int) -> int:
        return quick if self.quick else full

    def sample(self, files: list[Path], quick: int, full: int) -> list[Path]:
        """Evenly spaced. p4c would take a quarter of an hour over all of them."""
        count = min(self.size(quick, full), len(files))
        return [files[n * len(files) // count] for n in range(count)]

    def files(self, pattern: str) -> list[Path]:
        if not self.samples:
            raise Unmeasured("name p4c's p4_16_samples with --samples")
        return sorted(self.samples.glob(pattern))


def cost(*command: object, statuses: tuple[int, ...] = (0,)) -> Cost:
    started = time.perf_counter()
    with tempfile.TemporaryFile() as log:
        process = subprocess.Popen(list(map(str, command)), stdout=log, stderr=log)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode not in statuses:
            log.seek(0)
            raise Unmeasured(f"status {process.returncode}: {log.read()[-300:].decode()!r}")
    return Cost(seconds, usage.ru_maxrss / 1024)


def stf_tests(setting: Setting) -> Iterator[Figure]:
    tests = [test for test in setting.files("**/*.stf") if is_v1model(test.with_suffix(".p4"))]
    if not setting.p4c:
        raise Unmeasured("name a checkout of p4c with --p4c")
    # The runner looks for its compiler in a build folder, and runs no switch unless told of one.
    Path("config.h").write_text("#define HAVE_SIMPLE_SWITCH 1\n")
    Path("p4c-bm2-ss").symlink_to(tool("p4c-bm2-ss"))
    tool("simple_switch_CLI")
    runner = setting.runner_python, setting.p4c / "backends/bmv2/run-bmv2-test.py", setting.p4c
    tried, seconds = setting.sample(tests, 6, 34), {}
    for test in tried:
        with suppress(Unmeasured):
            seconds[test] = cost(*runner, test.with_suffix(".p4")).seconds
    if len(seconds) <= len(tried) / 2:
        raise Unmeasured(f"p4c's runner passes {len(seconds)} of {len(tried)} tests")
    some, theirs = list(seconds), mean(seconds.values())
    for where, run, options, goal in (
        ("the reference", tests, (), 30),
        ("bmv2", some, ("--target", "bmv2:native"), 3),
    ):
        command = *P4CONFORM, "test", "-j1", "--undefined", "zero", *options, *run
        ours = cost(*command).seconds / len(run)
        basis = f"{ours:.3f} s a test over {len(run)}, against {theirs:.2f} s over {len(some)}"
        yield Figure(f"STF tests on {where}, times p4c's runner", theirs / ours, goal, basis)


def is_v1model(program: Path) -> bool:
    text = program.read_text(errors="replace") if program.exists() else ""
    included = re.findall(r'#\s*include\s*"(.*?)"', text)
    return "v1model.p4" in text or any(is_v1model(program.parent / name) for name in included)


def checking(setting: Setting) -> Iterator[Figure]:
    commands = (*P4CONFORM, "check", ROUTER), (tool("p4test"), ROUTER)
    rounds = [[cost(*each).seconds for each in commands] for _ in range(setting.size(5, 20))]
    ours, theirs = map(min, zip(*rounds, strict=True))
    basis = f"{ours:.3f} s against {theirs:.3f} s, best of {len(rounds)}"
    yield Figure("check of one small v1model program, times p4test", theirs / ours, 1, basis)

    programs = setting.sample(every := setting.files("*.p4"), 30, 260)
    ours = cost(*P4CONFORM, "check", "-j1", *programs, statuses=(0, 1)).seconds
    theirs = sum(cost("p4test", program, statuses=(0, 1)).seconds for program in programs)
    basis = f"{ours:.1f} s against {theirs:.1f} s for {len(programs)} of {len(every):,}"
    yield Figure("check of p4_16_samples, times p4test", theirs / ours, 5, basis)


def fuzzing_bmv2(setting: Setting) -> Iterator[Figure]:
    """The tools' time is that of the children of the agent, which runs them and nothing else."""
    count = setting.size(12, 80)
    command = *FUZZ, "-j1", "--target", "bmv2:native", "--count", str(count)
    before = os.times()
    run = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    by_agent: dict[int, float] = {}
    while run.poll() is None:
        with suppress(psutil.Error):
            for process in psutil.Process(run.pid).children(recursive=True):
                if BOOTSTRAP in process.cmdline():
                    by_agent[process.pid] = sum(process.cpu_times()[2:4])
        time.sleep(0.05)
    if run.returncode > 1:
        raise Unmeasured(f"fuzz ended with status {run.returncode}")
    tools, total = sum(by_agent.values()), sum(os.times()[2:4]) - sum(before[2:4])
    basis = f"{tools:.1f} of {total:.1f} CPU seconds for {count} programs"
    yield Figure("fuzz on bmv2, % of CPU in p4c and bmv2", 100 * tools / total, 75, basis)


def fuzzing_tofino(setting: Setting) -> Iterator[Figure]:
    count = setting.size(120, 600)
    one, two = (cost(*FUZZ, "--count", count, "--jobs", jobs) for jobs in (1, 2))
    basis = f"{one.seconds:.1f} s against {two.seconds:.1f} s for {count} programs"
    yield Figure("fuzz with two jobs, times one job", one.seconds / two.seconds, 1.8, basis)
    yield Figure("a worker's peak memory, MB", one.megabytes, 500, f"{count} programs", True)

    cost(*P4CONFORM, "generate", "--target", "tofino", "--count", setting.size(8, 50), "--out", ".")
    programs = sorted(Path().glob("*.p4"))
    theirs = mean(
        cost(tool("p4c-bm2-ss"), program, "-o", "out.json", statuses=(0, 1)).seconds
        for program in programs
    )
    ours = one.seconds / count
    basis = f"{ours:.3f} s a program, against {theirs:.2f} s over {len(programs)}"
    yield Figure("programs judged on tofino in one p4c-bm2-ss run", theirs / ours, 5, basis)


def forwarding(setting: Setting) -> Iterator[Figure]:
    router = Case.read(ROUTER, ROUTER.with_suffix(".stf"))
    packet = router.script.packets[0]
    count = setting.size(5_000, 50_000)
    entries = [command for command in router.script.commands if isinstance(command, p4stf.Add)]
    for kind, line in (
        (
            "lpm",
            lambda n: f"add routes hdr.ipv4.destination:0x{0x200000 + n:06x}** via(next_hop:1)",
        ),
        ("exact", lambda n: f"add next_hops meta.next_hop:{n + 3} drop()"),
    ):
        # The router's 16-bit next hops are too few for the larger table.
        wide = re.sub(r"bit<16> next_hop", "bit<32> next_hop", router.source)
        case = replace(router, source=wide.replace("size = 65536", "size = 131072"))
        few, many = (
            reference_rate(case, (*entries, *more.commands, *[packet] * count))
            for size in (10, 100_000)
            for more in [p4stf.parse("\n".join(map(line, range(size))))]
        )
        basis = f"{many:,.0f} against {few:,.0f} packets a second"
        yield Figure(f"rate with 100,000 {kind} entries, share of 10's", many / few, 0.5, basis)

    # Constant entries spare the switch a control plane.
    source = router.source
    for size, entry in (
        ("size = 131072;", "0x0a000000 &&& 0xff000000 : via(1);"),
        ("size = 65536;", "1 : forward(1, 1, 2);"),
    ):
        source = source.replace(size, f"const entries = {{ {entry} }}")
    case = replace(router, source=source)
    rounds = [
        (reference_rate(case, (packet,) * count), switch_rate(source, packet.data, count * 4))
        for _ in range(setting.size(1, 5))
    ]
    ours, theirs = map(median, zip(*rounds, strict=True))
    basis = f"{ours:,.0f} against {theirs:,.0f} packets a second, median of {len(rounds)}"
    yield Figure("IPv4 forwarding, share of simple_switch's rate", ours / theirs, 0.25, basis)


def reference_rate(case: Case, commands: tuple[p4stf.Command, ...]) -> float:
    steps = Reference(replace(case, script=p4stf.Script(commands))).steps()
    next(steps)
    started = time.process_time()
    sent = sum(len(outcomes[0].outputs) for _, outcomes in steps)
    return sent / (time.process_time() - started)


def switch_rate(source: str, packet: bytes, count: int) -> float:
    """From the first packet in the output file to the last, with the switch's log off."""
    Path("router.p4").write_text(source)
    cost(tool("p4c-bm2-ss"), "router.p4", "-o", "router.json")
    p4stf.write_pcap("zero_in.pcap", [packet] * count)
    p4stf.write_pcap("one_in.pcap", [])
    for stale in ("one_out.pcap", "notify"):
        Path(stale).unlink(missing_ok=True)
    options = "--use-files 0 -i 0@zero -i 1@one --thrift-port 0 --log-level off router.json"
    command = [tool("simple_switch"), "--notifications-addr", "ipc://notify", *options.split()]
    header, record = 24, 16 + len(packet)
    seen = [(time.perf_counter(), 0)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as switch:
        while time.perf_counter() - seen[-1][0] < (1 if len(seen) > 1 else 30):
            with suppress(FileNotFoundError):
                sent = (Path("one_out.pcap").stat().st_size - header) // record
                if sent > seen[-1][1]:
                    seen.append((time.perf_counter(), sent))
            time.sleep(0.01)
        switch.kill()
    if len(seen) < 3:
        raise Unmeasured("simple_switch forwarded too little")
    return (seen[-1][1] - seen[1][1]) / (seen[-1][0] - seen[1][0])


def scaling(setting: Setting) -> Iterator[Figure]:
    source = ROUTER.read_text()
    packet = p4stf.render(p4stf.parse_file(ROUTER.with_suffix(".stf"))).splitlines(keepends=True)
    entries, traffic = "".join(packet[:4]), "".join(packet[4:6])

    def program(times: int) -> tuple[str, str]:
        statement = (
            "if (hdr.ipv4.ttl != {0} % 255) {{ hdr.ipv4.source = hdr.ipv4.source ^ {0}; }}\n"
        )
        body = "".join(statement.format(n) for n in range(500 * times))
        return source.replace("switch (routes", f"{body}switch (routes"), entries + packet[4]

    def script(times: int) -> tuple[str, str]:
        return source, entries + traffic * (1000 * times)

    for what, unit, make in (
        ("program", "500 statements", program),
        ("test", "1,000 packets", script),
    ):
        costs = []
        for times in (1, 10):
            for suffix, text in zip((".p4", ".stf"), make(times), strict=True):
                Path(f"large{suffix}").write_text(text)
            costs.append(cost(*P4CONFORM, "test", "large.stf"))
        for measure, usual, large in zip(("time", "memory"), *costs, strict=True):
            basis = f"{large:.2f} against {usual:.2f} for {unit}"
            yield Figure(
                f"{measure} for a {what} ten times the size", large / usual, 12, basis, True
            )


def tool(name: str) -> str:
    if path := shutil.which(name):
        return path
    raise Unmeasured(f"{name} is not on PATH")


PARTS: dict[str, Callable[[Setting], Iterator[Figure]]] = {
    "stf": stf_tests,
    "check": checking,
    "bmv2": fuzzing_bmv2,
    "tofino": fuzzing_tofino,
    "scaling": scaling,
    "forwarding": forwarding,  # Last: a child's peak memory starts from this process's.
}


def main() -> int:
    def absolute(text: str) -> Path:
        return Path(text).absolute()

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--p4c", type=absolute, help="a checkout of p4c, for its STF runner")
    parser.add_argument("--samples", type=absolute, help="p4_16_samples (default: the checkout's)")
    parser.add_argument("--runner-python", default="python3", help="one that has ply and ptf")
    parser.add_argument("--quick", action="store_true", help="smaller samples: 2 minutes, not 7")
    parser.add_argument("--only", choices=PARTS, action="append", help="measure only this part")
    args = parser.parse_args()
    samples = args.samples or (args.p4c and args.p4c / "testdata/p4_16_samples")
    python = os.path.abspath(shutil.which(args.runner_python) or args.runner_python)
    setting = Setting(samples, args.p4c, python, args.quick)

    print(f"{os.cpu_count()} cores, load {os.getloadavg()[0]:.1f} at the start\n")
    print("| Measure | Result | Goal | Holds | Basis |\n|---|---:|---|---|---|", flush=True)
    all_hold = True
    for name in args.only or PARTS:
        with tempfile.TemporaryDirectory() as folder:
            os.chdir(folder)
            try:
                for figure in PARTS[name](setting):
                    goal = f"{'at most' if figure.at_most else 'at least'} {figure.goal:g}"
                    holds = "yes" if figure.holds else "no"
                    row = figure.what, f"{figure.value:.2f}", goal, holds, figure.basis
                    print(f"| {' | '.join(row)} |", flush=True)
                    all_hold &= figure.holds
            except Unmeasured as why:
                print(f"| {name} | | | not measured | {why} |", flush=True)
                all_hold = False
    return 0 if all_hold else 1


if __name__ == "__main__":
    sys.exit(main())
