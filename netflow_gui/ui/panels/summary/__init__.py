"""The side panel of an answer: its summary, its Sankey diagram and the effect of failures."""
