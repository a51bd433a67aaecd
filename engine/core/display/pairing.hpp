#pragma once

#include "core/display/comparison.hpp"

namespace whittle::engine {

/// Leads from a state to one of its members, by the names of fields. An empty path stands for the whole state.
using MemberPath = std::vector<std::string>;

/// Returns null if the state has no such member.
const Value* memberAt(const Value& state, const MemberPath& path);
/// Returns text such as `impl_.order_`.
std::string memberText(const MemberPath& path);

/// A part of the model, and the part of the SUT that it is compared with.
struct MemberPair {
    MemberPath model;
    MemberPath sut;
    ItemOrder order = ItemOrder::Same;
    /// False if the two states have the same form, so that there was nothing to work out.
    bool inferred = false;
};

/// Decides, once for a whole trace, which parts of the model and the SUT are compared, and in what order.
/// Members are paired by name, or by shape where only one fits, and only if the early steps show them agreeing.
/// The time that this takes grows with the size of all the states.
class Pairing {
public:
    /// Compares nothing.
    Pairing() = default;
    explicit Pairing(const Trace& trace);

    const Comparison& values() const { return values_; }
    /// This is empty if nothing could be compared.
    const std::vector<MemberPair>& pairs() const { return pairs_; }
    /// Returns true if the two members of the pair can be compared in these whole states.
    bool compares(const MemberPair& pair, const Value& model, const Value& sut) const;
    bool differ(const MemberPair& pair, const Value& model, const Value& sut) const;
    bool statesDiffer(const Frame& frame) const;

    /// Returns text such as "items against order_ (reversed)".
    static std::string pairText(const MemberPair& pair);
    /// Says in a sentence or two what was compared with what, and what was left out.
    /// Returns an empty string if the states were compared as they stand, or not at all.
    std::string explanation() const;

private:
    Comparison values_;
    std::vector<MemberPair> pairs_;
    std::vector<MemberPath> unpaired_;
};

/// Returns the number of the first step after which the states differ. Number 0 is the start.
std::optional<std::size_t> firstDifferingStep(const Trace& trace, const Pairing& pairing);

/// Says where the states first differ, that no difference was seen, or that nothing could be compared.
/// The pairing's explanation follows.
std::string comparisonText(const Trace& trace, const Pairing& pairing);

} // namespace whittle::engine
