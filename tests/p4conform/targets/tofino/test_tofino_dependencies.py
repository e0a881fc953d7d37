"""The search for dependencies keeps few, and loses none. A fault of the model is no finding."""

import random

import pytest

from p4conform.targets.tofino import TofinoTarget, target
from p4conform.targets.tofino.compiler import dependencies, pipeline


class Placed(Exception):
    pass


@pytest.fixture
def nodes_of(tna, monkeypatch):
    def stop(threads, *_):
        raise Placed(threads[0])

    def nodes(body):
        with pytest.raises(Placed) as raised:
            tna(body).image()
        return raised.value.args[0]

    monkeypatch.setattr(pipeline, "place", stop)
    return nodes


def statements(rng, depth):
    def field():
        return f"hdr.h.{rng.choice('abcd')}{rng.choice(['[3:0]', '[7:4]', '[5:2]'])}"

    for _ in range(rng.randint(1, 4)):
        if depth and rng.random() < 0.4:
            then, otherwise = (" ".join(statements(rng, depth - 1)) for _ in range(2))
            yield f"if ({field()} == 1) {{ {then} }} else {{ {otherwise} }}"
        else:
            yield f"{field()} = {field()} + {field()};"


def earliest(edges):
    stage = {}
    for node, found in edges.items():
        stage[node] = max((stage[each.earlier] + each.stages for each in found), default=0)
    return stage


def test_each_node_waits_as_long_as_by_every_pair(nodes_of):
    for seed in range(20):
        nodes = nodes_of(" ".join(statements(random.Random(seed), 3)))
        edge = dependencies._Search(nodes, frozenset())._edge
        every = {
            node: list(filter(None, (edge(n, node) for n in nodes[:at] if not n.excludes(node))))
            for at, node in enumerate(nodes)
        }
        assert earliest(dependencies.dependencies(nodes, frozenset())) == earliest(every)


@pytest.mark.parametrize("form", ["%s", "if (hdr.h.c == 1) { %s }"])
def test_a_long_chain_has_few_dependencies(nodes_of, form):
    nodes = nodes_of(form % "hdr.h.a = hdr.h.a + hdr.h.b;" * 200)
    edges = dependencies.dependencies(nodes, frozenset())
    assert len(nodes) >= 200
    assert sum(map(len, edges.values())) <= 2 * len(nodes)


def test_an_exception_in_the_model_is_not_an_observation(tna, monkeypatch):
    monkeypatch.setattr(target, "compile_program", lambda *_: [][0])
    with pytest.raises(IndexError):
        TofinoTarget().run(tna().case())
