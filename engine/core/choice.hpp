#pragma once

#include "core/value.hpp"

namespace whittle::engine {

/// One thing that a generator drew. A node is a leaf, or a group from its Option or Open to its Close.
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
    /// WHITTLE_GROUP_*, and Text for a list of characters.
    enum Group : std::uint8_t { List, Optional, Tuple, Record, Joined, Text };
    enum PickKey : std::uint8_t { ByPosition, ByHash, ByMaker };

    std::uint64_t value = 0;
    std::uint64_t low = 0;
    std::uint64_t high = 0;
    Kind kind = Kind::Integer;
    std::uint8_t flags = 0;

    bool opens() const { return kind == Kind::Option || kind == Kind::Open; }
    bool isList() const { return kind == Kind::Open && (flags == List || flags == Optional || flags == Text); }
    bool isReference() const { return kind == Kind::Pick && flags == ByMaker; }
    /// Whether it is a whole number in a range: a value or a position.
    bool isNumber() const { return kind != Kind::Real && kind != Kind::Open && kind != Kind::Close; }

    friend bool operator==(const Choice&, const Choice&) = default;
};

using Choices = std::vector<Choice>;

// For a choice that `isNumber`.
Wide numberOf(const Choice& choice);
Wide lowest(const Choice& choice);
Wide highest(const Choice& choice);
/// The simplest number in its range: the one nearest zero.
Wide originOf(const Choice& choice);
/// Keeps it inside its range. A pick forgets what it had picked.
void setNumber(Choice& choice, Wide number);
/// Whether the two could stand for one another: the same kind and range.
inline bool sameRange(const Choice& left, const Choice& right)
{
    return left.kind == right.kind && left.low == right.low && left.high == right.high && left.flags == right.flags;
}

// For a Real.
double realOf(const Choice& choice);
/// The whole number nearest zero if the range has one, else its end nearest zero.
double simplestReal(const Choice& choice);
/// Keeps it inside its range, its precision and its leave to be NaN or infinite.
void setReal(Choice& choice, double value);
double roundedTo(double value, int decimals);

/// Orders the values of one choice, simplest first.
Wide complexityOf(const Choice& choice);

/// One past the node that starts at `index`, or past the end of `choices` where the node is incomplete.
std::size_t nodeEnd(std::span<const Choice> choices, std::size_t index);
/// The nodes that follow one another from `index` until a Close or the end.
std::vector<std::span<const Choice>> nodesFrom(std::span<const Choice> choices, std::size_t index);

} // namespace whittle::engine
