"""Evaluating a workbook's formulas as linear expressions. No macro or add-in is ever run."""
