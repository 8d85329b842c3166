"""Which words ring the call on a box whose carer has not changed the lists."""

from functools import lru_cache

from ..languages import Language
from ._care import CareLists

_shipped = lru_cache(16)(CareLists.shipped)


def is_urgent_as_shipped(text: str, language: Language) -> bool:
    return _shipped(language).is_urgent(text)
