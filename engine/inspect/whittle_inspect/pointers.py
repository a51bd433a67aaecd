"""Plans for pointers, raw and smart: where what they lead to is shown, and how much of it there is."""
import enum
import functools
import re
from typing import Optional

import gdb

from . import memory, modules, values
from .scalars import Character
from .structs import FlexibleArray, Member, NeedsOwner, Owner, Struct, show_array, show_buffer
from .values import Json, Path
from .walk import Plan, Planner, Rank, Walk

BACKWARD_NAME = re.compile(r"prev|parent|tail|last|back|owner|cur|end", re.IGNORECASE)
NEXT_NAME = re.compile(r"next|succ", re.IGNORECASE)
PREVIOUS_NAME = re.compile(r"prev|pred", re.IGNORECASE)


class Extent(enum.Enum):
    """How many objects a pointer leads to."""
    ONE = enum.auto()
    ARRAY = enum.auto()
    UNKNOWN = enum.auto()


class Pointer(NeedsOwner):
    def __init__(self, of_type: gdb.Type, target: gdb.Type, planner: Planner, rank: Rank = Rank.RAW,
                 extent: Extent = Extent.UNKNOWN, offset: int = 0) -> None:
        """`offset` is where the address lies in a smart pointer."""
        super().__init__(of_type)
        self.target_type = target.strip_typedefs()
        self.offset = offset
        self._declared_target = target
        self._planner = planner
        self.rank = rank
        self._extent = extent
        self._dynamic_plans: dict[int, Plan] = {}

    @functools.cached_property
    def target(self) -> Plan:
        """It is planned at the first use, because a struct can point to its own type."""
        return self._planner(self._declared_target)

    def read_member(self, walk: Walk, address: int, path: Path, owner: Optional[Owner]) -> Json:
        if memory.is_filled(address + self.offset, memory.WORD, memory.NEW_FILL):
            return values.UNINITIALISED
        pointee = memory.word(address + self.offset)
        if pointee == 0:
            return None
        rank = self.rank
        if rank == Rank.RAW and owner and BACKWARD_NAME.search(owner.member):
            rank = Rank.BACKWARD
        if walk.in_union:
            return walk.later(Rank.BACKWARD, path, lambda: self._follow_from_union(walk, pointee, path))
        return walk.later(rank, path, lambda: self.follow(walk, pointee, path, owner))

    def _follow_from_union(self, walk: Walk, pointee: int, path: Path) -> Json:
        """The pointer may be no pointer at all, so it is followed only to a block that suits its type."""
        block = memory.exact_block_size(pointee)
        suits = block is not None and (block == self.target.size or isinstance(self.target, Character))
        if suits or walk.path_of(pointee, self.target.size) is not None:
            return self.follow(walk, pointee, path, None)
        return values.note("pointer")

    def _problem(self, pointee: int) -> Optional[str]:
        if not memory.is_readable(pointee, self.target.size):
            return f"bad pointer {pointee:#x}"
        if memory.is_freed(pointee):
            return "pointer to freed memory"
        return None

    def follow(self, walk: Walk, pointee: int, path: Path, owner: Optional[Owner]) -> Json:
        is_void = self.target_type.code == gdb.TYPE_CODE_VOID
        plan = self.target
        problem = self._problem(pointee)
        if not problem and isinstance(plan, Struct) and plan.is_polymorphic:
            plan, pointee = self._most_derived(plan, pointee)
        elif not problem and isinstance(plan, Struct) and _own_pointers(plan):
            plan = _node_around(plan, pointee)
        is_text = isinstance(plan, Character)
        shown = walk.path_of(pointee, plan.size)
        if shown is not None and not is_text:
            return values.link(shown)
        if pointee in walk.ends and shown is None and self.rank != Rank.OWNING and not _starts_object(plan, pointee):
            return values.END
        # A void pointer often holds a number, so it is never called bad.
        if is_void:
            return values.note(problem if problem and memory.is_freed(pointee) else "pointer")
        if problem:
            return values.note(problem)
        if not walk.has_room(path):
            return values.truncated({})
        count = self._count(plan, pointee, owner)
        if is_text:
            return show_buffer(walk, pointee, count) if count else walk.text(pointee, _length_of_text(pointee))
        if count is not None and (count != 1 or self._extent == Extent.ARRAY):
            return show_array(walk, plan, pointee, count, path)
        chain = _chain_of(plan)
        # If something else owns each node, the nodes show where they are owned.
        if chain and (self.rank != Rank.OWNING or chain.owns_nodes):
            return chain.show(walk, pointee, path)
        return walk.show(plan, pointee, path)

    def _most_derived(self, plan: Struct, pointee: int) -> tuple[Plan, int]:
        table = memory.word(pointee)
        if not memory.is_readable(table - 2 * memory.WORD, memory.WORD):
            return plan, pointee
        if table not in self._dynamic_plans:
            modules.load_at(table)
            self._dynamic_plans[table] = self._planner(memory.value_at(pointee, plan.type).dynamic_type)
        derived = self._dynamic_plans[table]
        if derived is plan or not isinstance(derived, Struct):
            return plan, pointee
        # The Itanium ABI keeps the offset to the whole object two words before the virtual functions.
        return derived, pointee + memory.signed(table - 2 * memory.WORD, memory.WORD)

    def _count(self, plan: Plan, pointee: int, owner: Optional[Owner]) -> Optional[int]:
        """Returns the number of objects at `pointee`, if the heap can tell."""
        if self._extent == Extent.ONE or plan.size == 0 or _is_open_ended(plan):
            return None
        block = memory.exact_block_size(pointee)
        if block is not None and _own_pointers(plan):
            # A block that is larger than a node more often holds a class derived from it than an array of nodes.
            return next((count for count in owner.counts() if count * plan.size == block), None) if owner else None
        if block is not None:
            return block // plan.size if block % plan.size == 0 else None
        # For a type with a destructor, new[] keeps the count in a word before the elements.
        block = memory.exact_block_size(pointee - memory.WORD)
        if block is not None:
            count = memory.word(pointee - memory.WORD)
            return count if block == memory.WORD + count * plan.size else None
        # The ordinary heap rounds sizes up, so a member beside the pointer must give the count.
        room = memory.usable_block_size(pointee)
        if room is None or owner is None or _own_pointers(plan) or isinstance(plan, Character):
            return None
        return max((count for count in owner.counts() if 0 < count * plan.size <= room), default=None)


