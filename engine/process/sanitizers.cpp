#include "process/sanitizers.hpp"

#include <cstring>
#include <elf.h>
#include <fstream>
#include <glob.h>
#include <map>
#include <sys/utsname.h>
#include <unistd.h>

namespace whittle::engine {

namespace {

template <class T>
bool readAt(std::ifstream& file, std::uint64_t offset, T* target, std::size_t count = 1)
{
    return static_cast<bool>(
        file.seekg(static_cast<std::streamoff>(offset))
            .read(reinterpret_cast<char*>(target), static_cast<std::streamsize>(count * sizeof(T))));
}

/// Returns the names of the libraries and symbols that a shared library needs, each ended by NUL.
std::string dynamicNames(const std::filesystem::path& library)
{
    constexpr std::uint64_t mostBytes = std::uint64_t{256} << 20U;
    std::ifstream file(library, std::ios::binary);
    Elf64_Ehdr header{};
    Elf64_Shdr section{};
    if (!readAt(file, 0, &header) || header.e_ident[EI_CLASS] != ELFCLASS64)
        return {};
    for (std::uint64_t i = 0; i < header.e_shnum && readAt(file, header.e_shoff + i * sizeof section, &section); ++i) {
        if (section.sh_type != SHT_DYNAMIC)
            continue;
        if (!readAt(file, header.e_shoff + section.sh_link * sizeof section, &section) || section.sh_size > mostBytes)
            break;
        std::string names(section.sh_size, '\0');
        return readAt(file, section.sh_offset, names.data(), names.size()) ? names : std::string();
    }
    return {};
}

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

} // namespace

std::string sanitizerRuntimeOf(const std::filesystem::path& plugin)
{
    const std::string names = dynamicNames(plugin);
    const auto named = [&](const std::string& start) -> std::string {
        const std::size_t at = names.find('\0' + start);
        return at == std::string::npos ? "" : names.c_str() + at + 1;
    };
    for (const std::string sanitizer : {"asan", "tsan"}) {
        if (std::string runtime = named("lib" + sanitizer + ".so"); !runtime.empty())
            return runtime;
        if (!named("__" + sanitizer + "_init").empty())
            return clangRuntime(sanitizer);
    }
    return !named("__ubsan_").empty() && named("libubsan.so").empty() ? clangRuntime("ubsan_standalone") : "";
}

std::vector<std::string> workerEnvironment(const std::string& runtime, Symbols symbols)
{
    const char* options = symbols == Symbols::Yes ? "halt_on_error=1:abort_on_error=1:symbolize=1"
                                                  : "halt_on_error=1:abort_on_error=1:symbolize=0";
    // The user's own options are appended after ours, so they take precedence.
    std::map<std::string, std::string> ours;
    for (const char* name : {"ASAN_OPTIONS=", "UBSAN_OPTIONS=", "TSAN_OPTIONS="})
        ours[name] = options;
    ours["ASAN_OPTIONS="] += ":detect_leaks=0";
    if (!runtime.empty())
        ours["LD_PRELOAD="] = runtime;
    std::vector<std::string> environment;
    for (char** entry = environ; *entry; ++entry) {
        const std::string_view variable = *entry;
        const std::size_t value = variable.find('=') + 1;
        if (const auto found = ours.find(std::string(variable.substr(0, value))); found != ours.end())
            found->second.append(":").append(variable.substr(value));
        else
            environment.emplace_back(variable);
    }
    for (const auto& [name, value] : ours)
        environment.push_back(name + value);
    return environment;
}

} // namespace whittle::engine
