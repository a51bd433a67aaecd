"""Plans for classes, unions and arrays."""
import re
from typing import Iterator, NamedTuple, Optional

import gdb

from . import memory, values
from .scalars import Character, Integer
from .values import Json, Path
from .walk import Plan, Planner, Walk

COUNT_NAME = re.compile(r"cap|alloc|size|len|count|num|^_?n_?$", re.IGNORECASE)


class Member(NamedTuple):
    name: str
    plan: Plan
    offset: int
    # For a bit-field: its first bit within the byte at `offset`, and its width.
    bits: Optional[tuple[int, int]] = None
    in_union: bool = False
    # For a member of a virtual base, that base. `offset` then counts from it.
    base: Optional[gdb.Type] = None


class Owner(NamedTuple):
    """The struct that a member lies in."""
    plan: "Struct"
    address: int
    member: str

    def counts(self) -> list[int]:
        """Returns the members whose names suggest that they count something."""
        return [memory.unsigned(self.address + member.offset, member.plan.size) for member in self.plan.members
                if type(member.plan) is Integer and not member.bits and COUNT_NAME.search(member.name)]


class NeedsOwner(Plan):
    """A type whose extent or role depends on the struct that it is a member of."""

    def read_member(self, walk: Walk, address: int, path: Path, owner: Optional[Owner]) -> Json:
        raise NotImplementedError

    def read(self, walk: Walk, address: int, path: Path) -> Json:
        return self.read_member(walk, address, path, None)


def instance_fields(of_type: gdb.Type) -> Iterator[gdb.Field]:
    """Leaves out static members, which have no position."""
    return (field for field in of_type.fields() if hasattr(field, "bitpos"))


def short_name(plan: Plan) -> str:
    return plan.name.partition("<")[0].rpartition("::")[2]


class Struct(Plan):
    """A record of the members. Those of bases and of anonymous unions stand among the others."""

    def __init__(self, of_type: gdb.Type, planner: Planner) -> None:
        super().__init__(of_type)
        self.members: list[Member] = []
        self.is_polymorphic = False
        # The offset and size of each base, so that a pointer to one becomes a link to the whole.
        self.bases: list[tuple[int, int]] = []
        # The bases that start where the class does, and the classes planned so far that have it as such a base.
        self.leading_bases: list[Struct] = []
        self.derived: list[Struct] = []
        # The plan of a base that is no plain record, if the class adds nothing to it.
        self.only_base: Optional[Plan] = None
        alignment = 1
        for field in instance_fields(of_type):
            if field.artificial:
                self.is_polymorphic = True
                alignment = memory.WORD
            else:
                alignment = max(alignment, self._add(field, planner).alignment)
        # gdb knows no alignment if the type of some member is only declared.
        self.alignment = of_type.alignof or alignment
        self.hidden = not self.members and not self.is_polymorphic
        if len(self.members) != 1 or self.members[0].offset != 0 or self.members[0].base is not None:
            self.only_base = None
        for base in self.leading_bases:
            base.derived.append(self)

    def _add(self, field: gdb.Field, planner: Planner) -> Plan:
        assert field.type is not None
        plan = planner(field.type)
        offset, bit = divmod(field.bitpos or 0, 8)
        is_union = self.type.code == gdb.TYPE_CODE_UNION
        virtual_base = plan.type if field.bitpos is None else None
        if isinstance(plan, Struct) and (field.is_base_class or not field.name):
            self.is_polymorphic |= plan.is_polymorphic
            if virtual_base is None:
                self.bases += [(offset + inner, size) for inner, size in [(0, plan.size)] + plan.bases]
            if virtual_base is None and offset == 0 and field.is_base_class:
                self.leading_bases += [plan] + plan.leading_bases
            for member in plan.members:
                if member.base is None:
                    member = member._replace(offset=offset + member.offset, base=virtual_base)
                if member.base is None or member not in self.members:
                    self._append(member._replace(in_union=member.in_union or is_union), short_name(plan))
        elif not plan.hidden and (field.name or not field.bitsize):
            bits = (bit, field.bitsize) if field.bitsize else None
            name = short_name(plan) if field.is_base_class else str(field.name)
            self._append(Member(name, plan, offset, bits, is_union, virtual_base), short_name(self))
            if field.is_base_class:
                self.only_base = plan
        return plan

    def _append(self, member: Member, qualifier: str) -> None:
        while any(other.name == member.name for other in self.members):
            member = member._replace(name=f"{qualifier}::{member.name}")
        self.members.append(member)

    def read(self, walk: Walk, address: int, path: Path) -> Json:
        return self.read_without(walk, address, path, ())

    def read_without(self, walk: Walk, address: int, path: Path, left_out: tuple[str, ...]) -> Json:
        if len(path) >= values.DEEPEST:
            return values.truncated({})
        for offset, size in self.bases:
            if offset != 0:
                walk.remember(address + offset, size, path)
        record: dict[str, Json] = {}
        outer_in_union = walk.in_union
        try:
            for member in self.members:
                if member.name not in left_out:
                    walk.in_union = outer_in_union or member.in_union
                    record[member.name] = self._read_member(walk, member, address, path + (len(record),))
        finally:
            walk.in_union = outer_in_union
        return record

    def _read_member(self, walk: Walk, member: Member, address: int, path: Path) -> Json:
        start = address
        if member.base is not None:
            start = int(gdb.Value(address).cast(self.type.pointer()).cast(member.base.pointer()))
        start += member.offset
        if member.bits and isinstance(member.plan, Integer):
            walk.nodes_left -= 1
            return member.plan.read_bits(start, *member.bits)
        if isinstance(member.plan, NeedsOwner):
            walk.nodes_left -= 1
            if member.plan.size > 0:
                walk.remember(start, member.plan.size, path)
            return member.plan.read_member(walk, start, path, Owner(self, address, member.name))
        return walk.show(member.plan, start, path)


