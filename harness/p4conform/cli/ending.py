"""From the account of a run to its last words and its exit status."""

from p4conform.account import Account
from p4conform.cli import output
from p4conform.cli.status import Exit


def exit_status(account: Account) -> Exit:
    for problem in account.problems:
        output.warn(f"p4conform: error: {problem}")
    return Exit(account.outcome)
