name: test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  # Debian 12 has perl 5.36, which gives the expected results and the library that pl2js carries.
  everything:
    runs-on: ubuntu-latest
    container:
      image: node:20-bookworm
      options: --init
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: .ci/run

  library:
    runs-on: ubuntu-latest
    container: node:20-bookworm
    steps:
      - uses: actions/checkout@v4
      - run: npm ci
      - uses: actions/upload-artifact@v4
        with:
          name: perl-library
          path: dist/perl
          if-no-files-found: error

  system:
    needs: library
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        node: [20, 22, 24, 26]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
      - uses: actions/download-artifact@v4
        with:
          name: perl-library
          path: dist/perl
      - run: npm ci
      - if: runner.os == 'Linux'
        run: npm test
      - if: runner.os == 'macOS'
        run: npx vitest run test/cases.test.ts test/toolchain
      - if: runner.os == 'Windows'
        run: npx vitest run --config test/system/vitest.config.ts windows
        env:
          PL2JS_TEST_ALL: "1"
