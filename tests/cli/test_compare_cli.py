"""What `denote compare` prints beyond its table."""

THIRTY_ROUNDS = "x := 0; while x < 30 do x := x + 1 od"


def test_the_limit_sets_how_much_work_is_shown(denote):
    def steps(limit):
        done = denote("compare", "--verbose", "--limit", limit, "-e", THIRTY_ROUNDS)
        return done.stdout.count("\n  --> ")

    assert steps("10") <= 10
    assert steps("1000") == denote("trace", "-e", THIRTY_ROUNDS).stdout.count("\n--> ") > 200
