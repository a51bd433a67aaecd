"""Plans for the containers of libstdc++.

Its own pretty-printers trust what they read, and look up a node's type by a name that is often misspelt for a local
type. These check each container as they go, because a corrupt one may be the very bug that is being looked for.
"""
from typing import Iterator

import gdb

from . import memory, values
from .layout import Holder, argument, find, offset_of
from .memory import WORD
from .values import Json, Path
from .walk import Corrupt, Plan, Planner, Rank, Walk, aligned

# The bytes before the element in each kind of node.
LIST_HEADER = 2 * WORD
FORWARD_HEADER = WORD
TREE_HEADER = 4 * WORD


class String(Plan):
    """clang leaves the members of std::string out of debug information, so its layout is stated here."""

    def __init__(self, of_type: gdb.Type, unit: int) -> None:
        super().__init__(of_type)
        self.size = 4 * WORD
        self.alignment = WORD
        self._unit = unit

    def read(self, walk: Walk, address: int, path: Path) -> Json:
        start, length = memory.word(address), memory.word(address + WORD)
        is_local = start == address + 2 * WORD
        capacity = 2 * WORD // self._unit - 1 if is_local else memory.word(address + 2 * WORD)
        if length > capacity:
            raise Corrupt("its length exceeds its capacity")
        if not is_local:
            check_block(start, (length + 1) * self._unit)
        return walk.text(start, length, self._unit)


def check_block(address: int, size: int) -> None:
    if not memory.is_readable(address, size):
        raise memory.Unreadable()
    if memory.is_freed(address):
        raise Corrupt("it points to freed memory")


class Vector(Holder):
    def __init__(self, of_type: gdb.Type, planner: Planner) -> None:
        super().__init__(of_type, planner)
        self._offsets = [offset_of(of_type, name) for name in ("_M_start", "_M_finish", "_M_end_of_storage")]

    def read(self, walk: Walk, address: int, path: Path) -> Json:
        start, finish, limit = (memory.word(address + offset) for offset in self._offsets)
        size = max(self.element.size, 1)
        if not start <= finish <= limit or (finish - start) % size != 0:
            raise Corrupt("its start, end and capacity disagree")
        if start != 0:
            check_block(start, finish - start)
        walk.ends.add(finish)
        return walk.sequence(self.element, range(start, finish, size), path)


