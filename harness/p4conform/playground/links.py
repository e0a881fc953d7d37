"""An address that holds a whole case."""

import base64
import json
import zlib

import p4stf
from p4conform.case import Case

VERSION = 1


def as_fields(case: Case) -> dict[str, str | int]:
    """What the page keeps of a case."""
    return {
        "version": VERSION,
        "program": case.standalone().source,
        "script": p4stf.render(case.script),
        "std": case.options.std,
    }


def link_to(case: Case, playground: str) -> str:
    """The case follows `#`, so no server is sent it."""
    packed = zlib.compress(json.dumps(as_fields(case)).encode(), 9, wbits=-15)
    return f"{playground.partition('#')[0]}#{base64.urlsafe_b64encode(packed).decode().rstrip('=')}"
