#include "process/exit_diagnosis.hpp"

#include "core/text.hpp"

#include <cmath>
#include <csignal>
#include <cstring>
#include <sys/wait.h>

namespace whittle::engine {

namespace {

template <std::size_t Size>
std::string textIn(const std::array<char, Size>& buffer)
{
    return {buffer.data(), strnlen(buffer.data(), Size)};
}

/// The two parts of a line on either side of a marker.
struct SplitLine {
    std::string_view before;
    std::string_view after;
};

/// Returns the last line of `output` that contains `mark`, split around it.
std::optional<SplitLine> lineWith(std::string_view output, std::string_view mark)
{
    const std::size_t at = output.rfind(mark);
    if (at == std::string_view::npos)
        return std::nullopt;
    const std::size_t begin = output.rfind('\n', at) + 1;
    const std::string_view rest = output.substr(at + mark.size());
    return SplitLine{output.substr(begin, at - begin), rest.substr(0, rest.find('\n'))};
}

/// Returns the first "file:line" in a line such as "worker: stack.cpp:12: void f()" or "stack.cpp:12:5".
Place placeIn(std::string_view text)
{
    for (std::size_t colon = text.find(':'); colon != std::string_view::npos; colon = text.find(':', colon + 1)) {
        const auto line = std::strtoul(std::string(text.substr(colon + 1, 9)).c_str(), nullptr, 10);
        if (line == 0)
            continue;
        const std::size_t previous = text.substr(0, colon).rfind(": ");
        const std::size_t begin = previous == std::string_view::npos ? 0 : previous + 2;
        return {std::string(text.substr(begin, colon - begin)), static_cast<std::uint32_t>(line)};
    }
    return {};
}

/// Looks for the reason that a sanitizer or `assert` printed before it aborted. Returns false if there is none.
bool explainAbort(Violation& violation, std::string_view output)
{
    if (const auto undefined = lineWith(output, ": runtime error: ")) {
        violation.cause = "undefined behaviour";
        violation.message = "UndefinedBehaviorSanitizer: " + std::string(undefined->after);
        violation.place = placeIn(undefined->before);
    } else if (const auto summary = lineWith(output, "SUMMARY: ");
               summary && summary->after.find("Sanitizer: ") != std::string_view::npos) {
        // The kind of error is followed by its place, which is spelled differently with and without symbols.
        const std::string_view text = summary->after;
        std::size_t end = text.find(' ', text.find(' ') + 1);
        if (text.starts_with("ThreadSanitizer: data race"))
            end = text.find("race") + 4;
        violation.message = text.substr(0, end);
        violation.cause = violation.message.substr(violation.message.find(' ') + 1);
    } else if (const auto assertion = lineWith(output, ": Assertion ")) {
        violation.message = "aborted (SIGABRT): assertion " + std::string(assertion->after);
        violation.place = placeIn(assertion->before);
    } else {
        return false;
    }
    return true;
}

void explainSignal(Violation& violation, int signal, const Journal::CrashRecord& crash, std::string_view output)
{
    const char* name = sigabbrev_np(signal);
    const char* meaning = sigdescr_np(signal);
    violation.cause = name ? std::string("SIG") + name : "signal " + std::to_string(signal);
    if (const std::string thrown = textIn(crash.thrownType); !thrown.empty()) {
        const std::string text = textIn(crash.thrownText);
        violation.message = "std::terminate (" + violation.cause + "): " + demangled(thrown) +
                            " was thrown from a destructor, a noexcept function or a thread" +
                            (text.empty() ? "" : ": ") + text;
    } else if (crash.stackOverflow != 0) {
        violation.message = "crashed with a stack overflow (" + violation.cause + ")";
    } else if (signal != SIGABRT || !explainAbort(violation, output)) {
        violation.message =
            (signal == SIGKILL || signal == SIGTERM ? "was killed by " : "crashed with ") + violation.cause;
        if (meaning)
            violation.message.append(" (").append(meaning).append(")");
    }
}

std::string secondsText(Seconds time)
{
    const std::string text = realText(std::round(time.count() * 1000) / 1000);
    return (text.ends_with(".0") ? text.substr(0, text.size() - 2) : text) + " s";
}

} // namespace

void describeDeadlock(Violation& violation)
{
    violation.kind = ViolationKind::Timeout;
    violation.cause = deadlockCause;
    violation.message = "deadlock: every thread waits for a mutex that another holds";
    violation.place = {};
}

void diagnoseExit(Violation& violation, const Journal& journal, const ProcessExit& ended)
{
    const Journal::CrashRecord& crash = journal.crash;
    for (std::size_t i = 0; i < std::min<std::size_t>(crash.frameCount, crash.frames.size()); ++i)
        violation.stack.push_back({.function = textIn(crash.frames[i].symbol),
                                   .place = {},
                                   .module = textIn(crash.frames[i].module),
                                   .offset = crash.frames[i].offset});

    const int status = journal.ending.waitStatus;
    violation.kind = ViolationKind::Crash;
    if (journal.branches == Journal::Branches::Deadlocked) {
        describeDeadlock(violation);
    } else if (journal.ending.outOfMemory != 0) {
        violation.cause = "memory limit";
        violation.message = "used more memory than the limit of " + std::to_string(ended.memoryLimitMiB) + " MiB";
    } else if (ended.timeout) {
        violation.kind = ViolationKind::Timeout;
        violation.cause = hangCause;
        violation.message = "did not finish within " + secondsText(*ended.timeout) + ": an endless loop or a deadlock";
    } else if (crash.signal != 0) {
        explainSignal(violation, crash.signal, crash, ended.output);
    } else if (journal.ending.known == 0 || WIFSIGNALED(status)) {
        explainSignal(violation, journal.ending.known != 0 ? WTERMSIG(status) : SIGKILL, crash, ended.output);
    } else if (WEXITSTATUS(status) == 0 || !explainAbort(violation, ended.output)) {
        violation.cause = "exit(" + std::to_string(WEXITSTATUS(status)) + ")";
        violation.message = "ended the process with " + violation.cause;
    }
}

void addCrashOrigin(Violation& violation, const Journal& journal)
{
    Origin& origin = violation.origin;
    origin.multithreaded = journal.crash.multithreaded != 0;
    if (violation.kind != ViolationKind::Crash)
        return;
    origin.stackOverflow = journal.crash.stackOverflow != 0;
    origin.otherThread = journal.crash.otherThread != 0 && journal.branches == Journal::Branches::Idle;
    // The phase says what the test's own thread was doing, which has nothing to do with this crash.
    if (origin.otherThread)
        violation.phase = Phase::Sut;
}

} // namespace whittle::engine
