"""The minimizer: `passes` propose smaller cases, `goals` judge them, and `loop` keeps the best."""
