"""What the commands say of a text that parses, but is not what its writer meant."""

import pytest
from examples import EXAMPLES


@pytest.mark.parametrize("command", ["run", "trace", "graph"])
def test_a_type_is_no_program(denote, command):
    done = denote(command, "--lang", str(EXAMPLES / "stlc.py"), "-e", "true;\n Bool → Bool")
    assert (done.returncode, done.stdout) == (2, "")
    assert "-e:2:2: expected a program, but `Bool → Bool` is a type" in done.stderr


@pytest.mark.parametrize(
    "arguments",
    [
        ["run", "--memory", "{total -> 4, count -> 2}", "-e", "x := total // count"],
        ["run", "-e", "7 // 2"],
        ["verify", "-e", "{true} x := 7 // 2\n{x = 7}"],
    ],
)
def test_a_comment_for_a_division_gets_one_warning(denote, arguments):
    done = denote(*arguments)
    assert (done.returncode, done.stderr.count("`//` starts a comment")) == (0, 1)
