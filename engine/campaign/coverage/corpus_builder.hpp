#pragma once

#include "core/coverage/corpus.hpp"

namespace whittle::engine {

/// Returns a number for SearchRequest::epoch that no worker has seen yet.
std::uint64_t newEpoch();

/// Builds the corpus of one search from what its workers find. Offer it their finds in the order of the runs.
class CorpusBuilder {
public:
    explicit CorpusBuilder(Shard shard) : shard_(shard) {}

    /// Keeps the case if any of its features is new. Returns true if one of those guides the search.
    bool offer(KeptCase find, std::uint64_t usableFrom);

    const Corpus& corpus() const { return corpus_; }

private:
    Shard shard_;
    FeatureSet seen_;
    Corpus corpus_;
    std::size_t bytes_ = 0;
};

} // namespace whittle::engine
