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

  # A test that needs what one of these systems lacks is skipped there, and says why.
  other-systems:
    strategy:
      fail-fast: false
      matrix:
        include:
          - runner: macos-15
            chrome: /Applications/Google Chrome.app/Contents/MacOS/Google Chrome
          - runner: windows-2025
            chrome: C:\Program Files\Google\Chrome\Application\chrome.exe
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
      - run: deno task test
        env:
          CHROMIUM: ${{ matrix.chrome }}
      - run: deno task smoke deno run -A "$GITHUB_WORKSPACE/main.ts"
