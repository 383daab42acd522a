"""Runs the stages in order, and skips what has not changed."""
