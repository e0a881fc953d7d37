"""The reduction passes, and the order in which they run.

A pass only proposes. It need not keep the program well-typed, nor even make it smaller.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from itertools import islice
from typing import NamedTuple, TypeAlias

from p4conform.minimize.passes import (
    constants,
    deletion,
    headers,
    hoisting,
    inlining,
    isolation,
    p4_14,
    renaming,
    script,
    slicing,
    storage,
    text,
)
from p4conform.minimize.passes.editing import swept
from p4conform.minimize.subject import Proposal, Subject
from p4interp.syntax import tree as t


@dataclass(frozen=True, slots=True)
class Pass:
    propose: Callable[[Subject], Iterator[Proposal]]
    risk: float
    """A first guess at the share of its edits that lose the fault."""
    guided: bool = False
    """Only edits that leave the reference's result alone, where the fault shows, are tried."""
    moves_symptom: bool = False
    """The fault may show in another field afterwards."""
    alone: bool = False
    """Its edit ends a chain, and its turn if it holds: the next passes make the most of it."""
    sweeps: bool = False
    """What its edit leaves unused goes with it."""

    def proposals(self, subject: Subject, skipped: int) -> Iterator[tuple[int, Proposal]]:
        for index, proposal in islice(enumerate(self.propose(subject)), skipped, None):
            if self.sweeps and isinstance(proposal, t.Program):
                proposal = swept(proposal, subject.of_errors)
            yield index, proposal


Stage: TypeAlias = tuple[Pass, ...]

_SWEEP = Pass(deletion.drop_unused, 0.02)

