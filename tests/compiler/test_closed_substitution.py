from random import Random

from denote import free_identifiers, simpl
from denote.core.compiler.closed_substitution import closed_substitution
from denote.simpl import App, Fun, Ident, Let, Num


def expression(random, depth, names):
    if not depth or random.random() < 0.1:
        return Ident(random.choice(names)) if random.random() < 0.8 else Num(1)
    first, second = (expression(random, random.choice([depth - 1, 1 % depth]), names) for _ in "12")
    name = random.choice(names)
    return random.choice([App(first, second), Fun(name, first), Let(name, first, second)])


def test_it_is_substitute():
    random, substituted = Random(3), closed_substitution()
    for count in range(400):
        names = "xyz" if count % 4 else "xyzabcdefghijklmnopqrstuvw"
        term = expression(random, random.choice([3, 10]), names)
        for name in "xy":
            value = random.choice([Num(2), Ident("z"), simpl.parse("fun x -> x"), Fun("x", term)])
            term, wanted = substituted(term, value, name), simpl.substitute(term, value, name)
            assert term == wanted
            assert free_identifiers(term) == free_identifiers(simpl.parse(str(wanted)))
