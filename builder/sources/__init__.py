"""Bytes to model, with every problem tied to its file and line."""
