#include "search/statistics_counter.hpp"

#include "core/display/text.hpp"
#include "core/display/wording.hpp"
#include "core/random.hpp"

#include <algorithm>
#include <cmath>

namespace whittle::engine {
namespace {

enum BarKind : std::uint8_t { NumberBar, TruthBar, LengthBar, PickBar, OptionBar, PresenceBar, RealBar };

constexpr std::int64_t exactBelow = 16;
constexpr int coarseFromBit = 16;
constexpr std::int64_t farthestDecade = 12;

/// Each small number has its own bucket. Larger ones share one for each power of two, and huge ones for four powers.
/// The buckets do not depend on the range, which may change from step to step.
std::int64_t bucketOf(Wide number)
{
    const auto size = static_cast<std::uint64_t>(number < 0 ? -number : number);
    const int bit = static_cast<int>(std::bit_width(size)) - 1;
    const std::int64_t bucket =
        size < exactBelow ? static_cast<std::int64_t>(size) : exactBelow + (bit < coarseFromBit ? bit : bit - bit % 4);
    return number < 0 ? -bucket : bucket;
}

std::string bucketLabel(std::int64_t bucket)
{
    if (std::abs(bucket) < exactBelow)
        return std::to_string(bucket);
    const auto bit = static_cast<int>(std::abs(bucket) - exactBelow);
    const bool exact = bit < coarseFromBit;
    const std::string near = exact ? std::to_string(1 << bit) : "2^" + std::to_string(bit);
    const std::string far = exact ? std::to_string((2 << bit) - 1) : "2^" + std::to_string(bit + 4);
    return bucket > 0 ? near + " to " + far : '-' + far + " to -" + near;
}

/// Returns the bucket of a real number: 0 for zero, then one for each power of ten, then infinity, then NaN.
std::int64_t decadeOf(double value)
{
    if (std::isnan(value))
        return 2 * farthestDecade + 3;
    if (value == 0)
        return 0;
    const auto limit = static_cast<double>(farthestDecade);
    const double decade =
        std::isinf(value) ? limit + 1 : std::clamp(std::floor(std::log10(std::abs(value))), -limit, limit);
    return (static_cast<std::int64_t>(decade) + farthestDecade + 1) * (value < 0 ? -1 : 1);
}

std::string decadeLabel(std::int64_t bucket)
{
    const std::int64_t decade = std::abs(bucket) - farthestDecade - 1;
    const std::string sign = bucket < 0 ? "-" : "";
    const auto power = [&](std::int64_t exponent) {
        const std::array<const char*, 6> plain{"0.01", "0.1", "1", "10", "100", "1000"};
        return sign + (exponent >= -2 && exponent <= 3 ? plain.at(static_cast<std::size_t>(exponent + 2))
                                                       : "1e" + std::to_string(exponent));
    };
    if (bucket == 0)
        return "0";
    if (decade > farthestDecade)
        return decade == farthestDecade + 1 ? sign + "inf" : "nan";
    const std::string near = decade == -farthestDecade ? "0" : power(decade);
    const std::string far = decade == farthestDecade ? sign + "max" : power(decade + 1);
    return bucket > 0 ? near + " to " + far : far + " to " + near;
}

std::string barLabel(std::uint8_t kind, std::int64_t bucket)
{
    switch (kind) {
    case TruthBar:
        return bucket != 0 ? "true" : "false";
    case LengthBar:
        return "length " + bucketLabel(bucket);
    case PickBar:
        return "position " + bucketLabel(bucket);
    case OptionBar:
        return "alternative " + std::to_string(bucket + 1);
    case PresenceBar:
        return bucket != 0 ? "a value" : "empty";
    case RealBar:
        return decadeLabel(bucket);
    default:
        return bucketLabel(bucket);
    }
}

/// Returns the histogram bar of an argument. Tuples and records have none, because no single number describes them.
std::optional<std::pair<std::uint8_t, std::int64_t>> barOf(std::span<const Choice> node)
{
    const Choice& first = node.front();
    if (first.kind == Choice::Kind::Integer)
        return {{(first.flags & WHITTLE_INTEGER_BOOL) != 0 ? TruthBar : NumberBar, bucketOf(numberOf(first))}};
    if (first.kind == Choice::Kind::Real)
        return {{RealBar, decadeOf(realOf(first))}};
    if (first.kind == Choice::Kind::Pick)
        return {{PickBar, bucketOf(first.value)}};
    if (first.kind == Choice::Kind::Option)
        return {{OptionBar, static_cast<std::int64_t>(first.value)}};
    if (!first.isList())
        return std::nullopt;
    std::uint64_t length = 0;
    for (std::size_t i = 1; i + 1 < node.size(); i = nodeEnd(node, i))
        ++length;
    return {{first.flags == Choice::Optional ? PresenceBar : LengthBar, bucketOf(length)}};
}

std::uint32_t fingerprintOf(const Journal& journal)
{
    std::uint64_t hash = 0;
    for (const Journal::Step& step : std::span(journal.steps).first(journal.stepCount))
        hash = mixHash(hash, step.command + (std::uint64_t{step.thread} << 32U));
    for (const Choice& choice : std::span(journal.choices).first(journal.choiceCount))
        hash = mixHash(hash, choice.value + static_cast<std::uint64_t>(choice.kind));
    return static_cast<std::uint32_t>(hash);
}

} // namespace

StatisticsCounter::StatisticsCounter(const TestInfo& test)
    : test_(test), statistics_(emptyStatistics(test)), pairs_((test.commands.size() + 1) * test.commands.size())
{
    for (const CommandInfo& command : test.commands)
        bars_.emplace_back(command.arguments.size());
}

void StatisticsCounter::namePick(std::uint32_t place, const Value& value)
{
    constexpr std::size_t longestName = 24;
    if (!containsKind(value, Value::Kind::Opaque))
        pickNames_[place] = valueText(value, {}, longestName);
}

void StatisticsCounter::addRun(const Instance& instance, const std::vector<std::uint8_t>& states, Arguments arguments,
                               Origin origin)
{
    constexpr std::uint64_t fingerprintedRuns = 256;
    constexpr std::size_t mostLabels = 1000;
    const Journal& journal = instance.journal();
    const std::size_t commands = test_.commands.size();
    std::size_t row = 0;
    for (const Journal::Step& step : std::span(journal.steps).first(journal.stepCount)) {
        ++pairs_[row + step.command];
        row = (step.command + 1) * commands;
    }
    ++statistics_.runs;
    statistics_.steps += journal.stepCount;
    ++statistics_.lengths[journal.stepCount];
    const bool guided = origin == Origin::Guided;
    statistics_.guidedRuns += guided ? 1 : 0;
    const auto countLabel = [&](const std::string& label) {
        ++statistics_.labels[label];
        if (guided)
            ++statistics_.guidedLabels[label];
    };
    for (const std::string& label : instance.labels)
        if (statistics_.labels.size() < mostLabels || statistics_.labels.contains(label))
            countLabel(label);
    for (std::size_t label = 0; label < states.size(); ++label)
        if (states[label] != 0 && std::ranges::find(instance.labels, test_.labels[label].name) == instance.labels.end())
            countLabel(test_.labels[label].name);

    if (journal.run <= fingerprintedRuns && !guided)
        statistics_.fingerprints.push_back(fingerprintOf(journal));
    if (arguments == Arguments::Counted)
        addArguments(journal);
}

void StatisticsCounter::addPath(const Journal& journal, std::span<const std::uint32_t> states)
{
    constexpr std::size_t bits = StateEdge::graphedLabels;
    for (std::size_t i = 0; i + 1 < states.size() && i < journal.stepCount; ++i)
        ++edges_[(std::uint64_t{journal.steps[i].command} << bits | states[i]) << bits | states[i + 1]];
}

void StatisticsCounter::addArguments(const Journal& journal)
{
    constexpr std::uint64_t mostNamedPicks = 32;
    for (std::size_t i = 0; i < journal.stepCount; ++i) {
        const Journal::Step& step = journal.steps[i];
        std::span<const Choice> rest = journal.choicesOf(i + 1);
        for (std::size_t argument = 0; argument < bars_[step.command].size(); ++argument) {
            const std::size_t size = nodeEnd(rest, 0);
            if (size > rest.size())
                break;
            const Choice& first = rest.front();
            // Sorting the branches of a concurrent case moves the picks away from their names.
            const bool named = first.kind == Choice::Kind::Pick && first.high < mostNamedPicks && step.thread == 0;
            const auto name =
                named ? pickNames_.find(static_cast<std::uint32_t>(&first - journal.choices.data())) : pickNames_.end();
            if (name != pickNames_.end())
                ++statistics_.commands[step.command]
                      .arguments[argument][{static_cast<double>(first.value), name->second}];
            else if (const auto bar = barOf(rest.first(size)))
                ++bars_[step.command][argument][*bar];
            rest = rest.subspan(size);
        }
    }
    pickNames_.clear();
}

RunStatistics StatisticsCounter::take()
{
    const std::size_t commands = test_.commands.size();
    for (std::size_t command = 0; command < commands; ++command) {
        CommandStatistics& counts = statistics_.commands[command];
        for (std::size_t row = 0; row <= commands; ++row) {
            const std::uint64_t count = std::exchange(pairs_[row * commands + command], 0);
            counts.run += count;
            if (row > 0)
                statistics_.commands[row - 1].next[command] = count;
        }
        for (std::size_t argument = 0; argument < counts.arguments.size(); ++argument)
            for (const auto& [key, count] : std::exchange(bars_[command][argument], {}))
                counts.arguments[argument][{static_cast<double>(key.second), barLabel(key.first, key.second)}] += count;
    }
    for (const auto& [key, count] : std::exchange(edges_, {})) {
        constexpr std::size_t bits = StateEdge::graphedLabels;
        const auto part = [&](std::size_t shift) { return static_cast<std::uint32_t>((key >> shift) % (1U << bits)); };
        statistics_.stateEdges[{.from = part(bits), .command = part(2 * bits), .to = part(0)}] = count;
    }
    std::ranges::sort(statistics_.fingerprints);
    return std::exchange(statistics_, emptyStatistics(test_));
}

RunStatistics statisticsOf(const TestInfo& test, const Tape& tape)
{
    RunStatistics statistics = emptyStatistics(test);
    statistics.runs = 1;
    statistics.steps = tape.steps.size();
    statistics.lengths[static_cast<std::uint32_t>(tape.steps.size())] = 1;
    for (std::size_t i = 0; i < tape.steps.size(); ++i) {
        ++statistics.commands[tape.steps[i].command].run;
        if (i > 0)
            ++statistics.commands[tape.steps[i - 1].command].next[tape.steps[i].command];
    }
    return statistics;
}

} // namespace whittle::engine
