# Where the site will be served. It may have a path, like https://me.github.io/blog
url: https://example.com
name: My site
description: Notes and essays.
lang: en

# How wide the text is, so that a browser loads no larger copy of a photo than it shows.
images.sizes: "(max-width: 44rem) 100vw, 42rem"

# languages: [en, de]       # hello.de.md is then the German hello.md
# author: Your name
# timezone: Europe/Berlin   # for dates that give no offset; the default is UTC
# dest: docs                # where builds write; the default is public
# accent: "#b4451f"         # the colour of links; assets/css/custom.css can change the rest

# menu:                     # the default is up to three folders, the archive, the topics and about
#   Essays: essays
#   Shop: https://shop.example.com
# social:
#   GitHub: https://github.com/USER
#   Email: me@example.com

# Comments under each post, from either of these:
# disqus_id: my-site
# giscus: { repo: USER/REPO, repo_id: ID, category: Comments, category_id: ID }

# A key of your own, such as `motto:`, reads as site.motto in templates and scripts.
