"""What `denote compare` prints beyond its table."""

import pytest

THIRTY_ROUNDS = "x := 0; while x < 30 do x := x + 1 od"


def test_the_limit_sets_how_much_work_is_shown(denote):
    def steps(limit):
        done = denote("compare", "--verbose", "--limit", limit, "-e", THIRTY_ROUNDS)
        return done.stdout.count("\n  --> ")

    assert steps("10") <= 10
    assert steps("1000") == denote("trace", "-e", THIRTY_ROUNDS).stdout.count("\n--> ") > 200


@pytest.mark.parametrize("command", ["compare", "run", "trace", "derive"])
def test_a_loop_is_reported_once(denote, command):
    done = denote(command, "-e", "while true do skip od")
    said = done.stdout + done.stderr
    assert said.count("to a state that it was in") == 1
    assert done.returncode == 3 and "--fuel" not in said


@pytest.mark.parametrize(
    ("format", "words"), [("html", "program loops"), ("json", '"loops": true')]
)
def test_a_document_that_reports_a_loop_has_no_message_beside_it(denote, format, words):
    done = denote("compare", "--format", format, "-e", "while true do skip od")
    assert words in done.stdout and (done.stderr, done.returncode) == ("", 3)


def test_more_fuel_is_not_advised_for_a_style_that_loops(denote, tmp_path):
    (tmp_path / "spin.rules").write_text("pred 0 --> pred 0 [E-PredZero]")
    done = denote("compare", "--rules", "spin.rules", "-e", "pred 0")
    assert "In small-step, it loops" in done.stdout
    assert (done.stderr, done.returncode) == ("", 3)
