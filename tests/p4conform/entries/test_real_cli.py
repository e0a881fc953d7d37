"""One file, given to the real simple_switch_CLI and to the reader."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import p4stf
from p4conform.case import Case
from p4conform.entries import EntriesFile
from p4conform.targets import open_target

DATA = Path(__file__).parents[2] / "data/entries"
PORTS = range(10)
# It runs in a network of its own. The switch reads its captures once the commands are in.
RUN = """
import json, os, socket, subprocess, sys, time
compiled, commands, ports, last = json.loads(sys.argv[1])
subprocess.run(["ip", "link", "set", "lo", "up"], check=True)
os.mkfifo("0_in.pcap")
interfaces = [word for port in ports for word in ("-i", f"{port}@{port}")]
switch = subprocess.Popen(["simple_switch", "--use-files", "0", "--notifications-addr",
                           "inproc://none", *interfaces, compiled])
try:
    with open("0_in.pcap", "wb", buffering=0) as feed:
        capture = open("packets.pcap", "rb").read()
        feed.write(capture[:24])
        while socket.socket().connect_ex(("127.0.0.1", 9090)):
            time.sleep(0.1)
        subprocess.run(["simple_switch_CLI"], stdin=open(commands), check=True)
        feed.write(capture[24:])
    while bytes.fromhex(last) not in open("1_out.pcap", "rb").read():
        time.sleep(0.1)
finally:
    switch.kill()
"""


@pytest.mark.slow
def test_the_same_file_gives_the_same_packets(bmv2, tmp_path, monkeypatch):
    if not all(map(shutil.which, ("simple_switch_CLI", "unshare", "ip"))):
        pytest.skip("it needs simple_switch_CLI, unshare and ip")
    if subprocess.run(["unshare", "-rn", "true"]).returncode:
        pytest.skip("this system grants no private network")
    monkeypatch.chdir(tmp_path)
    case = Case.read(DATA / "gateway.p4", DATA / "gateway.stf")
    entries = EntriesFile(DATA / "gateway.txt").read(case).script
    last = bytes.fromhex("ff" * 14)
    packets = [*(p4stf.Packet(0, each.data) for each in case.script.packets), p4stf.Packet(0, last)]
    p4stf.write_pcap("packets.pcap", (each.data for each in packets))
    for port in PORTS[1:]:
        p4stf.write_pcap(f"{port}_in.pcap", [])
    subprocess.run([bmv2, case.path, "-o", "x.json"], check=True, capture_output=True)
    given = json.dumps(["x.json", str(DATA / "gateway.txt"), list(PORTS), last.hex()])
    subprocess.run(["unshare", "-rn", sys.executable, "-c", RUN, given], check=True, timeout=300)
    used = [n for n in PORTS if Path(f"{n}_out.pcap").stat().st_size]
    real = [(n, each.data) for n in used for each in p4stf.read_pcap(f"{n}_out.pcap").packets]

    target = open_target("bmv2")
    try:
        script = p4stf.Script(tuple(packets)).after(entries)
        ran = target.run(Case("x", case.source, script))
    finally:
        target.close()
    ours = [(sent.port, sent.data) for response in ran.responses for sent in response.sent]
    assert len(real) > len(PORTS) and sorted(ours) == sorted(real)
