#include "process/subprocess.hpp"

#include "core/error.hpp"
#include "execute/descriptor.hpp"

#include <array>
#include <fcntl.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/personality.h>
#include <sys/wait.h>
#include <system_error>

namespace whittle::engine {
namespace {

std::string contentOf(const Descriptor& file)
{
    std::string text;
    std::array<char, 4096> buffer{};
    for (ssize_t size = 0; (size = pread(file.get(), buffer.data(), buffer.size(), std::ssize(text))) > 0;)
        text.append(buffer.data(), static_cast<std::size_t>(size));
    return text;
}

/// Lays the strings out as `argv` and `environ` are.
std::vector<char*> pointersTo(std::vector<std::string>& strings)
{
    std::vector<char*> pointers;
    pointers.reserve(strings.size() + 1);
    for (std::string& text : strings)
        pointers.push_back(text.data());
    pointers.push_back(nullptr);
    return pointers;
}

} // namespace

pid_t spawn(SpawnOptions options)
{
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    for (const Redirection& redirection : options.redirections)
        posix_spawn_file_actions_adddup2(&actions, redirection.ours, redirection.theirs);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);

    const std::vector<char*> arguments = pointersTo(options.words);
    const std::vector<char*> environment =
        options.environment ? pointersTo(*options.environment) : std::vector<char*>();
    pid_t child = 0;
    const int error = posix_spawnp(&child, arguments.front(), &actions, &attributes, arguments.data(),
                                   options.environment ? environment.data() : environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0)
        throw std::system_error(error, std::generic_category());
    return child;
}

void replaceProcess(const std::string& program, std::vector<std::string> words, std::vector<std::string> environment)
{
    execve(program.c_str(), pointersTo(words).data(), pointersTo(environment).data());
    throw Error("cannot run " + program + ": " + std::generic_category().message(errno));
}

FixedAddresses::FixedAddresses() : earlier_(static_cast<unsigned long>(personality(0xFFFFFFFF)))
{
    personality(earlier_ | ADDR_NO_RANDOMIZE);
}

FixedAddresses::~FixedAddresses()
{
    personality(earlier_);
}

ProgramResult runProgram(std::vector<std::string> words, std::optional<std::vector<std::string>> environment)
{
    const auto cannotRun = [&words](int number) {
        return Error("cannot run " + words.front() + ": " + std::generic_category().message(number));
    };
    // Unlike a pipe, a file never fills while the other one is being read.
    const Descriptor output(memfd_create("output", MFD_CLOEXEC));
    const Descriptor errors(memfd_create("errors", MFD_CLOEXEC));
    if (output.get() < 0 || errors.get() < 0)
        throw cannotRun(errno);

    pid_t child = 0;
    try {
        child = spawn({.words = words,
                       .environment = std::move(environment),
                       .redirections = {{output.get(), STDOUT_FILENO}, {errors.get(), STDERR_FILENO}}});
    } catch (const std::system_error& error) {
        throw cannotRun(error.code().value());
    }
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    return {status == 0, contentOf(output), contentOf(errors)};
}

} // namespace whittle::engine
