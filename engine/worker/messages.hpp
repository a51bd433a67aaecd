#pragma once

#include "core/run_statistics.hpp"
#include "core/settings.hpp"
#include "execute/tracer.hpp"

#include <variant>

/// What the engine asks of whoever runs the plugin, and the answers. `test` is a position in the plugin's tests.
namespace whittle::engine {

/// Runs `first`, `first` + `stride` and so on, `count` in all, until one fails.
struct SearchRequest {
    enum class Detail : std::uint8_t { Sampled, EveryRun };

    std::uint32_t test = 0;
    SearchParameters parameters;
    std::uint64_t first = 1;
    std::uint64_t count = 1;
    std::uint64_t stride = 1;
    /// With EveryRun the reply also has the last run's tape when it passes.
    Detail detail = Detail::Sampled;
    /// Asks for short cases made from the commands and values of this one, and for no coverage.
    std::optional<Tape> near;
};

struct SearchReply {
    /// Of the runs that were completed, the failing one included.
    RunStatistics statistics;
    /// Of the last run, if it failed; `steps` is of them all.
    Execution last;
};

struct ReplayRequest {
    std::uint32_t test = 0;
    Tape tape;
    Instance::Mode mode = Instance::Mode::Whole;
};

struct TraceRequest {
    std::uint32_t test = 0;
    std::variant<Tape, Case> input;
    CaptureLimits capturing{};
};

/// Follows the trace's events.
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

/// An Error on the other side.
struct ErrorReply {
    std::string message;
};

using Request = std::variant<SearchRequest, ReplayRequest, TraceRequest, CatalogRequest>;
/// A worker's first message is its tests, or an error.
using Reply =
    std::variant<ErrorReply, std::vector<TestInfo>, SearchReply, Execution, TraceEvent, TraceReply, CatalogReply>;

/// The bytes are for a worker of the same build, and are never stored. Decoding throws Error on damage.
std::string encode(const Request& request);
std::string encode(const Reply& reply);
Request decodeRequest(std::string_view bytes);
Reply decodeReply(std::string_view bytes);

} // namespace whittle::engine
