display_name: Reference
order: 2
