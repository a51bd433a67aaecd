#pragma once

#include "core/test_info.hpp"
#include "core/trace.hpp"

#include <memory>
#include <unordered_map>

namespace whittle::engine {

/// The lines of the user's code that each block of an instrumented module holds.
/// Whittle's headers, the standard library and the test frameworks are left out.
struct CodeMap {
    struct Function {
        std::string file;
        std::string name;
    };
    struct Line {
        /// A position in `functions`.
        std::uint32_t function = 0;
        std::uint32_t line = 0;
        /// Set if a function begins here.
        bool isEntry = false;
    };

    std::vector<Function> functions;
    /// The lines of each block in the order of their code, by the offset of its Site. Many have none.
    std::unordered_map<std::uint64_t, std::vector<Line>> blocks;
    /// Says why the module could not be read. It is empty if it was.
    std::string problem;

    std::span<const Line> linesOf(Site site) const;
};

/// Returns a map for each of TestInfo::instrumented. A module is read again only when its file has changed.
std::vector<std::shared_ptr<const CodeMap>> codeMapsOf(const TestInfo& test);

/// Fills in Frame::ran from the observations of the trace's execution.
void addLinesRun(Trace& trace, const TestInfo& test, std::span<const Observation> observations);

} // namespace whittle::engine
