"""Programs and packages that only some tests need. Each is required where CI says so."""

import importlib
import os
import shutil
import subprocess

import pytest


def _missing(what):
    if os.environ.get("DENOTE_REQUIRE_TOOLS"):
        pytest.fail(f"{what} is not installed, and DENOTE_REQUIRE_TOOLS is set")
    pytest.skip(f"{what} is not installed")


def program(*names):
    """The path of the first of these programs that is on the PATH."""
    return next(filter(None, map(shutil.which, names)), None) or _missing(f"the program {names[0]}")


def package(name):
    try:
        return importlib.import_module(name)
    except ImportError:
        return _missing(f"the Python package {name}")


def tex_package(name):
    if subprocess.run([program("kpsewhich"), name], capture_output=True).returncode:
        _missing(f"the LaTeX file {name}")
