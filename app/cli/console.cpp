#include "cli/console.hpp"

#include "core/display/text.hpp"
#include "export/result_text.hpp"

#include <algorithm>
#include <sys/ioctl.h>
#include <unistd.h>
#include <utility>

namespace whittle::cli {

using namespace engine;

namespace {

std::string_view environment(const char* name)
{
    const char* value = std::getenv(name);
    return value ? value : "";
}

bool isTerminal(std::FILE* stream)
{
    return isatty(fileno(stream)) != 0 && environment("TERM") != "dumb";
}

Colour colourFor(std::FILE* stream)
{
    const bool forced = !environment("CLICOLOR_FORCE").empty() && environment("CLICOLOR_FORCE") != "0";
    return environment("NO_COLOR").empty() && (forced || isTerminal(stream)) ? Colour::On : Colour::Off;
}

/// Cuts `line` to the terminal's width, because a line that wraps cannot be erased.
/// Counting bytes is safe, since no character takes more columns than it has bytes.
std::string_view fitted(std::string_view line)
{
    winsize size{};
    const std::size_t width = ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
    line = line.substr(0, width - 1);
    while (!isValidUtf8(line))
        line.remove_suffix(1);
    return line;
}

std::string stageText(const Snapshot& snapshot)
{
    const TestReport& test = snapshot.report.tests.back();
    switch (snapshot.stage) {
    case Stage::ReplayingSaved:
        return "replaying saved failures";
    case Stage::Searching:
        return "searching, " + std::to_string(static_cast<int>(snapshot.progress * 100)) + "%, " + effortText(test);
    case Stage::Confirming:
        return "confirming a failure";
    case Stage::Shrinking:
        if (test.failures.empty())
            return "shrinking";
        return "shrinking, " + counted(test.failures.back().shrunk.input.steps.size(), "step") + " after " +
               counted(test.failures.back().shrinking.attempts, "attempt");
    default:
        return "done";
    }
}

} // namespace

Console::Console(Invocation invocation, std::FILE* stream)
    : invocation_(std::move(invocation)), stream_(stream), colour_(colourFor(stream)),
      showsProgress_(isTerminal(stderr))
{
}

Console::~Console()
{
    clearProgress();
}

void Console::clearProgress()
{
    if (progressShown_)
        std::fputs("\r\x1B[K", stderr);
    progressShown_ = false;
}

void Console::print(std::string_view text)
{
    clearProgress();
    std::fwrite(text.data(), 1, text.size(), stream_);
    std::fflush(stream_);
}

void Console::note(std::string_view line)
{
    clearProgress();
    std::fprintf(stderr, "%s\n", printable(line).c_str());
}

void Console::progress(std::string_view line)
{
    if (!showsProgress_) {
        // A log gets a line now and then, so that a long search does not look like a hang.
        constexpr std::chrono::seconds pause{30};
        if (Clock::now() >= nextLoggedProgress_) {
            note(line);
            nextLoggedProgress_ = Clock::now() + pause;
        }
        return;
    }
    std::fprintf(stderr, "\r%s\x1B[K", std::string(fitted(printable(line))).c_str());
    progressShown_ = true;
}

void Console::progress(const Snapshot& snapshot)
{
    if (!snapshot.report.tests.empty())
        progress(snapshot.report.tests.back().test.name + ": " + stageText(snapshot));
}

void Console::printTests(const Report& report, std::size_t count)
{
    for (; printed_ < count; ++printed_) {
        const TestReport& test = report.tests[printed_];
        const std::string text = testText(report.subject, test, colour_, invocation_);
        print((followsFailure_ ? "\n" : "") + text.substr(std::exchange(openingSize_, 0)));
        followsFailure_ = !test.failures.empty();
    }
}

void Console::printOpening(const TestReport& test)
{
    const std::string text = testOpeningText(test, colour_);
    print((std::exchange(followsFailure_, false) ? "\n" : "") + text);
    openingSize_ = text.size();
}

void Console::follow(const Snapshot& snapshot)
{
    printTests(snapshot.report, std::max<std::size_t>(snapshot.report.tests.size(), 1) - 1);
    progress(snapshot);
}

void Console::conclude(const Report& report)
{
    printTests(report, report.tests.size());
    if (report.tests.size() == 1)
        return;
    std::vector<std::string> counts;
    for (const auto& [status, word] : {std::pair{Status::Passed, " passed"},
                                       {Status::Failed, " failed"},
                                       {Status::Stopped, " stopped"},
                                       {Status::Error, " in error"}})
        if (const auto count = std::ranges::count(report.tests, status, &TestReport::status); count > 0)
            counts.push_back(std::to_string(count) + word);
    print('\n' + counted(report.tests.size(), "test") + (counts.empty() ? "" : ": ") + joined(counts, ", ") + '\n');
}

} // namespace whittle::cli
