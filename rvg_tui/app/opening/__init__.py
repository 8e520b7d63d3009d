"""Where the app opens, read from a command's arguments, a file of data or a saved result."""
