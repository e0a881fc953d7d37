"""Runs a module of `testgen --format ptf` with the real `ptf` on `simple_switch_grpc`.

The switch, its links and its ports for gRPC and Thrift are in a network namespace of their own.
"""

import ast
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

TOOLS = "ptf", "simple_switch_grpc", "p4c-bm2-ss", "unshare", "ip"
_PARAMETERS = "p4info='x.p4info.txtpb';config='x.json'"


def run_ptf(module, program):
    """The finished `ptf`."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "suite.py").write_text(module)
        files = "-o", "x.json", "--p4runtime-files", "x.p4info.txtpb"
        subprocess.run(["p4c-bm2-ss", program, *files], cwd=folder, check=True, capture_output=True)
        inside = "unshare", "--map-root-user", "--net", sys.executable, __file__
        return subprocess.run(inside, cwd=folder, capture_output=True, text=True, check=False)


def _inside_namespace():
    ports = ast.literal_eval(re.search(r"(?m)^PORTS = (.*)", Path("suite.py").read_text())[1])
    # Or the kernel would send packets of its own.
    Path("/proc/sys/net/ipv6/conf/default/disable_ipv6").write_text("1")
    lines = ["link set lo up"]
    for port in ports:
        lines.append(f"link add sw{port} mtu 9500 type veth peer name ptf{port} mtu 9500")
        lines += f"link set sw{port} up", f"link set ptf{port} up"
    subprocess.run(["ip", "-batch", "-"], input="\n".join(lines), text=True, check=True)
    ours, theirs = ([f"--interface={n}@{end}{n}" for n in ports] for end in ("ptf", "sw"))
    command = ["simple_switch_grpc", "--no-p4", *theirs, "--notifications-addr", "ipc://notify"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as switch:
        while switch.poll() is None and ":2382 " not in Path("/proc/net/tcp").read_text():
            time.sleep(0.05)  # Thrift's port, 9090, is the last to open.
        done = subprocess.run(["ptf", "--test-dir", ".", *ours, "-t", _PARAMETERS], check=False)
        switch.kill()
    return done.returncode


if __name__ == "__main__":
    sys.exit(_inside_namespace())
