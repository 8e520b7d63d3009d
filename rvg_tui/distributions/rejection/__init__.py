"""Acceptance–rejection for any model: the envelope, the constant c and the set-up."""
