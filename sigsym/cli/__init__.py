"""The `sigsym` command."""