def _is_open_ended(plan: Plan) -> bool:
    """Returns true if one object of the type may be larger than its size says."""
    return isinstance(plan, Struct) and (
        plan.is_polymorphic or any(isinstance(member.plan, FlexibleArray) for member in plan.members))


@functools.cache
def _own_pointers(plan: Plan) -> list[Member]:
    """Returns the members that point to the struct's own type, or to a base that it starts with."""
    if not isinstance(plan, Struct) or plan.type.name is None:
        return []
    names = {each.name for each in [plan] + plan.leading_bases}
    return [member for member in plan.members if isinstance(member.plan, Pointer) and not member.in_union
            and member.base is None and member.plan.target_type.name in names]


def _node_around(hook: Struct, address: int) -> Plan:
    """An intrusive container points to a base of its nodes. The size of the block can tell which class they are."""
    block = memory.exact_block_size(address)
    fitting = [derived for derived in hook.derived if derived.size == block]
    return fitting[0] if len(fitting) == 1 and block != hook.size else hook


def _starts_object(plan: Plan, address: int) -> bool:
    """The end of one array can be the start of something else."""
    return memory.exact_block_size(address) is not None or _chain_of(plan) is not None


def _length_of_text(address: int) -> int:
    length = 0
    while length <= values.LONGEST_STRING and memory.is_readable(address + length, 1):
        part = memory.read(address + length, memory.PAGE - (address + length) % memory.PAGE)
        if b"\0" in part:
            return length + part.index(b"\0")
        length += len(part)
    return length


class Chain:
    """A linked list shows as a list of its nodes, since nesting them would soon be too deep to read.

    The pointers between neighbours are left out. One that leads anywhere else is shown.
    """

    def __init__(self, node: Struct, following: Member, preceding: Optional[Member]) -> None:
        self._node = node
        self._following = following
        self._preceding = preceding
        assert isinstance(following.plan, Pointer)
        self.owns_nodes = following.plan.rank == Rank.OWNING
        self._has_one_type = following.plan.target_type.name == node.name

    def show(self, walk: Walk, address: int, path: Path) -> Json:
        nodes: list[Json] = []
        previous = 0
        while walk.has_room(path):
            place = path + (len(nodes),)
            walk.nodes_left -= 1
            walk.remember(address, self._node.size, place)
            following = _address_in(self._following, address)
            goes_on = (following != 0 and memory.is_readable(following, self._node.size)
                       and not memory.is_freed(following) and walk.path_of(following, self._node.size) is None
                       and (self._has_one_type or memory.exact_block_size(following) == self._node.size))
            left_out: tuple[str, ...] = (self._following.name,) if goes_on or following == 0 else ()
            if self._preceding and _address_in(self._preceding, address) == previous:
                left_out += (self._preceding.name,)
            nodes.append(self._node.read_without(walk, address, place, left_out))
            if not goes_on:
                return nodes
            previous, address = address, following
        return values.truncated(nodes)


def _address_in(member: Member, node: int) -> int:
    assert isinstance(member.plan, Pointer)
    return memory.word(node + member.offset + member.plan.offset)


@functools.cache
def _chain_of(plan: Plan) -> Optional[Chain]:
    """A node has one pointer to its own type that leads on, and at most one more that leads back."""
    if not isinstance(plan, Struct) or plan.is_polymorphic:
        return None
    own = _own_pointers(plan)
    preceding = [member for member in own if PREVIOUS_NAME.search(member.name)]
    following = [member for member in own if member not in preceding]
    if len(following) > 1:
        following = [member for member in following if NEXT_NAME.search(member.name)]
    if len(following) != 1 or len(preceding) > 1:
        return None
    if re.search("parent|owner", following[0].name, re.IGNORECASE):
        return None
    return Chain(plan, following[0], preceding[0] if preceding else None)
