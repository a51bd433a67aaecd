"""Plans for the texts and containers of Qt 6, which ships no pretty-printers."""
from typing import Iterator, Optional

import gdb

from . import memory
from .layout import Holder, argument, find, offset_of
from .std_containers import check_block
from .structs import Unwrapped
from .values import Json, Path
from .walk import Corrupt, Plan, Planner, Walk


class Span(Plan):
    """The start and the length that QList, QString and QByteArray share."""

    def __init__(self, of_type: gdb.Type) -> None:
        super().__init__(of_type)
        self._start = offset_of(of_type, "ptr")
        self._length = offset_of(of_type, "size")

    def bounds(self, address: int, unit: int) -> tuple[int, int]:
        start, length = memory.word(address + self._start), memory.signed(address + self._length, memory.WORD)
        if length < 0:
            raise Corrupt(f"its size is {length}")
        if length > 0:
            check_block(start, length * unit)
        return start, length


class Text(Span):
    def __init__(self, of_type: gdb.Type, unit: int) -> None:
        super().__init__(of_type)
        self._unit = unit

    def read(self, walk: Walk, address: int, path: Path) -> Json:
        return walk.text(*self.bounds(address, self._unit), self._unit)


class List(Holder):
    def __init__(self, of_type: gdb.Type, planner: Planner) -> None:
        super().__init__(of_type, planner)
        self._span = Span(of_type)

    def read(self, walk: Walk, address: int, path: Path) -> Json:
        size = max(self.element.size, 1)
        start, length = self._span.bounds(address, size)
        return walk.sequence(self.element, range(start, start + length * size, size), path)


class Map(Plan):
    """A QMap points to shared data that holds a std::map."""

    def __init__(self, of_type: gdb.Type, planner: Planner) -> None:
        super().__init__(of_type)
        self._offset, inner = find(argument(find(of_type, "d")[1], 0), "m")
        self._inner = planner(inner)

    def read(self, walk: Walk, address: int, path: Path) -> Json:
        data = memory.word(address)
        return self._inner.read(walk, data + self._offset, path) if data != 0 else {"$map": []}


class Hash(Holder):
    """A QHash keeps its entries in spans of 128 buckets. A byte for each bucket says which entry it uses."""
    BUCKETS_IN_SPAN = 128
    UNUSED = 0xFF

    def __init__(self, of_type: gdb.Type, planner: Planner) -> None:
        super().__init__(of_type, planner)
        self._mapped_type = argument(of_type, 1)
        data = find(of_type, "d")[1].strip_typedefs().target()
        self._bucket_count = offset_of(data, "numBuckets")
        self._spans, spans = find(data, "spans")
        span = spans.strip_typedefs().target()
        self._span_size = span.sizeof
        self._offsets = offset_of(span, "offsets")
        self._entries, entries = find(span, "entries")
        self._entry_size = entries.strip_typedefs().target().sizeof

    def _elements(self, data: int) -> Iterator[int]:
        if data == 0:
            return
        spans = memory.word(data + self._spans)
        count = -(-memory.word(data + self._bucket_count) // self.BUCKETS_IN_SPAN)
        check_block(spans, count * self._span_size)
        for span in range(spans, spans + count * self._span_size, self._span_size):
            entries = memory.word(span + self._entries)
            for index in memory.read(span + self._offsets, self.BUCKETS_IN_SPAN):
                if index != self.UNUSED:
                    yield entries + index * self._entry_size

    def read(self, walk: Walk, address: int, path: Path) -> Json:
        elements = self._elements(memory.word(address))
        if self._mapped_type.name == "QHashDummyValue":
            return walk.sequence(self.element, elements, path, "$set")
        return walk.mapping(self.element, self.planner(self._mapped_type), elements, path)


def plan_for(of_type: gdb.Type, planner: Planner) -> Optional[Plan]:
    """Returns nothing for a class that has no plan here. May raise OtherLayout."""
    full_name = of_type.name or ""
    name = full_name.partition("<")[0] if full_name.endswith(">") else full_name
    if name in ("QString", "QByteArray"):
        return Text(of_type, 2 if name == "QString" else 1)
    if name == "QList":
        return List(of_type, planner)
    if name in ("QMap", "QMultiMap"):
        return Map(of_type, planner)
    if name == "QHash":
        return Hash(of_type, planner)
    if name == "QSet":
        offset, inner = find(of_type, "q_hash")
        return Unwrapped(of_type, planner(inner), offset)
    return None
