url: https://example.org/moved
code_highlight:
  engine: pygments
  theme: solarized light
  dark_theme: Nord
  pygments_css_list: [css/pygments.css]
