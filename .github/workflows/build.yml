name: Test and build

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    name: ${{ matrix.system }}
    runs-on: ${{ matrix.system }}
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        include:
          # A folder runs only where glibc is as new as its builder's, so this is not the latest.
          - {system: ubuntu-22.04, python: "3.11"}
          # Before 3.13, Python's clock on Windows moves in steps of 16 ms.
          - {system: windows-latest, python: "3.13"}
          - {system: macos-latest, python: "3.13"}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
          cache: pip
      - name: Install Qt's system libraries
        if: runner.os == 'Linux'
        run: >-
          sudo apt-get update && sudo apt-get install -y fonts-dejavu-core libegl1 libgl1 libdbus-1-3 libfontconfig1
          libxcb-cursor0 libxcb-icccm4 libxcb-keysyms1 libxcb-randr0 libxcb-shape0 libxkbcommon-x11-0 poppler-utils
      - name: Install
        id: install
        run: python -m pip install -e ".[dev,portable]"
      - name: Test
        run: python -m pytest -q
      - name: Lint
        shell: bash
        run: ruff check . && ruff format --check . && mypy && lint-imports
      - name: Build the portable folder and play a drill in it
        if: ${{ !cancelled() && steps.install.outcome == 'success' }}
        run: python -m portable
      - uses: actions/upload-artifact@v4
        with:
          name: floorsim-${{ runner.os }}
          path: |
            dist/*.zip
            dist/*.tar.gz
          if-no-files-found: error

  versions:
    name: The ${{ matrix.end }} versions
    runs-on: ubuntu-latest
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        end: [lowest, newest]
    steps:
      - uses: actions/checkout@v4
      - name: Read this end's Python from pyproject.toml
        id: wanted
        run: |
          python=$(python3 .ci/try_versions.py ${{ matrix.end }} --which-python)
          echo "python=$python" >> "$GITHUB_OUTPUT"
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ steps.wanted.outputs.python }}
      - name: Install Qt's system libraries
        run: >-
          sudo apt-get update && sudo apt-get install -y fonts-dejavu-core libegl1 libgl1 libdbus-1-3 libfontconfig1
          libxkbcommon0 poppler-utils
      - name: Play a drill, open the window and test what uses each dependency
        run: python .ci/try_versions.py ${{ matrix.end }}
