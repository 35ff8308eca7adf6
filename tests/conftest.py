import os
import subprocess
import sys

import pytest
from hypothesis import HealthCheck, settings

from denote import load as load_language

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_collection_modifyitems(config, items):
    """The slow tests run only on request: by `-m`, by naming one, or by the environment."""
    is_named = any("::" in each for each in config.args)
    if not (config.option.markexpr or is_named or os.environ.get("DENOTE_SLOW_TESTS")):
        config.hook.pytest_deselected(items=[it for it in items if it.get_closest_marker("slow")])
        items[:] = [it for it in items if not it.get_closest_marker("slow")]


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


@pytest.fixture
def load(tmp_path, monkeypatch):
    """Loads a text as `l.sem`, beside other language files that are given by their stems."""
    monkeypatch.chdir(tmp_path)

    def run(text, variants=(), **others):
        for stem, each in {"l": text, **others}.items():
            data = each if isinstance(each, bytes) else each.encode()
            (tmp_path / f"{stem}.sem").write_bytes(data)
        return load_language("l.sem", variants=variants)

    return run
