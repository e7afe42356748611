"""A short name for the content of a scenario or of any of its parts, for the keys of caches."""

import hashlib
import weakref

from engine.scenario.base import Part

_known: dict[int, str] = {}
"""By identity, for as long as the part lives. Variants of a scenario share most of their parts."""


def digest(part: Part) -> str:
    """Equal for parts of equal content, however they were spelt; a long table is read only once."""
    if id(part) not in _known:
        inner = {name: digest(each) for name, each in vars(part).items() if isinstance(each, Part)}
        own = part.model_dump_json(exclude=set(inner))
        _known[id(part)] = hashlib.sha256(f"{own}{inner}".encode()).hexdigest()
        weakref.finalize(part, _known.pop, id(part), None)
    return _known[id(part)]
