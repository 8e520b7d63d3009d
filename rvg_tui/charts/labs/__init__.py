"""The labs' pictures, in a file for each lab."""
