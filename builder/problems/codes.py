"""What kind of problem it is, for code that treats kinds differently. Nothing reads a message."""

from enum import StrEnum, auto


class ProblemCode(StrEnum):
    MISSING = auto()  # a key that must be given
    UNKNOWN_KEY = auto()
    BAD_VALUE = auto()  # what was typed cannot be read as this key's value
    TEN_TIMES_OFF = auto()  # a reading whose decimal point seems to have slipped
    JUMP = auto()  # readings that change faster than a river does
    AGAINST_THE_READING = auto()  # a stage or an event that the reading does not bear out
    OTHER = auto()
