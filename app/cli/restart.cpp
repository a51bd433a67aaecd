#include "cli/restart.hpp"

#include "core/error.hpp"
#include "execute/plugin.hpp"
#include "process/sanitizers.hpp"
#include "process/subprocess.hpp"
#include "worker/program_launch.hpp"

#include <cstdlib>
#include <fstream>

namespace whittle::cli {

using namespace engine;

namespace {

/// This variable marks the restarted process, and holds the user's own LD_PRELOAD.
constexpr const char* restartMark = "WHITTLE_RESTARTED";

std::vector<std::string> ownCommandLine()
{
    std::ifstream file("/proc/self/cmdline");
    std::vector<std::string> words;
    for (std::string word; std::getline(file, word, '\0');)
        words.push_back(word);
    return words;
}

} // namespace

void restartIfNeeded(const std::filesystem::path& plugin, const Settings& settings, const std::filesystem::path& input)
{
    if (settings.isolation != Isolation::InProcess || !std::filesystem::is_regular_file(plugin))
        return;
    if (isProgram(plugin)) {
        if (isThisProgram(plugin))
            return;
        checkPluginFile(plugin);
        if (!input.empty() && !std::filesystem::is_regular_file(input))
            throw Error(plugin.string() + ": it is a program, so a case from a pipe needs --plugin to run inside it");
        replaceProcess(std::filesystem::absolute(plugin), ownCommandLine(),
                       preloadEnvironment(plugin, commandLineRole, Symbols::Yes));
    }
    if (const char* usersPreload = std::getenv(restartMark)) {
        // The programs that this one starts must not inherit the runtime.
        setenv("LD_PRELOAD", usersPreload, 1);
        unsetenv(restartMark);
        return;
    }
    const std::filesystem::path program = std::filesystem::read_symlink("/proc/self/exe");
    const SanitizerNeeds needs = sanitizerNeeds(plugin, program);
    if (!needs.sanitized)
        return;
    if (!input.empty() && !std::filesystem::is_regular_file(input))
        throw Error(plugin.string() +
                    ": it is built with a sanitizer, so a case from a pipe needs --plugin to run in this process");

    std::vector<std::string> environment = sanitizerEnvironment(needs.runtime, Symbols::Yes);
    const FixedAddresses fixedAddresses;
    if (!needs.runtime.empty() && !runProgram({program, "--version"}, environment).succeeded)
        throw Error(cannotPreloadText(plugin, needs.runtime));
    const char* usersPreload = std::getenv("LD_PRELOAD");
    environment.push_back(std::string(restartMark) + '=' + (usersPreload ? usersPreload : ""));
    replaceProcess(program, ownCommandLine(), std::move(environment));
}

} // namespace whittle::cli
