def draw(thing: object, format: str = "text") -> str:
    raise NotImplementedError


def notebook_html(thing: object) -> str:
    raise NotImplementedError
