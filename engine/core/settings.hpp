#pragma once

#include "core/coverage/corpus.hpp"
#include "core/fault.hpp"
#include "core/shard.hpp"

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>

namespace whittle::engine {

using Seconds = std::chrono::duration<double>;

/// Says where tests come from: the plugin itself or, if `spec` is set, that spec's properties run against the plugin.
struct Subject {
    std::filesystem::path plugin{};
    std::filesystem::path spec{};

    friend bool operator==(const Subject&, const Subject&) = default;
};

/// Each release that changes what a seed draws gives its search the next number.
constexpr std::uint32_t firstSearch = 1;
constexpr std::uint32_t currentSearch = 2;

/// How a search invents the schedules of an instrumented build. The benchmark measures each one alone.
enum class SchedulePolicyKind : std::uint8_t {
    Mixed,
    /// One to three preemptions, spread evenly over all the threads' points.
    FewPreemptions,
    OnePreemptionEach,
    /// Random priorities that change a few times (PCT).
    Priorities,
    /// A walk in which a thread is as likely to go next as it has points left.
    WeightedWalk
};

/// The inputs that decide which case each run generates. Together with the test, they can rebuild any run.
struct SearchParameters {
    std::string seed;
    std::uint32_t minCommands = 0;
    std::uint32_t maxCommands = 100;
    unsigned threads = 1;
    /// Replaces the weights of the named commands.
    std::map<std::string, double> weights;
    /// The search that made the runs. Only the current one can rebuild them.
    std::uint32_t search = currentSearch;
    /// Whether some runs build on the corpus.
    bool guided = false;
    /// It grows as the search goes on. An instrumented test has one even if it is searched blind, for its lines.
    Corpus corpus{};
    SchedulePolicyKind policy = SchedulePolicyKind::Mixed;
    /// Those that the user or the test asks for.
    FaultGroups faults = FaultGroups::None;

    friend bool operator==(const SearchParameters&, const SearchParameters&) = default;
};

enum class Isolation : std::uint8_t { Worker, InProcess };

/// How much of a state comes from debug information.
enum class Reading : std::uint8_t {
    None,
    /// The objects that the plugin cannot show.
    Objects,
    /// Those, and also Frame::modelMembers and Frame::sutMembers.
    Members
};

/// The options that the user chose for a campaign.
/// Where an optional value is absent, the test's own setting applies, and failing that the default.
struct Settings {
    std::optional<std::string> seed{};
    std::optional<std::uint64_t> runs{};
    std::optional<Seconds> time{};
    std::optional<std::uint32_t> minCommands{};
    std::optional<std::uint32_t> maxCommands{};
    /// Applies if neither the test nor the user gives a run count or a time.
    /// The search then makes 100 runs, and goes on until this time has passed.
    Seconds defaultTime{1};
    unsigned jobs = 1;
    unsigned threads = 1;
    Seconds stepTimeout{5};
    Seconds shrinkTime{30};
    /// The limit on a worker's resident memory. 0 means no limit.
    std::uint64_t memoryLimitMiB = 2048;
    bool keepGoing = false;
    std::optional<bool> verbose{};
    /// The folder of saved failures. If it is absent, none are read or written.
    std::optional<std::filesystem::path> savedDirectory{};
    Shard shard{};
    Isolation isolation = Isolation::Worker;
    /// Replacement weights, keyed by test name and then by command name.
    std::map<std::string, std::map<std::string, double>> weights{};
    /// What Campaign::readStates reads.
    Reading reading = Reading::Objects;
    /// Turns guidance off.
    bool blind = false;
    /// The folder of replay files in which the corpus is kept between searches.
    std::optional<std::filesystem::path> corpusDirectory{};
    /// If there are any, only the lines of files under these paths count.
    std::vector<std::filesystem::path> linesUnder{};
    SchedulePolicyKind policy = SchedulePolicyKind::Mixed;
    FaultGroups faults = FaultGroups::None;
};

} // namespace whittle::engine
