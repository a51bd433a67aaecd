#include "process/symbols.hpp"

#include "core/display/text.hpp"
#include "core/display/wording.hpp"
#include "core/error.hpp"
#include "core/stack.hpp"
#include "process/linkage.hpp"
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

/// What has been learned of one library. Shrinking meets the same addresses thousands of times, so it is kept until the
/// library's file changes.
struct KnownModule {
    std::filesystem::file_time_type built;
    FunctionTable table;
    Functions functions;
};

/// Gives one thread at a time the use of a KnownModule.
struct LockedModule {
    std::unique_lock<std::mutex> lock;
    KnownModule& known;
};

LockedModule lockModule(const std::string& module)
{
    static std::mutex mutex;
    static std::map<std::string, KnownModule> modules;
    std::unique_lock lock(mutex);
    std::error_code ignored;
    const auto built = std::filesystem::last_write_time(module, ignored);
    auto entry = modules.find(module);
    if (entry == modules.end() || entry->second.built != built)
        entry =
            modules
                .insert_or_assign(module, KnownModule{.built = built, .table = FunctionTable(module), .functions = {}})
                .first;
    return {.lock = std::move(lock), .known = entry->second};
}

/// Resolves those of `frames` that are in `module`.
Functions lookUp(const std::string& module, const std::vector<StackFrame>& frames)
{
    const LockedModule locked = lockModule(module);
    KnownModule& known = locked.known;
    std::vector<std::uint64_t> unknown;
    for (const StackFrame& frame : frames)
        if (frame.module == module && known.functions.try_emplace(frame.offset).second)
            unknown.push_back(frame.offset);
    for (auto& [offset, resolved] : unknown.empty() ? Functions() : runAddr2line(module, unknown)) {
        // With no debug information addr2line names the nearest symbol below the address, even if that ends before it.
        const bool hasLine =
            std::ranges::any_of(resolved, [](const StackFrame& frame) { return frame.place.line > 0; });
        if (hasLine || known.table.hasSymbolAt(offset))
            known.functions[offset] = std::move(resolved);
    }

    Functions wanted;
    for (const StackFrame& frame : frames)
        if (frame.module == module)
            wanted[frame.offset] = known.functions[frame.offset];
    return wanted;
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
    const auto own = std::ranges::find_if(frames, isUsersFrame);
    if (own == frames.end() || own->module.empty())
        return;
    violation.origin.function = readableName(own->function);
    violation.origin.library = std::filesystem::path(own->module).filename();
    violation.origin.offset = own->offset;
    if (own->function.empty())
        if (const auto start = lockModule(own->module).known.table.startOf(own->offset))
            violation.origin.function = violation.origin.library + '+' + std::to_string(*start);
    if (violation.place.file.empty())
        violation.place = own->place;
}

} // namespace whittle::engine
