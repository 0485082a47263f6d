// From the theme.
