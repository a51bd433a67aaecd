#include "search/guided/feature_pool.hpp"

#include <bit>

namespace whittle::engine {
namespace {

/// Returns a position below `count`. Each doubling of the distance from the end is equally likely.
std::size_t latePosition(Random& random, std::size_t count)
{
    const std::uint64_t reach = std::uint64_t{1} << random.upTo(static_cast<std::uint64_t>(std::bit_width(count - 1)));
    return count - 1 - random.below(std::min<std::uint64_t>(reach, count));
}

} // namespace

void FeaturePool::advanceTo(const Corpus& corpus, std::uint64_t run)
{
    // Only the rebuilding of single runs goes backwards, or from one shard to another.
    if (run < run_ || !shard_.has(run) || (skippedAShard_ && run != run_))
        *this = {};
    run_ = run;
    for (; casesSeen_ < corpus.cases.size(); ++casesSeen_) {
        const KeptCase& kept = *corpus.cases[casesSeen_];
        if (!kept.shard.has(run)) {
            skippedAShard_ = true;
            continue;
        }
        shard_ = kept.shard;
        if (kept.usableFrom > run)
            break;
        if (!kept.tape.empty())
            add(kept);
    }
}

void FeaturePool::add(const KeptCase& kept)
{
    for (const Feature& feature : kept.features) {
        if (!feature.guides())
            continue;
        const Holder holder{.kept = &kept, .steps = feature.step};
        const auto position = static_cast<std::uint32_t>(holders_.size());
        if (const auto [known, isNew] = holderByKey_.try_emplace(feature.key(), position); !isNew) {
            holders_[known->second] = holder;
            continue;
        }
        holders_.push_back(holder);

        std::vector<std::vector<std::uint32_t>>& sites = sitesByKind_[static_cast<std::size_t>(feature.kind)];
        if (sites.empty())
            kindsFound_.push_back(feature.kind);
        const auto [site, isNew] = siteByKey_.try_emplace(feature.siteKey(), static_cast<std::uint32_t>(sites.size()));
        if (isNew)
            sites.emplace_back();
        sites[site->second].push_back(position);
        if (feature.kind == Feature::Kind::Equal)
            equalSites_.insert(feature.site);
    }
}

FeaturePool::Holder FeaturePool::choose(Random& random) const
{
    if (random.oneIn(3))
        return holders_[latePosition(random, holders_.size())];
    const auto& sites = sitesByKind_[static_cast<std::size_t>(kindsFound_[random.below(kindsFound_.size())])];
    const std::vector<std::uint32_t>& features =
        sites[random.oneIn(2) ? random.below(sites.size()) : latePosition(random, sites.size())];
    return holders_[features[random.oneIn(3) ? random.below(features.size()) : latePosition(random, features.size())]];
}

} // namespace whittle::engine
