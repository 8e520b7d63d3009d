"""Closed forms of a CDF and its inverse. SymPy is imported only in a child process, which can be stopped."""
