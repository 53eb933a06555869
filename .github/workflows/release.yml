# A tag such as v1.2.3 runs the checks, compiles tino on each system, tries it there, and drafts a
# release.
name: Release

on:
  push:
    tags: ["v*"]

jobs:
  checks:
    uses: ./.github/workflows/checks.yml

  compile:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-24.04, name: linux-x64, binary: tino }
          - { runner: ubuntu-24.04-arm, name: linux-arm64, binary: tino }
          - { runner: macos-15-intel, name: macos-x64, binary: tino }
          - { runner: macos-15, name: macos-arm64, binary: tino }
          - { runner: windows-2025, name: windows-x64, binary: tino.exe }
    runs-on: ${{ matrix.runner }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v7
      - uses: denoland/setup-deno@v2
        with:
          deno-version: 2.9.6
      - run: deno task compile
      - run: test "$(dist/${{ matrix.binary }} --version)" = "tino ${GITHUB_REF_NAME#v}"
      - run: deno task smoke "$GITHUB_WORKSPACE/dist/${{ matrix.binary }}"
      - run: cp LICENSE NOTICE dist/ && tar -czf tino-${{ matrix.name }}.tar.gz -C dist ${{ matrix.binary }} LICENSE NOTICE
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.name }}
          path: tino-${{ matrix.name }}.tar.gz

  release:
    needs: [checks, compile]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          merge-multiple: true
      - run: sha256sum tino-*.tar.gz > SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" --draft --generate-notes tino-*.tar.gz SHA256SUMS
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
