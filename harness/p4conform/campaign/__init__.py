"""Runs that are left alone: their description, scheduling, store and baselines."""
