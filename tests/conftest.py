import os

import pytest
from hypothesis import HealthCheck, settings
from support import EXAMPLE

from ipcc_wetlands import calculate

_COMMON = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", derandomize=True, max_examples=200, **_COMMON)
settings.register_profile("long", max_examples=20_000, **_COMMON)
settings.load_profile(os.environ.get("FUZZ", "quick"))


@pytest.fixture(scope="session")
def example():
    return calculate(EXAMPLE)


@pytest.fixture(scope="session")
def example_run(example, tmp_path_factory):
    """The worked example's run folder. Copy it before you change it."""
    return example.write(tmp_path_factory.mktemp("example") / "run")
