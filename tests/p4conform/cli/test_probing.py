"""A target is asked what it can do, and a YAML file can say so."""

import sys
from pathlib import Path

import pytest

from p4conform.campaign import probing
from p4conform.generate import GenerateOptions, generate_case
from p4conform.generate.constructs import CONSTRUCTS
from p4conform.generate.probes import probe, worth_asking
from p4conform.targets import open_target
from p4conform.targets.protocol import Accepted, Ran
from p4conform.targets.staging import PACKAGES

FUZZ = "fuzz -j1 --target cc.yaml --minimize-runs 0 --no-shipped-deviations --json"
REFERENCE = (
    f"[{sys.executable}, -m, p4conform, run, --undefined, zero, '{{program}}', '{{script}}']"
)


@pytest.fixture
def compiler(cli, monkeypatch, tmp_path):
    """Writes one that refuses some words. It counts its calls, and its version is in a file."""
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    Path("cc.sh").write_text(
        'cd "$(dirname "$0")"; echo >> calls\n'
        'if word=$(grep -oFf words "$OLDPWD/$1"); then\n'
        '  echo "error: this compiler has no $word"; exit 1\nfi'
    )

    def write(*words, keys=""):
        Path("words").write_text("".join(f"{word}\n" for word in words))
        Path("calls").write_text("")
        Path("cc.yaml").write_text(f"compile: sh cc.sh {{program}}\n{keys}")

    return write


def calls():
    return len(Path("calls").read_text())


def statuses(ran):
    return {line["case"]: line["status"] for line in ran.lines}


@pytest.mark.parametrize("host", PACKAGES)
def test_a_probe_is_valid(host):
    assert not probe(host, list(CONSTRUCTS)).checked().departures


@pytest.mark.parametrize(
    ("name", "arch"), [("p4c", "v1model"), ("bmv2", "v1model"), ("bmv2", "psa")]
)
def test_the_real_tools_lack_nothing(p4c, bmv2, bmv2_psa, name, arch):
    target = open_target(name)
    seen = target.run(probe(arch, worth_asking(GenerateOptions(arch, profiles=(target.profile,)))))
    target.close()
    assert isinstance(seen, Accepted | Ran)


def test_what_is_refused_is_left_out_and_is_a_finding_until_accepted(cli, compiler):
    compiler("varbit", "header_union")
    ran = cli(f"{FUZZ} --count 4")
    assert statuses(ran) == {
        "probe-union": "rejects-valid",
        "probe-varbit": "rejects-valid",
        **{f"seed-{seed}": "agree" for seed in range(4)},
    }
    assert (ran.status, "leave them out: union, varbit" in ran.err) == (1, True)
    assert cli(f"{FUZZ} --count 1 --baseline b.yaml --update-baseline").status == 0
    assert cli(f"{FUZZ} --count 1 --baseline b.yaml").status == 0
    compiler("varbit", "header_union", "+=")
    assert cli(f"{FUZZ} --count 1 --baseline b.yaml").status == 1


def test_what_is_declared_is_no_finding(cli, compiler):
    compiler("varbit", "+=", keys="lacks: [varbit, compound-assignment]")
    assert set(cli(f"{FUZZ} --count 2").statuses) == {"agree"}
    assert cli("generate --target cc.yaml --out made").status == 0
    assert "+=" not in Path("made/seed-0.p4").read_text()


def test_the_cache_saves_the_search_and_hides_nothing(cli, compiler):
    keys = "versions: {cc: echo 1}"
    compiler("varbit", keys=keys)
    first, searched = statuses(cli(f"{FUZZ} --count 1")), calls()
    compiler("varbit", keys=keys)
    assert statuses(cli(f"{FUZZ} --count 1")) == first
    assert (first["probe-varbit"], calls() < searched - 5) == ("rejects-valid", True)
    compiler("header_union", keys=keys)
    assert list(statuses(cli(f"{FUZZ} --count 1"))) == ["probe-union", "seed-0"]


