#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>

namespace whittle::engine {

using Seconds = std::chrono::duration<double>;

/// Where tests come from: a plugin's own, or the properties of a spec, run against that plugin.
struct Subject {
    std::filesystem::path plugin{};
    std::filesystem::path spec{};

    friend bool operator==(const Subject&, const Subject&) = default;
};

/// Share `index` of `count`, from 1: the runs k with (k - 1) % count == index - 1. Runs count from 1.
struct Shard {
    std::uint32_t index = 1;
    std::uint32_t count = 1;

    friend bool operator==(const Shard&, const Shard&) = default;
};

/// What decides the case of each run. With the test, it rebuilds any run.
struct SearchParameters {
    std::string seed;
    std::uint32_t minCommands = 0;
    std::uint32_t maxCommands = 100;
    unsigned threads = 1;
    /// Replaces the weights of the named commands.
    std::map<std::string, double> weights;

    friend bool operator==(const SearchParameters&, const SearchParameters&) = default;
};

enum class Isolation : std::uint8_t { Worker, InProcess };

/// What the user asks for. Where a value is absent the test's own holds, and then the default.
struct Settings {
    std::optional<std::string> seed{};
    std::optional<std::uint64_t> runs{};
    std::optional<Seconds> time{};
    std::optional<std::uint32_t> minCommands{};
    std::optional<std::uint32_t> maxCommands{};
    /// With no count or time from the test or the user: 100 runs, and more until this has passed.
    Seconds defaultTime{1};
    unsigned jobs = 1;
    unsigned threads = 1;
    Seconds stepTimeout{5};
    Seconds shrinkTime{30};
    /// Of a worker's resident memory; 0 is no limit.
    std::uint64_t memoryLimitMiB = 2048;
    bool keepGoing = false;
    std::optional<bool> verbose{};
    /// The folder of saved failures; absent, none are read or written.
    std::optional<std::filesystem::path> savedDirectory{};
    Shard shard{};
    Isolation isolation = Isolation::Worker;
    /// By test, then by command.
    std::map<std::string, std::map<std::string, double>> weights{};
};

} // namespace whittle::engine
