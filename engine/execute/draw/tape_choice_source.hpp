#pragma once

#include "execute/draw/choice_cursor.hpp"
#include "execute/draw/choice_source.hpp"

namespace whittle::engine {

/// Answers draws from stored choices, each clamped to the range that the generator asks for now.
/// A choice that is missing takes its simplest value.
class TapeChoiceSource : public ChoiceSource {
public:
    explicit TapeChoiceSource(Journal& journal) : ChoiceSource(journal), draws_(drawsOf(*this)) {}

    /// Starts reading `choices`, which must stay alive while the returned table is in use.
    const WhittleDraws& reading(std::span<const Choice> choices);

    std::uint64_t integer(Choice choice);
    double real(Choice choice);
    WhittleText text(const WhittleAlphabet& alphabet, const Choice& group);
    std::size_t pick(const WhittlePool& pool);
    std::size_t option(Choice choice, const double* weights);
    void open(const Choice& group);
    bool more();
    void close();
    bool reject(std::uint32_t attempt, RejectReason why);

private:
    void setNudged(Choice& choice, Wide number);

    /// Returns the pending nudge and clears it, so that it moves only one value.
    std::uint32_t takeNudge() { return std::exchange(nudge_, 0); }

    WhittleDraws draws_;
    ChoiceCursor cursor_;
    /// How far the next number is moved from the stored one.
    /// A value that a filter rejects is replaced by the next that it accepts, so that shrinking can bisect across gaps.
    std::uint32_t nudge_ = 0;
};

} // namespace whittle::engine
