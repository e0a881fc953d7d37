"""Latitude that no architecture's rules use: it changes how a target is judged."""

OWN_CLOCK = "latitude.own-clock"
"""The target's clock cannot be set, so that times stay unknown after `clock`."""

ATOMIC_ACTIONS = "latitude.atomic-actions"
"""The target says that it ignores `@atomic`, and makes each action atomic instead."""

PASSES_ASSERTS = "latitude.passes-asserts"
"""The target may go on past a false `assert`, as bmv2 does after p4c's `--ndebug`. All have it."""
