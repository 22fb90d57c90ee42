"""The widget that shows the drawing, with its viewport and its in-place editor."""
