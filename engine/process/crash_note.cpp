#include "process/crash_note.hpp"

#include "execute/check_record.hpp"

#include <array>
#include <atomic>
#include <csignal>
#include <cstring>
#include <unistd.h>

namespace whittle::engine {
namespace {

constexpr std::array notedSignals{SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT};

// A signal handler can reach nothing but globals.
std::atomic<const std::string*> activeNote = nullptr;
std::array<struct sigaction, notedSignals.size()> earlierActions;

void restoreActions()
{
    for (std::size_t i = 0; i < notedSignals.size(); ++i)
        sigaction(notedSignals[i], &earlierActions[i], nullptr);
}

void writeNote(int signal, siginfo_t* cause, void*)
{
    const std::string* text = activeNote;
    for (const char* part : {text ? text->c_str() : "", lastFailedCheckNote()}) {
        [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, part, std::strlen(part));
    }
    restoreActions();
    // A faulting instruction runs again by itself, which shows the earlier handler its true address.
    if (cause->si_code <= 0)
        raise(signal);
}

} // namespace

CrashNote::CrashNote(std::string text) : text_(std::move(text))
{
    if (const std::string* none = nullptr; !activeNote.compare_exchange_strong(none, &text_))
        return;
    clearLastFailedCheckNote();
    struct sigaction action = {};
    action.sa_sigaction = writeNote;
    action.sa_flags = SA_SIGINFO | SA_ONSTACK;
    for (std::size_t i = 0; i < notedSignals.size(); ++i)
        sigaction(notedSignals[i], &action, &earlierActions[i]);
}

CrashNote::~CrashNote()
{
    if (activeNote != &text_)
        return;
    restoreActions();
    activeNote = nullptr;
}

} // namespace whittle::engine
