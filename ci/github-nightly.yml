# Copy this to .github/workflows/, and campaign.yaml and baseline.yaml to ci/.
# Set the repository variable P4CONFORM_SOURCE to what pip should install: git+URL@TAG of
# p4conform, or a wheel. Without it, the repository itself is installed.
name: P4 conformance

on:
  schedule:
    - cron: "17 2 * * *"
  workflow_dispatch:

permissions:
  contents: read

env:
  P4CONFORM_SOURCE: ${{ vars.P4CONFORM_SOURCE || '.' }}

jobs:
  shard:
    runs-on: ubuntu-latest
    timeout-minutes: 180
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4]
    env:
      SHARD: ${{ matrix.shard }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: pip install "$P4CONFORM_SOURCE"
      - run: docker pull p4lang/p4c
      - run: git clone --depth 1 https://github.com/p4lang/p4c "$RUNNER_TEMP/p4c"
      - name: Import, test and fuzz
        # Each night has seeds of its own. Findings (status 1) are judged after the merge.
        run: >
          p4conform nightly ci/campaign.yaml --import "$RUNNER_TEMP/p4c"
          --seed "${GITHUB_RUN_NUMBER}000000" --time 30m --shard "$SHARD/4" --out "shard-$SHARD"
          || [ $? -eq 1 ]
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: shard-${{ matrix.shard }}
          path: |
            shard-${{ matrix.shard }}
            !shard-${{ matrix.shard }}/corpora
          overwrite: true

  report:
    needs: shard
    if: always()
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: pip install "$P4CONFORM_SOURCE"
      - uses: actions/download-artifact@v4
        with:
          pattern: shard-*
      - name: Merge, and compare with the baseline
        # On GitHub Actions this also writes the step summary.
        run: p4conform merge shard-* --baseline ci/baseline.yaml --out results
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: results
          path: results
          overwrite: true
