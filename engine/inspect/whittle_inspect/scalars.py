"""Plans for types that have no parts."""
import struct

import gdb

from . import memory, modules, values
from .values import Json, Path
from .walk import Plan, Walk


class Hidden(Plan):
    hidden = True

    def read(self, walk: Walk, address: int, path: Path) -> Json:
        return {}


class Note(Plan):
    def __init__(self, of_type: gdb.Type, text: str) -> None:
        super().__init__(of_type)
        self.text = text

    def read(self, walk: Walk, address: int, path: Path) -> Json:
        return values.note(self.text)


class Integer(Plan):
    def __init__(self, of_type: gdb.Type) -> None:
        super().__init__(of_type)
        if self.size <= memory.WORD:
            self.is_signed = int(memory.value_of_bytes(b"\xFF" * self.size, of_type)) < 0
        else:
            self.is_signed = "unsigned" not in self.name
        self._unset = memory.NEW_FILL * self.size if self.size >= 4 else None

    def shown(self, number: int) -> Json:
        return values.integer(number)

    def read(self, walk: Walk, address: int, path: Path) -> Json:
        content = memory.read(address, self.size)
        if content == self._unset:
            return values.UNINITIALISED
        return self.shown(int.from_bytes(content, memory.BYTE_ORDER, signed=self.is_signed))

    def read_bits(self, address: int, first: int, count: int) -> Json:
        number = memory.unsigned(address, (first + count + 7) // 8) >> first & ((1 << count) - 1)
        is_negative = self.is_signed and number >> (count - 1) != 0
        return self.shown(number - (1 << count) if is_negative else number)


class Character(Integer):
    def shown(self, number: int) -> Json:
        return values.string(bytes([number & 0xFF]))


class Boolean(Integer):
    def __init__(self, of_type: gdb.Type) -> None:
        super().__init__(of_type)
        self.is_signed = False
        self._unset = memory.NEW_FILL * self.size

    def shown(self, number: int) -> Json:
        return bool(number) if number <= 1 else values.note(f"bad bool {number}")


class Enumeration(Integer):
    def __init__(self, of_type: gdb.Type) -> None:
        super().__init__(of_type)
        self._names = {field.enumval: str(field.name).rpartition("::")[2] for field in reversed(of_type.fields())}

    def shown(self, number: int) -> Json:
        return values.symbol(self._names[number]) if number in self._names else number


class Real(Plan):
    def read(self, walk: Walk, address: int, path: Path) -> Json:
        if memory.is_filled(address, self.size, memory.NEW_FILL):
            return values.UNINITIALISED
        if self.size in (4, 8):
            return values.real(struct.unpack("f" if self.size == 4 else "d", memory.read(address, self.size))[0])
        return values.real(float(memory.value_at(address, self.type)))


class FunctionPointer(Plan):
    def read(self, walk: Walk, address: int, path: Path) -> Json:
        if memory.is_filled(address, self.size, memory.NEW_FILL):
            return values.UNINITIALISED
        target = memory.word(address)
        if target == 0:
            return None
        if not memory.is_readable(target, 1):
            return values.note("pointer" if walk.in_union else f"bad pointer {target:#x}")
        function = function_at(target)
        if function is None:
            return values.note("function")
        return values.symbol(function.print_name.replace("(anonymous namespace)::", "").partition("(")[0])


def function_at(address: int) -> "gdb.Symbol | None":
    """Returns the outermost function, not one that was inlined there."""
    modules.load_at(address)
    function = None
    try:
        block = gdb.block_for_pc(address)
    except RuntimeError:
        return None
    while block is not None:
        function = block.function or function
        block = block.superblock
    return function
