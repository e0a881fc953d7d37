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
  # Shards merge only if they tested the same tools and suite, whatever is pushed meanwhile.
  resolve:
    runs-on: ubuntu-latest
    outputs:
      image: ${{ steps.latest.outputs.image }}
      commit: ${{ steps.latest.outputs.commit }}
    steps:
      - id: latest
        shell: bash
        run: |
          docker pull --platform linux/amd64 p4lang/p4c
          image=$(docker image inspect --format '{{index .RepoDigests 0}}' p4lang/p4c)
          commit=$(git ls-remote --exit-code https://github.com/p4lang/p4c HEAD | cut -f1)
          echo "image=$image" >> "$GITHUB_OUTPUT"
          echo "commit=$commit" >> "$GITHUB_OUTPUT"

  shard:
    needs: resolve
    runs-on: ubuntu-latest
    timeout-minutes: 180
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4]
    env:
      SHARD: ${{ matrix.shard }}
      IMAGE: ${{ needs.resolve.outputs.image }}
      COMMIT: ${{ needs.resolve.outputs.commit }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - run: pip install "$P4CONFORM_SOURCE"
      - run: docker pull --platform linux/amd64 "$IMAGE" && docker tag "$IMAGE" p4lang/p4c
      - run: |
          git init -q "$RUNNER_TEMP/p4c" && cd "$RUNNER_TEMP/p4c"
          git remote add origin https://github.com/p4lang/p4c
          git fetch --depth 1 origin "$COMMIT" && git checkout -q FETCH_HEAD
      - name: Import, test and fuzz
        # Each night has seeds of its own. Findings (status 1) are judged after the merge.
        run: >
          p4conform nightly ci/campaign.yaml --import "$RUNNER_TEMP/p4c"
          --seed "${GITHUB_RUN_NUMBER}000000" --time 30m --shard "$SHARD/4" --out "shard-$SHARD"
          || [ $? -eq 1 ]
      - uses: actions/upload-artifact@v7
        if: always()
        with:
          name: shard-${{ matrix.shard }}
          path: |
            shard-${{ matrix.shard }}
            !shard-${{ matrix.shard }}/corpora
          include-hidden-files: true
          overwrite: true

  report:
    needs: shard
    if: always()
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - run: pip install "$P4CONFORM_SOURCE"
      - uses: actions/download-artifact@v8
        with:
          pattern: shard-*
      - name: Merge, and compare with the baseline
        # On GitHub Actions this also writes the step summary.
        run: p4conform merge shard-* --baseline ci/baseline.yaml --out results
      - uses: actions/upload-artifact@v7
        if: always()
        with:
          name: results
          path: results
          include-hidden-files: true
          overwrite: true
