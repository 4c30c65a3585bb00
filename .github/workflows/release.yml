# Builds the wheel and the plain binary for each platform, and tries both there.
# A tag such as v0.2.0 also attaches them to a draft release. Nothing goes to a package index.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          # The containers have an old C library, so that what is built in them runs on most Linux systems.
          - { name: linux-x86_64, runner: ubuntu-24.04, container: "quay.io/pypa/manylinux_2_28_x86_64" }
          - { name: linux-aarch64, runner: ubuntu-24.04-arm, container: "quay.io/pypa/manylinux_2_28_aarch64" }
          - { name: macos-arm64, runner: macos-15 }
          - { name: macos-x86_64, runner: macos-15-intel }
          - { name: windows-x86_64, runner: windows-2025 }
    runs-on: ${{ matrix.runner }}
    container: ${{ matrix.container }}
    timeout-minutes: 120
    env:
      # A fresh Windows lacks the Visual C++ runtime, so it is linked in.
      CARGO_TARGET_X86_64_PC_WINDOWS_MSVC_RUSTFLAGS: -C target-feature=+crt-static
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v7
      - uses: dtolnay/rust-toolchain@1.95.0
      - if: runner.os != 'Linux'
        uses: actions/setup-python@v7
        with:
          python-version: "3.12"
      - if: runner.os == 'Linux'
        run: echo /opt/python/cp312-cp312/bin >> "$GITHUB_PATH"

      - name: Check the notices of the crates' licences
        run: python .ci/notices.py --check

      - name: Build the wheel and the binary
        run: |
          python -m pip install "$(grep '^maturin' .ci/requirements.txt | tr -d '\r')"
          python -m maturin build --out dist
          cargo build --locked --profile dist --bin carhaul

      - name: Check that the wheel has at most 30 MB
        run: |
          bytes=$(wc -c <"$(echo dist/*.whl)")
          echo "The wheel has $bytes bytes."
          [ "$bytes" -le 30000000 ]

      # The runner has that runtime, so starting the binary would prove nothing.
      - name: Check that the binary needs no Visual C++ runtime
        if: runner.os == 'Windows'
        run: |
          python -c "assert b'vcruntime140' not in open('target/dist/carhaul.exe', 'rb').read().lower()"

      - name: Try both, away from the checkout
        run: |
          python -m pip install dist/*.whl
          binary="$PWD/target/dist/carhaul"
          cd "$(mktemp -d)"
          "$binary" init mine
          "$binary" run mine --set horizon.days=7 --out of-the-binary
          python -m carhaul run mine --set horizon.days=7 --out of-the-command
          python -c "import carhaul; carhaul.run('mine', set={'horizon.days': 7}).save('of-the-module')"
          cmp of-the-binary/trips.csv of-the-command/trips.csv
          cmp of-the-binary/trips.csv of-the-module/trips.csv

      - name: Pack the binary with its licences
        env:
          PACKAGE: carhaul-${{ matrix.name }}
          BINARY: ${{ runner.os == 'Windows' && 'carhaul.exe' || 'carhaul' }}
          FORMAT: ${{ runner.os == 'Windows' && 'zip' || 'gztar' }}
        run: |
          mkdir "$PACKAGE"
          cp "target/dist/$BINARY" README.md LICENSE assets/*.LICENSE "$PACKAGE"
          python -c "import shutil; shutil.make_archive('dist/$PACKAGE', '$FORMAT', '.', '$PACKAGE')"

      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.name }}
          path: dist/

  draft:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          path: dist
          merge-multiple: true
      - env:
          GH_TOKEN: ${{ github.token }}
        run: gh release create "$GITHUB_REF_NAME" dist/* --draft --repo "$GITHUB_REPOSITORY" --title "$GITHUB_REF_NAME" --notes ""
