display_name: Moving to plainsite
order: 4
