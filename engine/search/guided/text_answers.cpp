#include "search/guided/text_answers.hpp"

#include "core/display/text.hpp"
#include "execute/draw/choice_source.hpp"

namespace whittle::engine {

void TextAnswers::noteText(std::uint32_t place, const WhittleAlphabet& alphabet)
{
    // The texts of a blocked step, and those that a filter rejected, have left the journal.
    while (!texts_.empty() && texts_.back().place >= place)
        texts_.pop_back();

    const std::span ranges(alphabet.ranges, alphabet.count);
    const auto isSame = [&](const Alphabet& known) {
        return known.flags == alphabet.flags &&
               std::ranges::equal(known.ranges, ranges, [](WhittleCharRange one, WhittleCharRange other) {
                   return one.first == other.first && one.last == other.last;
               });
    };
    if (texts_.empty())
        alphabets_.resize(std::min<std::size_t>(alphabets_.size(), 16));
    const auto known = static_cast<std::size_t>(std::ranges::find_if(alphabets_, isSame) - alphabets_.begin());
    if (known == alphabets_.size())
        alphabets_.push_back({.ranges = {ranges.begin(), ranges.end()}, .flags = alphabet.flags});
    texts_.push_back({.place = place, .alphabet = known});
}

std::vector<TextAnswers::TextArgument> TextAnswers::textsBefore(const Tape& tape, std::uint32_t step) const
{
    constexpr std::size_t mostTexts = 16;
    std::vector<TextArgument> arguments;
    std::size_t number = std::min<std::size_t>(step, tape.steps.size());
    const auto startOf = [&](std::size_t each) { return each == 0 ? 0 : journal_.steps[each - 1].firstChoice; };
    for (auto noted = texts_.rbegin(); noted != texts_.rend() && arguments.size() < mostTexts; ++noted) {
        while (noted->place < startOf(number))
            --number;
        const Choices& choices = tape.choicesOf(number);
        const std::size_t index = noted->place - startOf(number);
        if (index >= choices.size() || !choices[index].isList() || choices[index].flags != Choice::Text)
            continue;

        TextArgument argument{.position = {number, index}, .alphabet = &alphabets_[noted->alphabet], .text = {}};
        const WhittleAlphabet alphabet = argument.alphabet->view();
        const std::uint64_t last = lastPositionOf(alphabet);
        for (std::size_t i = index + 1; i < choices.size() && choices[i].kind == Choice::Kind::Character; ++i) {
            const char32_t character = characterAt(alphabet, std::min(choices[i].value, last));
            if ((alphabet.flags & WHITTLE_TEXT_RAW) != 0)
                argument.text += static_cast<char>(character);
            else
                appendUtf8(argument.text, character);
        }
        arguments.push_back(std::move(argument));
    }
    return arguments;
}

bool TextAnswers::replace(Tape& tape, const TextArgument& argument, std::string_view text)
{
    if (text == argument.text)
        return false;
    const WhittleAlphabet alphabet = argument.alphabet->view();
    Choices characters;
    while (!text.empty()) {
        std::optional<char32_t> character = static_cast<unsigned char>(text.front());
        if ((alphabet.flags & WHITTLE_TEXT_RAW) != 0)
            text.remove_prefix(1);
        else
            character = takeUtf8(text);
        const std::optional<std::uint64_t> position = character ? positionIn(alphabet, *character) : std::nullopt;
        if (!position)
            return false;
        characters.push_back({.value = *position, .high = lastPositionOf(alphabet), .kind = Choice::Kind::Character});
    }

    Choices& choices = tape.choicesOf(argument.position.number);
    const auto open = choices.begin() + static_cast<std::ptrdiff_t>(argument.position.index);
    if (characters.size() > open->high)
        return false;
    const auto close = choices.begin() + static_cast<std::ptrdiff_t>(nodeEnd(choices, argument.position.index)) - 1;
    choices.insert(choices.erase(open + 1, close), characters.begin(), characters.end());
    return true;
}

bool TextAnswers::answer(Tape& tape, std::uint32_t step, std::string_view actual, std::string_view wanted,
                         Random& random) const
{
    const std::vector<TextArgument> arguments = textsBefore(tape, step);
    for (const TextArgument& argument : arguments) {
        const std::size_t at = argument.text.find(actual);
        if (at == std::string::npos || (arguments.size() > 1 && random.oneIn(4)))
            continue;
        // The comparison may have seen only the start of the text, or a word in it that ends at the next space.
        const std::size_t wordEnd = std::min(argument.text.find(' ', at + actual.size()), argument.text.size());
        const std::array ends{at + actual.size(), wordEnd, argument.text.size()};
        const std::size_t end = ends[random.below(ends.size())];
        if (replace(tape, argument, std::string(argument.text).replace(at, end - at, wanted)))
            return true;
    }
    return !arguments.empty() && arguments.front().position.number == step && replace(tape, arguments.front(), wanted);
}

bool TextAnswers::answerCharacter(Tape& tape, const Mismatch& mismatch, Random& random) const
{
    if (mismatch.seen.kind != Observation::Kind::Integers || (mismatch.actual | mismatch.wanted) > UINT8_MAX)
        return false;
    for (const TextArgument& argument : textsBefore(tape, mismatch.seen.step)) {
        const auto actual = static_cast<char>(mismatch.actual);
        std::size_t at = argument.text.find(actual, random.oneIn(2) ? 0 : random.upTo(argument.text.size()));
        // A scan that meets the zero after the text wants it to go on.
        if (actual == 0 && at == std::string::npos)
            at = argument.text.size();
        if (at != std::string::npos &&
            replace(tape, argument, std::string(argument.text).replace(at, 1, 1, static_cast<char>(mismatch.wanted))))
            return true;
    }
    return false;
}

} // namespace whittle::engine
