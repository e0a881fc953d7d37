format: 1
key: 'p4c accepts-invalid: type.table.largest-priority-wins'
title: largest_priority_wins need not be a Boolean in a table with no entries
verdict: accepts-invalid
targets:
- p4c
evidence:
  summary: 'the compiler accepts an invalid program: largest_priority_wins must be bool, not int'
  diagnostic: 'line 6: largest_priority_wins must be bool, not int'
  rules:
  - type.table.largest-priority-wins
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
public_report: none
notes: '"Entry priorities" demands a Boolean wherever the property is given. `priority_delta = 0` is accepted
  too.'
origin: mutant
