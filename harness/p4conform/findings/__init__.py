"""Findings: grouping hits by cause, blaming a pass, and the folder that keeps each one."""
