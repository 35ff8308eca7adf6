import os
import subprocess
import sys

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    if not os.environ.get("DENOTE_SLOW_TESTS"):
        skip = pytest.mark.skip(reason="a slow test, which runs if DENOTE_SLOW_TESTS=1")
        for item in items:
            if item.get_closest_marker("slow"):
                item.add_marker(skip)


@pytest.fixture
def denote(tmp_path):
    """Runs the real command in a scratch folder."""

    def run(*arguments, stdin=""):
        done = subprocess.run(
            [sys.executable, "-m", "denote", *arguments],
            cwd=tmp_path,
            input=stdin,
            capture_output=True,
            encoding="utf-8",
            timeout=300,
        )
        assert "Traceback" not in done.stderr
        return done

    return run
