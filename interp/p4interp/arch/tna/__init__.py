"""The Tofino Native Architecture, as its public documents describe it."""
