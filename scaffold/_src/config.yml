# The defaults that this site was made with. A later plainsite keeps to them.
plainsite_edition: 2

# Where the site will be served. It may have a path, like https://me.github.io/blog
url: https://example.com
name: My site
description: Notes and essays.
lang: en

# languages: [en, de]       # hello.de.md is then the German hello.md
# author: Your name
# timezone: Europe/Berlin   # for dates that give no offset; the default is UTC
# dest: docs                # the default is the folder that holds _src
# disqus_id: my-site        # adds comments under each post

# A key of your own, such as `motto:`, reads as site.motto in templates and scripts.
