#pragma once

#include "execute/draw/choice_cursor.hpp"
#include "execute/draw/choice_source.hpp"

namespace whittle::engine {

/// Hands out stored choices, each brought inside the range that the generator asks for now.
/// What is missing takes its simplest value.
class TapeChoiceSource : public ChoiceSource {
public:
    explicit TapeChoiceSource(Journal& journal) : ChoiceSource(journal), draws_(drawsOf(*this)) {}

    /// The choices must outlive the draws.
    const WhittleDraws& reading(std::span<const Choice> choices);

    std::uint64_t integer(Choice choice);
    double real(Choice choice);
    WhittleText text(const WhittleAlphabet& alphabet, const Choice& group);
    std::size_t pick(const WhittlePool& pool);
    std::size_t option(Choice choice, const double* weights);
    void open(const Choice& group);
    bool more();
    void close();
    bool reject(std::uint32_t attempt, Why why);

private:
    void setNudged(Choice& choice, Wide number);

    WhittleDraws draws_;
    ChoiceCursor cursor_;
    /// How far the next number moves from the stored one. A value that a filter refuses makes way for the next
    /// that it accepts, so that shrinking can bisect across the gaps.
    std::uint32_t nudge_ = 0;
};

} // namespace whittle::engine
