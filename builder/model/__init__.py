"""Frozen, typed records in the shape of their YAML. No I/O and no clock."""
