"""The public functions. Bad input raises `InputError`."""
