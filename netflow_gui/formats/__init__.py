"""Reading and writing files: a module for each format, over shared text and disk handling."""
