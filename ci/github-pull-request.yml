# For a repository of a compiler: does a pull request get anything wrong that its base gets right?
# Copy this to .github/workflows/. It needs a script, build.sh SOURCE FOLDER, of your own that leaves
# the compiler in FOLDER, and a runner that has the switch on its PATH and grants user namespaces.
# P4CONFORM_SOURCE is as for the nightly job.
name: P4 regressions

on: pull_request

permissions:
  contents: read

env:
  P4CONFORM_SOURCE: ${{ vars.P4CONFORM_SOURCE }}

jobs:
  compare:
    runs-on: ubuntu-latest
    timeout-minutes: 180
    steps:
      - uses: actions/checkout@v7
        with:
          path: changed
      - uses: actions/checkout@v7
        with:
          ref: ${{ github.event.pull_request.base.sha }}
          path: base
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - run: pip install "$P4CONFORM_SOURCE"
      - run: changed/build.sh changed changed-build && changed/build.sh base base-build
      - run: >
          p4conform fuzz --target bmv2:native=changed-build --against bmv2:native=base-build
          --time 10m --out results
      - uses: actions/upload-artifact@v7
        if: always()
        with:
          name: results
          path: results
