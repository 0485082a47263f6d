display_name: Wading birds
season: spring
