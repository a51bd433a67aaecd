// Tests written in the language, each with the outcome that it must have. A plugin and a test program share them.
#pragma once

#include <string>
#include <vector>

namespace whittle {
class Suite;
} // namespace whittle

namespace whittle::testing {

struct Expected {
    std::string test;
    /// As in a report; empty for a test that passes.
    std::string kind{};
    /// The shrunk start, if there is one, and steps, joined by "; ".
    std::string shrunk{};
    /// A part of the failure's message.
    std::string message{};
};

using Expectations = std::vector<Expected>;

Expectations defineGenerators(Suite& suite);
Expectations defineCommands(Suite& suite);
Expectations defineLifeCycles(Suite& suite);

} // namespace whittle::testing
