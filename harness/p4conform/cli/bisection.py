"""Exit statuses as `git bisect run` reads them."""

import argparse
from collections.abc import Callable
from pathlib import Path

from p4conform.campaign.open_targets import close_targets
from p4conform.campaign.plan import locate
from p4conform.campaign.refusals import works
from p4conform.cli import output
from p4conform.cli.errors import explain
from p4conform.cli.status import Exit

SKIP = 125
"""Git takes every other status up to 127 for a bad commit."""


def for_bisection(run: Callable[[argparse.Namespace], Exit], args: argparse.Namespace) -> int:
    """A commit is bad only if its build works, and fails on this case."""
    try:
        status = run(args)
        targets = [locate(name, Path.cwd()) for name in args.targets if name != "reference"]
        if status is Exit.FINDINGS and not all(works(t, args.std) for t in targets):
            output.warn("p4conform: this build fails on the smallest valid programs too")
            return SKIP
    except Exception as error:
        explain(error)
        return SKIP
    finally:
        close_targets()
    return status if status in (Exit.CLEAN, Exit.FINDINGS) else SKIP
