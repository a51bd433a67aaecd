"""Chooses the plan for a class of libstdc++, and has the plans of those that are no containers."""
import re
from typing import Optional

import gdb

from . import memory, std_containers, values
from .layout import Holder, OtherLayout, argument, find, offset_of
from .pointers import Extent, Pointer
from .structs import Owner, Struct, Unwrapped
from .values import Json, Path
from .walk import Corrupt, Plan, Planner, Rank, Walk

STANDARD_NAME = re.compile(r"(?:std|__gnu_cxx)::(?:__cxx11::|__cxx1998::|__detail::)*(\w+)(?:<.*>)?")
CHARACTER_SIZES = {"char": 1, "char8_t": 1, "char16_t": 2, "char32_t": 4, "wchar_t": 4}
ITERATOR_HEADERS = {
    "_List_iterator": std_containers.LIST_HEADER,
    "_List_const_iterator": std_containers.LIST_HEADER,
    "_Fwd_list_iterator": std_containers.FORWARD_HEADER,
    "_Fwd_list_const_iterator": std_containers.FORWARD_HEADER,
    "_Node_iterator": std_containers.FORWARD_HEADER,
    "_Node_const_iterator": std_containers.FORWARD_HEADER,
    "_Rb_tree_iterator": std_containers.TREE_HEADER,
    "_Rb_tree_const_iterator": std_containers.TREE_HEADER,
    "_Deque_iterator": 0,
}


class Pair(Plan):
    def __init__(self, of_type: gdb.Type, planner: Planner) -> None:
        super().__init__(of_type)
        found = [find(of_type, "first"), find(of_type, "second")]
        self._parts = [(offset, planner(part)) for offset, part in found]
        self.alignment = max(plan.alignment for _, plan in self._parts)

    def read(self, walk: Walk, address: int, path: Path) -> Json:
        return {"$tuple": [walk.show(plan, address + offset, path + (index,))
                           for index, (offset, plan) in enumerate(self._parts)]}


class StandardOptional(Holder):
    def __init__(self, of_type: gdb.Type, planner: Planner) -> None:
        super().__init__(of_type, planner)
        self._engaged = offset_of(of_type, "_M_engaged")
        self.alignment = self.element.alignment

    def read(self, walk: Walk, address: int, path: Path) -> Json:
        engaged = memory.unsigned(address + self._engaged, 1)
        if engaged > 1:
            raise Corrupt("it is neither empty nor full")
        return self.element.read(walk, address, path) if engaged else None


class Variant(Plan):
    def __init__(self, of_type: gdb.Type, planner: Planner) -> None:
        super().__init__(of_type)
        self._index, index_type = find(of_type, "_M_index")
        self._index_size = index_type.sizeof
        self._alternatives: list[Plan] = []
        # The alternatives lie in nested unions, each of a first one and the rest.
        union = find(of_type, "_M_u")[1].strip_typedefs()
        while any(field.name == "_M_first" for field in union.fields()):
            self._alternatives.append(planner(argument(find(union, "_M_first")[1], 0)))
            union = find(union, "_M_rest")[1].strip_typedefs()
        self.alignment = max((plan.alignment for plan in self._alternatives), default=1)

    def read(self, walk: Walk, address: int, path: Path) -> Json:
        index = memory.unsigned(address + self._index, self._index_size)
        if index == (1 << 8 * self._index_size) - 1:
            return values.symbol("valueless")
        if index >= len(self._alternatives):
            raise Corrupt(f"its index is {index}")
        return self._alternatives[index].read(walk, address, path)


class StringView(Holder):
    def __init__(self, of_type: gdb.Type, planner: Planner) -> None:
        super().__init__(of_type, planner)
        self._start = offset_of(of_type, "_M_str")
        self._length = offset_of(of_type, "_M_len")

    def read(self, walk: Walk, address: int, path: Path) -> Json:
        start, length = memory.word(address + self._start), memory.word(address + self._length)
        if length > 0 and memory.is_freed(start):
            return values.note("view of freed memory")
        return walk.text(start, length, self.element.size)


class Function(Plan):
    def __init__(self, of_type: gdb.Type) -> None:
        super().__init__(of_type)
        self._manager = offset_of(of_type, "_M_manager")

    def read(self, walk: Walk, address: int, path: Path) -> Json:
        return values.note("function") if memory.word(address + self._manager) != 0 else None


