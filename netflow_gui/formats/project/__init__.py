"""The program's own file format, `.netflow`."""
