name: Windows

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    runs-on: windows-latest
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      # Wheels only: a planner's computer has no compiler.
      - run: 'python -m pip install --only-binary=:all: -e ".[dev]"'
      - run: python -m pytest
        env:
          # Qt's offscreen platform finds no fonts on Windows by itself.
          QT_QPA_FONTDIR: C:\Windows\Fonts

  bundle:
    runs-on: windows-latest
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: 'python -m pip install --only-binary=:all: -e ".[bundle]"'
      - run: python -m resources.packaging.bundle
      - uses: actions/upload-artifact@v4
        with:
          name: Lotwright-windows
          path: dist/Lotwright
          if-no-files-found: error
