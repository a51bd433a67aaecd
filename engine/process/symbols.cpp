#include "process/symbols.hpp"

#include "core/error.hpp"
#include "core/text.hpp"
#include "core/wording.hpp"
#include "process/subprocess.hpp"

#include <map>
#include <sstream>

namespace whittle::engine {

namespace {

/// Maps each offset to its function and the functions that it was inlined into.
using Functions = std::map<std::uint64_t, std::vector<StackFrame>>;

Functions lookUp(const std::string& module, const std::vector<StackFrame>& frames)
{
    std::vector<std::string> command{"addr2line", "--addresses", "--functions", "--demangle",
                                     "--inlines", "-e",          module};
    for (const StackFrame& frame : frames)
        if (frame.module == module)
            command.push_back((std::ostringstream() << std::hex << frame.offset).str());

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

bool isRuntime(const std::string& module)
{
    const std::string_view name = std::string_view(module).substr(module.rfind('/') + 1);
    return name.starts_with("libc.") || name.starts_with("libstdc++.") || name.starts_with("libgcc_s.") ||
           name.find("san.so") != std::string_view::npos || name.starts_with("libclang_rt.");
}

bool isSdk(const StackFrame& frame)
{
    if (!frame.place.file.empty())
        return frame.place.file.find("include/whittle/") != std::string::npos;
    return frame.function.starts_with("whittle::detail::Instance") ||
           frame.function.starts_with("whittle::detail::thunk");
}

} // namespace

std::vector<StackFrame> symbolise(const std::vector<StackFrame>& frames)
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
    constexpr std::size_t longestReadable = 160;
    for (StackFrame& frame : named)
        if (frame.function.size() > longestReadable)
            frame.function = withoutTemplateArguments(frame.function);
    return named;
}

} // namespace whittle::engine
