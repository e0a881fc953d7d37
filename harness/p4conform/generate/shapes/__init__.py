"""Puts a valid program into another shape with the same meaning, which a pass may get wrong.

The changes work on the tree, so they serve every generator, and the mutants of real programs.
"""

from collections.abc import Callable

from p4conform.edit.editor import Editor
from p4conform.edit.typed import Typed
from p4conform.generate.choices import Choices
from p4conform.generate.features import Feature
from p4conform.generate.shapes.annotations import annotate, set_compiler_option
from p4conform.generate.shapes.constants import name_constants
from p4conform.generate.shapes.flow import reshape_flow
from p4conform.generate.shapes.names import rename
from p4conform.generate.shapes.operands import carry_operands, wrap_operands
from p4conform.generate.shapes.outlining import outline_and_inline
from p4conform.generate.shapes.shaper import Shaper
from p4conform.generate.shapes.spellings import respell
from p4conform.generate.shapes.typedefs import name_types
from p4conform.generate.shapes.unused import unused_declarations
from p4interp.frontend import parse_text
from p4interp.syntax import tree as t
from p4interp.syntax.printer import render

_EDITS: dict[Feature, Callable[[Editor, Shaper], None]] = {
    Feature.CARRIED_OPERAND: carry_operands,
    Feature.IDENTITY: wrap_operands,
    Feature.OUTLINING: outline_and_inline,
}
"""These need types, and are made together."""
_CHANGES: dict[Feature, Callable[[t.Program, Shaper], t.Program]] = {
    Feature.RESHAPED_FLOW: reshape_flow,
    Feature.RESPELLING: respell,
    Feature.TYPEDEF: name_types,
    Feature.NAMED_CONSTANT: name_constants,
    Feature.ANNOTATION: annotate,
    Feature.RENAMING: rename,
    Feature.COMPILER_OPTION: set_compiler_option,
}
"""In order: a typedef is declared at the top level, so it may not name a local constant."""
_OF_WAYS = {Feature.DIVISION, Feature.GENERIC_BLOCK}
"""Only the way of an operand uses these."""
SHAPES = frozenset({*_EDITS, *_CHANGES, Feature.UNUSED_DECLARATION})


def reshaped(
    source: str, choices: Choices, features: frozenset[Feature]
) -> tuple[str, frozenset[Feature]]:
    """The new text, and those of the features that changed it."""
    used = features & SHAPES
    if not used:
        return source, used
    shaper = Shaper(choices, source, features)
    if Feature.UNUSED_DECLARATION in used:
        source += unused_declarations(shaper)
    program = parse_text(source, "reshaped.p4")
    if edits := [edit for feature, edit in _EDITS.items() if feature in used]:
        editor = Editor(Typed(program))
        for edit in edits:
            shaper.zeal = choices.pick((1, 2, 3))
            edit(editor, shaper)
        program = editor.result()
    for feature, change in _CHANGES.items():
        if feature in used:
            shaper.zeal = choices.pick((1, 1, 3))
            program = change(program, shaper)
    return render(program), used | (shaper.taken & _OF_WAYS)
