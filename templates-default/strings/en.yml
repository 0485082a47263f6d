home: Home
posts: Posts
pages: Pages
categories: Categories
languages: Languages
breadcrumbs: Breadcrumbs
comments: Comments
draft: Draft
older: Older
newer: Newer
older_posts: Older posts
newer_posts: Newer posts
more_posts: More posts
more_pages: More pages
not_found: Page not found
nothing_here: There is nothing at this address.
callout_note: Note
callout_tip: Tip
callout_important: Important
callout_warning: Warning
callout_caution: Caution
search: Search
search_none: No results
search_one: 1 result
search_many: "{count} results"
search_more: More results
search_failed: Search could not be loaded. Check the connection, or reload the page.
search_needs_script: Search needs JavaScript.
archive: Archive
topics: Topics
tags: Tags
contents: Contents
reading_time: "{count} min read"
related: Related posts
backlinks: Linked from
copy: Copy
copied: Copied
dark_theme: Dark theme
skip: Skip to the content
menu: Menu
previous: Previous
next: Next
edit_page: Edit this page
newest_posts: Newest posts
all_pages: All pages…
link_to: Link to
task: Task
not_shown: "Not shown here: {name}"
revised: Updated
latest: Latest
versions: Versions
old_version: "This is the documentation of {name}, which is not the latest version."
to_latest: Go to the latest
