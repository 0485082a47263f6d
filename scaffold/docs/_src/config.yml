# Where the site will be served. It may have a path, like https://me.github.io/manual
url: https://example.com
name: My manual
description: How it works, and how to use it.
lang: en

# How wide the text is, so that a browser loads no larger copy of a photo than it shows.
images.sizes: "(max-width: 44rem) 100vw, 42rem"

# The repository around the site. Paths are from the folder that holds _src.
# data_folder: docs                       # where the pages are, in place of _src/data
# repo_folders: [examples, README.md]     # what else pages may show
# repo_url: https://github.com/USER/REPO  # where links to its other files lead
# versions: v*                            # tags or branches to build beside this one

# Where the pages can be edited. Each page then links to its own.
# edit_url: https://github.com/USER/REPO/edit/main/_src/data

# accent: "#b4451f"         # the colour of links; assets/css/custom.css can change the rest
# menu:
#   Source: https://github.com/USER/REPO
