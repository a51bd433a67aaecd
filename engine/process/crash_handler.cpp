#include "process/crash_handler.hpp"

#include "core/stack.hpp"
#include "execute/probes.hpp"
#include "process/sanitizers.hpp"

#include <csignal>
#include <cstring>
#include <cxxabi.h>
#include <dlfcn.h>
#include <execinfo.h>
#include <gnu/libc-version.h>
#include <link.h>
#include <pthread.h>
#include <sys/single_threaded.h>
#include <sys/syscall.h>
#include <utility>

namespace whittle::engine {

namespace {

/// The layout of glibc's `__abort_msg`, which it keeps for tools that read core dumps.
struct AbortMessage {
    unsigned size;
    char firstLetter;
};

/// The sanitizer's report that is being written to the journal, or was written last.
struct ReportProgress {
    pid_t thread = 0;
    /// The journal's progress at the time.
    std::uint64_t progress = 0;
    std::size_t size = 0;
    bool hasSummary = false;
};

// This is global because a signal handler has no other way to reach its data.
struct CrashHandlerState {
    Journal* journal = nullptr;
    pid_t process = 0;
    const void* ownBase = nullptr;
    bool recordsOwnFrames = false;
    const void* libcBase = nullptr;
    std::uintptr_t stackEnd = 0;
    const AbortMessage* const* abortMessage = nullptr;
    ReportProgress report;
    std::atomic_flag handling;
    // AddressSanitizer unpoisons this at every throw, and dies unless it is aligned.
    alignas(64) std::array<char, std::size_t{256} << 10U> signalStack{};
} handlerState;

template <std::size_t Size>
void copyText(std::array<char, Size>& target, const char* text)
{
    std::strncpy(target.data(), text ? text : "", Size - 1);
}

enum class Caller : std::uint8_t { SignalHandler, Sanitizer };

/// Returns true for code of Whittle or of a sanitizer, whose runtime may also be linked into this program.
bool isReportingCode(void* address)
{
    Dl_info place{};
    return dladdr(address, &place) != 0 &&
           (place.dli_fbase == handlerState.ownBase || isSanitizerRuntime(place.dli_fname));
}

/// `address` must lie inside its instruction.
void addFrame(Journal::CrashRecord& crash, const char* address)
{
    Dl_info place{};
    link_map* module = nullptr;
    if (dladdr1(address, &place, reinterpret_cast<void**>(&module), RTLD_DL_LINKMAP) == 0)
        place = {};
    Journal::CrashRecord::Frame& frame = crash.frames[crash.frameCount++];
    frame.offset = reinterpret_cast<std::uintptr_t>(address) - (module ? module->l_addr : 0);
    copyText(frame.module, place.dli_fname);
    copyText(frame.symbol, place.dli_sname);
}

/// A leak is found long after its cause, so its stack is that of the first allocation in the report.
/// Each frame there is a line such as "    #1 0x7f3a in make() list.cpp:12".
void recordAllocationStack(Journal::CrashRecord& crash)
{
    std::string_view report = crash.sanitizerReport.data();
    report.remove_prefix(std::min(report.find("allocated from:"), report.size()));
    report = report.substr(0, report.find("\n\n"));
    crash.frameCount = 0;
    const char* previous = nullptr;
    for (std::size_t at = report.find(" #"); at != std::string_view::npos && crash.frameCount < crash.frames.size();
         at = report.find(" #", at + 1)) {
        char* afterNumber = nullptr;
        std::strtoul(&report[at] + 2, &afterNumber, 10);
        // NOLINTNEXTLINE(performance-no-int-to-ptr): the report has the address as text
        char* address = reinterpret_cast<char*>(std::strtoull(afterNumber, nullptr, 16));
        // A function that was inlined has a line of its own, with the same address.
        if (address && address != std::exchange(previous, address) && !isReportingCode(address))
            addFrame(crash, address);
    }
}

/// Records the stack without resolving it to source lines, because that allocates and the heap may be corrupt.
[[gnu::noinline]] void recordStack(Journal::CrashRecord& crash, Caller caller)
{
    std::array<void*, 64> addresses{};
    const auto count = static_cast<std::size_t>(backtrace(addresses.data(), static_cast<int>(addresses.size())));
    std::size_t first = 0;
    Dl_info place{};
    if (caller == Caller::Sanitizer) {
        while (first < count && isReportingCode(addresses[first]))
            ++first;
    } else {
        // Skip a sanitizer's wrapper, this handler and the kernel's trampoline, to reach the instruction that failed.
        while (first < count && (dladdr(addresses[first], &place) == 0 || place.dli_fbase != handlerState.ownBase))
            ++first;
        first += 3;
    }
    crash.frameCount = 0;
    bool leftLibc = false;
    for (std::size_t i = first; i < count && crash.frameCount < crash.frames.size(); ++i) {
        if (dladdr(addresses[i], &place) == 0)
            place = {};
        // Whittle's own frames end the stack, unless they are its allocator's, which the SUT has called.
        const bool isOwn = place.dli_fbase == handlerState.ownBase && !handlerState.recordsOwnFrames;
        if (isOwn && leftLibc)
            break;
        if (isOwn)
            continue;
        leftLibc |= place.dli_fbase != handlerState.libcBase;
        // A return address lies just past its call, which may be on an earlier line.
        addFrame(crash, static_cast<char*>(addresses[i]) - (i == first && caller == Caller::SignalHandler ? 0 : 1));
    }
}

/// Returns true if this thread wrote the latest report, and has not gone on to another step since. It can go on if the
/// user's options tell the sanitizer not to halt.
bool reportIsCurrent()
{
    const ReportProgress& report = handlerState.report;
    return report.thread == gettid() &&
           (report.thread != handlerState.process || report.progress == handlerState.journal->progress);
}

void onSignal(int signal, siginfo_t* info, void*)
{
    armedInjector = nullptr;
    // A child that the SUT forked shares the journal, but its crash must not be recorded as the worker's.
    if (getpid() != handlerState.process) {
        std::signal(signal, SIG_DFL);
        raise(signal);
        return;
    }
    // The alarm ends the process if this handler hangs. If several threads crash, only the first goes on.
    alarm(2);
    while (handlerState.handling.test_and_set())
        pause();
    constexpr std::uintptr_t nearby = std::uintptr_t{1} << 20U;
    Journal::CrashRecord& crash = handlerState.journal->crash;
    crash.signal = signal;
    // The arithmetic is unsigned, so one comparison covers addresses on both sides of the stack's end.
    const auto address = reinterpret_cast<std::uintptr_t>(info->si_addr);
    const bool nearStackEnd = address - handlerState.stackEnd + nearby < 2 * nearby;
    crash.stackOverflow = signal == SIGSEGV && nearStackEnd ? 1 : 0;
    crash.otherThread = gettid() != handlerState.process ? 1 : 0;
    crash.multithreaded = __libc_single_threaded == 0 ? 1 : 0;
    const AbortMessage* message = signal == SIGABRT && handlerState.abortMessage ? *handlerState.abortMessage : nullptr;
    if (message)
        copyText(crash.abortMessage, &message->firstLetter);
    else if (signal == SIGABRT && probes.abortReason)
        copyText(crash.abortMessage, probes.abortReason);
    if (signal == SIGABRT && !message && handlerState.report.hasSummary && reportIsCurrent())
        crash.bySanitizer = 1;
    else
        recordStack(crash, Caller::SignalHandler);
    // ThreadSanitizer intercepts _exit(), and there it sleeps, or waits for a lock that its own report holds.
    syscall(SYS_exit_group, 1);
}

[[noreturn]] void onTerminate()
{
    armedInjector = nullptr;
    Journal::CrashRecord& crash = handlerState.journal->crash;
    if (const std::type_info* type = abi::__cxa_current_exception_type(); type && getpid() == handlerState.process) {
        copyText(crash.thrownType, type->name());
        try {
            throw;
        } catch (const std::exception& error) {
            copyText(crash.thrownText, error.what());
        } catch (...) {
            copyText(crash.thrownText, "");
        }
    }
    std::abort();
}

} // namespace

void installCrashHandler(Journal& journal)
{
    handlerState.journal = &journal;
    handlerState.process = getpid();
    handlerState.abortMessage = static_cast<const AbortMessage* const*>(dlsym(RTLD_DEFAULT, "__abort_msg"));
    if (Dl_info own{}; dladdr(reinterpret_cast<void*>(&onSignal), &own) != 0)
        handlerState.ownBase = own.dli_fbase;
    if (Dl_info libc{}; dladdr(gnu_get_libc_version(), &libc) != 0)
        handlerState.libcBase = libc.dli_fbase;
    if (pthread_attr_t attributes; pthread_getattr_np(pthread_self(), &attributes) == 0) {
        void* end = nullptr;
        std::size_t size = 0;
        pthread_attr_getstack(&attributes, &end, &size);
        pthread_attr_destroy(&attributes);
        handlerState.stackEnd = reinterpret_cast<std::uintptr_t>(end);
    }
    // The first call loads the unwinder, which must not happen inside the handler.
    void* address = nullptr;
    backtrace(&address, 1);

    const stack_t stack{
        .ss_sp = handlerState.signalStack.data(), .ss_flags = 0, .ss_size = handlerState.signalStack.size()};
    sigaltstack(&stack, nullptr);
    struct sigaction action {};
    action.sa_sigaction = &onSignal;
    action.sa_flags = SA_SIGINFO | SA_ONSTACK;
    for (const int signal : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTRAP})
        sigaction(signal, &action, nullptr);
    std::set_terminate(&onTerminate);
}

void recordOwnFramesToo()
{
    handlerState.recordsOwnFrames = true;
}

void adoptCrashHandler()
{
    handlerState.process = getpid();
}

void recordSanitizerText(const char* text)
{
    if (!handlerState.journal || getpid() != handlerState.process)
        return;
    Journal::CrashRecord& crash = handlerState.journal->crash;
    ReportProgress& report = handlerState.report;
    if (!reportIsCurrent())
        report = {.thread = gettid(), .progress = handlerState.journal->progress};
    const std::string_view part = text;
    report.size += part.copy(&crash.sanitizerReport[report.size], crash.sanitizerReport.size() - 1 - report.size);
    crash.sanitizerReport[report.size] = '\0';
    // Only an error has a summary. A sanitizer prints it in one piece, on the stack of the faulting code.
    if (part.starts_with("SUMMARY: ")) {
        report.hasSummary = true;
        copyText(crash.sanitizerSummary, text);
        if (part.find(" leaked in ") != std::string_view::npos)
            recordAllocationStack(crash);
        else
            recordStack(crash, Caller::Sanitizer);
    }
}

} // namespace whittle::engine
