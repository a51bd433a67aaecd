#pragma once

#include "core/report.hpp"

/// Command lines for a person to paste into a shell.
namespace whittle::engine {

/// How the program was called, which a report does not record.
struct Invocation {
    std::string program = "whittle";
    /// The options that affect whether a case fails, such as {"--step-timeout", "0.5"}.
    std::vector<std::string> options{};
};

/// Returns one printable word that a shell reads back as `bytes`.
std::string shellWord(std::string_view bytes);

/// Returns a command that reproduces the failure.
/// It uses the saved file if there is one, or else the seed if this release can use it, or else the steps.
std::string replayCommand(const Subject& subject, const TestReport& test, const Failure& failure,
                          const Invocation& invocation = {});

/// Returns a command that goes on shrinking the failure. If it was not saved, the command names a placeholder, REPORT.
std::string shrinkCommand(const Subject& subject, const Failure& failure, const Invocation& invocation);

} // namespace whittle::engine
