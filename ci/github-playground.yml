# Publishes the playground on GitHub Pages. Copy this to .github/workflows/, and in the repository's
# settings choose "GitHub Actions" as the source of Pages. P4CONFORM_SOURCE is as for the nightly job.
name: Playground

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read
  pages: write
  id-token: write

concurrency: pages

env:
  P4CONFORM_SOURCE: ${{ vars.P4CONFORM_SOURCE || '.' }}

jobs:
  publish:
    runs-on: ubuntu-latest
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - run: pip install "$P4CONFORM_SOURCE"
      - run: p4conform playground --out site
      - uses: actions/upload-pages-artifact@v5
        with:
          path: site
      - id: deployment
        uses: actions/deploy-pages@v5
