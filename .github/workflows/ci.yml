name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    # The checks compare with the output of Debian 12's tools.
    container: rust:1.95-bookworm
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      # Without the variable, as in a fork, .ci/run skips the tests that need the data and lists them.
      - name: Fetch the outside test data (see docs/checks.md)
        if: vars.MTV_TEST_DATA_URL != ''
        env:
          URL: ${{ vars.MTV_TEST_DATA_URL }}
        run: |
          mkdir /tmp/test-data
          curl --fail --location --output /tmp/test-data.tar.gz "$URL"
          tar -xzf /tmp/test-data.tar.gz -C /tmp/test-data
          echo MTV_TEST_DATA=/tmp/test-data >>"$GITHUB_ENV"
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: .ci/run

  compatibility:
    runs-on: ubuntu-latest
    container: rust:1.95-bookworm
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: cargo install --locked cargo-semver-checks
      - run: bash .ci/semver
