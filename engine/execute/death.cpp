#include "execute/death.hpp"

#include "core/text.hpp"
#include "execute/symbols.hpp"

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

/// The last line that has `mark`, split around it.
struct Line {
    std::string_view before;
    std::string_view after;
};

std::optional<Line> lineWith(std::string_view output, std::string_view mark)
{
    const std::size_t at = output.rfind(mark);
    if (at == std::string_view::npos)
        return std::nullopt;
    const std::size_t begin = output.rfind('\n', at) + 1;
    const std::string_view rest = output.substr(at + mark.size());
    return Line{output.substr(begin, at - begin), rest.substr(0, rest.find('\n'))};
}

/// The first "file:line" in a line such as "worker: stack.cpp:12: void f()" or "stack.cpp:12:5".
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

/// Sanitizers and `assert` print their reason and then abort.
bool explainAbort(Fault& fault, std::string_view output)
{
    if (const auto undefined = lineWith(output, ": runtime error: ")) {
        fault.cause = "undefined behaviour";
        fault.message = "UndefinedBehaviorSanitizer: " + std::string(undefined->after);
        fault.place = placeIn(undefined->before);
    } else if (const auto summary = lineWith(output, "SUMMARY: ");
               summary && summary->after.find("Sanitizer: ") != std::string_view::npos) {
        // The kind of error is followed by its place, which is spelled differently with and without symbols.
        const std::string_view text = summary->after;
        std::size_t end = text.find(' ', text.find(' ') + 1);
        if (text.starts_with("ThreadSanitizer: data race"))
            end = text.find("race") + 4;
        fault.message = text.substr(0, end);
        fault.cause = fault.message.substr(fault.message.find(' ') + 1);
    } else if (const auto assertion = lineWith(output, ": Assertion ")) {
        fault.message = "aborted (SIGABRT): assertion " + std::string(assertion->after);
        fault.place = placeIn(assertion->before);
    } else {
        return false;
    }
    return true;
}

void explainSignal(Fault& fault, int signal, const Journal::LastWords& words, std::string_view output)
{
    const char* name = sigabbrev_np(signal);
    const char* meaning = sigdescr_np(signal);
    fault.cause = name ? std::string("SIG") + name : "signal " + std::to_string(signal);
    if (const std::string thrown = textIn(words.thrownType); !thrown.empty()) {
        const std::string text = textIn(words.thrownText);
        fault.message = "std::terminate (" + fault.cause + "): " + demangled(thrown) +
                        " was thrown from a destructor, a noexcept function or a thread" + (text.empty() ? "" : ": ") +
                        text;
    } else if (words.stackOverflow != 0) {
        fault.message = "crashed with a stack overflow (" + fault.cause + ")";
    } else if (signal != SIGABRT || !explainAbort(fault, output)) {
        fault.message = (signal == SIGKILL || signal == SIGTERM ? "was killed by " : "crashed with ") + fault.cause;
        if (meaning)
            fault.message.append(" (").append(meaning).append(")");
    }
}

std::string secondsText(Seconds time)
{
    const std::string text = realText(roundedTo(time.count(), 3));
    return (text.ends_with(".0") ? text.substr(0, text.size() - 2) : text) + " s";
}

} // namespace

void explainDeadlock(Fault& fault)
{
    fault.kind = FaultKind::Timeout;
    fault.cause = "deadlock";
    fault.message = "deadlock: every thread waits for a mutex that another holds";
    fault.place = {};
}

void explainDeath(Fault& fault, const Journal& journal, const Death& death)
{
    const Journal::LastWords& words = journal.lastWords;
    for (std::size_t i = 0; i < std::min<std::size_t>(words.frameCount, words.frames.size()); ++i)
        fault.stack.push_back(
            {textIn(words.frames[i].symbol), {}, textIn(words.frames[i].module), words.frames[i].offset});

    const int status = journal.ending.waitStatus;
    fault.kind = FaultKind::Crash;
    if (journal.branches == Journal::Branches::Deadlocked) {
        explainDeadlock(fault);
    } else if (journal.ending.outOfMemory != 0) {
        fault.cause = "memory limit";
        fault.message = "used more memory than the limit of " + std::to_string(death.memoryLimitMiB) + " MiB";
    } else if (death.timeout) {
        fault.kind = FaultKind::Timeout;
        fault.cause = "timeout";
        fault.message = "did not finish within " + secondsText(*death.timeout) + ": an endless loop or a deadlock";
    } else if (words.signal != 0) {
        explainSignal(fault, words.signal, words, death.output);
    } else if (journal.ending.known == 0 || WIFSIGNALED(status)) {
        explainSignal(fault, journal.ending.known != 0 ? WTERMSIG(status) : SIGKILL, words, death.output);
    } else if (WEXITSTATUS(status) == 0 || !explainAbort(fault, death.output)) {
        fault.cause = "exit(" + std::to_string(WEXITSTATUS(status)) + ")";
        fault.message = "ended the process with " + fault.cause;
    }
}

} // namespace whittle::engine
