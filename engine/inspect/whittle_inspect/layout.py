"""Finds the inner members of a library's class by name, so that no offset is assumed."""
import functools
from typing import Optional

import gdb

from .structs import instance_fields
from .walk import Plan, Planner


class OtherLayout(Exception):
    """The class lacks a member that its plan needs. It is then shown like any other class."""


def _search(of_type: gdb.Type, name: str) -> Optional[tuple[int, gdb.Type]]:
    # The search is breadth first, so that a member of the class wins over one of the elements that it holds.
    queue = [(0, of_type)]
    for start, outer in queue:
        outer = outer.strip_typedefs()
        if outer.code not in (gdb.TYPE_CODE_STRUCT, gdb.TYPE_CODE_UNION):
            continue
        for field in instance_fields(outer):
            if field.bitpos is None or field.type is None:
                continue
            if field.name == name:
                return start + field.bitpos // 8, field.type
            queue.append((start + field.bitpos // 8, field.type))
    return None


def find(of_type: gdb.Type, name: str) -> tuple[int, gdb.Type]:
    """Returns the offset and the type of a member, however deep it lies in bases and other members."""
    found = _search(of_type, name)
    if found is None:
        raise OtherLayout()
    return found


def offset_of(of_type: gdb.Type, name: str) -> int:
    return find(of_type, name)[0]


def argument(of_type: gdb.Type, index: int) -> gdb.Type:
    try:
        found = of_type.strip_typedefs().template_argument(index)
    except RuntimeError as error:
        raise OtherLayout() from error
    if not isinstance(found, gdb.Type):
        raise OtherLayout()
    return found


class Holder(Plan):
    """A class template that holds objects of its first argument's type."""

    def __init__(self, of_type: gdb.Type, planner: Planner) -> None:
        super().__init__(of_type)
        self.planner = planner
        self.element_type = argument(of_type, 0)

    @functools.cached_property
    def element(self) -> Plan:
        """It is planned at the first use, because a struct can hold a container of its own type."""
        return self.planner(self.element_type)
