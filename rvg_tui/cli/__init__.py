"""The `rvg` commands."""
