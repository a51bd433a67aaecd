#pragma once

#include "core/report.hpp"

/// Command lines for a person to paste into a shell.
namespace whittle::engine {

/// What a result does not record about the call that gave it.
struct Invocation {
    std::string program = "whittle";
    /// Those that decide whether a case fails, such as {"--step-timeout", "0.5"}.
    std::vector<std::string> options{};
};

/// One printable word that a shell reads back as `bytes`.
std::string shellWord(std::string_view bytes);

/// Reproduces the failure: from its saved file if it has one, else from its seed, else from its steps.
std::string replayCommand(const Subject& subject, const TestReport& test, const Failure& failure,
                          const Invocation& invocation = {});

} // namespace whittle::engine
