name: Test and build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test-and-build:
    strategy:
      fail-fast: false
      matrix:
        # The oldest Ubuntu that GitHub will keep, because the program runs on nothing older than its builder.
        system: [windows-latest, macos-latest, ubuntu-24.04]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - name: Get NSIS
        if: runner.os == 'Windows'
        run: choco install nsis --yes --no-progress
      - name: Lint, types, layers and tests
        if: runner.os == 'Linux'
        run: bash .ci/run checks
      - name: Tests
        if: runner.os != 'Linux'
        run: python run.py test
      - name: Build, and run self-test on the built program
        run: python packaging/build.py
      - uses: actions/upload-artifact@v7
        with:
          name: malaria-planner-${{ runner.os }}
          path: dist/malaria-planner-*
          if-no-files-found: error
