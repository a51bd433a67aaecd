#pragma once

#include <cstddef>

/// The limits that docs/limits.md states.
namespace whittle::engine::limits {

constexpr std::size_t fileBytes = std::size_t{256} << 20U;
constexpr std::size_t fileNesting = 256;
constexpr std::size_t fileValues = 20'000'000;
constexpr std::size_t steps = 1'000'000;
constexpr std::size_t choices = 8'000'000;
/// A search stops adding elements to a case of this many choices, which leaves room to finish what it has begun.
constexpr std::size_t searchedChoices = 6'000'000;
/// A search makes a text or a collection at most this much longer than its minimum.
constexpr std::size_t searchedLength = (std::size_t{1} << 20U) + 1;
constexpr std::size_t commands = 1'000;
constexpr unsigned jobs = 256;
constexpr unsigned shards = 100'000;
constexpr unsigned threads = 4;
constexpr std::size_t branchSteps = 32;
constexpr unsigned fixtureSeconds = 3600;
/// The corpus keeps no case of more choices than this, and no more cases once it has reached either of its sizes.
constexpr std::size_t keptChoices = 20'000;
constexpr std::size_t corpusCases = 50'000;
constexpr std::size_t corpusBytes = std::size_t{32} << 20U;
/// The blocks and comparisons that are noted for one case.
constexpr std::size_t observations = 500'000;
constexpr std::size_t stateEdges = 5000;
/// The threads that are scheduled in one case, the events that are noted of them, and those that are shown.
constexpr std::size_t scheduledThreads = 32;
constexpr std::size_t threadEvents = 200'000;
constexpr std::size_t shownThreadEvents = 2000;
/// The faults of one case, and the call sites that one search counts.
constexpr std::size_t faults = 32;
constexpr std::size_t faultSites = 1000;
/// How long the states of one trace are read from debug information.
constexpr unsigned readingSeconds = 10;

// A captured value or output that exceeds one of these limits is truncated and marked as truncated.
constexpr std::size_t valueDepth = 48;
constexpr std::size_t stateNodes = 100'000;
constexpr std::size_t traceNodes = 2'000'000;
constexpr std::size_t stringBytes = std::size_t{64} << 10U;
constexpr std::size_t stepOutputBytes = std::size_t{16} << 10U;
constexpr std::size_t sanitizerReportBytes = std::size_t{64} << 10U;
constexpr std::size_t traceOutputBytes = std::size_t{4} << 20U;

} // namespace whittle::engine::limits
