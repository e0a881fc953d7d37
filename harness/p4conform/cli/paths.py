"""argparse types for paths, so that a wrong one is refused before any work is done or lost."""

import os
from argparse import ArgumentTypeError
from pathlib import Path

_INPUTS = (".p4", ".stf", ".h", ".py", ".yaml", ".yml", ".pcap", ".pcapng", ".sqlite")


def program(text: str) -> str:
    if text.endswith((".stf", ".pcap", ".pcapng")):
        raise ArgumentTypeError(f"{text} holds packets; name the P4 program first")
    return text


def output_folder(text: str) -> Path:
    path = Path(text)
    for place in (path, *path.parents):
        if os.path.exists(place) and not os.path.isdir(place):
            raise ArgumentTypeError(f"{place} is a file, not a folder")
    return path


def output_file(text: str) -> Path:
    """With the name forgotten, `--junit *.p4` would take a program for it."""
    path = Path(text)
    if os.path.isdir(path):
        raise ArgumentTypeError(f"{path} is a folder, not a file")
    if path.suffix in _INPUTS and os.path.exists(path):
        raise ArgumentTypeError(f"this would overwrite {path}; name a file for the output")
    output_folder(str(path.parent))
    return path
