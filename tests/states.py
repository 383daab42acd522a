"""The states that a municipality can be in, each as its level, its last known level and its doubts."""


def sure(level):
    return level, level


def in_doubt(*doubts, level, last_known=None):
    """A level is shown, with a doubt beside it."""
    return level, level if last_known is None else last_known, *doubts


def unknown(*doubts, last_known):
    """No level is shown: レベル不明."""
    return None, last_known, *doubts