def test_a_target_with_no_version_is_not_cached(cli, compiler):
    compiler()
    assert cli(f"{FUZZ} --count 1").status == 0
    assert not Path("cache").exists()


def test_a_probe_that_hangs_is_a_timeout_of_the_run(cli, monkeypatch):
    monkeypatch.setattr(probing, "_LEAST_SECONDS", 0)
    Path("cc.yaml").write_text(
        "compile: [sh, -c, 'grep -q varbit_0 {program} && sleep 600; true']\ncompile-time: 10m"
    )
    ran = cli(f"{FUZZ} --time 1s")
    assert (ran.status, ran.statuses[0]) == (1, "timeout")


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("compile: [sh, -c, 'echo no such option; false']", "no such option"),
        ("run: [sh, -c, 'echo no licence >&2; false']", "no licence"),
        ("run: cat {script}", "packet"),
    ],
)
def test_a_broken_adapter_stops_doctor_and_a_campaign(cli, text, said):
    Path("cc.yaml").write_text(text)
    ran = cli("doctor --target cc.yaml")
    assert (ran.status, said in ran.out) == (3, True)
    ran = cli(f"{FUZZ} --count 100")
    assert (ran.status, ran.lines, said in ran.err) == (3, [], True)


def test_doctor_runs_a_packet_for_each_architecture(cli):
    Path("cc.yaml").write_text(f"run: {REFERENCE}\narchitectures: [psa, tna]\nports: 4-7")
    ran = cli("doctor --target cc.yaml")
    assert (ran.status, ran.out.count("ran a packet as expected")) == (0, 2)
    ran = cli(f"{FUZZ} --arch v1model")
    assert (ran.status, "--arch" in ran.err) == (2, True)


def test_other_ports_and_architectures_are_unsupported(cli, write):
    write("x", test="packet 0 0102")
    for keys, said in (("ports: [0, 2]", "port 1"), ("architectures: psa", "is for v1model")):
        Path("cc.yaml").write_text(f"run: 'false'\n{keys}")
        (line,) = cli("diff x.p4 x.stf --target cc.yaml --json").lines
        assert (line["status"], said in line["message"]) == ("unsupported", True)


@pytest.mark.parametrize("arch", ["v1model", "psa"])
def test_programs_keep_to_the_ports(arch):
    from p4conform.reference import predict

    script = predict(generate_case(3, GenerateOptions(arch, ports=(8, 16))))
    assert {each.port for each in script.commands if hasattr(each, "data")} == {8, 16}


def test_include_folders_environment_and_latitude_reach_the_target(cli, write, monkeypatch):
    monkeypatch.setenv("SDE", "/sde")
    write("x")
    Path("my headers").mkdir()
    Path("my headers/own.p4").touch()
    Path("cc.sh").write_text('test -f "${1#-I}/own.p4" && test "$KEY" = /sde/key')
    Path("cc.yaml").write_text(
        "compile: sh cc.sh {flags}\ninclude: my headers\nenvironment: {KEY: $SDE/key}\n"
        "latitude: drop-is-final"
    )
    assert cli("diff x.p4 --target cc.yaml --json").statuses == ["agree"]
    assert "v1model.latitude.drop-is-final" in open_target("cc.yaml").latitude


@pytest.mark.parametrize(
    ("key", "said"),
    [
        ("lacks: varbits", "did you mean `varbit`"),
        ("ports: 3-1", "is no port"),
        ("architectures: v1", "cannot be `v1`"),
        ("latitude: drop-final", "did you mean `drop-is-final`"),
        ("include: absent", "there is no folder"),
        ("environment: {A=B: c}", "not the name of"),
    ],
)
def test_a_mistake_names_its_line(cli, key, said):
    Path("cc.yaml").write_text(f"compile: 'true'\n{key}")
    for line in (FUZZ, "doctor --target cc.yaml"):
        ran = cli(line)
        assert (ran.status, "cc.yaml:2" in ran.err, said in ran.err) == (2, True, True)
