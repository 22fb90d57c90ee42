"""An answer in a planner's terms: small tables, each with a sentence, for every view to show."""
