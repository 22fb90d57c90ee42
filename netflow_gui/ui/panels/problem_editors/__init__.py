"""The editors that some problems show beside the drawing."""
