#include "core/coverage/feature.hpp"

#include <bit>

namespace whittle::engine {
namespace {

/// The caps keep one kind or one site from drowning the rest, and bound the memory of a long search.
struct FeatureCap {
    std::uint32_t forSite;
    std::uint32_t forKind;
};

constexpr FeatureCap capOf(Feature::Kind kind)
{
    switch (kind) {
    case Feature::Kind::Line:
        return {.forSite = 16, .forKind = UINT32_MAX};
    case Feature::Kind::Equal:
        return {.forSite = 48, .forKind = 30'000};
    case Feature::Kind::Pair:
        return {.forSite = 96, .forKind = 60'000};
    case Feature::Kind::Label:
        return {.forSite = UINT32_MAX, .forKind = 1000};
    case Feature::Kind::Explored:
        return {.forSite = 10'000, .forKind = 30'000};
    default:
        return {.forSite = UINT32_MAX, .forKind = UINT32_MAX};
    }
}

} // namespace

std::uint8_t lengthClass(std::uint32_t steps)
{
    constexpr std::uint32_t exactBelow = 8;
    if (steps < exactBelow)
        return static_cast<std::uint8_t>(steps);
    // Each doubling has four classes, which the two bits after the highest tell apart.
    const auto shift = static_cast<std::uint32_t>(std::bit_width(steps)) - 3;
    return static_cast<std::uint8_t>(4 * shift + (steps >> shift));
}

bool FeatureSet::isFull(const Feature& feature) const
{
    const FeatureCap cap = capOf(feature.kind);
    const auto site = countBySite_.find(feature.siteKey());
    return countByKind_[static_cast<std::size_t>(feature.kind)] >= cap.forKind ||
           (site != countBySite_.end() && site->second >= cap.forSite);
}

bool FeatureSet::offer(const Feature& feature)
{
    if (isFull(feature))
        return false;
    const Known offered{.value = feature.value, .lengthClass = lengthClass(feature.step)};
    const auto [entry, isNew] = known_.try_emplace(feature.key(), offered);
    if (isNew) {
        ++countBySite_[feature.siteKey()];
        ++countByKind_[static_cast<std::size_t>(feature.kind)];
        return true;
    }
    Known& known = entry->second;
    const bool isBetter =
        offered.value == known.value ? offered.lengthClass < known.lengthClass : offered.value > known.value;
    if (isBetter)
        known = offered;
    return isBetter;
}

} // namespace whittle::engine
