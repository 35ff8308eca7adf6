from denote.core.definitions import Definition
from denote.core.memory import Phrase


class Calculation: ...


def calculate(language: Definition, start: Phrase, fuel: int) -> Calculation:
    raise NotImplementedError
