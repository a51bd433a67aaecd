#pragma once

#include "core/coverage/corpus.hpp"

#include <unordered_set>

namespace whittle::engine {

/// The features that a run may build on, each with the shortest kept case that has it.
/// A worker keeps one from request to request, because the corpus only grows.
class FeaturePool {
public:
    /// The first `steps` steps of `kept` lead to a feature.
    struct Holder {
        const KeptCase* kept = nullptr;
        std::uint32_t steps = 0;
    };

    /// Makes the pool hold just the cases that this run may use.
    /// `corpus` must start with the cases that it had at the last call.
    void advanceTo(const Corpus& corpus, std::uint64_t run);

    bool empty() const { return holders_.empty(); }
    /// Favours the features that were found lately, and those of kinds and sites that have few.
    Holder choose(Random& random) const;
    /// Returns whether the comparison at this site has ever come out equal.
    bool wasEqual(Site site) const { return equalSites_.contains(site); }

private:
    void add(const KeptCase& kept);

    /// How many cases of the corpus have been looked at, and for which run.
    std::size_t casesSeen_ = 0;
    std::uint64_t run_ = 0;
    /// The shard of the last case that was added.
    Shard shard_;
    bool skippedAShard_ = false;

    /// One for each feature, in the order in which they were found.
    std::vector<Holder> holders_;
    std::unordered_map<std::uint64_t, std::uint32_t> holderByKey_;
    /// For each kind, the positions in `holders_` of the features of each of its sites.
    std::array<std::vector<std::vector<std::uint32_t>>, Feature::kindCount> sitesByKind_;
    std::unordered_map<std::uint64_t, std::uint32_t> siteByKey_;
    std::vector<Feature::Kind> kindsFound_;
    std::unordered_set<Site> equalSites_;
};

} // namespace whittle::engine
