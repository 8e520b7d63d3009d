"""Programs that measure the project or rewrite its generated files."""
