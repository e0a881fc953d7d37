"""Changes to the states of a parser."""

from __future__ import annotations

from dataclasses import replace

from p4conform.edit import build
from p4conform.edit.editor import Editor
from p4conform.edit.scopes import uses
from p4conform.rewrite.trigger import NotYet
from p4interp.syntax import tree as t


def new_state(
    editor: Editor, statements: tuple[t.Statement, ...], transition: t.Name | t.Select | None
) -> t.State:
    """It has a `@name`, which keeps compilers from merging it with the state before."""
    name = editor.fresh("state")
    return t.State(name, statements, transition, annotations=(build.name_annotation(name),))


def share_declarations(editor: Editor, state: t.State, count: int | None = None) -> None:
    """See to it that what the first statements of a state declare is in scope in other states."""
    typed = editor.typed
    parser = typed.enclosing(state, t.Parser)
    assert parser
    for node in state.statements[:count]:
        if isinstance(node, t.Variable | t.Constant):
            name = t.Name(editor.fresh(node.name))
            shared: t.Node
            if isinstance(node, t.Constant):
                shared, anew = replace(node, name=name.name), []
            else:
                shared = replace(node, name=name.name, initializer=None)
                anew = [*map(build.invalidation, build.headers(name, typed.type_of(node)))]
                anew = [t.Assignment(name, node.initializer)] if node.initializer else anew
            editor.append(parser, "locals", shared)
            editor.replace(node, *anew)
            for use in uses(typed, node):
                editor.replace(use, name)
            raise NotYet


def split_before(editor: Editor, state: t.State, index: int) -> None:
    """The statements from this one on become a state of their own."""
    share_declarations(editor, state, index)
    rest = new_state(editor, state.statements[index:], state.transition)
    first = replace(state, statements=state.statements[:index], transition=t.Name(rest.name))
    editor.replace(state, first, rest)
