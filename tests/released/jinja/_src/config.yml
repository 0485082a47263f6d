url: https://example.org/notes
name: Tide & Timber
description: Notes from a boat shed
author: Mara
lang: en
timezone: Europe/Berlin
encoding: windows-1252
dest: public
theme: slate
default_layout: entry
disqus_id: 0042
markdown:
  smart_punctuation: true
renderers:
  verse: { function: verse, layout: poem.html }
motto: Measure twice
shed: { doors: 2, benches: [long, short] }
