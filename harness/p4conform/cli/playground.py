"""Write a static site on which programs are edited, run and stepped through in a browser.

The page runs this very package on Pyodide. Nothing is sent to a server.
"""

import argparse
from contextlib import suppress
from functools import partial
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from mimetypes import guess_type
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from p4conform.cli import options, output, paths
from p4conform.cli.status import Exit, bad_usage
from p4conform.files import Writer, inside
from p4conform.playground.site import site_files

EXAMPLE = "p4conform playground --out site"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--out", metavar="DIR", type=paths.output_folder, required=True, help="write the site here"
    )
    parser.add_argument(
        "--pyodide",
        metavar="DIR",
        type=Path,
        help="put this copy of Pyodide into the site, so that it works offline; "
        "also ace-builds if it is beside DIR, and Z3's wheel if it is in DIR",
    )
    parser.add_argument("--serve", action="store_true", help="then serve it on loopback")
    options.add_force(parser)
    options.add_json(parser)


def run(args: argparse.Namespace) -> Exit:
    with bad_usage():
        files = site_files(args.pyodide)
    placed = {inside(args.out, args.out / name): content for name, content in files.items()}
    Writer("playground", args.force).write(placed)
    if not args.serve:
        _announce(args, "")
        return Exit.CLEAN
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(_Handler, files)) as server:
        _announce(args, f"http://127.0.0.1:{server.server_port}/")
        server.serve_forever()
    return Exit.CLEAN


def _announce(args: argparse.Namespace, address: str) -> None:
    if args.json:
        output.emit_json({"path": str(args.out), "status": "ok", "address": address})
    elif address:
        output.say(f"Open {address} in a browser. Ctrl-C stops the server.")
    else:
        output.say(f"The site is in {args.out}. Publish that folder, or add --serve.")


class _Handler(BaseHTTPRequestHandler):
    """Serves the site, and nothing else that lies in its folder."""

    def __init__(self, files: dict[str, bytes], *arguments: Any) -> None:
        self._files = files
        super().__init__(*arguments)

    def do_GET(self) -> None:
        name = urlsplit(self.path).path[1:] or "index.html"
        if name not in self._files:
            self.send_error(404)
            return
        self.send_response(200)
        self.send_header("Content-Type", guess_type(name)[0] or "application/octet-stream")
        self.end_headers()
        with suppress(ConnectionError):
            self.wfile.write(self._files[name])

    def log_message(self, format: str, *args: Any) -> None:
        pass