class BitVector(Plan):
    def __init__(self, of_type: gdb.Type) -> None:
        super().__init__(of_type)
        self._start = offset_of(of_type, "_M_start")
        self._finish = offset_of(of_type, "_M_finish")

    def read(self, walk: Walk, address: int, path: Path) -> Json:
        start, finish = memory.word(address + self._start), memory.word(address + self._finish)
        count = (finish - start) * 8 + memory.unsigned(address + self._finish + WORD, 4)
        if count < 0:
            raise Corrupt("it ends before it starts")
        shown = min(count, max(walk.nodes_left, 0))
        walk.nodes_left -= shown
        content = memory.read(start, (shown + 7) // 8) if shown > 0 else b""
        bits = [bool(content[index // 8] >> index % 8 & 1) for index in range(shown)]
        return bits if shown == count else values.truncated(bits)


class Deque(Holder):
    def __init__(self, of_type: gdb.Type, planner: Planner) -> None:
        super().__init__(of_type, planner)
        self._start, iterator = find(of_type, "_M_start")
        self._finish = offset_of(of_type, "_M_finish")
        self._cursor, self._first, self._last, self._node = (
            offset_of(iterator, name) for name in ("_M_cur", "_M_first", "_M_last", "_M_node"))

    def _elements(self, address: int) -> Iterator[int]:
        start, finish = address + self._start, address + self._finish
        first_node, last_node = memory.word(start + self._node), memory.word(finish + self._node)
        block_size = memory.word(start + self._last) - memory.word(start + self._first)
        if last_node < first_node or block_size <= 0:
            raise Corrupt("it ends before it starts")
        for node in range(first_node, last_node + 1, WORD):
            block = memory.word(node)
            begin = memory.word(start + self._cursor) if node == first_node else block
            end = memory.word(finish + self._cursor) if node == last_node else block + block_size
            if not block <= begin <= end <= block + block_size:
                raise Corrupt("its start or end lies outside its blocks")
            yield from range(begin, end, max(self.element.size, 1))

    def read(self, walk: Walk, address: int, path: Path) -> Json:
        walk.ends.add(memory.word(address + self._finish + self._cursor))
        return walk.sequence(self.element, self._elements(address), path)


def _linked(node: int, end: int) -> Iterator[int]:
    """Follows nodes whose first word points to the next."""
    while node != end:
        yield node
        node = memory.word(node)


def _checked(nodes: Iterator[int], offset: int, size: "int | None") -> Iterator[int]:
    """Returns the address of the element in each node. `size` is the number that the container says it has."""
    seen: set[int] = set()
    for node in nodes:
        if node in seen:
            raise Corrupt("its nodes form a cycle")
        seen.add(node)
        check_block(node, offset)
        yield node + offset
    if size is not None and size != len(seen):
        raise Corrupt(f"its size is {size}, but it has {len(seen)} nodes")


class List(Holder):
    def __init__(self, of_type: gdb.Type, planner: Planner) -> None:
        super().__init__(of_type, planner)
        self._head = offset_of(of_type, "_M_node")
        self._count = offset_of(of_type, "_M_size")

    def read(self, walk: Walk, address: int, path: Path) -> Json:
        head = address + self._head
        offset = aligned(LIST_HEADER, self.element.alignment)
        walk.ends.add(head + offset)
        nodes = _checked(_linked(memory.word(head), head), offset, memory.word(address + self._count))
        return walk.sequence(self.element, nodes, path)


class ForwardList(Holder):
    def __init__(self, of_type: gdb.Type, planner: Planner) -> None:
        super().__init__(of_type, planner)
        self._head = offset_of(of_type, "_M_head")

    def read(self, walk: Walk, address: int, path: Path) -> Json:
        nodes = _linked(memory.word(address + self._head), 0)
        return walk.sequence(self.element, _checked(nodes, aligned(FORWARD_HEADER, self.element.alignment), None), path)


class Associative(Holder):
    """A set or a map."""

    def __init__(self, of_type: gdb.Type, planner: Planner) -> None:
        super().__init__(of_type, planner)
        self._mapped_type = argument(of_type, 1) if self.name.partition("<")[0].endswith("map") else None
        self._mapped: "Plan | None" = None

    def elements(self, walk: Walk, address: int, alignment: int) -> Iterator[int]:
        raise NotImplementedError

    def read(self, walk: Walk, address: int, path: Path) -> Json:
        if self._mapped_type is None:
            return walk.sequence(self.element, self.elements(walk, address, self.element.alignment), path, "$set")
        self._mapped = self._mapped or self.planner(self._mapped_type)
        alignment = max(self.element.alignment, self._mapped.alignment)
        return walk.mapping(self.element, self._mapped, self.elements(walk, address, alignment), path)


class Tree(Associative):
    def __init__(self, of_type: gdb.Type, planner: Planner) -> None:
        super().__init__(of_type, planner)
        self._header, node = find(of_type, "_M_header")
        self._count = offset_of(of_type, "_M_node_count")
        self._parent, self._left, self._right = (offset_of(node, name) for name in ("_M_parent", "_M_left", "_M_right"))

    def _in_order(self, node: int) -> Iterator[int]:
        # No red-black tree that fits in memory is deeper.
        deepest = 128
        above: list[int] = []
        while node != 0 or above:
            while node != 0:
                if len(above) > deepest:
                    raise Corrupt("its nodes form a cycle")
                check_block(node, TREE_HEADER)
                above.append(node)
                node = memory.word(node + self._left)
            node = above.pop()
            yield node
            node = memory.word(node + self._right)

    def elements(self, walk: Walk, address: int, alignment: int) -> Iterator[int]:
        header = address + self._header
        offset = aligned(TREE_HEADER, alignment)
        walk.ends.add(header + offset)
        return _checked(self._in_order(memory.word(header + self._parent)), offset, memory.word(address + self._count))


class HashTable(Associative):
    def __init__(self, of_type: gdb.Type, planner: Planner) -> None:
        super().__init__(of_type, planner)
        self._head = offset_of(of_type, "_M_before_begin")
        self._count = offset_of(of_type, "_M_element_count")

    def elements(self, walk: Walk, address: int, alignment: int) -> Iterator[int]:
        nodes = _linked(memory.word(address + self._head), 0)
        return _checked(nodes, aligned(FORWARD_HEADER, alignment), memory.word(address + self._count))


class ContainerIterator(Plan):
    """An iterator is a link to its element. Its first word points to that, or to the node that holds it."""

    def __init__(self, of_type: gdb.Type, element: gdb.Type, header: int, planner: Planner) -> None:
        super().__init__(of_type)
        self._element_type = element
        self._element: "Plan | None" = None
        self._header = header
        self._planner = planner

    def read(self, walk: Walk, address: int, path: Path) -> Json:
        if memory.is_filled(address, WORD, memory.NEW_FILL):
            return values.UNINITIALISED
        node = memory.word(address)
        if node == 0:
            return values.END if self._header == FORWARD_HEADER else None
        return walk.later(Rank.ITERATOR, path, lambda: self._follow(walk, node, path))

    def _follow(self, walk: Walk, node: int, path: Path) -> Json:
        element = self._element = self._element or self._planner(self._element_type)
        address = node + aligned(self._header, element.alignment)
        # The end of a list lies inside the list itself, where something else may have been shown.
        if self._header != 0 and address in walk.ends and memory.exact_block_size(node) is None:
            return values.END
        shown = walk.path_of(address, element.size)
        if shown is not None:
            return values.link(shown)
        if address in walk.ends:
            return values.END
        if not memory.is_readable(address, element.size):
            return values.note(f"bad iterator {node:#x}")
        if memory.is_freed(node):
            return values.note("iterator to freed memory")
        if self._header != 0 and memory.exact_block_size(node) is not None and walk.has_room(path):
            return walk.show(element, address, path)
        return values.note("iterator")
