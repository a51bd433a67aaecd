"""Chooses the plan for each type."""
import re
from typing import Hashable, Optional

import gdb

from . import modules, qt_types, scalars, std_types
from .layout import OtherLayout
from .pointers import Extent, Pointer
from .printers import Printed, has_printer
from .structs import Array, FlexibleArray, Struct, Unwrapped
from .walk import Plan

# Types that tell nothing about a state. They are matched without their template arguments.
HIDDEN_NAME = re.compile(
    r"(std|boost)::(\w+::)*(\w*mutex|condition_variable(_any)?|once_flag|\w*allocator|enable_shared_from_this)"
    r"|pthread_(mutex|cond|rwlock|spinlock)_t|mtx_t|cnd_t|Q(Basic|Recursive)?Mutex|QReadWriteLock|QWaitCondition")
# Types whose members are the inner workings of the runtime.
UNOPENED_NAME = re.compile(r"_IO_FILE|std::(__cxx11::)?(basic_\w*(stream|buf)|locale|j?thread|basic_regex)")

_plans: dict[Hashable, Plan] = {}


def _template_name(of_type: gdb.Type) -> str:
    name = of_type.name or ""
    return name.partition("<")[0] if name.endswith(">") else name


def plan_of(declared: gdb.Type) -> Plan:
    of_type = declared.strip_typedefs().unqualified()
    if HIDDEN_NAME.fullmatch(_template_name(declared)) or HIDDEN_NAME.fullmatch(_template_name(of_type)):
        return scalars.Hidden(of_type)
    if of_type.name is None:
        return _new_plan(of_type, declared.name or "")
    # Types in different files or functions can share a name.
    is_class = of_type.code in (gdb.TYPE_CODE_STRUCT, gdb.TYPE_CODE_UNION, gdb.TYPE_CODE_ENUM)
    parts = tuple((field.name, field.type and field.type.name) for field in of_type.fields()) if is_class else ()
    key = (of_type.name, of_type.sizeof, parts)
    if key not in _plans:
        _plans[key] = _new_plan(of_type, of_type.name)
    return _plans[key]


def _new_plan(of_type: gdb.Type, name: str) -> Plan:
    code = of_type.code
    if code in (gdb.TYPE_CODE_INT, gdb.TYPE_CODE_CHAR):
        return scalars.Character(of_type) if name == "char" else scalars.Integer(of_type)
    if code == gdb.TYPE_CODE_BOOL:
        return scalars.Boolean(of_type)
    if code == gdb.TYPE_CODE_ENUM:
        return scalars.Enumeration(of_type)
    if code == gdb.TYPE_CODE_FLT:
        return scalars.Real(of_type)
    if code == gdb.TYPE_CODE_ARRAY:
        has_no_length = of_type.sizeof == 0 and re.search(r"\[0?\]", str(of_type))
        return FlexibleArray(of_type, plan_of) if has_no_length else Array(of_type, plan_of)
    if code == gdb.TYPE_CODE_PTR and of_type.target().strip_typedefs().code == gdb.TYPE_CODE_FUNC:
        return scalars.FunctionPointer(of_type)
    if code == gdb.TYPE_CODE_PTR:
        return Pointer(of_type, of_type.target(), plan_of)
    if code in (gdb.TYPE_CODE_REF, gdb.TYPE_CODE_RVALUE_REF):
        return Pointer(of_type, of_type.target(), plan_of, extent=Extent.ONE)
    if code in (gdb.TYPE_CODE_STRUCT, gdb.TYPE_CODE_UNION):
        return _class_plan(of_type, name)
    return scalars.Note(of_type, name or str(of_type))


def _library_plan(of_type: gdb.Type) -> Optional[Plan]:
    try:
        return std_types.plan_for(of_type, plan_of) or qt_types.plan_for(of_type, plan_of)
    except OtherLayout:
        return None


def _is_only_declared(of_type: gdb.Type) -> bool:
    return of_type.sizeof == 0 and not of_type.fields()


def _class_plan(of_type: gdb.Type, name: str) -> Plan:
    if UNOPENED_NAME.fullmatch(_template_name(of_type)):
        return scalars.Note(of_type, _template_name(of_type).replace("__cxx11::", "").replace("_IO_", ""))
    library_plan = _library_plan(of_type)
    if library_plan:
        return library_plan
    if _is_only_declared(of_type):
        modules.load_all()
        of_type = of_type.strip_typedefs()
    if _is_only_declared(of_type):
        return scalars.Note(of_type, f"{name}: build its code with -g, or install its library's debug symbols")
    struct = Struct(of_type, plan_of)
    plan: Plan = struct
    if name.startswith("std::"):
        modules.load_standard_printers()
        plan = std_types.unwrapped_if_single(struct)
    elif struct.only_base and not struct.is_polymorphic:
        plan = Unwrapped(of_type, struct.only_base, 0)
    return Printed(plan, plan_of) if not struct.hidden and has_printer(of_type) else plan
