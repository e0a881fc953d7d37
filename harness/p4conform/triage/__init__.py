"""From a hit to its cause: a known bug, or a new finding. `attribution` has the decision."""
