"""Turn whatever ends a command early into a message and an exit status."""

import os
import sqlite3
import sys

from p4conform.campaign.plan import PlanError
from p4conform.campaign.store import StoreError
from p4conform.campaign.tasks import RESOURCE_ERRORS, InternalError
from p4conform.cli.output import describe_fault, warn
from p4conform.cli.status import Exit, UsageError
from p4conform.documents import DocumentError
from p4conform.files import WriteRefused
from p4conform.findings.finding import FindingError
from p4conform.importing import CorpusError
from p4conform.targets.protocol import EnvironmentProblem
from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.semantics.control_plane import ControlPlaneError
from p4interp.semantics.flow import BoundReached
from p4interp.syntax.excerpt import render_diagnostic
from p4stf import StfError


def explain(error: BaseException) -> Exit:
    message, status = _classify(error)
    if message:
        warn(message)
    return status


def _classify(error: BaseException) -> tuple[str, Exit]:
    match error:
        case KeyboardInterrupt():
            return "p4conform: interrupted", Exit.INTERRUPTED
        case BrokenPipeError():
            # The reader has gone, as `head` does. Python would complain again as it exits.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return "", Exit.INTERRUPTED
        case ProgramError():
            return "\n".join(map(render_diagnostic, error.diagnostics)), Exit.FINDINGS
        case UnsupportedError():
            return f"p4conform: unsupported: {error}", Exit.FINDINGS
        case BoundReached():
            return f"p4conform: inconclusive: {error}", Exit.FINDINGS
        case StfError() | DocumentError():
            return str(error), Exit.USAGE
        case (
            UsageError()
            | StoreError()
            | PlanError()
            | WriteRefused()
            | FindingError()
            | CorpusError()
            | ControlPlaneError()
        ):
            return f"p4conform: error: {error}", Exit.USAGE
        case EnvironmentProblem():
            return f"p4conform: error: {error}", Exit.ENVIRONMENT
        case sqlite3.OperationalError():
            return f"p4conform: error: cannot write the store: {error}", Exit.ENVIRONMENT
        case MemoryError():
            return "p4conform: error: the machine ran out of memory", Exit.ENVIRONMENT
        case OSError():
            place = f"{error.filename}: " if error.filename else ""
            status = Exit.ENVIRONMENT if error.errno in RESOURCE_ERRORS else Exit.USAGE
            return f"p4conform: error: {place}{error.strerror or error}", status
    fault = InternalError.of(error)
    return describe_fault(fault), Exit.ENVIRONMENT if fault.is_ours else Exit.USAGE
