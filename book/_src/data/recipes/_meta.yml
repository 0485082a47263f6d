display_name: Recipes
order: 3
