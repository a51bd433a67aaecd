#include "process/crash_handler.hpp"

#include <csignal>
#include <cstring>
#include <cxxabi.h>
#include <dlfcn.h>
#include <execinfo.h>
#include <pthread.h>

namespace whittle::engine {

namespace {

// A signal handler has no other way to its data.
struct Dying {
    Journal* journal = nullptr;
    pid_t process = 0;
    const void* ownBase = nullptr;
    std::uintptr_t stackEnd = 0;
    std::atomic_flag begun;
    // AddressSanitizer unpoisons this at every throw, and dies unless it is aligned.
    alignas(64) std::array<char, std::size_t{256} << 10U> signalStack{};
} dying;

template <std::size_t Size>
void copyText(std::array<char, Size>& target, const char* text)
{
    std::strncpy(target.data(), text ? text : "", Size - 1);
}

/// Addresses only: naming them allocates, and the heap may be what is broken.
[[gnu::noinline]] void recordStack(Journal::CrashRecord& words)
{
    std::array<void*, 64> addresses{};
    const auto count = static_cast<std::size_t>(backtrace(addresses.data(), static_cast<int>(addresses.size())));
    std::size_t first = 0;
    Dl_info place{};
    // Past a sanitizer's wrapper, this handler and the kernel's trampoline lies the instruction that failed.
    while (first < count && (dladdr(addresses[first], &place) == 0 || place.dli_fbase != dying.ownBase))
        ++first;
    first += 3;
    for (std::size_t i = first; i < count && words.frameCount < words.frames.size(); ++i) {
        if (dladdr(addresses[i], &place) == 0)
            place = {};
        if (place.dli_fbase == dying.ownBase && words.frameCount > 0)
            break;
        // A return address lies just past its call, which may be on an earlier line.
        Journal::CrashRecord::Frame& frame = words.frames[words.frameCount];
        frame.offset = reinterpret_cast<std::uintptr_t>(addresses[i]) -
                       reinterpret_cast<std::uintptr_t>(place.dli_fbase) - (i == first ? 0 : 1);
        copyText(frame.module, place.dli_fname);
        copyText(frame.symbol, place.dli_sname);
        ++words.frameCount;
    }
}

void onSignal(int signal, siginfo_t* info, void*)
{
    // A child that the SUT forked shares the journal, but its death is its own affair.
    if (getpid() != dying.process) {
        std::signal(signal, SIG_DFL);
        raise(signal);
        return;
    }
    alarm(2);
    while (dying.begun.test_and_set())
        pause();
    constexpr std::uintptr_t nearby = std::uintptr_t{1} << 20U;
    Journal::CrashRecord& words = dying.journal->crash;
    words.signal = signal;
    words.stackOverflow =
        signal == SIGSEGV && reinterpret_cast<std::uintptr_t>(info->si_addr) - dying.stackEnd + nearby < 2 * nearby ? 1
                                                                                                                    : 0;
    recordStack(words);
    _exit(1);
}

[[noreturn]] void onTerminate()
{
    Journal::CrashRecord& words = dying.journal->crash;
    if (const std::type_info* type = abi::__cxa_current_exception_type(); type && getpid() == dying.process) {
        copyText(words.thrownType, type->name());
        try {
            throw;
        } catch (const std::exception& error) {
            copyText(words.thrownText, error.what());
        } catch (...) {
            copyText(words.thrownText, "");
        }
    }
    std::abort();
}

} // namespace

void installCrashHandler(Journal& journal)
{
    dying.journal = &journal;
    dying.process = getpid();
    if (Dl_info own{}; dladdr(reinterpret_cast<void*>(&onSignal), &own) != 0)
        dying.ownBase = own.dli_fbase;
    if (pthread_attr_t attributes; pthread_getattr_np(pthread_self(), &attributes) == 0) {
        void* end = nullptr;
        std::size_t size = 0;
        pthread_attr_getstack(&attributes, &end, &size);
        pthread_attr_destroy(&attributes);
        dying.stackEnd = reinterpret_cast<std::uintptr_t>(end);
    }
    // The first call loads the unwinder, which must not happen inside the handler.
    void* address = nullptr;
    backtrace(&address, 1);

    const stack_t stack{dying.signalStack.data(), 0, dying.signalStack.size()};
    sigaltstack(&stack, nullptr);
    struct sigaction action {};
    action.sa_sigaction = &onSignal;
    action.sa_flags = SA_SIGINFO | SA_ONSTACK;
    for (const int signal : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTRAP})
        sigaction(signal, &action, nullptr);
    std::set_terminate(&onTerminate);
}

} // namespace whittle::engine
