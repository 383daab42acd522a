"""Model to `{path: bytes}`."""
