name: Test and build

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest, ubuntu-24.04]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - if: runner.os == 'Linux'
        run: bash .ci/run
      - if: runner.os == 'Windows'
        run: choco install nsis -y
      - if: runner.os != 'Linux'
        shell: bash
        run: |
          python -m pip install -e ".[dev]"
          python -m pytest -q -n auto
          python scripts/check_bundle.py
      - run: ${{ runner.os == 'Linux' && '.venv/bin/' || '' }}python scripts/release.py --built dist/bbs-workbench
      - uses: actions/upload-artifact@v4
        with:
          name: bbs-workbench-${{ runner.os }}
          path: dist/release/
