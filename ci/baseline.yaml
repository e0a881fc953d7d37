# Findings that do not fail a run. `--update-baseline` writes this file.
version: 1
findings: []
