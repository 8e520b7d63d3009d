"""Measured rates of false alarms and of power, a module for each subject."""
