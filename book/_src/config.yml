# To publish the book, give its address with --base-url.
name: plainsite
description: A programmable static site generator whose incremental builds equal clean builds.
lang: en
