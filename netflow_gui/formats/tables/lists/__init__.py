"""Lists: tables with a row of titles, and one arc, node, commodity or requirement in each row."""
