"""Standard streams that are closed, full or broken, and what Typer prints."""

import os
import subprocess
import sys

import pytest
from typer.main import get_command
from typer.testing import CliRunner

from denote.cli.app import app

COMMAND = [sys.executable, "-m", "denote"]
needs_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full and sh")
LOST = {">&-": "standard output is closed", ">/dev/full": "No space left on device"}


def shell(line):
    arguments = ["sh", "-c", f'exec "$@" {line}', "sh", *COMMAND]
    return subprocess.run(arguments, capture_output=True, text=True, stdin=subprocess.DEVNULL)


@needs_linux
@pytest.mark.parametrize("way", LOST)
@pytest.mark.parametrize(
    "line", ["--version", "--help", "run --help", "run -e 0", "trace -e 'pred 9999'", "rules"]
)
def test_lost_results_are_reported(line, way):
    done = shell(f"{line} {way}")
    assert (done.stderr, done.returncode) == (f"denote: cannot write the results: {LOST[way]}\n", 2)


@needs_linux
@pytest.mark.parametrize("way", ["2>&-", "2>/dev/full"])
@pytest.mark.parametrize(
    ("line", "printed", "status"),
    [
        ("run --style big -e 'succ true; 1'", "wrong\n1\n", 0),
        ("run -e '(' -e 1", "1\n", 2),
        ("run --no-such-flag", "", 2),
    ],
)
def test_lost_messages_change_nothing_else(line, printed, status, way):
    done = shell(f"{line} {way}")
    assert (done.stdout, done.returncode) == (printed, status)


@needs_linux
def test_a_broken_pipe_for_messages_loses_no_result():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(
        [*COMMAND, "run", "-e", "(", "-e", "1"], stdout=subprocess.PIPE, stderr=writer
    )
    os.close(writer)
    assert (done.stdout, done.returncode) == (b"1\n", 2)


@needs_linux
def test_all_streams_may_be_closed():
    assert shell("run -e 0 <&- >&- 2>&-").returncode == 2


@needs_linux
@pytest.mark.parametrize(
    ("line", "words"),
    [("run <&-", "give a file"), ("run - <&-", "<stdin>: cannot be read")],
)
def test_closed_input_is_bad_input(line, words):
    done = shell(line)
    assert done.stderr.startswith(f"denote: {words}") and done.returncode == 2


@needs_linux
def test_streams_that_do_not_block_lose_nothing():
    (source, feed), (drain, sink) = os.pipe(), os.pipe()
    for end in source, sink:
        os.set_blocking(end, False)
    with subprocess.Popen([*COMMAND, "run"], stdin=source, stdout=sink) as process:
        os.close(sink)
        os.close(source)
        with open(feed, "wb") as file:
            file.write(b"true;" * 30_000)
        with open(drain, "rb") as file:
            assert file.read() == b"true\n" * 30_000
    assert process.returncode == 0


@pytest.mark.parametrize("option", ["--style", "--strategy"])
def test_a_bad_choice_is_refused_in_plain_words(option):
    said = CliRunner().invoke(app, ["run", option, "x"]).output
    assert f"Invalid value for '{option}': 'x' is not one of " in said


def test_an_unknown_variant_is_refused_once():
    said = CliRunner().invoke(app, ["run", "--variant", "x", "-e", "0", "-e", "1"]).output
    assert said.count("there is no variant `x`; choose `wrong`") == 1


@pytest.mark.parametrize("command", get_command(app).commands)
def test_help_has_no_backslash(command):
    said = CliRunner().invoke(app, [command, "--help"]).output
    assert "Options:" in said and "\\" not in said
