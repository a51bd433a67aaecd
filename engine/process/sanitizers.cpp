#include "process/sanitizers.hpp"

#include "core/error.hpp"
#include "core/stack.hpp"
#include "process/linkage.hpp"

#include <algorithm>
#include <array>
#include <glob.h>
#include <map>
#include <mutex>
#include <sys/utsname.h>
#include <unistd.h>

namespace whittle::engine {

namespace {

/// Clang leaves the runtime out of a shared library altogether, so look where Debian installs it.
std::string clangRuntime(const std::string& sanitizer)
{
    utsname system{};
    uname(&system);
    const std::string pattern =
        "/usr/lib/llvm-*/lib/clang/*/lib/linux/libclang_rt." + sanitizer + "-" + system.machine + ".so";
    glob_t found{};
    std::string newest = glob(pattern.c_str(), 0, nullptr, &found) == 0 ? found.gl_pathv[found.gl_pathc - 1] : "";
    globfree(&found);
    return newest;
}

/// What a plugin and its libraries were built with.
struct SanitizerUse {
    /// The start of the symbols that instrumented code calls, such as "__asan_init". It is empty for plain code.
    std::string symbol;
    /// The sanitizer's name in the file name of clang's runtime.
    std::string clangName;
    /// The name of GCC's runtime, if that is linked.
    std::string linkedRuntime;
};

SanitizerUse sanitizerIn(const DynamicNames& names)
{
    for (const std::string name : {"asan", "tsan"}) {
        SanitizerUse use{
            .symbol = "__" + name + "_init", .clangName = name, .linkedRuntime = names.find("lib" + name + ".so")};
        if (!use.linkedRuntime.empty() || !names.find(use.symbol).empty())
            return use;
    }
    if (names.find("__ubsan_").empty())
        return {};
    return {.symbol = "__ubsan_", .clangName = "ubsan_standalone", .linkedRuntime = names.find("libubsan.so")};
}

std::filesystem::file_time_type lastChange(const std::filesystem::path& file)
{
    std::error_code missing;
    return std::filesystem::last_write_time(file, missing);
}

/// Each crash needs a new worker, so the answer is remembered until the plugin or one of its libraries changes.
SanitizerUse sanitizerOfPlugin(const std::filesystem::path& plugin)
{
    struct Answer {
        SanitizerUse use;
        std::map<std::filesystem::path, std::filesystem::file_time_type> changes;
    };
    static std::mutex mutex;
    static std::map<std::filesystem::path, Answer> answers;
    const std::scoped_lock lock(mutex);
    Answer& answer = answers[std::filesystem::absolute(plugin)];
    const auto unchanged = [](const auto& entry) { return lastChange(entry.first) == entry.second; };
    if (!answer.changes.empty() && std::ranges::all_of(answer.changes, unchanged))
        return answer.use;

    std::vector<std::filesystem::path> files = dependenciesOf(plugin);
    files.push_back(plugin);
    answer.changes.clear();
    DynamicNames names;
    for (const std::filesystem::path& file : files) {
        answer.changes[file] = lastChange(file);
        // A runtime's own symbols do not tell what the plugin uses.
        if (!isSanitizerRuntime(file.native()))
            names.read(file);
    }
    answer.use = sanitizerIn(names);
    return answer.use;
}

/// Returns true if the user's own LD_PRELOAD has a runtime. It is always the first entry, since a runtime demands that.
bool userPreloadsRuntime()
{
    const char* variable = std::getenv("LD_PRELOAD");
    const std::string_view libraries = variable ? variable : "";
    return isSanitizerRuntime(libraries.substr(0, libraries.find_first_of(": ")));
}

/// Returns true if `program` was built with a runtime that serves `use`, or that rules out any other.
bool bringsRuntime(const std::filesystem::path& program, const SanitizerUse& use)
{
    DynamicNames names;
    names.read(program);
    const std::string own = sanitizerIn(names).symbol;
    return own == use.symbol || (!own.empty() && own != "__ubsan_");
}

} // namespace

SanitizerNeeds sanitizerNeeds(const std::filesystem::path& plugin, const std::filesystem::path& program)
{
    const SanitizerUse use = sanitizerOfPlugin(plugin);
    if (use.symbol.empty())
        return {};
    // GCC's runtime for UBSan is the only one that can be loaded late, along with the plugin.
    if (use.linkedRuntime.starts_with("libubsan.") || userPreloadsRuntime() || bringsRuntime(program, use))
        return {.sanitized = true, .runtime = {}};
    const std::string runtime = use.linkedRuntime.empty() ? clangRuntime(use.clangName) : use.linkedRuntime;
    if (runtime.empty())
        throw Error(plugin.string() + ": it needs the sanitizer runtime libclang_rt." + use.clangName +
                    ", which is not under /usr/lib/llvm-*. Install it, or put its path first in LD_PRELOAD");
    return {.sanitized = true, .runtime = runtime};
}

std::string cannotPreloadText(const std::filesystem::path& plugin, const std::string& runtime)
{
    return plugin.string() + ": it needs the sanitizer runtime " + runtime +
           ", which crashes when it is preloaded. Build the plugin with another compiler, such as g++, or build "
           "Whittle with the plugin's compiler and -fsanitize flag";
}

std::vector<std::string> sanitizerEnvironment(const std::string& runtime, Symbols symbols)
{
    const std::string defaults =
        symbols == Symbols::Yes ? "halt_on_error=1:symbolize=1" : "halt_on_error=1:symbolize=0";
    // The crash handler recognises a report by its summary and the abort that follows.
    const std::string required = ":print_summary=1:abort_on_error=1:handle_abort=0";
    // Leaks are looked for only where a test asks. In a program, whittle-preload.so comes before the runtime.
    const std::string ofAddresses = ":leak_check_at_exit=0:verify_asan_link_order=0";
    // The user's own value goes between these two parts. The last setting of an option takes precedence.
    struct Parts {
        std::string front;
        std::string back;
    };
    std::map<std::string, Parts> ours{{"ASAN_OPTIONS=", {defaults + ofAddresses, required + ":detect_leaks=1"}},
                                      {"UBSAN_OPTIONS=", {defaults, required}},
                                      {"TSAN_OPTIONS=", {defaults, required}}};
    if (!runtime.empty())
        ours["LD_PRELOAD="].front = runtime;
    std::vector<std::string> environment;
    for (char** entry = environ; *entry; ++entry) {
        const std::string_view variable = *entry;
        const std::size_t value = variable.find('=') + 1;
        if (const auto found = ours.find(std::string(variable.substr(0, value))); found != ours.end())
            found->second.front.append(":").append(variable.substr(value));
        else
            environment.emplace_back(variable);
    }
    for (const auto& [name, parts] : ours)
        environment.push_back(name + parts.front + parts.back);
    return environment;
}

} // namespace whittle::engine
