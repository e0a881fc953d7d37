"""Networks of an ordinary size, of the shipped router."""

from ipaddress import ip_network
from itertools import product

import pytest

from p4conform.shipped import corpora_folder

ROUTER = corpora_folder() / "examples/router.p4"


def prefix(text):
    parsed = ip_network(text)
    return f"{int(parsed.network_address):#010x}/{parsed.prefixlen}"


def network(folder, routes, links):
    """`routes` gives each switch its prefixes, with their ports."""
    lines = ["version: 1", "switches:"]
    for number, (name, table) in enumerate(routes.items()):
        entries = [
            f"add routes destination:{prefix(p)} via(next_hop:{port})" for p, port in table.items()
        ]
        entries += (
            f"add next_hops next_hop:{port} forward(port:{port}, source:{number}, destination:1)"
            for port in set(table.values())
        )
        (folder / f"{name}.stf").write_text("\n".join(entries) + "\n")
        lines.append(f"  {name}: {{program: {ROUTER}, entries: {name}.stf}}")
    lines += ["links:", *(f"  - [{a}, {b}]" for a, b in links)]
    (folder / "net.yaml").write_text("\n".join(lines) + "\n")
    return folder / "net.yaml"


def line(folder, count):
    """Port 2 of the last switch is only for a prefix that the first does not pass on."""
    routes = {f"s{n}": {"10.1.0.0/16": 1, "10.0.0.0/16": 0, "10.2.0.0/16": 1} for n in range(count)}
    routes["s0"].pop("10.2.0.0/16")
    routes[f"s{count - 1}"]["10.2.0.0/16"] = 2
    return network(folder, routes, [(f"s{n}:1", f"s{n + 1}:0") for n in range(count - 1)])


def fat_tree(folder):
    """Host 10.POD.EDGE.PORT. The core has no route to the last pod."""
    routes, links = {}, []
    for pod, n in product(range(4), range(2)):
        up = {"0.0.0.0/1": 2, "10.2.0.0/15": 3}
        routes[f"e{pod}{n}"] = up | {f"10.{pod}.{n}.{host}/32": host for host in range(2)}
        routes[f"a{pod}{n}"] = up | {f"10.{pod}.{edge}.0/24": edge for edge in range(2)}
        for other in range(2):
            routes[f"c{n}{other}"] = {f"10.{each}.0.0/16": each for each in range(3)}
            links += (
                (f"e{pod}{n}:{2 + other}", f"a{pod}{other}:{n}"),
                (f"a{pod}{n}:{2 + other}", f"c{n}{other}:{pod}"),
            )
    return network(folder, routes, links)


@pytest.mark.parametrize("count", [4, pytest.param(32, marks=pytest.mark.slow)])
@pytest.mark.parametrize(("port", "status"), [(1, "refuted"), (2, "proved")])
def test_a_line(count, port, status, prove, tmp_path):
    words = ("--isolated", "s0:0", f"s{count - 1}:{port}")
    assert prove("network", line(tmp_path, count), *words)["status"] == status


@pytest.mark.slow
@pytest.mark.parametrize(("target", "status"), [("e21:1", "refuted"), ("e31:1", "proved")])
def test_a_fat_tree(target, status, prove, tmp_path):
    assert prove("network", fat_tree(tmp_path), "--isolated", "e00:0", target)["status"] == status
