#pragma once

#include "core/coverage/feature.hpp"
#include "core/shard.hpp"
#include "core/tape.hpp"

#include <memory>

namespace whittle::engine {

/// A case that had a new feature, up to the step that gave the last one.
struct KeptCase {
    /// As `packTape` makes it. It is empty if the case was too large to keep, and then its features are only counted.
    std::string tape;
    std::vector<Feature> features;
    /// The run that found it, or 0 if it came from a file.
    std::uint64_t run = 0;
    /// The runs of this shard may build on it, from this run on.
    Shard shard{};
    std::uint64_t usableFrom = 0;
    friend bool operator==(const KeptCase&, const KeptCase&) = default;
};

/// The cases that a search has kept, in order. Cases are only ever added, so that any run can be rebuilt.
/// Copies share their cases.
struct Corpus {
    std::vector<std::shared_ptr<const KeptCase>> cases;

    void add(KeptCase kept) { cases.push_back(std::make_shared<const KeptCase>(std::move(kept))); }
    friend bool operator==(const Corpus& left, const Corpus& right);
};

/// After run number `run`, the search had found this many features that guide.
struct ProgressPoint {
    std::uint64_t run = 0;
    std::uint64_t features = 0;
};

/// Returns a point for each run that found a feature for the first time.
std::vector<ProgressPoint> progressOf(const Corpus& corpus);

/// Returns the start and the first `steps` steps of the tape in few bytes. Reports store these.
std::string packTape(const Tape& tape, std::size_t steps);
/// Returns at most `steps` steps. Throws Error if the bytes are damaged, or name a command past `commandCount`.
Tape unpackTape(std::string_view bytes, std::size_t commandCount, std::size_t steps = SIZE_MAX);

std::string packFeatures(const std::vector<Feature>& features);
/// Throws Error if the bytes are damaged.
std::vector<Feature> unpackFeatures(std::string_view bytes);

} // namespace whittle::engine
