#pragma once

#include "core/display/pairing.hpp"

namespace whittle::engine {

/// One member of the model and one of the SUT, after the same step.
struct MemberSample {
    const Frame* frame = nullptr;
    const Value* model = nullptr;
    const Value* sut = nullptr;
};

/// Why two members might hold the same thing. The weaker the reason, the more agreement they must show.
enum class PairReason : std::uint8_t {
    SameForm, ///< the two states have the same form
    SameName,
    OnlyShape,     ///< the SUT's member is the only one of that shape
    ShapeAmongMany ///< the same, but the SUT has other collections, to which this one may be a mere index
};

/// Returns the order in which to compare two members, or nothing if a difference between them might come only from
/// the way in which the SUT stores its data. `samples` are in the order of the steps, and `failing` may be null.
std::optional<ItemOrder> judgePair(std::span<const MemberSample> samples, PairReason reason, const Frame* failing,
                                   const Comparison& values);

} // namespace whittle::engine
