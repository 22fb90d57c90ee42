"""The import dialog, in which the user sees how a sheet is read and points at its cells."""
