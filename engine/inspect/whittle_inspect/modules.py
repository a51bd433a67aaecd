"""Gives gdb the symbols of the process's program and libraries. Each is loaded only when it is needed."""
import os
import re
from typing import NamedTuple

import gdb

from . import memory

RUNTIME = re.compile(r"(ld-linux.*|lib(c|m|dl|rt|pthread|gcc_s|stdc\+\+|[altu]+b?san))\.so.*")


class Module(NamedTuple):
    path: str
    start: int
    end: int


_known: list[Module] = []
_loaded: set[Module] = set()


def _load(module: Module, options: str = "") -> None:
    if module in _loaded:
        return
    _loaded.add(module)
    elf_type_offset, position_independent = 16, 3
    quoted = re.sub(r"""([\s'"\\])""", r"\\\1", module.path)
    try:
        moves = memory.unsigned(module.start + elf_type_offset, 2) == position_independent
        gdb.execute(f"add-symbol-file {options} -o {module.start if moves else 0:#x} {quoted}", to_string=True)
    except (gdb.error, memory.Unreadable):
        # The types of such a module are then reported as having no debug information.
        pass


def update(modules: list[Module]) -> None:
    _known[:] = modules


def load_at(address: int) -> None:
    for module in _known:
        if module.start <= address < module.end:
            _load(module)


def load_standard_printers() -> None:
    """gdb loads the pretty-printers of libstdc++ together with that library."""
    for module in _known:
        if os.path.basename(module.path).startswith("libstdc++"):
            _load(module, "-readnever")


def load_all() -> None:
    for module in _known:
        if not RUNTIME.fullmatch(os.path.basename(module.path)):
            _load(module)
