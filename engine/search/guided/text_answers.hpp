#pragma once

#include "execute/journal.hpp"
#include "search/guided/number_answers.hpp"

#include <whittle/abi.h>

namespace whittle::engine {

/// Answers comparisons by editing the texts among a case's arguments.
/// A tape holds only positions in alphabets, so this must be told the alphabets while the case is drawn.
class TextAnswers {
public:
    explicit TextAnswers(const Journal& journal) : journal_(journal) {}

    void beginCase() { texts_.clear(); }
    /// Notes the alphabet of the text that starts at this place in the journal.
    void noteText(std::uint32_t place, const WhittleAlphabet& alphabet);

    // These take the tape of the journal's case, and return whether they changed it.

    /// Puts `wanted` where a text of this or an earlier step has `actual`, or else into any text of this step.
    bool answer(Tape& tape, std::uint32_t step, std::string_view actual, std::string_view wanted, Random& random) const;
    /// Answers a comparison of two characters.
    bool answerCharacter(Tape& tape, const Mismatch& mismatch, Random& random) const;

private:
    struct NotedText {
        std::uint32_t place = 0;
        std::size_t alphabet = 0;
    };
    struct Alphabet {
        std::vector<WhittleCharRange> ranges;
        std::uint32_t flags = 0;
        WhittleAlphabet view() const { return {ranges.data(), ranges.size(), flags}; }
    };
    struct TextArgument {
        ChoicePosition position;
        const Alphabet* alphabet = nullptr;
        std::string text;
    };

    /// Returns the last few texts up to this step, the latest first.
    std::vector<TextArgument> textsBefore(const Tape& tape, std::uint32_t step) const;
    /// Returns false if the generator could not have drawn this text.
    static bool replace(Tape& tape, const TextArgument& argument, std::string_view text);

    const Journal& journal_;
    std::vector<NotedText> texts_;
    std::vector<Alphabet> alphabets_;
};

} // namespace whittle::engine
