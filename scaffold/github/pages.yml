# Checks each pull request, and publishes the default branch.
# Under Settings > Pages, choose GitHub Actions as the source.
name: Pages
on:
  push:
  pull_request:
  workflow_dispatch:
  schedule: # only a build can publish a post that is due, or take down one that has expired
    - cron: "17 5 * * *"

permissions:
  contents: read

env:
  # The folder that holds _src.
  SITE: "."
  # Where plainsite comes from. Name a tag in place of HEAD to stay on one version.
  PLAINSITE_REPOSITORY: ${{ vars.PLAINSITE_REPOSITORY }}
  PLAINSITE_REF: HEAD

concurrency: pages-${{ github.ref }}

jobs:
  build:
    if: github.event_name != 'push' || github.ref_name == github.event.repository.default_branch
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0 # the whole history, for git.created and for diff
          lfs: true
          submodules: recursive
          persist-credentials: false

      - name: Find plainsite's version
        id: version
        run: |
          : "${PLAINSITE_REPOSITORY:?set it to the URL of the git repository of plainsite}"
          commit=$(git ls-remote -- "$PLAINSITE_REPOSITORY" "$PLAINSITE_REF" "$PLAINSITE_REF^{}" |
            awk 'NR == 1 || /\^\{\}$/ { commit = $1 } END { print commit }')
          echo "commit=${commit:?$PLAINSITE_REPOSITORY has no $PLAINSITE_REF}" >> "$GITHUB_OUTPUT"
      - uses: actions/cache@v5
        id: program
        with:
          path: ~/.cargo/bin/plainsite
          key: plainsite-${{ runner.os }}-${{ runner.arch }}-${{ steps.version.outputs.commit }}
      - name: Install plainsite
        if: steps.program.outputs.cache-hit != 'true'
        env:
          COMMIT: ${{ steps.version.outputs.commit }}
        run: cargo install --locked --git "$PLAINSITE_REPOSITORY" --rev "$COMMIT" plainsite

      # With the cache and the last output, a build renders only what has changed since.
      - uses: actions/cache@v5
        with:
          path: |
            ${{ env.SITE }}/.plainsite
            ${{ env.SITE }}/public
          key: site-${{ github.sha }}
          restore-keys: site-
      - name: Build
        # The manifest lists every file, so it must not be served. The next build has a copy in .plainsite.
        run: |
          plainsite --root "$SITE" build --for-deploy --dest "$SITE/public"
          rm "$SITE/public/.plainsite-manifest"
      - name: Check that no URL is lost
        if: github.event_name == 'pull_request'
        # GitHub checks out the merge, whose first parent is the branch that it goes into.
        run: plainsite --root "$SITE" diff --check HEAD^
      - uses: actions/upload-pages-artifact@v5
        if: github.event_name == 'schedule' || github.ref_name == github.event.repository.default_branch
        with:
          path: ${{ env.SITE }}/public
          include-hidden-files: true # or .well-known/ would be dropped

  deploy:
    if: github.event_name == 'schedule' || github.ref_name == github.event.repository.default_branch
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - uses: actions/deploy-pages@v5
        id: deployment
