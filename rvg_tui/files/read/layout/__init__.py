"""Step 2, cells to a layout, which gives every row and column a role."""
