#include "process/symbols.hpp"

#include "core/display/text.hpp"
#include "core/display/wording.hpp"
#include "core/error.hpp"
#include "process/sanitizers.hpp"
#include "process/subprocess.hpp"

#include <algorithm>
#include <filesystem>
#include <map>
#include <mutex>
#include <sstream>

namespace whittle::engine {

namespace {

/// Maps each offset to its function and the functions that it was inlined into.
using Functions = std::map<std::uint64_t, std::vector<StackFrame>>;

Functions runAddr2line(const std::string& module, const std::vector<std::uint64_t>& offsets)
{
    std::vector<std::string> command{"addr2line", "--addresses", "--functions", "--demangle",
                                     "--inlines", "-e",          module};
    for (const std::uint64_t offset : offsets)
        command.push_back((std::ostringstream() << std::hex << offset).str());

    Functions functions;
    std::istringstream lines;
    try {
        lines.str(runProgram(std::move(command)).output);
    } catch (const Error&) {
        return {}; // addr2line is not installed.
    }
    std::uint64_t offset = 0;
    for (std::string line, place; std::getline(lines, line);) {
        if (line.starts_with("0x")) {
            offset = std::strtoull(line.c_str(), nullptr, 16);
            functions[offset].clear();
        } else if (std::getline(lines, place) && line != "??") {
            const std::size_t colon = place.rfind(':');
            const auto number = static_cast<std::uint32_t>(std::strtoul(place.c_str() + colon + 1, nullptr, 10));
            const Place source = number == 0 ? Place{} : Place{place.substr(0, colon), number};
            functions[offset].push_back({.function = line, .place = source, .module = module, .offset = offset});
        }
    }
    return functions;
}

/// Resolves those of `frames` that are in `module`. Shrinking meets the same addresses thousands of times, so the
/// answers are kept until the module's file changes.
Functions lookUp(const std::string& module, const std::vector<StackFrame>& frames)
{
    struct Known {
        std::filesystem::file_time_type built;
        Functions functions;
    };
    static std::mutex mutex;
    static std::map<std::string, Known> modules;
    const std::scoped_lock lock(mutex);
    std::error_code ignored;
    Known& known = modules[module];
    if (const auto built = std::filesystem::last_write_time(module, ignored); built != known.built)
        known = {.built = built, .functions = {}};

    std::vector<std::uint64_t> unknown;
    for (const StackFrame& frame : frames)
        if (frame.module == module && known.functions.try_emplace(frame.offset).second)
            unknown.push_back(frame.offset);
    if (!unknown.empty())
        for (auto& [offset, resolved] : runAddr2line(module, unknown))
            known.functions[offset] = std::move(resolved);

    Functions wanted;
    for (const StackFrame& frame : frames)
        if (frame.module == module)
            wanted[frame.offset] = known.functions[frame.offset];
    return wanted;
}

bool isRuntime(const std::string& module)
{
    const std::string_view name = std::string_view(module).substr(module.rfind('/') + 1);
    return name.starts_with("libc.") || name.starts_with("libstdc++.") || name.starts_with("libgcc_s.") ||
           isSanitizerRuntime(name);
}

bool isSdk(const StackFrame& frame)
{
    if (!frame.place.file.empty())
        return frame.place.file.find("include/whittle/") != std::string::npos;
    return frame.function.starts_with("whittle::detail::Instance") ||
           frame.function.starts_with("whittle::detail::thunk");
}

/// Templates of the standard library are compiled into the user's own libraries.
bool isStandardLibrary(const StackFrame& frame)
{
    if (!frame.place.file.empty())
        return frame.place.file.find("/include/c++/") != std::string::npos ||
               frame.place.file.find("/bits/") != std::string::npos;
    // A user's lambda is often inlined into the template that calls it, as in std::thread and std::function.
    if (frame.function.find("{lambda") != std::string::npos || frame.function.find("::$_") != std::string::npos)
        return false;
    // A function template's name starts with its return type.
    const std::string brief = withoutTemplateArguments(frame.function);
    std::string_view name = std::string_view(brief).substr(0, brief.find('('));
    name = name.substr(0, name.find("::operator"));
    name.remove_prefix(name.rfind(' ') + 1);
    return name.starts_with("std::") || name.starts_with("__gnu_cxx::");
}

std::vector<StackFrame> resolve(const std::vector<StackFrame>& frames)
{
    std::map<std::string, Functions> modules;
    std::vector<StackFrame> named;
    for (const StackFrame& frame : frames) {
        const auto [module, isNew] = modules.try_emplace(frame.module);
        if (isNew && !frame.module.empty() && !isRuntime(frame.module))
            module->second = lookUp(frame.module, frames);
        const std::vector<StackFrame>& resolved = module->second[frame.offset];
        if (resolved.empty()) {
            const std::string function = frame.function.starts_with("_Z") ? demangled(frame.function) : frame.function;
            named.push_back({.function = function, .place = {}, .module = frame.module, .offset = frame.offset});
        }
        named.insert(named.end(), resolved.begin(), resolved.end());
    }
    std::erase_if(named, isSdk);
    return named;
}

std::string readableName(const std::string& function)
{
    constexpr std::size_t longestReadable = 160;
    return function.size() > longestReadable ? withoutTemplateArguments(function) : function;
}

} // namespace

std::vector<StackFrame> symbolise(const std::vector<StackFrame>& frames)
{
    std::vector<StackFrame> named = resolve(frames);
    for (StackFrame& frame : named)
        frame.function = readableName(frame.function);
    return named;
}

void locateOrigin(Violation& violation)
{
    const bool hasOrigin = violation.kind == ViolationKind::Exception || violation.kind == ViolationKind::Crash;
    if (!hasOrigin || violation.origin.stackOverflow)
        return;
    const std::vector<StackFrame> frames = resolve(violation.stack);
    const auto own = std::ranges::find_if(
        frames, [](const StackFrame& frame) { return !isRuntime(frame.module) && !isStandardLibrary(frame); });
    if (own == frames.end() || own->module.empty())
        return;
    violation.origin.function = readableName(own->function);
    violation.origin.library = std::filesystem::path(own->module).filename();
    violation.origin.offset = own->offset;
    if (violation.place.file.empty())
        violation.place = own->place;
}

} // namespace whittle::engine
