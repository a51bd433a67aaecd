"""The rules of Whittle's property language, where Python's own differ."""

import math
import string
from copy import deepcopy
from enum import Enum
from typing import Any, Dict, Iterable, Optional, TypeVar, Union, cast

T = TypeVar("T")
Number = Union[int, float]

ALPHABET = string.ascii_letters + string.digits + string.punctuation + " "
EMAIL = r"[a-z0-9]{1,12}@[a-z0-9]{1,10}\.[a-z]{2,3}"


def copy(value: T) -> T:
    """What `let` binds: later changes to the original do not reach it."""
    if type(value) is list:
        # One deepcopy of the whole would keep an object that occurs twice as one.
        return cast(T, [copy(item) for item in value])
    return deepcopy(value)


def _attributes(value: Any) -> Dict[str, Any]:
    slots = [name for kind in type(value).__mro__ for name in getattr(kind, "__slots__", ())]
    found = {name: getattr(value, name) for name in slots if not name.startswith("__") and hasattr(value, name)}
    return {**found, **getattr(value, "__dict__", {})}


def same(left: Any, right: Any) -> bool:
    """Structural and exact, whether or not a class defines __eq__."""
    if isinstance(left, (list, tuple)) and isinstance(right, (list, tuple)):
        return len(left) == len(right) and all(map(same, left, right))
    if isinstance(left, dict) and isinstance(right, dict):
        return left.keys() == right.keys() and all(same(left[key], right[key]) for key in left)
    if isinstance(left, bool) != isinstance(right, bool):
        return False
    if type(left) is type(right) and not isinstance(left, (Enum, int, float, str)) and _attributes(left):
        return same(_attributes(left), _attributes(right))
    return bool(left == right)


def assert_same(actual: Any, expected: Any) -> None:
    if not same(actual, expected):
        raise AssertionError(f"expected {expected!r}, got {actual!r}")


def is_in(item: Any, container: Any) -> bool:
    if isinstance(container, str):
        return item in container
    return any(same(item, other) for other in container)


def divide(left: Number, right: Number) -> Number:
    """Two integers give an integer, rounded toward zero."""
    if isinstance(left, int) and isinstance(right, int):
        quotient = abs(left) // abs(right)
        return quotient if (left < 0) == (right < 0) else -quotient
    return left / right


def remainder(left: Number, right: Number) -> Number:
    """It has the sign of the left side."""
    if isinstance(left, int) and isinstance(right, int):
        return left - right * divide(left, right)
    return math.fmod(left, right)


def total(numbers: Iterable[Number]) -> Number:
    """From left to right: since Python 3.12, sum() rounds in another way."""
    result: Number = 0
    for number in numbers:
        result += number
    return result


def approx(left: Number, right: Number, tolerance: Optional[Number] = None) -> bool:
    if tolerance is None:
        return math.isclose(left, right, rel_tol=1e-9, abs_tol=1e-9)
    return left == right or abs(left - right) <= tolerance
