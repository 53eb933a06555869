# Runs on every pull request and on main. A release calls it too, and waits for it to pass.
name: Checks

on:
  pull_request:
  push:
    branches: [main]
  workflow_call:

permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v7
        with:
          # One smoke test installs from this checkout by its git URL, which clones it.
          fetch-depth: 0
      # The image has Chrome, and the script would otherwise install Chromium.
      - run: CHROMIUM="$(command -v google-chrome)" .ci/run

  # Many tests need symlinks, signals, or names that only Linux can hold. These systems run the rest
  # of the checks, the tests that need no permission, and those of whole builds.
  other-systems:
    strategy:
      fail-fast: false
      matrix:
        runner: [macos-15, windows-2025]
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 45
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v7
      - uses: denoland/setup-deno@v2
        with:
          deno-version: 2.9.6
      - run: deno install --frozen
      - run: deno task check
      - run: deno test
      - run: deno task test:portable
      - run: deno task smoke deno run -A "$GITHUB_WORKSPACE/main.ts"
