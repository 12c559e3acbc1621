project:
  type: website
  render:
    - "*.qmd"
    - "posts/**/*.ipynb"
    - "posts/**/*.qmd"
  post-render: assets/finish.py
  resources: assets/text/OFL.txt

website:
  title: Rotation without trigonometry
  description: Interactive posts on rotation in the plane and in space, with no sine or cosine.
  search: true
  # With `site-url` set too, a shared link shows a card. This is the picture of a page that has none.
  image: /assets/card.png
  open-graph: true
  twitter-card: true
  page-navigation: true
  page-footer: "Text and code under the MIT licence. Set in STIX Two, under the SIL Open Font License."
  sidebar:
    style: floating
    contents:
      - text: Start
        href: index.qmd
      - auto: "posts/**/*.*"
      - reference.qmd

filters:
  - at: post-render
    path: assets/formulas.lua

execute:
  enabled: true

format:
  html:
    theme:
      light: [default, assets/light.scss]
      dark: [default, assets/dark.scss]
    respect-user-color-scheme: true
    css: assets/style.css
    html-math-method: mathml
    toc: true
    toc-depth: 2
    code-fold: true
    code-copy: true
    anchor-sections: true
    fig-cap-location: bottom
    grid:
      body-width: 800px
    include-in-header:
      text: |
        <link rel="icon" href="/assets/icon.svg">
        <script defer src="/assets/page.js"></script>
