"""The `netflow` command."""
