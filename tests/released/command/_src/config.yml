renderers:
  loud: { command: [sh, _src/loud.sh, strong], layout: loud }
