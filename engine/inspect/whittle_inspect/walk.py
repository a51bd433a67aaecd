"""The walk over one state: what has been shown where, and which pointers are still to follow."""
import enum
import heapq
import itertools
from typing import Callable, Iterable, Optional

import gdb

from . import memory, values
from .values import Json, Path


class Corrupt(Exception):
    """The members of a container contradict one another. The argument says how."""


class Plan:
    """How to read the objects of one type. It is worked out once, since asking gdb about a type is slow."""

    # True for a type that tells nothing about a state, such as a mutex.
    hidden = False

    def __init__(self, of_type: gdb.Type) -> None:
        self.type = of_type
        self.name = of_type.name or str(of_type)
        self.size = of_type.sizeof
        self.alignment = of_type.alignof or memory.WORD

    def read(self, walk: "Walk", address: int, path: Path) -> Json:
        raise NotImplementedError


Planner = Callable[[gdb.Type], Plan]


class Rank(enum.IntEnum):
    """An object shows under the pointer of the lowest rank that leads to it. The other pointers become links."""
    OWNING = 0
    RAW = 1
    BACKWARD = 2
    ITERATOR = 3


class Pending:
    """Stands in a value for what a pointer leads to, until that has been read."""

    def __init__(self) -> None:
        self.value: Json = None


class Walk:
    def __init__(self) -> None:
        self.nodes_left = 0
        # True while the members of a union are read, of which at most one means anything.
        self.in_union = False
        # The addresses that an iterator or a pointer has when it is past the last element of something shown.
        self.ends: set[int] = set()
        self._shown: dict[int, list[tuple[int, Path]]] = {}
        self._queue: list[tuple[Rank, int, int, Callable[[], Json], Pending]] = []
        self._order = itertools.count()

    def remember(self, address: int, size: int, path: Path) -> None:
        self._shown.setdefault(address, []).append((size, path))

    def path_of(self, address: int, size: int) -> Optional[Path]:
        """A struct and its first member have one address, so the size chooses between them."""
        entries = self._shown.get(address)
        if not entries:
            return None
        return next((path for shown_size, path in entries if shown_size == size), entries[0][1])

    def has_room(self, path: Path) -> bool:
        return self.nodes_left > 0 and len(path) < values.DEEPEST

    def show(self, plan: Plan, address: int, path: Path) -> Json:
        self.nodes_left -= 1
        self.remember(address, plan.size, path)
        try:
            return plan.read(self, address, path)
        except (Corrupt, memory.Unreadable, gdb.error) as error:
            try:
                if memory.is_filled(address, plan.size, memory.NEW_FILL):
                    return values.UNINITIALISED
            except memory.Unreadable:
                pass
            return self.damage(error)

    def damage(self, error: Exception) -> Json:
        if self.in_union:
            return values.note("not the union's active member, or corrupt")
        is_bad_pointer = isinstance(error, (memory.Unreadable, gdb.MemoryError))
        return values.note("corrupt: it holds a bad pointer" if is_bad_pointer else f"corrupt: {error}")

    def text(self, address: int, length: int, unit: int = 1) -> Json:
        bytes_in_node = 64
        self.nodes_left -= min(length, values.LONGEST_STRING) // bytes_in_node
        return values.text_at(address, length, unit)

    def sequence(self, plan: Plan, addresses: Iterable[int], path: Path, tag: str = "") -> Json:
        """Shows a list, or with `tag` a set. If `addresses` raises an error, a note follows the elements so far."""
        items: list[Json] = []
        value: Json = {tag: items} if tag else items
        try:
            for address in addresses:
                if not self.has_room(path):
                    return values.truncated(value)
                items.append(self.show(plan, address, path + (len(items),)))
        except (Corrupt, memory.Unreadable) as error:
            if not items:
                raise
            items.append(self.damage(error))
        return value

    def mapping(self, key: Plan, mapped: Plan, addresses: Iterable[int], path: Path) -> Json:
        """Shows a map. At each address lies a key, followed by its value."""
        pairs: list[Json] = []
        offset = aligned(key.size, mapped.alignment)
        try:
            for address in addresses:
                if not self.has_room(path):
                    return values.truncated({"$map": pairs})
                index = 2 * len(pairs)
                # An iterator points to the whole pair. Its link leads to the value, whose path names the key.
                self.remember(address, offset + mapped.size, path + (index + 1,))
                pairs.append([self.show(key, address, path + (index,)),
                              self.show(mapped, address + offset, path + (index + 1,))])
        except (Corrupt, memory.Unreadable) as error:
            if not pairs:
                raise
            pairs.append([self.damage(error), None])
        return {"$map": pairs}

    def later(self, rank: Rank, path: Path, read: Callable[[], Json]) -> Pending:
        """Among pointers of one rank, those nearer to the root are followed first."""
        pending = Pending()
        heapq.heappush(self._queue, (rank, len(path), next(self._order), read, pending))
        return pending

    def follow_pointers(self) -> None:
        while self._queue:
            *_, read, pending = heapq.heappop(self._queue)
            try:
                pending.value = read()
            except (Corrupt, memory.Unreadable, gdb.error) as error:
                pending.value = self.damage(error)


def aligned(offset: int, alignment: int) -> int:
    return -(-offset // alignment) * alignment
