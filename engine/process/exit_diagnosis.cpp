#include "process/exit_diagnosis.hpp"

#include "core/display/text.hpp"

#include <algorithm>
#include <cmath>
#include <csignal>
#include <cstring>
#include <iterator>
#include <sys/wait.h>

namespace whittle::engine {

namespace {

/// The two parts of a line on either side of a marker.
struct SplitLine {
    std::string_view before;
    std::string_view after;
};

/// Returns the last line of `text` that contains `mark`, split around it.
std::optional<SplitLine> lineWith(std::string_view text, std::string_view mark)
{
    const std::size_t at = text.rfind(mark);
    if (at == std::string_view::npos)
        return std::nullopt;
    const std::size_t begin = text.rfind('\n', at) + 1;
    const std::string_view rest = text.substr(at + mark.size());
    return SplitLine{text.substr(begin, at - begin), rest.substr(0, rest.find('\n'))};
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

void explainSanitizerReport(Violation& violation, const Journal::CrashRecord& crash)
{
    const std::string report = textIn(crash.sanitizerReport);
    const std::string summary = textIn(crash.sanitizerSummary);
    const auto undefined = lineWith(report, ": runtime error: ");
    if (undefined && summary.starts_with("SUMMARY: UndefinedBehaviorSanitizer")) {
        violation.cause = "undefined behaviour";
        violation.message = "UndefinedBehaviorSanitizer: " + std::string(undefined->after);
        violation.place = placeIn(undefined->before);
        return;
    }
    if (summary.find(" leaked in ") != std::string::npos) {
        violation.cause = leakCause;
        violation.message = "memory leak: " + summary.substr(summary.rfind(": ") + 2);
        violation.message.erase(violation.message.find_last_not_of(".\n") + 1);
        return;
    }
    // The kind of error is followed by its place, which is spelled differently with and without symbols.
    const std::string_view text = lineWith(summary, "SUMMARY: ").value_or(SplitLine()).after;
    std::size_t end = text.find(' ', text.find(' ') + 1);
    if (text.starts_with("ThreadSanitizer: data race"))
        end = text.find("race") + 4;
    violation.message = text.substr(0, end);
    violation.cause = violation.message.substr(violation.message.find(' ') + 1);
}

void explainAbortMessage(Violation& violation, std::string_view message)
{
    violation.message = "aborted (SIGABRT): ";
    if (const auto assertion = lineWith(message, ": Assertion ")) {
        violation.message.append("assertion ").append(assertion->after);
        violation.place = placeIn(assertion->before);
    } else {
        violation.message += message.substr(0, message.find('\n'));
    }
}

void explainSignal(Violation& violation, int signal, const Journal::CrashRecord& crash)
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
    } else if (crash.bySanitizer != 0) {
        explainSanitizerReport(violation, crash);
    } else if (const std::string message = textIn(crash.abortMessage); !message.empty()) {
        explainAbortMessage(violation, message);
    } else {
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

/// An `exit`, or an `abort` that no assertion or library caused, is the SUT's own answer to a fault of that step.
void noteGivingUp(Violation& violation, const Journal& journal)
{
    const std::vector<FailedCall> calls = readFailedCalls(journal);
    const Journal::CrashRecord& crash = journal.crash;
    const bool aborted =
        crash.signal == SIGABRT && crash.thrownType[0] == 0 && crash.abortMessage[0] == 0 && crash.bySanitizer == 0;
    if (calls.empty() || calls.back().step != violation.step || violation.phase != Phase::Sut ||
        !(aborted || violation.cause.starts_with("exit(")))
        return;
    const std::string way = aborted ? "abort()" : violation.cause;
    violation.cause = std::string(gaveUpCause) + ": " + way;
    violation.message = "ended the process on purpose, with " + way + ", after " + calls.back().function + " failed";
}

void describeStall(Violation& violation, const Journal& journal)
{
    const std::string stall = textIn(journal.stall);
    violation.kind = ViolationKind::Timeout;
    violation.cause = journal.branches == Journal::Branches::Livelocked ? livelockCause : deadlockCause;
    violation.message =
        violation.cause + ": " + (stall.empty() ? "every thread waits for a mutex that another holds" : stall);
    violation.place = {};
}

std::string fatalSanitizerReport(const Journal& journal)
{
    return journal.crash.bySanitizer != 0 ? textIn(journal.crash.sanitizerReport) : "";
}

void diagnoseExit(Violation& violation, const Journal& journal, const ProcessExit& ended)
{
    const Journal::CrashRecord& crash = journal.crash;
    // With no signal, any frames are those of a report that the process survived.
    std::ranges::copy(readFrames(crash.frames, crash.signal == 0 ? 0 : crash.frameCount),
                      std::back_inserter(violation.stack));

    const int status = journal.ending.waitStatus;
    violation.kind = ViolationKind::Crash;
    if (journal.branches == Journal::Branches::Deadlocked || journal.branches == Journal::Branches::Livelocked) {
        describeStall(violation, journal);
    } else if (journal.ending.outOfMemory != 0) {
        violation.cause = "memory limit";
        violation.message = "used more memory than the limit of " + std::to_string(ended.memoryLimitMiB) + " MiB";
    } else if (ended.timeout) {
        violation.kind = ViolationKind::Timeout;
        violation.cause = hangCause;
        violation.message = "did not finish within " + secondsText(*ended.timeout) + ": an endless loop or a deadlock";
    } else if (crash.signal != 0) {
        explainSignal(violation, crash.signal, crash);
    } else if (journal.ending.known == 0 || WIFSIGNALED(status)) {
        explainSignal(violation, journal.ending.known != 0 ? WTERMSIG(status) : SIGKILL, crash);
    } else {
        violation.cause = "exit(" + std::to_string(WEXITSTATUS(status)) + ")";
        violation.message = "ended the process with " + violation.cause;
    }
    noteGivingUp(violation, journal);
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
