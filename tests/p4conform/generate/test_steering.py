from dataclasses import replace

import pytest

from p4conform.case import Case
from p4conform.generate import GenerateOptions, cases, check_options, generate
from p4conform.generate.choices import SeededChoices
from p4conform.generate.features import CORNERS, with_needs
from p4conform.generate.programs.assembly import generate_program
from p4conform.generate.programs.guests import Guest
from p4conform.generate.selection import Selection, choose_features
from p4conform.reference import predict
from p4conform.rewrite import TRIGGERS, places
from p4conform.shipped import corpora_folder
from p4stf import Script

NAME = "select-no-match-error"
FINDING = corpora_folder() / "findings" / "select-negative-second-key" / "program.p4"


def holds(made, name=NAME):
    return bool(places(made.case, TRIGGERS[name]))


def test_a_trigger_is_rewritten_and_its_feature_stays_on(monkeypatch):
    monkeypatch.setattr("p4conform.generate.selection._CORNER_PERCENT", 100)
    monkeypatch.setattr("p4conform.generate.selection._STEERED_CORNER_PERCENT", 100)
    options = GenerateOptions(bodies=1, arch="psa", avoid=frozenset({"digest-named-arguments"}))
    seed = next(seed for seed in range(12) if holds(generate(seed, options)))
    steered = generate(seed, replace(options, avoid=frozenset({NAME})))
    assert not holds(steered)
    assert "verify(false, error.NoMatch)" in steered.case.source


def test_one_seed_in_25_is_not_steered():
    options = GenerateOptions(bodies=1, avoid=frozenset({NAME}))
    assert any(holds(generate(seed, options)) for seed in range(37, 500, 50))


def test_mutants_are_steered_too():
    options = GenerateOptions(bodies=1, arch="psa", mutate=(FINDING,), avoid=frozenset({NAME}))
    made = (generate(seed, options) for seed in range(12))
    mutants = [each for each in made if each.origin == FINDING]
    assert mutants
    assert not any(map(holds, mutants))


def test_a_spliced_finding_keeps_its_own_trigger(monkeypatch):
    monkeypatch.setattr(cases, "SPLICE_PERCENT", 100)
    monkeypatch.setattr(cases, "_shipped", lambda _: [[FINDING]])
    own = FINDING.parent.name
    made = [generate(seed, GenerateOptions(avoid=frozenset({NAME, own}))) for seed in range(4)]
    assert any(each.origin == FINDING and holds(each, own) for each in made)
    assert not any(map(holds, made))


def test_a_guest_does_to_its_packet_what_it_did_alone():
    alone = Case.read(FINDING, FINDING.with_suffix(".stf"))
    guest = Guest.of(replace(alone, script=Script(tuple(alone.script.packets))))
    source, script, _ = generate_program(
        SeededChoices(0), Selection(frozenset()), "v1model", 1, guest
    )
    last = predict(Case("host", source, script)).commands[-1]
    assert last.data.endswith(predict(alone).commands[-1].data)


def test_an_unknown_trigger_is_refused():
    with pytest.raises(ValueError, match="no trigger is called absent"):
        check_options(GenerateOptions(avoid=frozenset({"absent"})))


def test_without_steering_many_seeds_keep_one_corner_apart():
    drawn = [choose_features(n, SeededChoices(n), corners_apart=True) for n in range(200)]
    apart = [each for each in drawn if each.is_retry]
    assert 60 < len(apart) < 100
    assert all(each.features & CORNERS <= with_needs(each.focus) for each in apart)
