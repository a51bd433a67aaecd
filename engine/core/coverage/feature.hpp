#pragma once

#include "core/coverage/site.hpp"
#include "core/random.hpp"

#include <array>
#include <unordered_map>

namespace whittle::engine {

/// Something that a run did. A case that does it first, or in clearly fewer steps, is kept in the corpus.
struct Feature {
    /// Reports store these numbers.
    enum class Kind : std::uint8_t {
        Line,     ///< a block of any code ran; `value` is the command's position plus 1, or 0 outside the SUT's calls
        Block,    ///< a block ran in a call of the SUT
        Equal,    ///< a comparison came out equal, at this value
        Pair,     ///< a comparison had these two small operands, which often are a state or a count
        Label,    ///< the run got this label
        Explored, ///< a value of `whittle::explore`
        Best      ///< a number of `whittle::maximize`, where a larger one has a larger `value`
    };
    static constexpr std::size_t kindCount = 7;

    /// For a label or a hint, this is a hash of its name or its place in the source.
    Site site = 0;
    std::uint32_t value = 0;
    /// How many steps had begun.
    std::uint32_t step = 0;
    Kind kind = Kind::Line;

    /// Lines are only counted. The search builds on all other features.
    bool guides() const { return kind != Kind::Line; }
    std::uint64_t siteKey() const { return mixHash(mixHash(0, site), static_cast<std::uint64_t>(kind)); }
    std::uint64_t key() const { return mixHash(siteKey(), kind == Kind::Best ? 0 : value); }
    friend bool operator==(const Feature&, const Feature&) = default;
};

/// Puts numbers of steps into fewer than 128 classes, in order. A feature is found again only in a lower class.
std::uint8_t lengthClass(std::uint32_t steps);

/// Decides which features are new.
///
/// The engine has one set, which it is offered features in the order of the runs. Each worker has its own, to hold back
/// what cannot be new. So a set that has seen only some of the earlier runs must accept all that the full set does.
class FeatureSet {
public:
    /// Adds the feature if it is new or was reached sooner, unless its site or its kind is full.
    bool offer(const Feature& feature);
    /// Returns true if no further feature of this kind and site will be accepted.
    bool isFull(const Feature& feature) const;

private:
    struct Known {
        std::uint32_t value = 0;
        std::uint8_t lengthClass = 0;
    };

    std::unordered_map<std::uint64_t, Known> known_;
    std::unordered_map<std::uint64_t, std::uint32_t> countBySite_;
    std::array<std::uint32_t, Feature::kindCount> countByKind_{};
};

} // namespace whittle::engine
