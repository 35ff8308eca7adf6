"""Random languages: a sound core of forms in three styles, and then a few random slips.

They have several sorts, fields of each plain type, operations, and categories whose forms share
and repeat parts. Some have a memory. Premises are about proper parts, so every search ends.
"""

from functools import partial
from itertools import count
from typing import Literal

from denote import (
    Category,
    Config,
    Equations,
    Language,
    Memory,
    Node,
    Rule,
    Wrong,
    evaluates,
    lookup,
    metavariables,
    operation,
    steps,
    update,
    where,
)  # fmt: skip
from denote.core.denotations.combinators import compose, cond, constant, lift, store, variable
from denote.core.denotations.meanings import IDENTITY, Meaning

PLAIN = {int: (0, 1, 2, -1), bool: (True, False), str: ("x", "y")}


@operation(int, "{0} + {1}")
def add(a, b, *, modulus=0):
    return (a + b) % modulus if modulus else a + b


@operation(int, "{0} / {1}", needs="a divisor")
def divide(a, b):
    return a // b if b else None


@operation(int, "{0} ^ {1}")
def opaque(a, b):
    return a ^ b


@operation(bool, "{0} < {1}")
def less(a, b):
    return a < b


@operation(bool, "{0} = {1}")
def equal(a, b):
    return a == b


@operation(str, "other({0})")
def other(name):
    return "y" if name == "x" else "x"


@operation(int, "{0} {1} {2}")
def apply(a, symbol, b):
    return {"plus": a + b, "max": max(a, b)}[symbol]


