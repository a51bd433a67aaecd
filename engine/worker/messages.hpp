#pragma once

#include "core/run_statistics.hpp"
#include "core/settings.hpp"
#include "execute/tracer.hpp"

#include <variant>

/// The requests that the engine sends to a RequestHandler, usually in a worker, and the replies to them.
/// In each request, `test` is an index into the plugin's tests.
namespace whittle::engine {

/// Asks for the runs `first`, `first` + `stride` and so on, `count` in all, until one fails.
struct SearchRequest {
    enum class Detail : std::uint8_t { Sampled, EveryRun };

    std::uint32_t test = 0;
    SearchParameters parameters;
    std::uint64_t first = 1;
    std::uint64_t count = 1;
    std::uint64_t stride = 1;
    /// With EveryRun the reply also has the last run's tape when it passes.
    Detail detail = Detail::Sampled;
    /// If set, the runs are short cases made from this tape's commands and values, and commands get no statistics.
    std::optional<Tape> near;
    HeapLayout heap = HeapLayout::System;
    /// Unless this is 0, the reply has the cases with features that the worker has not reported under this number.
    std::uint64_t epoch = 0;
    /// If set, this tape runs once instead, for its features, and nothing is counted.
    std::optional<Tape> adopted{};
    /// On the way to a worker, `parameters.corpus` lacks this many first cases, which the worker has already.
    std::size_t casesKnown = 0;
};

struct SearchReply {
    /// Covers the runs that were completed, including the failing one.
    RunStatistics statistics;
    /// The last run, if it failed. Its `steps` is the total of all the runs.
    Execution last;
    /// In the order of their runs. The engine decides which of them, and which of their features, to keep.
    std::vector<KeptCase> finds{};
};

/// Asks for one run of a tape, without capturing states. The reply is an Execution.
struct ReplayRequest {
    std::uint32_t test = 0;
    Tape tape;
    Instance::Mode mode = Instance::Mode::Whole;
    /// The position of an invariant that is not checked, to learn what else the case would fail.
    std::optional<std::uint32_t> ignoredInvariant{};
    /// Asks for Execution::observations. A trace always has them.
    bool observed = false;
    /// In a build with `whittle flags threads`, how many other schedules are tried if the tape's own passes.
    unsigned otherSchedules = 0;
};

/// Asks for one run that captures states. The replies are TraceEvents, and then a TraceReply.
/// If debug information is to be read, ObjectQuery messages come between them. The engine answers each with a Value.
struct TraceRequest {
    std::uint32_t test = 0;
    std::variant<Tape, Case> input;
    CaptureLimits capturing{};
    /// If this is set, it is the scratch folder of the run, and it stays.
    std::string keptScratch{};
    /// If the case passes in a build with `whittle flags threads`, a schedule with which it fails is traced instead.
    /// The case may have been edited, or a rebuild may have moved its points.
    bool searchesSchedules = false;
};

/// Ends a trace, after all its events.
struct TraceReply {
    Execution execution;
    std::optional<Refusal> refusal;
    std::optional<Linearization> linearization;
    std::optional<Value> finalSut;
};

/// Asks which types and functions the plugin offers to specs.
struct CatalogRequest {};

struct CatalogReply {
    std::string json;
};

/// Asks a worker that has run nothing to become a template. See worker_template.hpp.
struct TemplateRequest {};

struct TemplateReply {
    bool accepted = false;
};

/// Carries an Error that was thrown in the worker.
struct ErrorReply {
    std::string message;
};

using Request = std::variant<SearchRequest, ReplayRequest, TraceRequest, CatalogRequest, TemplateRequest, Value>;
/// A worker's first message is its tests, or an error.
using Reply = std::variant<ErrorReply, std::vector<TestInfo>, SearchReply, Execution, TraceEvent, TraceReply,
                           CatalogReply, TemplateReply, ObjectQuery>;

/// The bytes are for a worker of the same build, and are never stored. Decoding throws Error on damage.
std::string encode(const Request& request);
std::string encode(const Reply& reply);
Request decodeRequest(std::string_view bytes);
Reply decodeReply(std::string_view bytes);

} // namespace whittle::engine
