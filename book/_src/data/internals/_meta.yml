display_name: Internals
order: 5
