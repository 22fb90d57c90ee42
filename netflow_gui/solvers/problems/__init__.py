"""A folder for each family of problems: its data, checks, proof, messages, tables and view."""
