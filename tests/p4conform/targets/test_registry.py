import pytest

from p4conform.generate import profiles
from p4conform.targets import open_target, protocol, survey
from p4conform.targets.connection import Ending
from p4conform.targets.failures import p4c_failure
from p4conform.targets.pass_names import in_order
from p4conform.targets.protocol import EnvironmentProblem


@pytest.fixture
def bare_machine(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("DOCKER_HOST", f"unix://{tmp_path}/none")


@pytest.mark.parametrize(
    ("name", "advice"),
    [
        ("bvm2", "did you mean `bmv2`"),
        ("bmv2:podman", "try bmv2:native"),
        ("bmv2:docker=", "=IMAGE"),
        ("p4c:x", "p4c=DIR"),
        ("tofino:lost-carry", "tofino:fault=NAME"),
        ("tofino:fault=no-such", "lost-carry"),
    ],
)
def test_a_wrong_name_gets_advice(name, advice):
    with pytest.raises(ValueError, match=advice):
        open_target(name)


def test_what_is_missing_comes_with_what_to_do(bare_machine):
    problems = {found.name: found.problem for found in survey()}
    assert problems["tofino"] == ""
    assert "p4c-bm2-ss and simple_switch are not on PATH. Install" in problems["bmv2:native"]
    assert "No such file or directory" in problems["bmv2:docker"]
    assert "p4test is not on PATH. Install" in problems["p4c"]


def test_with_neither_route_both_are_explained(bare_machine, opened, v1model):
    with pytest.raises(EnvironmentProblem, match=r"not on PATH.*cannot reach a Docker engine"):
        opened("bmv2").run(v1model())


def test_a_missing_image_is_named(container_image, opened):
    with pytest.raises(EnvironmentProblem, match="docker pull localhost/no-such-image"):
        opened("bmv2:docker=localhost/no-such-image").versions()


def test_the_generator_has_each_profile_that_a_target_may_name():
    assert set(profiles.PROFILES) == set(protocol.PROFILES)


@pytest.mark.parametrize("place", [".", "bin", "backends/p4test"])
def test_a_build_is_named_by_its_folder(bare_machine, tmp_path, tool, opened, place):
    (tmp_path / "build" / place).mkdir(parents=True)
    tool("p4test", "print('Version 7')").rename(tmp_path / "build" / place / "p4test")
    assert opened(f"p4c={tmp_path}/build").versions() == {"p4test": "7"}


def test_path_does_not_stand_in_for_a_whole_build_or_a_broken_one(tmp_path):
    with pytest.raises(EnvironmentProblem, match="has no p4c-bm2-ss"):
        open_target(f"bmv2:native={tmp_path}")
    (tmp_path / "p4test").symlink_to("backends/p4test/p4test")
    with pytest.raises(EnvironmentProblem, match="not built"):
        open_target(f"p4c={tmp_path}")


def test_dumps_with_no_number_are_put_in_the_order_of_the_passes():
    names = ["FrontEnd_2_A", "FrontEnd_10_B", "BMV2::SimpleSwitchMidEnd_0_C"]
    files = [f"program-{name}.p4" for name in ["PassRepeated_0_D", *reversed(names)]]
    assert [name for name, _ in in_order(files)] == names


def test_p4c_states_a_limit_as_unimplemented():
    said = "In file: /p4c/midend/x.cpp:70\nUnimplemented compiler support: program.p4(3): no\n"
    assert isinstance(p4c_failure("p4test", Ending(1, said), "p4c"), protocol.Unsupported)
