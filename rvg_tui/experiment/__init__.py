"""Requests and their results: the one path that the app, the commands and Python all take."""
