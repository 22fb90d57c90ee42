"""Small parts that the whole window shares: the theme, widgets and background tasks."""
