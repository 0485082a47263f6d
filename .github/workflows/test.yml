name: Test
on: [push, pull_request]
permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    steps:
      # The tests compare bytes, so the checkout must keep its line ends.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v7
      - run: rustup update stable
      - run: cargo test --locked
