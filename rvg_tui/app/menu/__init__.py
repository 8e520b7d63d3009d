"""The menu: its screen and its grid of entries."""
