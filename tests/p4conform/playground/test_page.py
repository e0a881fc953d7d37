"""The site in a real Chromium, with no network."""

import json
import os
import random
import re
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

import p4stf
from p4conform.case import Case
from p4conform.cli import main
from p4conform.playground.links import link_to
from p4conform.report.folder import read_finding
from p4conform.shipped import corpora_folder

sync_api = pytest.importorskip("playwright.sync_api")
expect = sync_api.expect
expect.set_options(timeout=240_000)

CORPORA = corpora_folder()
FINDING = read_finding(CORPORA / "findings/header-literal-reads-its-target").case
MARKUP = "<img src=x onerror=alert(1)>"


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    if not (pyodide := os.environ.get("P4CONFORM_PYODIDE")):
        pytest.skip("P4CONFORM_PYODIDE does not name a copy of Pyodide; see docs/playground.md")
    words = ["playground", "--out", tmp_path_factory.mktemp("site"), "--pyodide", pyodide]
    command = [sys.executable, "-m", "p4conform", *words, "--serve", "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as server:
        yield json.loads(server.stdout.readline())["address"]
        server.terminate()


@pytest.fixture(scope="module")
def page(address):
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("not on PATH: chromium")
    with sync_api.sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page()
        page.set_default_timeout(240_000)
        page.route(lambda url: not url.startswith(address), lambda route: route.abort())
        page.requested = []
        page.on("request", lambda request: page.requested.append(request.url))
        yield page


@pytest.fixture
def visit(page, address):
    def follow(case):
        page.evaluate("document.querySelector('#status')?.replaceChildren()")
        page.goto(link_to(case, address))
        expect(page.locator("#status")).to_have_text("Ready.")

    return follow


def edit(page, old, new):
    """Select some text of the program, and type over it."""
    page.evaluate("old => { const e = ace.edit('program'); e.find(old); e.focus(); }", old)
    page.keyboard.insert_text(new)


def assert_out_of_date(page):
    expect(page.locator("#stale span")).to_be_visible()
    expect(page.locator("#answers")).to_have_js_property("inert", value=True)
    expect(page.locator("#program .here")).to_have_count(0)


def test_a_finding_is_opened_changed_and_stepped_through(page, visit):
    visit(FINDING)
    allowed = FINDING.script.expectations[0].data.hex().upper()
    expect(page.locator("#outcomes .bytes")).to_have_text(allowed)
    assert not [url for url in page.requested if "z3" in url]

    seen = []
    for _ in range(int(page.locator("#step").get_attribute("max"))):
        page.locator("#forward").press("Enter")
        seen.append([page.locator(part).inner_text() for part in ("#source", "#headers")])
    source, headers = next(step for step in seen if "emit" in step[0])
    assert FINDING.source.splitlines()[int(source.partition(":")[0]) - 1].strip() in source
    assert f"0x{int(allowed[:2], 16):x}" in headers
    page.locator("#back").click()
    expect(page.locator("#source")).to_have_text(seen[-2][0])

    emit = re.search(r"\w+\.emit\(.*?\);", FINDING.source)
    edit(page, emit[0], f"{emit[0]} {emit[0]}")
    header, payload = allowed[:2], allowed[2:]
    expect(page.locator("#outcomes .bytes")).to_have_text(header * 2 + payload)

    edit(page, emit[0], "bool b = 8w1;")
    line = FINDING.source.count("\n", 0, emit.start()) + 1
    expect(page.locator("#problems button")).to_have_text(f"line {line}")
    expect(page.locator("#program .ace_gutter-cell.ace_error")).to_have_text(str(line))
    assert "P4-16-spec" in page.locator("#problems a").get_attribute("href")
    assert_out_of_date(page)


def test_the_page_gives_the_bytes_of_the_command_line(page, visit, capsys):
    tests = [test for test in sorted(CORPORA.glob("conformance/*/*.stf")) if "__" not in test.name]
    compared = 0
    for test in random.Random(0).sample(tests, 20):
        main(["run", str(test.with_suffix(".p4")), str(test)])
        printed = capsys.readouterr().out
        visit(Case.read(test.with_suffix(".p4"), test))
        assert page.locator("#reference pre").text_content() == printed
        first = printed.split("packet ")[1]
        if page.locator(".outcome").count() == 1:
            wanted = re.findall(r"^expect \d+ ([0-9A-F* ]*)", first, re.M)
            shown = page.locator("#outcomes .bytes").all_text_contents()
            assert sorted(shown) == sorted(each.replace(" ", "") for each in wanted)
            compared += 1
    assert compared > 10


def test_open_bits_have_their_reason_and_the_model_stands_beside(page, visit):
    test = CORPORA / "conformance/undefined/field-of-invalid-header.stf"
    visit(Case.read(test.with_suffix(".p4"), test))
    expect(page.locator("#outcomes tr:has(mark) a").first).to_have_text(
        "unspecified.invalid-header"
    )
    expect(page.locator("#tofino pre")).to_contain_text("packet 0")
    expect(page.locator("#placement pre")).to_contain_text("stage")


def test_text_from_a_link_stays_text(page, visit, address):
    visit(replace(FINDING, source=f"#error {MARKUP}"))
    expect(page.locator("#problems")).to_contain_text(MARKUP)
    assert page.locator("img").count() == 0
    page.goto(link_to(FINDING, address)[:-40])
    expect(page.locator("#status")).to_contain_text("cut short")


def test_verify_loads_the_solver(page, visit):
    if not list(Path(os.environ["P4CONFORM_PYODIDE"]).glob("z3_solver-*.whl")):
        pytest.skip("the copy of Pyodide has no wheel of Z3")
    visit(FINDING)
    # A run that overlaps the proof does not take it away. An edit does.
    page.evaluate("['#run', '#verify', '#run'].forEach(id => document.querySelector(id).click())")
    expect(page.locator("#status")).to_have_text(re.compile("Ready|failed"))
    assert re.search(r"refuted\s+header-validity", page.locator("#proof pre").text_content())
    assert page.locator("#proof").is_visible()
    edit(page, "apply {", "apply  {")
    assert page.locator("#proof").is_hidden()


def test_a_long_run_is_stopped_and_the_page_goes_on(page, visit, address):
    loop = "apply { for (bit<16> i in 0 .. 60000) { for (bit<16> j in 0 .. 9) { } }"
    source = FINDING.source.replace("apply {", loop)
    visit(FINDING)
    page.goto(link_to(Case("long", source, p4stf.parse("packet 0 0102\n" * 5000)), address))
    expect(page.locator("#status")).to_have_text("Running…")
    page.locator("#stop").press("Enter")
    expect(page.locator("#status")).to_have_text("Stopped.")
    expect(page.locator("#run")).to_be_focused()
    assert_out_of_date(page)

    page.route("**/worker.js", lambda route: route.abort(), times=1)
    page.keyboard.press("Enter")
    expect(page.locator("#status")).to_contain_text("worker could not be loaded")
    assert_out_of_date(page)
    visit(FINDING)
    expect(page.locator("#stale")).to_have_js_property("hidden", value=True)
    expect(page.locator("#outcomes .bytes")).to_have_count(1)


def test_a_narrow_screen_needs_no_scrolling_sideways(page, visit):
    page.set_viewport_size({"width": 360, "height": 700})
    visit(Case.read(CORPORA / "examples/router.p4", CORPORA / "examples/router.stf"))
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
