display_name: Building log
description: From keel to launch.
defaults:
  boat: Wren