class Unwrapped(Plan):
    """A class that shows as one of its parts."""

    def __init__(self, of_type: gdb.Type, part: Plan, offset: int) -> None:
        super().__init__(of_type)
        self.alignment = of_type.alignof or part.alignment
        self._part = part
        self._offset = offset

    def read(self, walk: Walk, address: int, path: Path) -> Json:
        return self._part.read(walk, address + self._offset, path)


def show_array(walk: Walk, element: Plan, address: int, count: int, path: Path) -> Json:
    """Elements at the end that were never written become one note."""
    size = max(element.size, 1)
    walk.ends.add(address + count * size)
    used = count
    if count > 0 and memory.is_filled(address + count * size - 4, 4, memory.NEW_FILL):
        most_bytes_scanned = 4 << 20
        start = max(0, count * size - most_bytes_scanned)
        written = start + len(memory.read(address + start, count * size - start).rstrip(memory.NEW_FILL))
        used = -(-written // size)
    items = walk.sequence(element, range(address, address + used * size, size), path)
    if used < count and isinstance(items, list):
        items.append(values.note(f"{count - used} uninitialised"))
    return items


class Array(Plan):
    def __init__(self, of_type: gdb.Type, planner: Planner) -> None:
        super().__init__(of_type)
        self._element = planner(of_type.target())
        first, last = of_type.range()
        self._count = last - first + 1
        self.size = self._count * self._element.size
        self.alignment = self._element.alignment
        self.hidden = self._element.hidden

    def read(self, walk: Walk, address: int, path: Path) -> Json:
        if not isinstance(self._element, Character):
            return show_array(walk, self._element, address, self._count, path)
        content = memory.read(address, min(self._count, values.LONGEST_STRING + 1))
        return walk.text(address, len(content.partition(b"\0")[0].rstrip(memory.NEW_FILL)))


class FlexibleArray(NeedsOwner):
    """An array with no stated length, which takes up the rest of its struct's block."""

    def __init__(self, of_type: gdb.Type, planner: Planner) -> None:
        super().__init__(of_type)
        self._element = planner(of_type.target())
        self.alignment = self._element.alignment

    def read_member(self, walk: Walk, address: int, path: Path, owner: Optional[Owner]) -> Json:
        block = memory.exact_block_size(owner.address) if owner else None
        if owner is None or block is None or self._element.size == 0:
            return values.note("array of unknown length")
        count = max(0, owner.address + block - address) // self._element.size
        if isinstance(self._element, Character):
            return show_buffer(walk, address, count)
        return show_array(walk, self._element, address, count, path)


def show_buffer(walk: Walk, address: int, size: int) -> Json:
    """Shows characters whose number is known. They may have zeros among them."""
    content = memory.read(address, min(size, values.LONGEST_STRING + 1))
    return walk.text(address, len(content.rstrip(memory.NEW_FILL).rstrip(b"\0")))
