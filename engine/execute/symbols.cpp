#include "execute/symbols.hpp"

#include "execute/descriptor.hpp"

#include <array>
#include <cxxabi.h>
#include <fcntl.h>
#include <map>
#include <memory>
#include <spawn.h>
#include <sstream>
#include <sys/wait.h>

namespace whittle::engine {

namespace {

/// Empty when the program is not installed.
std::string outputOf(std::vector<std::string> command)
{
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0)
        return {};
    const Descriptor reader(ends[0]);
    std::vector<char*> arguments;
    arguments.reserve(command.size() + 1);
    for (std::string& argument : command)
        arguments.push_back(argument.data());
    arguments.push_back(nullptr);

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    pid_t child = 0;
    const int failed = posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    if (failed != 0)
        return {};

    std::string output;
    std::array<char, 4096> buffer{};
    for (ssize_t size = 0;
         (size = read(reader.get(), buffer.data(), buffer.size())) > 0 || (size < 0 && errno == EINTR);)
        output.append(buffer.data(), static_cast<std::size_t>(std::max<ssize_t>(size, 0)));
    while (waitpid(child, nullptr, 0) < 0 && errno == EINTR) {
    }
    return output;
}

/// For each offset, its function and those that it was inlined into.
using Functions = std::map<std::uint64_t, std::vector<StackFrame>>;

Functions lookUp(const std::string& module, const std::vector<StackFrame>& frames)
{
    std::vector<std::string> command{"addr2line", "--addresses", "--functions", "--demangle",
                                     "--inlines", "-e",          module};
    for (const StackFrame& frame : frames)
        if (frame.module == module)
            command.push_back((std::ostringstream() << std::hex << frame.offset).str());

    Functions functions;
    std::istringstream lines(outputOf(std::move(command)));
    std::uint64_t offset = 0;
    for (std::string line, place; std::getline(lines, line);) {
        if (line.starts_with("0x")) {
            offset = std::strtoull(line.c_str(), nullptr, 16);
            functions[offset].clear();
        } else if (std::getline(lines, place) && line != "??") {
            const std::size_t colon = place.rfind(':');
            const auto number = static_cast<std::uint32_t>(std::strtoul(place.c_str() + colon + 1, nullptr, 10));
            functions[offset].push_back(
                {line, number == 0 ? Place{} : Place{place.substr(0, colon), number}, module, offset});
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

/// Leaves out the template arguments of a name that they would make unreadable.
void abridge(std::string& function)
{
    constexpr std::size_t longest = 160;
    if (function.size() <= longest)
        return;
    std::string brief;
    std::size_t depth = 0;
    for (const char letter : function) {
        if (letter == '>' && depth == 1)
            brief += "...";
        depth -= letter == '>' && depth > 0 ? 1 : 0;
        if (depth == 0)
            brief += letter;
        depth += letter == '<' ? 1 : 0;
    }
    // An operator< has no partner.
    if (depth == 0)
        function = std::move(brief);
}

} // namespace

std::string demangled(const std::string& name)
{
    const std::unique_ptr<char, void (*)(void*)> plain(abi::__cxa_demangle(name.c_str(), nullptr, nullptr, nullptr),
                                                       &std::free);
    return plain ? plain.get() : name;
}

std::vector<StackFrame> symbolise(const std::vector<StackFrame>& frames)
{
    std::map<std::string, Functions> modules;
    std::vector<StackFrame> named;
    for (const StackFrame& frame : frames) {
        const auto [module, isNew] = modules.try_emplace(frame.module);
        if (isNew && !frame.module.empty() && !isRuntime(frame.module))
            module->second = lookUp(frame.module, frames);
        const std::vector<StackFrame>& found = module->second[frame.offset];
        if (found.empty())
            named.push_back({frame.function.starts_with("_Z") ? demangled(frame.function) : frame.function,
                             {},
                             frame.module,
                             frame.offset});
        named.insert(named.end(), found.begin(), found.end());
    }
    std::erase_if(named, isSdk);
    for (StackFrame& frame : named)
        abridge(frame.function);
    return named;
}

} // namespace whittle::engine
