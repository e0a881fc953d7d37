# The nightly campaign: `p4conform nightly ci/campaign.yaml`. Paths are relative to this file.
version: 1
targets: ["bmv2:docker"]
corpora:
  - shipped: conformance
fuzz:
  seed: 0
  count: 100
deviations: [shipped]
baseline: baseline.yaml
