display_name: Guide
order: 1