_PACKETS = (
    (Pass(script.drop_earlier_packets, 0.3, alone=True),),
    (Pass(script.cut_payloads, 0.1, guided=True),),
)
_COARSE = (
    Pass(deletion.keep_to_errors, 0.2, alone=True, sweeps=True),
    Pass(slicing.drop_unexecuted, 0.4, guided=True, alone=True, sweeps=True),
    Pass(slicing.drop_idle_statements, 0.2, guided=True, sweeps=True),
    _SWEEP,
    Pass(deletion.empty_bodies, 0.5, sweeps=True),
    Pass(slicing.drop_unexecuted_regions, 0.3, guided=True, sweeps=True),
    Pass(script.drop_commands, 0.05, guided=True),
)
_TIDYING = (
    Pass(headers.drop_extracts, 0.03, guided=True, sweeps=True),
    Pass(headers.drop_unused_fields, 0.02, sweeps=True),
    Pass(inlining.merge_states, 0.02),
)
_STRUCTURE = (
    Pass(deletion.drop_annotations, 0.02),
    Pass(constants.use_plain_widths, 0.01),
    Pass(slicing.drop_idle_statements, 0.05, guided=True, sweeps=True),
    *_TIDYING,
    Pass(script.drop_commands, 0.3),
    Pass(script.use_unicast, 0.1),
    Pass(isolation.isolate_operations, 0.5, moves_symptom=True, alone=True),
    Pass(slicing.drop_idle_statements, 0.05, guided=True, sweeps=True),
    Pass(hoisting.keep_one_branch, 0.1, guided=True, sweeps=True),
    Pass(deletion.drop_each_statement, 0.03, guided=True, sweeps=True),
    Pass(deletion.drop_items, 0.05, guided=True, sweeps=True),
    *_TIDYING,
)
_LOOKS = (
    Pass(inlining.share_declarations, 0.01),
    Pass(hoisting.drop_braces, 0.01),
    Pass(script.cut_payloads, 0.02, guided=True),
    Pass(constants.drop_widths, 0.01),
    Pass(renaming.rename, 0.01, moves_symptom=True),
)
_FINE = (
    # Each edit makes those that failed worth another run, so the safe ones come first.
    Pass(deletion.drop_each_statement, 0.02, guided=True),
    *_TIDYING,
    Pass(inlining.merge_controls, 0.1),
    Pass(headers.narrow_types, 0.1),
    *_LOOKS,
    Pass(inlining.call_actions_directly, 0.3),
    Pass(inlining.use_default_actions, 0.5),
    Pass(inlining.inline_blocks, 0.2),
    Pass(inlining.inline_calls, 0.3),
    Pass(inlining.inline_definitions, 0.1),
    Pass(deletion.drop_keys, 0.3),
    Pass(deletion.drop_parameters, 0.2),
    Pass(constants.use_computed_values, 0.4, sweeps=True),
    Pass(constants.use_selected_values, 0.4, guided=True),
    Pass(constants.use_plain_values, 0.4, sweeps=True),
    Pass(inlining.forward_assignments, 0.3),
    Pass(hoisting.keep_one_branch, 0.4),
    Pass(hoisting.exit_in_action, 0.4, sweeps=True),
    _SWEEP,
    *_TIDYING,
    Pass(constants.drop_widths, 0.01),
    Pass(deletion.drop_declarations, 0.1, guided=True),
    Pass(deletion.drop_statements, 0.4),
    Pass(hoisting.hoist_operands, 0.4),
    Pass(hoisting.drop_negations, 0.3),
    Pass(deletion.drop_declarations, 0.2),
    Pass(deletion.drop_items, 0.2),
    Pass(hoisting.keep_only_call, 0.3),
    Pass(storage.use_plain_effects, 0.5, moves_symptom=True),
    Pass(storage.unify_places, 0.3, moves_symptom=True),
    _SWEEP,
    Pass(headers.drop_extracts, 0.1),
    Pass(headers.share_headers, 0.2, moves_symptom=True),
    Pass(storage.reuse_fields, 0.3, moves_symptom=True),
    Pass(headers.drop_fields, 0.1),
    Pass(headers.shorten_stacks, 0.2, moves_symptom=True),
    Pass(deletion.drop_options, 0.2),
    Pass(script.drop_commands, 0.3),
)
_POLISH = (
    Pass(storage.use_lighter_hosts, 0.2),
    Pass(storage.use_parameters, 0.3),
    Pass(text.drop_token_runs, 0.5),
    Pass(constants.use_least_literals, 0.2),
    Pass(constants.shorten_literals, 0.3),
    Pass(script.cut_payloads, 0.3),
    Pass(script.zero_packets, 0.1, guided=True),
    Pass(script.zero_action_data, 0.1, guided=True),
)
_SCRIPT = (
    Pass(script.drop_commands, 0.3),
    Pass(script.cut_payloads, 0.03),
    Pass(script.zero_packets, 0.1, guided=True),
)
_P4_14_SWEEP = Pass(p4_14.drop_unused, 0.02)
_P4_14_COARSE = (
    Pass(p4_14.drop_unexecuted, 0.1, guided=True),
    _P4_14_SWEEP,
    Pass(p4_14.keep_one_branch, 0.05, guided=True),
    _P4_14_SWEEP,
    Pass(script.drop_commands, 0.05, guided=True),
    Pass(deletion.drop_items, 0.03, guided=True),
    _P4_14_SWEEP,
)
_P4_14_FINE = (
    Pass(p4_14.keep_one_branch, 0.3),
    Pass(p4_14.skip_states, 0.1),
    Pass(p4_14.drop_extracts, 0.1),
    Pass(p4_14.drop_keys, 0.2),
    Pass(p4_14.drop_parameters, 0.1),
    Pass(p4_14.inline_actions, 0.05),
    Pass(deletion.drop_items, 0.3),
    _P4_14_SWEEP,
    Pass(p4_14.simplify_expressions, 0.3),
    Pass(p4_14.drop_unused_fields, 0.03),
)
_TEXT = (Pass(text.drop_comments, 0.1), Pass(text.drop_pieces, 0.3), Pass(text.drop_lines, 0.4))
_TOKENS = (
    Pass(text.empty_brackets, 0.4),
    Pass(text.drop_tokens, 0.5),
    Pass(text.squeeze_spaces, 0.1),
)


class Depth(IntEnum):
    """How far a case has been reduced."""

    ROUGH = 0
    LIKELY = 1
    """Only edits that the suspects speak against are left to try."""
    SETTLED = 2
    """Every construct has survived a deletion. What is left to do is polish."""


class Stages(NamedTuple):
    """Groups of passes, coarsest first. Each goes round until it finds nothing."""

    packets: Sequence[Stage]
    structure: Sequence[Stage]
    polish: Sequence[Stage]


def stages(subject: Subject) -> Stages:
    if not subject.is_printed:
        return Stages(_PACKETS, [_SCRIPT, _TEXT, _TOKENS], [])
    if isinstance(subject.root, t.Program):
        return Stages(_PACKETS, [_COARSE, _STRUCTURE, _FINE], [_POLISH])
    return Stages(_PACKETS, [_P4_14_COARSE, _P4_14_FINE], [_SCRIPT])


def finishing(subject: Subject) -> Stage:
    """Passes that spoil the printer's layout, and so come after all others."""
    return () if subject.script.packets else (Pass(text.drop_optional_tokens, 0.1),)
