"""Shows a class through a gdb pretty-printer: one of libstdc++, or one that the user's ~/.gdbinit registers."""
from typing import Any

import gdb

from . import memory, values
from .values import Json, Path
from .walk import Plan, Planner, Walk


class Printed(Plan):
    """Only an object can tell whether a printer takes its type. If none does, `fallback` reads it."""

    def __init__(self, fallback: Plan, planner: Planner) -> None:
        super().__init__(fallback.type)
        self.alignment = fallback.alignment
        self._fallback = fallback
        self._planner = planner

    def read(self, walk: Walk, address: int, path: Path) -> Json:
        try:
            printer = gdb.default_visualizer(memory.value_at(address, self.type))
            if printer is not None:
                return self._printed(walk, printer, path)
        except gdb.MemoryError:
            raise
        except Exception:
            # A printer that was written for another version of its library can fail in any way.
            pass
        return self._fallback.read(walk, address, path)

    def _part(self, walk: Walk, part: Any, path: Path) -> Json:
        """A printer may give an object in memory, a computed gdb.Value, or a Python value."""
        if isinstance(part, gdb.Value) and part.address is not None:
            return walk.show(self._planner(part.type), int(part.address), path)
        walk.nodes_left -= 1
        if isinstance(part, gdb.Value):
            code = part.type.strip_typedefs().code
            if code == gdb.TYPE_CODE_BOOL:
                return bool(part)
            return values.integer(int(part)) if code == gdb.TYPE_CODE_INT else values.symbol(str(part))
        if part is None or isinstance(part, bool):
            return part
        if isinstance(part, int):
            return values.integer(part)
        if isinstance(part, float):
            return values.real(part)
        if hasattr(part, "length") and hasattr(part, "address"):
            # It is a gdb.LazyString.
            return walk.text(part.address, part.length) if part.length >= 0 else values.symbol(str(part.value()))
        return values.symbol(str(part).encode(errors="replace").decode())

    def _printed(self, walk: Walk, printer: Any, path: Path) -> Json:
        hint = printer.display_hint() if hasattr(printer, "display_hint") else None
        if not hasattr(printer, "children"):
            text = printer.to_string()
            is_string = hint == "string" and isinstance(text, str)
            return values.string(text.encode(errors="replace")) if is_string else self._part(walk, text, path)
        names: list[str] = []
        items: list[Json] = []
        is_whole = True
        for name, part in printer.children():
            if not walk.has_room(path) and (hint != "map" or len(items) % 2 == 0):
                is_whole = False
                break
            names.append(name)
            items.append(self._part(walk, part, path + (len(items),)))
        value = self._container(hint, names, items)
        return value if is_whole else values.truncated(value)

    def _container(self, hint: "str | None", names: list[str], items: list[Json]) -> Json:
        kind = self.name.partition("<")[0].lower()
        if hint == "map":
            return {"$map": [list(pair) for pair in zip(items[::2], items[1::2])]}
        if kind.endswith("::bitset"):
            return {"$set": [int(name.strip("[]")) for name in names]}
        if hint != "array" and not all(name.startswith("[") for name in names):
            return {"$record": [list(pair) for pair in zip(names, items)]}
        if kind.endswith("::tuple"):
            return {"$tuple": items}
        return {"$set": items} if kind.endswith("set") else items


def has_printer(of_type: gdb.Type) -> bool:
    """Asks with an object of zeros. A printer that chokes on that has still claimed the type."""
    largest = 1 << 16
    if of_type.sizeof > largest:
        return False
    try:
        return gdb.default_visualizer(memory.value_of_bytes(bytes(of_type.sizeof), of_type)) is not None
    except Exception:
        return True
