#include "worker/worker_template.hpp"

#include "process/crash_handler.hpp"
#include "process/guard.hpp"

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <fcntl.h>
#include <fstream>
#include <malloc.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <sys/wait.h>

namespace whittle::engine {

namespace {

/// An order or its answer: a process id and, in an order for a copy, the new worker's descriptors.
struct TemplateMessage {
    pid_t process = 0;
    std::optional<WorkerDescriptors> descriptors{};
};

/// The buffers of sendmsg and recvmsg for one TemplateMessage.
struct TemplatePacket {
    pid_t process = 0;
    iovec data{.iov_base = &process, .iov_len = sizeof process};
    alignas(cmsghdr) std::array<char, CMSG_SPACE(sizeof(WorkerDescriptors))> control{};
    msghdr header{.msg_name = nullptr,
                  .msg_namelen = 0,
                  .msg_iov = &data,
                  .msg_iovlen = 1,
                  .msg_control = control.data(),
                  .msg_controllen = control.size(),
                  .msg_flags = 0};
};

constexpr std::size_t descriptorsLength = CMSG_LEN(sizeof(WorkerDescriptors));

bool sendTemplateMessage(int socket, const TemplateMessage& message)
{
    TemplatePacket packet;
    packet.process = message.process;
    if (message.descriptors) {
        const cmsghdr rights{.cmsg_len = descriptorsLength, .cmsg_level = SOL_SOCKET, .cmsg_type = SCM_RIGHTS};
        std::memcpy(packet.control.data(), &rights, sizeof rights);
        std::memcpy(packet.control.data() + CMSG_LEN(0), &*message.descriptors, sizeof(WorkerDescriptors));
    } else {
        packet.header.msg_controllen = 0;
    }
    return TEMP_FAILURE_RETRY(sendmsg(socket, &packet.header, MSG_NOSIGNAL)) == sizeof packet.process;
}

std::optional<TemplateMessage> receiveTemplateMessage(int socket)
{
    TemplatePacket packet;
    if (TEMP_FAILURE_RETRY(recvmsg(socket, &packet.header, MSG_WAITALL | MSG_CMSG_CLOEXEC)) != sizeof packet.process)
        return std::nullopt;
    TemplateMessage message{.process = packet.process};
    if (const cmsghdr* rights = CMSG_FIRSTHDR(&packet.header); rights && rights->cmsg_len == descriptorsLength)
        std::memcpy(static_cast<void*>(&message.descriptors.emplace()), CMSG_DATA(rights), sizeof(WorkerDescriptors));
    return message;
}

pid_t askTemplate(int socket, const TemplateMessage& order)
{
    return sendTemplateMessage(socket, order) ? receiveTemplateMessage(socket).value_or(TemplateMessage()).process : 0;
}

std::size_t entryCount(const char* folder)
{
    std::error_code ignored;
    return static_cast<std::size_t>(std::distance(std::filesystem::directory_iterator(folder, ignored), {}));
}

std::size_t sharedWritableMappings()
{
    std::ifstream maps("/proc/self/maps");
    std::size_t count = 0;
    for (std::string range, access, rest; std::getline(maps >> range >> access, rest);) {
        if (access[1] == 'w' && access.back() == 's')
            ++count;
    }
    return count;
}

bool hasChildProcess()
{
    siginfo_t child{};
    return waitid(P_ALL, 0, &child, WEXITED | WNOHANG | WNOWAIT) == 0;
}

bool hasTimer()
{
    for (const auto kind : {ITIMER_REAL, ITIMER_VIRTUAL, ITIMER_PROF}) {
        if (itimerval timer{}; getitimer(kind, &timer) == 0 && timerisset(&timer.it_value))
            return true;
    }
    return std::ifstream("/proc/self/timers").peek() != EOF;
}

/// Such a plugin writes its counts from an exit handler, which a copy does not run.
bool measuresCodeCoverage(const std::filesystem::path& plugin)
{
    std::ifstream file(plugin, std::ios::binary);
    for (std::string text; std::getline(file, text, '\0');) {
        if (text.ends_with(".gcda") || text.ends_with("LLVM_PROFILE_FILE"))
            return true;
    }
    return false;
}

void closeAll(const WorkerDescriptors& descriptors)
{
    for (const int descriptor : {descriptors.socket, descriptors.output, descriptors.journal})
        close(descriptor);
}

/// Puts the new worker's connections in the places of the template's, so that all that refers to them stays valid.
void takeOverConnections(const WorkerDescriptors& own, int socket, Journal& journal)
{
    if (mmap(&journal, sizeof journal, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_FIXED, own.journal, 0) == MAP_FAILED)
        _exit(1);
    dup3(own.socket, socket, O_CLOEXEC);
    dup2(own.output, STDOUT_FILENO);
    dup2(own.output, STDERR_FILENO);
    closeAll(own);
}

/// The guard resets the handling of some signals, which the plugin may have changed while it loaded.
void forkGuardedKeepingSignals(Journal& journal, int socket, std::uint64_t memoryLimitMiB, pid_t engine)
{
    std::array<struct sigaction, guardSignals.size()> actions{};
    for (std::size_t i = 0; i < actions.size(); ++i)
        sigaction(guardSignals[i], nullptr, &actions[i]);
    sigset_t blocked;
    sigprocmask(SIG_SETMASK, nullptr, &blocked);
    forkGuarded(journal, socket, memoryLimitMiB, engine);
    for (std::size_t i = 0; i < actions.size(); ++i)
        sigaction(guardSignals[i], &actions[i], nullptr);
    sigprocmask(SIG_SETMASK, &blocked, nullptr);
}

/// Exit handlers run from the newest back, so this one lets a copy destroy only the statics that it made itself.
/// The older ones are the template's, and may own something that later copies need, such as a temporary folder.
void endCopy(int status, void*)
{
    std::fflush(nullptr);
    _exit(status);
}

} // namespace

pid_t orderCopy(int socket, const WorkerDescriptors& descriptors)
{
    return askTemplate(socket, {.descriptors = descriptors});
}

void orderReaping(int socket, pid_t guard)
{
    askTemplate(socket, {.process = guard});
}

std::size_t openDescriptorCount()
{
    return entryCount("/proc/self/fd");
}

bool canBeTemplate(const std::filesystem::path& plugin, std::size_t descriptorsBeforeLoading)
{
    // The one shared mapping is the journal.
    return entryCount("/proc/self/task") == 1 && openDescriptorCount() == descriptorsBeforeLoading &&
           sharedWritableMappings() == 1 && !hasChildProcess() && !hasTimer() && !measuresCodeCoverage(plugin);
}

bool serveAsTemplate(int socket, Journal& journal, std::uint64_t memoryLimitMiB, pid_t engine)
{
    // The heap is tidied once here, rather than in each copy. The loop allocates nothing, so all copies are alike.
    malloc_trim(0);
    while (const std::optional<TemplateMessage> order = receiveTemplateMessage(socket)) {
        pid_t guard = 0;
        if (order->descriptors) {
            guard = fork();
            if (guard == 0) {
                setpgid(0, 0);
                takeOverConnections(*order->descriptors, socket, journal);
                forkGuardedKeepingSignals(journal, socket, memoryLimitMiB, engine);
                adoptCrashHandler();
                on_exit(&endCopy, nullptr);
                return true;
            }
            closeAll(*order->descriptors);
        } else if (order->process > 0) {
            TEMP_FAILURE_RETRY(waitpid(order->process, nullptr, 0));
        }
        sendTemplateMessage(socket, {.process = std::max(guard, 0)});
    }
    return false;
}

} // namespace whittle::engine
