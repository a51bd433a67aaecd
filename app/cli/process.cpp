#include "cli/process.hpp"

#include "core/error.hpp"

#include <cstdio>
#include <fcntl.h>
#include <memory>
#include <spawn.h>
#include <sys/wait.h>
#include <system_error>
#include <unistd.h>

namespace whittle::cli {

namespace {

using Capture = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

std::string contentOf(const Capture& capture)
{
    std::string text;
    if (std::fseek(capture.get(), 0, SEEK_SET) != 0)
        return text;
    for (int byte = 0; (byte = std::fgetc(capture.get())) != EOF;)
        text += static_cast<char>(byte);
    return text;
}

} // namespace

Finished runProgram(std::vector<std::string> words)
{
    const auto cannotRun = [&words](int number) {
        return engine::Error("cannot run " + words.front() + ": " + std::generic_category().message(number));
    };
    const Capture output(std::tmpfile(), std::fclose);
    const Capture errors(std::tmpfile(), std::fclose);
    if (!output || !errors)
        throw cannotRun(errno);
    std::vector<char*> argv(words.size() + 1);
    for (std::size_t i = 0; i < words.size(); ++i)
        argv[i] = words[i].data();

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, fileno(output.get()), STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, fileno(errors.get()), STDERR_FILENO);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    pid_t child = 0;
    const int error = posix_spawnp(&child, argv.front(), &actions, &attributes, argv.data(), environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0)
        throw cannotRun(error);

    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    return {status == 0, contentOf(output), contentOf(errors)};
}

} // namespace whittle::cli
