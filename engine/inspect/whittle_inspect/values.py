"""Builds values in the JSON form that docs/formats.md describes."""
import math
from typing import Any

from . import memory

Json = Any
# Leads from a state to an entry, as EntryPath does in the engine.
Path = tuple[int, ...]

# These must agree with core/limits.hpp.
DEEPEST = 48
LONGEST_STRING = 64 << 10


def note(text: str) -> Json:
    return {"$opaque": text}


def symbol(text: str) -> Json:
    return {"$symbol": text}


def link(path: Path) -> Json:
    return {"$link": "".join(f"{index}." for index in path)}


def truncated(value: Json) -> Json:
    return {"$truncated": value}


def integer(number: int) -> Json:
    return number if -(1 << 63) <= number < (1 << 64) else symbol(str(number))


def real(number: float) -> Json:
    is_negative_zero = number == 0 and math.copysign(1, number) < 0
    return number if math.isfinite(number) and not is_negative_zero else {"$real": repr(number)}


def string(content: bytes) -> Json:
    if len(content) > LONGEST_STRING:
        return truncated(string(content[:LONGEST_STRING]))
    try:
        return content.decode()
    except UnicodeDecodeError:
        return {"$bytes": content.hex()}


def text_at(address: int, length: int, unit: int = 1) -> Json:
    """Reads `length` code units of `unit` bytes each. Wide text becomes UTF-8."""
    content = memory.read(address, min(length, LONGEST_STRING + 1) * unit) if length > 0 else b""
    if unit > 1:
        content = content.decode(f"utf-{unit * 8}-le", errors="replace").encode()
    return string(content)


UNINITIALISED = note("uninitialised")
END = symbol("end")
