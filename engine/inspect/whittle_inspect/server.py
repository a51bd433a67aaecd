"""Answers the engine's queries: a line of JSON for each, and one in return. inspect/inspector.cpp is the other end."""
import functools
import json
import os
import platform
import signal
from typing import Optional

import gdb

from . import memory, modules, values
from .planner import plan_of
from .scalars import function_at
from .structs import NeedsOwner, Owner, Struct
from .values import Json
from .walk import Plan, Walk

ENGINE_DESCRIPTOR = 3
# The engine gives up sooner. This ends a gdb that is stuck after the engine was killed.
SECONDS_FOR_QUERY = 120


def _connect(socket_path: str) -> None:
    """The engine stands in for a remote target, so that gdb needs no right to trace the worker."""
    architecture = "i386:x86-64" if platform.machine() == "x86_64" else platform.machine()
    for command in ("set confirm off", f"set architecture {architecture}", "set language c++",
                    "set remotetimeout 60", f"target remote {socket_path}", f"set dcache line-size {memory.PAGE}",
                    "mem 0 0 rw cache"):
        gdb.execute(command, to_string=True)


@functools.cache
def _plan_at(anchor: int) -> Optional[Plan]:
    """The anchor is a function whose one parameter points to the type."""
    function = function_at(anchor)
    parameters = function.type.fields() if function and function.type else []
    if len(parameters) != 1 or parameters[0].type is None:
        return None
    return plan_of(parameters[0].type.target())


def _owner(description: Json, address: int) -> Optional[Owner]:
    plan = _plan_at(description["anchor"]) if description else None
    if not isinstance(plan, Struct):
        return None
    names = (member.name for member in plan.members if description["address"] + member.offset == address)
    return Owner(plan, description["address"], next(names, ""))


def _answer(walk: Walk, query: Json) -> Json:
    for shown in query["shown"]:
        walk.remember(shown["address"], shown["size"], tuple(shown["path"]))
    address, path = query["object"]["address"], tuple(query["object"]["path"])
    plan = _plan_at(query["object"]["anchor"])
    if plan is None:
        return values.note(f"{query['type']}: build with -g to see its members")
    walk.nodes_left = query["nodes"]
    if isinstance(plan, NeedsOwner):
        value = plan.read_member(walk, address, path, _owner(query["owner"], address))
    else:
        value = walk.show(plan, address, path)
    walk.follow_pointers()
    return value


def serve(socket_path: str) -> None:
    _connect(socket_path)
    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    walk = Walk()
    with os.fdopen(ENGINE_DESCRIPTOR, "rb") as queries, os.fdopen(os.dup(ENGINE_DESCRIPTOR), "wb") as answers:
        for line in queries:
            signal.alarm(SECONDS_FOR_QUERY)
            query = json.loads(line)
            memory.forget()
            if "modules" in query:
                modules.update([modules.Module(os.fsdecode(bytes.fromhex(path)), start, end)
                                for path, start, end in query["modules"]])
            if query["first"]:
                walk = Walk()
            try:
                text = json.dumps(_answer(walk, query), default=lambda pending: pending.value, check_circular=False)
            except Exception as error:
                # Debug information can hold anything, and one odd type must not cost the other states.
                walk = Walk()
                text = json.dumps(values.note(f"{query['type']} could not be read: {error!r}"))
            answers.write(text.encode() + b"\n")
            answers.flush()
            signal.alarm(0)
