name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  # Everything, in the oldest and the newest VS Code server.
  linux:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        vscode: [oldest, newest]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: bash .ci/run
        env:
          OSCILLA_VSCODE: ${{ matrix.vscode }}

  # The API suite runs in desktop VS Code here. The ui stage needs the server, which Windows lacks.
  desktop:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: npm test -- types lint unit api
