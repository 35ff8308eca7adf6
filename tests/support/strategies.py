"""Random programs. They lean towards those that run, since most terms are stuck at once."""

from hypothesis import strategies as st

from denote import arith, simpl

NAMES = ("x", "y", "f")  # Few, so that binders clash.


@st.composite
def arith_terms(draw, depth=None, kind=None):
    """Deep terms of arith. One part in about a hundred has the wrong kind."""
    random = draw(st.randoms(use_true_random=False, note_method_calls=False))
    return random_arith(random, depth or draw(st.integers(1, 12)), kind or random.choice("bn"))


def random_arith(random, depth, kind):
    if random.randrange(100) == 99:
        kind = "b" if kind == "n" else "n"
    if depth <= 1:
        return random.choice([arith.TRUE, arith.FALSE]) if kind == "b" else arith.ZERO
    if random.randrange(3) == 2:
        depths = [depth - 1, depth // 2, depth // 3]
        random.shuffle(depths)
        kinds = "b", kind, kind
        return arith.If(*(random_arith(random, d, k) for d, k in zip(depths, kinds, strict=True)))
    outer = arith.IsZero if kind == "b" else random.choice([arith.Succ, arith.Succ, arith.Pred])
    return outer(random_arith(random, depth - 1, "n"))


@st.composite
def simpl_programs(draw, functions=True):
    """Commands, expressions and booleans of SIMPL. Most finish when run from `MEMORY`."""
    random = draw(st.randoms(use_true_random=False, note_method_calls=False))
    return random_simpl(random, functions)


MEMORY = {"x": 2, "y": -1, "f": 3}


def random_simpl(random, functions=True):
    maker = _SimplMaker(random, functions)
    return random.choice([maker.command, maker.command, maker.expression, maker.boolean])(4)


def random_command(random, depth):
    return _SimplMaker(random, functions=False).command(depth)


class _SimplMaker:
    def __init__(self, random, functions):
        self.random, self.functions = random, functions

    def name(self):
        return self.random.choice(NAMES)

    def expression(self, depth):
        pick = self.random.randrange(2 if depth <= 0 else 10 if self.functions else 5)
        if pick == 0:
            return simpl.Num(self.random.randint(-3, 5))
        if pick == 1:
            return simpl.Ident(self.name())
        first = self.expression(depth - 1)
        if pick < 4:
            return simpl.Op(self.random.choice("+-*"), first, self.expression(depth - 1))
        if pick == 4:
            return simpl.Neg(first)
        if pick < 7:
            return simpl.Let(self.name(), first, self.expression(depth - 1))
        if pick < 9:
            return simpl.App(self.function(depth - 1), first)
        return self.function(depth - 1) if self.random.randrange(3) == 2 else first

    def function(self, depth):
        pick = self.random.randrange(8)
        if pick == 7:
            return simpl.Ident(self.name())
        if pick > 4 and depth > 0:
            curried = simpl.Fun(self.name(), self.function(depth - 1))
            return simpl.App(curried, self.expression(depth - 1))
        return simpl.Fun(self.name(), self.expression(depth))

    def boolean(self, depth):
        pick = self.random.randrange(2 if depth <= 0 else 5)
        if pick == 0:
            return self.random.choice([simpl.TRUE, simpl.FALSE])
        if pick == 1:
            relation = self.random.choice(["<", "<=", "=", "<>", ">=", ">"])
            return simpl.Rel(relation, self.expression(depth - 1), self.expression(depth - 1))
        if pick == 2:
            return simpl.Not(self.boolean(depth - 1))
        return (simpl.And, simpl.Or)[pick - 3](self.boolean(depth - 1), self.boolean(depth - 1))

    def command(self, depth):
        pick = self.random.randrange(3 if depth <= 0 else 8)
        if pick == 0:
            return simpl.SKIP
        if pick < 3:
            return simpl.Assign(self.name(), self.expression(min(depth, 3)))
        first = self.command(depth - 1)
        if pick < 6:
            return simpl.Seq(first, self.command(depth - 1))
        if pick == 6:
            return simpl.If(self.boolean(2), first, self.command(depth - 1))
        counter = simpl.Ident(f"i{depth}")
        count = simpl.Assign(counter.name, simpl.Op("+", counter, simpl.Num(1)))
        guard = simpl.Rel("<", counter, simpl.Num(self.random.randrange(3)))
        loop = simpl.While(guard, simpl.Seq(first, count))
        return simpl.Seq(simpl.Assign(counter.name, simpl.Num(0)), loop)
