"""The seeds of a simulation, of which CI has time for only the first few."""

import pytest


def seeds(total, in_ci):
    extra = (pytest.param(seed, marks=pytest.mark.long) for seed in range(in_ci, total))
    return [*range(in_ci), *extra]
