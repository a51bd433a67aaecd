#pragma once

#include "core/value.hpp"

namespace whittle::engine {

/// One decision that a generator drew, together with its allowed range.
/// A flat list of choices encodes a tree of nodes, which the engine can shrink without knowing the generator.
/// A node is either a single leaf choice, or a group that runs from an Option or Open to the matching Close.
struct Choice {
    enum class Kind : std::uint8_t {
        Integer,   ///< `value` from `low` to `high`; `flags` is WHITTLE_INTEGER_*
        Real,      ///< the same, as the bits of doubles; `flags` is WHITTLE_REAL_*
        Character, ///< position `value` in an alphabet whose last is `high`
        Pick,      ///< position `value` of up to `high`; `low` remembers what was picked, as `flags` says
        Option,    ///< alternative `value` of up to `high`
        Open,      ///< `flags` is the Group; a list holds from `low` to `high` nodes
        Close
    };
    /// The values of WHITTLE_GROUP_*, followed by Text for a list of characters.
    enum Group : std::uint8_t { List, Optional, Tuple, Record, Joined, Text };
    /// How a Pick identifies its element: by position alone, by a hash of its value, or by the step that made it.
    enum PickKey : std::uint8_t { ByPosition, ByHash, ByMaker };

    std::uint64_t value = 0;
    std::uint64_t low = 0;
    std::uint64_t high = 0;
    Kind kind = Kind::Integer;
    std::uint8_t flags = 0;

    bool opens() const { return kind == Kind::Option || kind == Kind::Open; }
    bool isList() const { return kind == Kind::Open && (flags == List || flags == Optional || flags == Text); }
    bool isReference() const { return kind == Kind::Pick && flags == ByMaker; }
    /// Returns true if the choice is an integer in a range, either a value or a position.
    bool isNumber() const { return kind != Kind::Real && kind != Kind::Open && kind != Kind::Close; }

    friend bool operator==(const Choice&, const Choice&) = default;
};

using Choices = std::vector<Choice>;

// The next five functions require a choice for which isNumber() is true.
Wide numberOf(const Choice& choice);
Wide lowest(const Choice& choice);
Wide highest(const Choice& choice);
/// Returns the simplest number in the range, which is the one nearest zero.
Wide originOf(const Choice& choice);
/// Sets the value, clamped to the range. A Pick forgets which element it had picked.
void setNumber(Choice& choice, Wide number);
/// Returns true if the two have the same kind and range, so that one could replace the other.
inline bool sameRange(const Choice& left, const Choice& right)
{
    return left.kind == right.kind && left.low == right.low && left.high == right.high && left.flags == right.flags;
}

// The next three functions require a Real choice.
double realOf(const Choice& choice);
/// Returns the whole number nearest zero if the range has one, and otherwise the bound nearest zero.
double simplestReal(const Choice& choice);
/// Sets the value, clamped to the range and rounded to the choice's precision.
/// NaN and infinity are kept only if the choice's flags allow them.
void setReal(Choice& choice, double value);

/// Returns a sort key for the values of one choice. A simpler value has a lower key.
Wide complexityOf(const Choice& choice);

/// Returns the index just after the node that starts at `index`, or `choices.size() + 1` if the node is incomplete.
std::size_t nodeEnd(std::span<const Choice> choices, std::size_t index);
/// Returns the sibling nodes from `index` up to a Close or the end.
std::vector<std::span<const Choice>> nodesFrom(std::span<const Choice> choices, std::size_t index);

} // namespace whittle::engine
