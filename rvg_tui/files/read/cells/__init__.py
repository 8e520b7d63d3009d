"""Step 1, bytes to cells: the file formats, and what the text of one cell means."""
