"""Step 3, a layout to observations: values, counts, classes and censored values."""
