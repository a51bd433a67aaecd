"""Reads the memory of the paused process, and tells what the heap knows of an address."""
from typing import Literal, Optional

import gdb

PAGE = 4096
WORD = 8
BYTE_ORDER: Literal["little"] = "little"

# These describe the fixed heap, and must agree with probe/fixed_heap.cpp.
LIVE_MARK = 0x6576694C
FREE_MARK = 0x65657246
HEADER_BYTES = 16
NEW_FILL = b"\xA5"
FREED_FILL = b"\xDD"

_pages: dict[int, bytes] = {}


class Unreadable(Exception):
    """The process has no memory at an address."""


def forget() -> None:
    """Drops all that was read, because the process has run since."""
    _pages.clear()
    gdb.execute("maintenance flush dcache", to_string=True)


def _page(number: int) -> bytes:
    page = _pages.get(number)
    if page is None:
        try:
            page = bytes(gdb.selected_inferior().read_memory(number * PAGE, PAGE))
        except (gdb.error, OverflowError):
            page = b""
        _pages[number] = page
    if not page:
        raise Unreadable()
    return page


def read(address: int, size: int) -> bytes:
    number, start = divmod(address, PAGE)
    if start + size <= PAGE:
        return _page(number)[start:start + size]
    last = (address + size - 1) // PAGE
    return b"".join(_page(each) for each in range(number, last + 1))[start:start + size]


def unsigned(address: int, size: int) -> int:
    return int.from_bytes(read(address, size), BYTE_ORDER)


def signed(address: int, size: int) -> int:
    return int.from_bytes(read(address, size), BYTE_ORDER, signed=True)


def word(address: int) -> int:
    return unsigned(address, WORD)


def is_readable(address: int, size: int) -> bool:
    """Checks only the first and the last byte."""
    try:
        read(address, 1)
        read(address + max(size, 1) - 1, 1)
    except Unreadable:
        return False
    return True


def is_filled(address: int, size: int, fill: bytes) -> bool:
    """Returns true if every byte is `fill`. A value of under four bytes could be so by chance, and never counts."""
    return size >= 4 and read(address, 1) == fill and read(address, size) == fill * size


def _mark(address: int) -> int:
    if address % HEADER_BYTES != 0 or not is_readable(address - HEADER_BYTES, HEADER_BYTES):
        return 0
    return unsigned(address - HEADER_BYTES, 4)


def is_freed(address: int) -> bool:
    """Only the fixed heap can tell."""
    return _mark(address) == FREE_MARK or (is_readable(address, WORD) and is_filled(address, WORD, FREED_FILL))


def exact_block_size(address: int) -> Optional[int]:
    """Returns the size that was asked for, if a block of the fixed heap starts at `address`."""
    return word(address - WORD) if _mark(address) == LIVE_MARK else None


def usable_block_size(address: int) -> Optional[int]:
    """Returns the room in a block of glibc's heap, if the word before `address` looks like the header of one."""
    smallest_chunk = 32
    if address % HEADER_BYTES != 0 or not is_readable(address - WORD, WORD):
        return None
    chunk = word(address - WORD) & ~7
    if chunk < smallest_chunk or chunk % HEADER_BYTES != 0 or not is_readable(address, chunk - HEADER_BYTES):
        return None
    return chunk - WORD


def value_at(address: int, of_type: gdb.Type) -> gdb.Value:
    return gdb.Value(address).cast(of_type.pointer()).dereference()


def value_of_bytes(content: bytes, of_type: gdb.Type) -> gdb.Value:
    # The stubs for type checking lack this constructor.
    return gdb.Value(content, of_type)  # type: ignore[call-arg, arg-type]
