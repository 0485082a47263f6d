# To publish the book, give its address with --base-url.
plainsite_edition: 2
name: plainsite
description: A programmable static site generator whose incremental builds equal clean builds.
lang: en
dest: public
