#include "inspect/gdb_process.hpp"

#include "core/error.hpp"
#include "inspect/gdb_scripts.hpp"
#include "process/subprocess.hpp"

#include <array>
#include <csignal>
#include <fcntl.h>
#include <fstream>
#include <poll.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <sys/wait.h>

namespace whittle::engine {
namespace {

/// The number of the socket for queries, as whittle_inspect/server.py knows it.
constexpr int gdbQueryDescriptor = 3;

[[noreturn]] void throwCannotStartGdb(int error)
{
    throw Error(error == ENOENT ? "install gdb to see its members"
                                : "gdb cannot start: " + std::generic_category().message(error));
}

Descriptor listenAt(const std::string& path)
{
    sockaddr_un address{.sun_family = AF_UNIX, .sun_path = {}};
    path.copy(address.sun_path, sizeof address.sun_path - 1);
    Descriptor listener(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0));
    if (bind(listener.get(), reinterpret_cast<sockaddr*>(&address), sizeof address) != 0 ||
        listen(listener.get(), 1) != 0)
        throw Error("gdb cannot be given a socket: " + std::generic_category().message(errno));
    return listener;
}

/// gdb must download no symbols, and must not get a sanitizer that was preloaded for the plugin.
std::vector<std::string> gdbEnvironment(const std::filesystem::path& folder)
{
    std::vector<std::string> entries{"WHITTLE_INSPECT=" + folder.string()};
    for (char** entry = environ; *entry; ++entry) {
        const std::string_view text = *entry;
        if (!text.starts_with("DEBUGINFOD_URLS=") && !text.starts_with("LD_PRELOAD=") &&
            !text.starts_with("WHITTLE_INSPECT="))
            entries.emplace_back(text);
    }
    return entries;
}

/// The user's ~/.gdbinit is read for its pretty-printers, but no file in the working directory is.
std::vector<std::string> gdbWords()
{
    const std::string start = "python import os, sys; folder = os.environ['WHITTLE_INSPECT']; "
                              "sys.dont_write_bytecode = True; sys.path.append(folder); "
                              "import whittle_inspect.server; whittle_inspect.server.serve(folder + '/socket')";
    return {"gdb", "-batch", "-iex", "set auto-load local-gdbinit off", "-iex", "set debuginfod enabled off",
            "-ex", start};
}

} // namespace

GdbProcess::StartFolder::StartFolder()
{
    // The path of a socket has room for about 100 bytes, and gdb would take a colon in it for a host's port.
    constexpr std::size_t longestParent = 70;
    const char* chosen = std::getenv("TMPDIR");
    const std::string parent = chosen ? chosen : "";
    const bool suits = parent.starts_with('/') && parent.size() <= longestParent &&
                       parent.find_first_of(":\n") == std::string::npos && access(chosen, W_OK) == 0;
    std::string name = (suits ? parent : "/tmp") + "/whittle-gdb-XXXXXX";
    if (!mkdtemp(name.data()))
        throw Error("gdb cannot be given a temporary folder: " + std::generic_category().message(errno));
    path = name;
}

GdbProcess::StartFolder::~StartFolder()
{
    std::error_code ignored;
    std::filesystem::remove_all(path, ignored);
}

GdbProcess::GdbProcess() : folder_(std::in_place)
{
    const std::filesystem::path package = folder_->path / "whittle_inspect";
    std::error_code error;
    std::filesystem::create_directory(package, error);
    for (const GdbScript& script : gdbScripts())
        if (!(std::ofstream(package / script.name) << script.content << std::flush))
            throw Error("the scripts for gdb cannot be written to " + package.string());
    listener_ = listenAt(folder_->path / "socket");

    std::array<int, 2> ends{};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
        throwCannotStartGdb(errno);
    queries_ = Descriptor(ends[0]);
    const Descriptor theirs(ends[1]);
    const Descriptor nowhere(open("/dev/null", O_WRONLY | O_CLOEXEC));
    try {
        process_ = spawn({.words = gdbWords(),
                          .environment = gdbEnvironment(folder_->path),
                          .redirections = {{nowhere.get(), STDOUT_FILENO},
                                           {nowhere.get(), STDERR_FILENO},
                                           {theirs.get(), gdbQueryDescriptor}}});
    } catch (const std::system_error& failure) {
        throwCannotStartGdb(failure.code().value());
    }
}

GdbProcess::~GdbProcess()
{
    kill(-process_, SIGKILL);
    while (waitpid(process_, nullptr, 0) < 0 && errno == EINTR)
        continue;
}

std::string GdbProcess::ask(const std::string& line, const Descriptor& memory, const std::stop_token& stop)
{
    using Clock = std::chrono::steady_clock;
    // The first answer waits for gdb to index the debug information, which may be large.
    constexpr std::chrono::seconds patience{60};
    // An answer that is nearly there is cheaper to wait for than a new gdb is to start.
    constexpr std::chrono::milliseconds patienceAfterStop{100};
    constexpr int pollMilliseconds = 20;
    Clock::time_point deadline = Clock::now() + patience;
    std::string_view unsent = line;
    std::string answer;
    while (!answer.ends_with('\n')) {
        if (stop.stop_requested())
            deadline = std::min(deadline, Clock::now() + patienceAfterStop);
        if (Clock::now() > deadline)
            throw Error("gdb gave no answer in " + std::to_string(patience.count()) + " seconds");
        // A long query is sent in parts, because gdb reads none of it until it has been served.
        const short queryEvents = unsent.empty() ? POLLIN : POLLIN | POLLOUT;
        std::array<pollfd, 2> watched{
            {{queries_.get(), queryEvents, 0}, {server_ ? server_->descriptor() : listener_.get(), POLLIN, 0}}};
        if (poll(watched.data(), watched.size(), pollMilliseconds) <= 0)
            continue;
        bool isAlive = true;
        if (watched[1].revents != 0 && server_) {
            isAlive = server_->serve(memory);
        } else if (watched[1].revents != 0) {
            server_.emplace(Descriptor(accept4(listener_.get(), nullptr, nullptr, SOCK_CLOEXEC)));
            folder_.reset();
        }
        if ((watched[0].revents & POLLOUT) != 0) {
            const ssize_t sent = send(queries_.get(), unsent.data(), unsent.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
            unsent.remove_prefix(static_cast<std::size_t>(std::max<ssize_t>(sent, 0)));
        }
        if (!isAlive || !receiveSome(queries_.get(), answer))
            throw Error(server_ ? "gdb ended while reading it"
                                : "gdb ended at its start. Install one that has Python 3.9 or later");
    }
    return answer;
}

} // namespace whittle::engine
