"""The `p4conform` command. Only the module of the command that is asked for is imported.

A command's module has a docstring (its help), an `EXAMPLE`, `configure(parser)` and `run(args)`.
"""

import argparse
import atexit
import gc
import os
import sys
import time
from collections.abc import Sequence
from importlib import import_module
from types import ModuleType

from p4conform.cli.interrupts import orderly_interrupts
from p4conform.cli.status import Exit

COMMANDS = {
    "check": "parse and type-check programs",
    "run": "run packets through a program and print what comes out",
    "test": "run STF tests",
    "import": "turn a p4c checkout or a folder into a self-contained corpus",
    "generate": "write random programs with their packets",
    "testgen": "write a small suite that covers a program",
    "diff": "judge targets on one program",
    "fuzz": "generate, compare, minimize and report",
    "minimize": "shrink a finding",
    "nightly": "run the campaign that a YAML file describes, against its baseline",
    "conform": "show which rules of the specification each target follows",
    "accept": "add one finding of a campaign to a baseline",
    "report": "write the reports of a campaign",
    "merge": "join the shards of a campaign",
    "replay": "run one case of a campaign again",
    "coverage": "show the rules and program parts that tests reach",
    "verify": "prove or refute header validity and assertions",
    "equiv": "prove or refute that two programs are equivalent",
    "network": "run packets through a network, or ask whether any gets from port to port",
    "placement": "show how the Tofino model places a program",
    "playground": "write a site that runs and steps through programs in a browser",
    "nap": "compile approximate dictionaries to P4, and check them against their meaning",
    "doctor": "say which targets work here, and how to get the others",
}
_SHELLS = ("bash", "zsh", "fish", "tcsh")


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command line and return its exit status."""
    # Trees are large and hold few cycles, so the default pace of collection is mostly waste.
    gc.set_threshold(50_000, 10, 10)
    atexit.register(gc.freeze)
    for name in ("stdout", "stderr"):
        # Python has no stream for a descriptor that was closed, as by `>&-`.
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "w"))  # noqa: SIM115
    words = list(sys.argv[1:] if argv is None else argv)
    try:
        with orderly_interrupts():
            status = _dispatch(words)
            sys.stdout.flush()
    except SystemExit as stop:
        return stop.code if isinstance(stop.code, int) else Exit.USAGE
    except (Exception, KeyboardInterrupt) as error:
        from p4conform.cli.errors import explain

        return explain(error)
    return status


def command_parser(command: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(f"p4conform {command}", allow_abbrev=False)
    _configure(parser, _module(command))
    return parser


def _dispatch(words: list[str]) -> int:
    if words and words[0] in COMMANDS:
        began = time.monotonic()
        args = command_parser(words[0]).parse_intermixed_args(_ended_options(words[1:]))
        args.began = began
        if getattr(args, "bisect", False):
            from p4conform.cli.bisection import for_bisection

            return for_bisection(_module(words[0]).run, args)
        return Exit(_module(words[0]).run(args))
    parser = _top_parser()
    args, rest = parser.parse_known_args(words)
    if args.version:
        from p4conform.versions import VERSION

        print(f"p4conform {VERSION}")
    elif args.show_completion:
        print(_completion_script(args.show_completion))
    elif rest:
        parser.error(_no_such_command(rest[0]))
    else:
        parser.print_help(sys.stderr)
        return Exit.USAGE
    return Exit.CLEAN


def _ended_options(words: list[str]) -> list[str]:
    """What follows `--` is a path. `parse_intermixed_args` forgets that in its second pass."""
    end = words.index("--") if "--" in words else len(words)
    return words[:end] + [f"./{w}" if w.startswith("-") else w for w in words[end + 1 :]]


def _module(command: str) -> ModuleType:
    return import_module(f"p4conform.cli.{'import_' if command == 'import' else command}")


def _configure(parser: argparse.ArgumentParser, module: ModuleType) -> None:
    parser.description = module.__doc__
    parser.epilog = "example:\n  " + module.EXAMPLE.replace("\n", "\n  ")
    parser.formatter_class = argparse.RawDescriptionHelpFormatter
    module.configure(parser)


def _top_parser() -> argparse.ArgumentParser:
    listing = "\n".join(f"  {name:<11}{summary}" for name, summary in COMMANDS.items())
    parser = argparse.ArgumentParser(
        "p4conform",
        usage="p4conform COMMAND [OPTION...]",
        description="Finds where P4 compilers and switches depart from the P4 specification.\n\n"
        f"commands:\n{listing}",
        epilog="exit status: 0 clean, 1 failures or findings, 2 bad usage or unreadable input,\n"
        "3 the environment (no Docker, no compiler, a full disk)\n\n"
        "example:\n  p4conform fuzz --time 30s --out results",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="store_true", help="print the version")
    parser.add_argument(
        "--show-completion",
        nargs="?",
        const="bash",
        choices=_SHELLS,
        help="print the script that completes commands and options in a shell",
    )
    return parser


def _no_such_command(word: str) -> str:
    from difflib import get_close_matches

    if word.startswith("-"):
        return f"{word} is not an option here; the command comes first, then its options"
    close = get_close_matches(word, COMMANDS, n=1)
    advice = f"did you mean `{close[0]}`?" if close else "`p4conform --help` lists them"
    return f"there is no command `{word}`; {advice}"


def _completion_script(shell: str) -> str:
    import shtab

    parser = _top_parser()
    commands = parser.add_subparsers()
    for name, summary in COMMANDS.items():
        _configure(commands.add_parser(name, help=summary), _module(name))
    return shtab.complete(parser, shell)
