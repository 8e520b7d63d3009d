"""What the full screens share: their base classes, their views, presenting, saving and the help."""
