"""Limits on input, each far above real use.

JMA's largest samples have 37 kB, 12 stations, 7 time steps and 42 municipalities.
"""

FILE_BYTES = 2_000_000
REGISTER_BYTES = 20_000_000  # of one area
TABLE_BYTES = 20_000_000
BOUNDARY_BYTES = 1_000_000_000
ATTACHMENT_BYTES = 300_000  # the procedure's own limit
NESTING = 20
ALIASES = 100
VALUES = 100_000  # in one YAML file, with its aliases expanded
TEXT_LENGTH = 20_000
STATIONS = 50
TIME_STEPS = 200
MUNICIPALITIES = 500  # of one station
# Limits on what is downloaded from a host:
AREAS = 2000
PAGES = 100
RECORDS = 50_000  # of one area
SOURCES = 10  # files of one record: the original, its 訂正, its attachments and any rivals
ATTACHMENTS = 100  # of one record
