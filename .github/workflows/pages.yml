# Builds the site with Quarto and publishes it on GitHub Pages.
# Switch it on once, under Settings > Pages > Source: GitHub Actions.
# To check an edit: check-jsonschema --builtin-schema vendor.github-workflows pages.yml
name: Pages

on:
  push:
    branches: [main, master]
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: pages

jobs:
  build:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - uses: quarto-dev/quarto-actions/setup@v2
        with:
          version: 1.9.38
      - name: Install
        # stereorot is on no package index. A clone has its source, and an article has the wheel
        # that `stereorot init` wrote. List any other packages in requirements.txt.
        run: |
          if [ -d lib/stereorot ]; then
            python -m pip install --constraint constraints.txt --editable ".[site]"
          else
            python -m pip install "$(ls .github/stereorot-*.whl)[site]"
          fi
          if [ -f requirements.txt ]; then
            python -m pip install --requirement requirements.txt
          fi
      - name: Build
        run: stereorot build --renderer quarto --timeout 600
      - uses: actions/upload-pages-artifact@v5
        with:
          path: _site # The project's `output-dir`.
          include-hidden-files: true

  deploy:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5