class Maker:
    def __init__(self, random):
        self.random, self.numbers = random, count()
        self.has_memory = random.random() < 0.4
        self.top = type("Top", (Node,), {}, sort=True)
        sorts = [type(name, (self.top,), {}, sort=True) for name in ("Exp", "Test", "Act")]
        self.exp, self.test, self.act = sorts if random.random() < 0.7 else [self.top] * 3
        self.act = sorts[2]
        self.terms, self.small, self.big, self.cases = [], [], [], []
        (self.m, self.m1, self.m2) = metavariables("m m1 m2", Memory)
        self.num, self.truth = self.form(self.exp, n=int), self.form(self.test, b=bool)
        self.equation(self.num, lambda t: t.n, lambda t: constant(t.n))
        self.equation(self.truth, lambda t: t.b, lambda t: constant(t.b))
        number = self.num(self.meta(int))
        forms = [number, self.truth(self.meta(bool))]
        self.has_equations = random.random() < 0.6
        if not self.has_equations:
            self.pair, self.tag = (
                self.form(self.exp, a=self.exp, b=self.exp),
                self.form(self.exp, s=str),
            )
        self.values = Category(self.top, "v", "a value", partial(self.value_forms, forms, number))
        self.big.append(Rule("B-Value", evaluates(self.at(v := self.meta(self.values)), v)))
        parts = [self.binary, self.binary, self.comparison, self.choice, self.literal]
        for part in random.sample(parts, random.randint(1, 3)) + [self.commands] * self.has_memory:
            part()
        for _ in range(random.choice([0, 0, 1, 1, 2])):
            self.slip()

    def language(self):
        equations = Equations(Meaning) if self.has_memory else Equations(int, bool, Wrong)
        for cls, domains, handler in self.cases:
            equations.of(cls, *domains)(handler)
        if not self.has_memory:
            equations.otherwise(lambda *_: Wrong())
        return Language(
            "random", terms=self.terms, values=self.values, small_step=self.small,
            big_step=self.big, equations=equations if self.has_equations else None,
        )  # fmt: skip

    def value_forms(self, forms, number, _itself):
        if self.has_equations:
            return forms
        numbers = Category(self.exp, "nv", "a number", [number])
        lists = Category(self.exp, "l", "a list", lambda it: [number, self.pair(number, it)])
        part = self.random.choice(
            [number, self.meta(numbers), self.meta(self.exp), self.meta(lists)]
        )
        extra = [
            self.pair(part, part),
            self.pair(self.pair(part, number), part),
            self.tag("x"),
            lists,
        ]
        return forms + self.random.sample(extra, 2)

    def form(self, sort, **fields):
        self.terms.append(type(f"F{next(self.numbers)}", (sort,), {"__annotations__": fields}))
        return self.terms[-1]

    def meta(self, over):
        return metavariables(f"x{next(self.numbers)}", over)[0]

    def at(self, term, memory=None):
        return Config(term, memory or self.m) if self.has_memory else term

    def equation(self, cls, data, meaning, *domains):
        domains = [Meaning] * len(domains) if self.has_memory else domains
        self.cases.append((cls, domains, meaning if self.has_memory else data))

    def step(self, left, right, *given):
        self.small.append(
            Rule(f"E{next(self.numbers)}", steps(self.at(left), self.at(right)), given)
        )

    def gives(self, left, right, *given):
        self.big.append(Rule(f"B{next(self.numbers)}", evaluates(self.at(left), right), given))

    def inside(self, build, sort):
        before, after = self.meta(sort), self.meta(sort)
        self.step(build(before), build(after), steps(self.at(before), self.at(after)))

    def strict(self, build, result, call):
        """The rules for a form that takes two numbers."""
        (n, k), (a, b) = (
            (self.meta(int), self.meta(int)),
            (self.meta(self.exp), self.meta(self.exp)),
        )
        answer = self.meta(result._fields[0].sort)
        done = where(answer, call(n, k))
        self.step(build(self.num(n), self.num(k)), result(answer), done)
        self.inside(lambda e: build(e, b), self.exp)
        self.inside(lambda e: build(self.num(n), e), self.exp)
        operands = evaluates(self.at(a), self.num(n)), evaluates(self.at(b), self.num(k))
        self.gives(build(a, b), result(answer), *operands, done)

    def operator(self, result, call):
        cls = self.form(self.exp if result is self.num else self.test, a=self.exp, b=self.exp)
        self.strict(cls, result, call)

        def meant(a, b):
            is_defined = (
                not isinstance(a, bool) and not isinstance(b, bool) and call(a, b) is not None
            )
            return call(a, b) if is_defined else Wrong()

        self.equation(cls, lambda _, a, b: meant(a, b), lambda _, a, b: lift(meant, a, b), int, int)

    def binary(self):
        self.operator(self.num, self.random.choice([add, partial(add, modulus=3), divide, opaque]))

    def comparison(self):
        self.operator(self.truth, self.random.choice([less, equal]))

    def literal(self):
        cls, op = (
            self.form(self.exp, a=self.exp, op=Literal["plus", "max"], b=self.exp),
            self.meta(str),
        )
        self.strict(lambda a, b: cls(a, op, b), self.num, lambda n, k: apply(n, op, k))
        self.equation(
            cls,
            lambda t, a, b: (
                Wrong() if isinstance(a, bool) or isinstance(b, bool) else apply(a, t.op, b)
            ),
            lambda t, a, b: lift(lambda n, k: apply(n, t.op, k), a, b),
            int, int,
        )  # fmt: skip

    def choice(self):
        cls = self.form(self.exp, c=self.test, a=self.exp, b=self.exp)
        c, a, b, v = (self.meta(over) for over in (self.test, self.exp, self.exp, self.values))
        self.inside(lambda test: cls(test, a, b), self.test)
        for truth, branch in ((True, a), (False, b)):
            self.step(cls(self.truth(truth), a, b), branch)
            given = evaluates(self.at(c), self.truth(truth)), evaluates(self.at(branch), v)
            self.gives(cls(c, a, b), v, *given)
        self.equation(
            cls, lambda _, c, a, b: a if c else b, lambda _, *it: cond(*it), bool, object, object
        )

    def commands(self):
        name, put = self.form(self.exp, s=str), self.form(self.act, s=str, a=self.exp)
        both, skip = self.form(self.act, a=self.act, b=self.act), self.form(self.act)
        x, n, e = self.meta(str), self.num(self.meta(int)), self.meta(self.exp)
        c, c1, c2 = (self.meta(self.act) for _ in range(3))
        at, m, m1, m2 = self.at, self.m, self.m1, self.m2
        self.step(name(x), n, where(n, lookup(m, x)))
        self.inside(partial(put, x), self.exp)
        self.small += (
            Rule("E-Put", steps(at(put(x, n)), update(m, x, n))),
            Rule("E-Skip", steps(at(skip()), m)),
            Rule("E-Seq", steps(at(both(c, c2)), at(both(c1, c2), m1)), [steps(at(c), at(c1, m1))]),
            Rule("E-Done", steps(at(both(c, c2)), at(c2, m1)), [steps(at(c), m1)]),
        )
        self.gives(name(x), n, where(n, lookup(m, x)))
        self.gives(put(x, e), update(m, x, n), evaluates(at(e), n))
        self.gives(skip(), m)
        self.gives(both(c1, c2), m2, evaluates(at(c1), m1), evaluates(at(c2, m1), m2))
        self.equation(name, None, lambda t: variable(t.s))
        self.equation(put, None, lambda t, a: store(t.s, a), object)
        self.equation(both, None, lambda _, a, b: compose(a, b), object, object)
        self.equation(skip, None, lambda _: IDENTITY)

    def pattern(self, sort, depth, bound, *, binds):
        """A pattern that may bind new metavariables, or else one that may call operations."""
        random = self.random
        known = [
            meta
            for meta in bound
            if issubclass(meta.sort, sort) and (sort, meta.sort) != (int, bool)
        ]
        if known and random.random() < (0.3 if binds else 0.6):
            return random.choice(known)
        if binds and random.random() < (0.5 if depth else 0.9):
            is_value = sort is self.top and random.random() < 0.5
            bound.append(self.meta(self.values if is_value else sort))
            return bound[-1]
        if sort in PLAIN:
            calls = {int: [add, opaque], bool: [less, equal], str: [other]}[sort]
            if binds or depth < 0 or random.random() < 0.5:
                return random.choice(PLAIN[sort])
            inner = partial(self.pattern, str if sort is str else int, -1, bound, binds=False)
            return random.choice(calls)(*(inner() for _ in range(1 if sort is str else 2)))
        fitting = [cls for cls in self.terms if issubclass(cls, sort)]
        leaves = [cls for cls in fitting if all(f.sort in PLAIN for f in cls._fields)]
        return self.built(random.choice(fitting if depth > 0 else leaves), depth, bound, binds)

    def built(self, cls, depth, bound, binds):
        return cls(*(
            self.random.choice(f.choices) if f.choices
            else self.pattern(f.sort, max(depth - 1, 0), bound, binds=binds)
            for f in cls._fields
        ))  # fmt: skip

    def slip(self):
        random, rules = self.random, self.random.choice([self.small, self.big])
        if random.random() < 0.35 and len(rules) > 1:
            del rules[random.randrange(len(rules))]
            return
        cls, bound, given = random.choice(self.terms), [], []
        left = self.built(cls, 2, bound, True)
        judge = steps if rules is self.small else evaluates
        side = self.at if rules is self.small else lambda term: term
        for part in [meta for meta in bound if issubclass(meta.sort, Node)][: random.randrange(2)]:
            given.append(judge(self.at(part), side(self.pattern(part.sort, 0, bound, binds=True))))
        if random.random() < 0.4:
            value = self.pattern(random.choice([int, bool]), 1, bound, binds=False)
            given.append(
                where(self.pattern(random.choice([int, bool]), 0, bound, binds=True), value)
            )
        right = self.pattern(cls.__mro__[1], 1, bound, binds=False)
        rule = Rule(f"X{next(self.numbers)}", judge(self.at(left), side(right)), given)
        rules.insert(random.randrange(len(rules) + 1), rule)

    def term(self, depth, sort=None):
        random = self.random
        fitting = [cls for cls in self.terms if issubclass(cls, sort or self.top)]
        leaves = [cls for cls in fitting if all(f.sort in PLAIN for f in cls._fields)]
        cls = random.choice(fitting if depth else leaves)
        return cls(*(
            random.choice(f.choices or PLAIN[f.sort]) if f.sort in PLAIN
            else self.term(random.randrange(depth), f.sort)
            for f in cls._fields
        ))  # fmt: skip

    def memory(self):
        names = self.random.sample(PLAIN[str], self.random.randint(1, 2))
        return (
            {x: self.num(self.random.choice(PLAIN[int])) for x in names}
            if self.has_memory
            else None
        )
