#pragma once

#include "requirements.hpp"

#include <cstdint>
#include <optional>
#include <string>
#include <type_traits>

namespace whittle {

/// Any text or number. The number 1 and the text "1" are the same seed.
struct Seed {
    Seed() = default;
    Seed(std::string seed) : text(std::move(seed)) {}
    Seed(const char* seed) : text(seed) {}
    template <class Number>
    requires std::is_integral_v<Number> Seed(Number seed) : text(std::to_string(seed)) {}

    /// If this is empty, a new seed is drawn.
    std::string text;
};

/// The kinds of faults to inject.
enum class Faults : std::uint8_t { None = 0, Allocation = 1, Io = 2, All = 3 };

/// The settings of `.check()`. One that is left out comes from the test, or else from the defaults.
struct Options {
    Seed seed{};
    std::optional<std::uint64_t> numRuns{};
    std::optional<std::uint32_t> minCommands{};
    std::optional<std::uint32_t> maxCommands{};
    /// A value from 2 to 4 makes each case concurrent.
    unsigned threads = 1;
    /// Prints every run to standard output.
    std::optional<bool> verbose{};
    bool keepGoing = false;
    double shrinkSeconds = 30;
    /// Lets a failure show the members of its states, which gdb reads from debug information.
    bool debugInfo = true;
    /// The rest apply only to `whittle::check(name)`, which has workers.
    unsigned jobs = 1;
    double stepTimeoutSeconds = 5;
    /// The folder of saved failures. If it is empty, none are read or written.
    std::string savedFolder = ".whittle";

    Faults faults = Faults::None;

    /// These two apply to both again, and are `--blind` and `--corpus`.
    bool blind = false;
    std::string corpusFolder{};
};

class Result;
class Script;

} // namespace whittle
