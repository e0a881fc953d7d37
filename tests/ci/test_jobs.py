"""The nightly job as it ships."""

import json
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from p4conform.campaign.plan import load_plan
from p4conform.triage.baseline import load_baseline

CI = Path(__file__).parents[2] / "ci"


def test_the_shipped_files_load():
    plan = load_plan(CI / "campaign.yaml")
    assert plan.corpora
    assert all(entry.case_name for entry in load_baseline(plan.baseline).records)


@pytest.mark.parametrize(
    "name", ["github-nightly.yml", "gitlab-nightly.yml", "github-pull-request.yml"]
)
def test_the_jobs_use_options_that_exist(name):
    job = json.dumps(yaml.safe_load((CI / name).read_text()))
    commands = re.findall(r"p4conform (nightly|merge|fuzz) (.*?)(?<!\\)\"", job)
    assert commands
    for command, rest in commands:
        usage = subprocess.check_output([sys.executable, "-m", "p4conform", command, "-h"])
        assert set(re.findall(r"--[\w-]+", rest)) <= set(re.findall(r"--[\w-]+", usage.decode()))


def nightly(out, *options):
    command = [sys.executable, "-m", "p4conform", "nightly", CI / "campaign.yaml", "--out", out]
    return subprocess.run([*command, *options], capture_output=True, text=True)


@pytest.mark.slow
def test_the_night_is_green_in_a_container(container_image, tmp_path):
    ran = nightly(tmp_path, "--target", f"bmv2:docker={container_image}")
    assert ran.returncode == 0, ran.stdout + ran.stderr


@pytest.mark.slow
def test_the_night_is_red_with_a_seeded_fault(faulty_bmv2, tmp_path):
    ran = nightly(tmp_path, "--target", faulty_bmv2("xor-becomes-or"), "--count", "5")
    assert ran.returncode == 1
    assert re.search(r"^violation .*\(new;", ran.stdout, re.MULTILINE)


@pytest.mark.slow
def test_the_gitlab_job_passes_over_tls(engine_over_tls, container_image, tmp_path):
    (job,) = yaml.safe_load((CI / "gitlab-nightly.yml").read_text()).values()
    for folder in ("ci", "suite"):
        (tmp_path / folder).mkdir()
    for name in ("router.p4", "router.stf"):
        shutil.copy(CI.parent / "corpora/examples" / name, tmp_path / "suite")
    (tmp_path / "ci/campaign.yaml").write_text(f"targets: ['bmv2:docker={container_image}']")
    line = job["script"][-1].replace("/tmp/p4c", "suite").replace("--time 30m", "--count 2 -j1")
    command = ["sh", "-c", f"CI_PIPELINE_IID=7; {shlex.quote(sys.executable)} -m {line}"]
    ran = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert ran.returncode == 0, ran.stdout + ran.stderr
    assert re.search(job["coverage"].strip("/"), ran.stdout)
    assert 'tests="3"' in (tmp_path / job["artifacts"]["reports"]["junit"]).read_text()
