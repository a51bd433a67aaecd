#include "cli/options.hpp"

#include "core/display/text.hpp"
#include "core/error.hpp"
#include "core/limits.hpp"

#include <charconv>
#include <cmath>

namespace whittle::cli {

using namespace engine;

std::uint64_t parseWhole(std::string_view word, std::uint64_t min, std::uint64_t max)
{
    std::uint64_t number = 0;
    const auto [end, error] = std::from_chars(word.begin(), word.end(), number);
    if (error != std::errc() || end != word.end() || number < min || number > max)
        throw Error("expected a whole number from " + std::to_string(min) + " to " + std::to_string(max));
    return number;
}

double parseAmount(std::string_view word)
{
    double number = 0;
    const auto [end, error] = std::from_chars(word.begin(), word.end(), number);
    if (error != std::errc() || end != word.end() || !std::isfinite(number) || number < 0)
        throw Error("expected a number that is not negative, such as 2 or 0.5");
    return number;
}

Seconds parseSeconds(std::string_view word)
{
    // Far longer would overflow a clock that counts nanoseconds.
    constexpr double most = 1e9;
    const double seconds = parseAmount(word);
    if (seconds > most)
        throw Error("past the limit of " + counted(static_cast<std::uint64_t>(most), "second"));
    return Seconds(seconds);
}

void append(std::vector<Option>& options, std::vector<Option> more)
{
    std::ranges::move(more, std::back_inserter(options));
}

std::vector<Option> workerOptions(Settings& settings)
{
    const auto takeTimeout = [&settings](const std::string& word) {
        settings.stepTimeout = parseSeconds(word);
        if (settings.stepTimeout == Seconds(0))
            throw Error("a step needs more than 0 seconds");
    };
    return {{"--step-timeout", "SECONDS", "A step that takes longer is a failure (default 5)", takeTimeout},
            {"--memory-limit", "MIB", "A worker that uses more is a failure; 0 is no limit (default 2048)",
             wholeInto(settings.memoryLimitMiB, std::uint64_t{0}, std::uint64_t{1} << 30U)},
            {"--in-process", "", "Load the plugin in this process, which a crash or a hang then takes with it",
             setTo(settings.isolation, Isolation::InProcess)},
            {"--members", "", "Also show the members of a state that has a show function",
             setTo(settings.reading, Reading::Members)},
            {"--no-debug-info", "", "Read no state from debug information, and so start no gdb",
             setTo(settings.reading, Reading::None)}};
}

std::vector<std::string> workerWords(const Settings& settings)
{
    const Settings defaults;
    std::vector<std::string> words;
    if (settings.stepTimeout != defaults.stepTimeout)
        words.insert(words.end(), {"--step-timeout", realText(settings.stepTimeout.count())});
    if (settings.memoryLimitMiB != defaults.memoryLimitMiB)
        words.insert(words.end(), {"--memory-limit", std::to_string(settings.memoryLimitMiB)});
    if (settings.isolation == Isolation::InProcess)
        words.emplace_back("--in-process");
    if (settings.reading != defaults.reading)
        words.emplace_back(settings.reading == Reading::None ? "--no-debug-info" : "--members");
    return words;
}

Option jobsOption(Settings& settings)
{
    return {"--jobs", "N", "Worker processes (default 1)", wholeInto(settings.jobs, 1U, limits::jobs)};
}

Option shrinkTimeOption(Settings& settings)
{
    return {"--shrink-time", "SECONDS", "Shrink a failure for at most this long (default 30)",
            secondsInto(settings.shrinkTime)};
}

Option specOption(Subject& subject)
{
    return {"--spec", "FILE", "Take the tests from the properties of this spec", into(subject.spec)};
}

} // namespace whittle::cli
