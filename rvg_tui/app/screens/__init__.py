"""What the full screens share: their base classes, their views, the help and the export dialogs."""
