"""An extension of SIMPL takes `--strategy`."""

import pytest
from examples import EXAMPLES

REPEAT = "--lang", str(EXAMPLES / "repeat.py")
LAZY = "x := 0; repeat x := let y = unset in x + 1 until 1 < x"
CHANGED = """
from denote import simpl
changed = simpl.language().with_rules(without=[{rule!r}])
"""


@pytest.mark.parametrize("strategy", ["name", "any"])
def test_an_extension_runs_under_another_strategy(denote, strategy):
    done = denote(
        "run", *REPEAT, "--strategy", strategy, "-e", "x := 0; repeat x := x + 1 until 1 < x"
    )
    assert done.stdout == "{x -> 2}\n"


def test_all_styles_of_an_extension_follow_the_strategy(denote):
    by_name = denote("compare", *REPEAT, "--strategy", "name", "-e", LAZY)
    by_value = denote("compare", *REPEAT, "--strategy", "value", "-e", LAZY)
    assert (by_name.stdout.count("{x -> 2}"), by_value.stdout.count("{x -> 2}")) == (3, 0)
    assert by_name.returncode == by_value.returncode == 0


def test_a_message_about_a_missing_style_names_the_strategy(denote):
    done = denote("compare", *REPEAT, "--strategy", "any", "-e", "skip")
    assert "SIMPL with repeat in any order has no big-step rules" in done.stderr


def test_a_file_that_changes_the_strategys_own_rules_is_refused(denote, tmp_path):
    def run(rule):
        (tmp_path / "changed.py").write_text(CHANGED.format(rule=rule))
        return denote("run", "--lang", "changed.py", "--strategy", "name", "-e", "let x = y in 1")

    assert run("E-Neg").stdout == "1\n"
    assert "another strategy than `name`: it changes E-Let" in run("E-Let").stderr
