"""A flood in hindsight: what was announced and for how long, and what was read.

It uses only what was issued. No value and no time is worked out between two readings.
"""
