"""The registry of problems and methods, and the runner that every solve goes through."""
