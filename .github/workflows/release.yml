# A tag such as v1.2.3 becomes a draft release, with a binary for each platform.
name: Release
on:
  push:
    tags: ["v*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      matrix:
        include:
          # An older system, so that the binary asks for an older glibc.
          - { os: ubuntu-22.04, target: x86_64-unknown-linux-gnu }
          - { os: ubuntu-22.04-arm, target: aarch64-unknown-linux-gnu }
          - { os: macos-latest, target: aarch64-apple-darwin }
          - { os: macos-15-intel, target: x86_64-apple-darwin }
          - { os: windows-latest, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.os }}
    env:
      TARGET: ${{ matrix.target }}
    steps:
      # The built-in templates must have the same line ends on every platform.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - run: rustup update stable
      - name: Build
        env:
          ADDRESS: ${{ github.server_url }}/${{ github.repository }}
        run: |
          # `init --github` takes the repository's address from the package's metadata.
          if ! grep -q '^repository = ' Cargo.toml; then
            perl -pi -e 's/^\[package\]\n/$&repository = "$ENV{ADDRESS}"\n/' Cargo.toml
          fi
          cargo build --profile dist --locked
      - name: Try it
        run: |
          test "$(target/dist/plainsite --version)" = "plainsite ${GITHUB_REF_NAME#v}"
          target/dist/plainsite check --root book
      - name: Pack
        run: |
          name=plainsite-$GITHUB_REF_NAME-$TARGET
          mkdir "$name" dist
          cp README.md LICENSE "$name"
          target/dist/plainsite licenses > "$name/NOTICES.md"
          if [ "$RUNNER_OS" = Windows ]; then
            cp target/dist/plainsite.exe "$name"
            7z a "dist/$name.zip" "$name"
          else
            cp target/dist/plainsite "$name"
            tar -czf "dist/$name.tar.gz" "$name"
          fi
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.target }}
          path: dist
          if-no-files-found: error

  release:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          merge-multiple: true
      - name: Add checksums
        run: sha256sum plainsite-* > SHA256SUMS
      - name: Draft the release
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: gh release create "$GITHUB_REF_NAME" --draft --verify-tag --generate-notes plainsite-* SHA256SUMS