class WeakPointer(Pointer):
    def __init__(self, of_type: gdb.Type, planner: Planner) -> None:
        super().__init__(of_type, argument(of_type, 0), planner, Rank.BACKWARD, Extent.ONE)
        self._control = offset_of(of_type, "_M_pi")

    def read_member(self, walk: Walk, address: int, path: Path, owner: Optional[Owner]) -> Json:
        # In the control block, the number of owners follows the pointer to the virtual functions.
        owners = memory.word(address + self._control) + memory.WORD
        if memory.is_readable(owners, 4) and memory.unsigned(owners, 4) == 0:
            return values.symbol("expired")
        return super().read_member(walk, address, path, owner)


def _owning_pointer(of_type: gdb.Type, planner: Planner, offset: int) -> Plan:
    target = argument(of_type, 0)
    if target.strip_typedefs().code == gdb.TYPE_CODE_ARRAY:
        return Pointer(of_type, target.strip_typedefs().target(), planner, Rank.OWNING, Extent.ARRAY, offset)
    is_text = target.strip_typedefs().unqualified().name == "char"
    return Pointer(of_type, target, planner, Rank.OWNING, Extent.UNKNOWN if is_text else Extent.ONE, offset)


def _string(of_type: gdb.Type) -> Plan:
    """Only a string of the usual ABI and allocator has the stated layout."""
    match = re.fullmatch(r"std::__cxx11::basic_string<(\w+), .*, std::allocator<\w+> ?>", of_type.name or "")
    if not match or match[1] not in CHARACTER_SIZES:
        raise OtherLayout()
    return std_containers.String(of_type, CHARACTER_SIZES[match[1]])


def _wrapper(of_type: gdb.Type, planner: Planner, member: str) -> Plan:
    offset, part = find(of_type, member)
    return Unwrapped(of_type, planner(part), offset)


def plan_for(of_type: gdb.Type, planner: Planner) -> Optional[Plan]:
    """Returns nothing for a class that has no plan here. May raise OtherLayout."""
    match = STANDARD_NAME.fullmatch(of_type.name or "")
    name = match[1] if match else ""
    if of_type.name == "std::filesystem::__cxx11::path":
        return _wrapper(of_type, planner, "_M_pathname")
    if name == "basic_string":
        return _string(of_type)
    if name == "basic_string_view":
        return StringView(of_type, planner)
    if name == "vector" and argument(of_type, 0).code == gdb.TYPE_CODE_BOOL:
        return std_containers.BitVector(of_type)
    if name == "vector":
        return std_containers.Vector(of_type, planner)
    if name == "deque":
        return std_containers.Deque(of_type, planner)
    if name == "list":
        return std_containers.List(of_type, planner)
    if name == "forward_list":
        return std_containers.ForwardList(of_type, planner)
    if name in ("map", "multimap", "set", "multiset"):
        return std_containers.Tree(of_type, planner)
    if name in ("unordered_map", "unordered_multimap", "unordered_set", "unordered_multiset"):
        return std_containers.HashTable(of_type, planner)
    if name in ITERATOR_HEADERS:
        return std_containers.ContainerIterator(of_type, argument(of_type, 0), ITERATOR_HEADERS[name], planner)
    if name == "__normal_iterator":
        return std_containers.ContainerIterator(of_type, argument(of_type, 0).strip_typedefs().target(), 0, planner)
    if name in ("stack", "queue", "priority_queue"):
        return _wrapper(of_type, planner, "c")
    if name in ("array", "atomic"):
        return unwrapped_if_single(Struct(of_type, planner))
    if name == "pair":
        return Pair(of_type, planner)
    if name == "optional":
        return StandardOptional(of_type, planner)
    if name == "variant":
        return Variant(of_type, planner)
    if name == "function":
        return Function(of_type)
    if name == "unique_ptr":
        # The pointer is the first element of a tuple, which libstdc++ lays out from the last.
        return _owning_pointer(of_type, planner, of_type.sizeof - memory.WORD)
    if name == "shared_ptr":
        return _owning_pointer(of_type, planner, offset_of(of_type, "_M_ptr"))
    if name == "weak_ptr":
        return WeakPointer(of_type, planner)
    return None


def unwrapped_if_single(plan: Struct) -> Plan:
    """The name of a standard class's only member, such as `_M_elems`, tells a user nothing."""
    if len(plan.members) != 1 or plan.members[0].bits or plan.members[0].base is not None:
        return plan
    member = plan.members[0]
    # std::atomic<T*> must stay a pointer, so that a list of such nodes is recognised.
    if isinstance(member.plan, Pointer) and member.offset == 0:
        return member.plan
    return Unwrapped(plan.type, member.plan, member.offset)
