"""Which rules each target follows."""

import re


def rules_named(source: str) -> list[str]:
    """Those that a test says it is for."""
    return re.findall(r"^// (?:rule|error|departure): (\S+)", source, re.MULTILINE)
