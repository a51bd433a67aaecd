#include "execute/draw/choice_source.hpp"

#include "core/display/text.hpp"

namespace whittle::engine {

std::uint64_t lastPositionOf(const WhittleAlphabet& alphabet)
{
    std::uint64_t size = 0;
    for (const WhittleCharRange& range : std::span(alphabet.ranges, alphabet.count))
        size += std::uint64_t{range.last} - range.first + 1;
    return size - 1;
}

std::optional<std::uint64_t> positionIn(const WhittleAlphabet& alphabet, char32_t character)
{
    std::uint64_t before = 0;
    for (const WhittleCharRange& range : std::span(alphabet.ranges, alphabet.count)) {
        if (character >= range.first && character <= range.last)
            return before + character - range.first;
        before += std::uint64_t{range.last} - range.first + 1;
    }
    return std::nullopt;
}

char32_t characterAt(const WhittleAlphabet& alphabet, std::uint64_t position)
{
    const WhittleCharRange* range = alphabet.ranges;
    for (; position > range->last - range->first; ++range)
        position -= std::uint64_t{range->last} - range->first + 1;
    return static_cast<char32_t>(range->first + position);
}

void ChoiceSource::recordOpen(const Choice& group, std::uint64_t wanted)
{
    levels_.push_back({.group = group, .openedAt = journal_.choiceCount, .wanted = wanted});
    journal_.add(group);
}

void ChoiceSource::recordClose()
{
    lastNode_ = levels_.back().openedAt;
    levels_.pop_back();
    journal_.add({.kind = Choice::Kind::Close});
}

void ChoiceSource::beginText(const WhittleAlphabet& alphabet, const Choice& group)
{
    if (onText)
        onText(journal_.choiceCount, alphabet);
    text_.clear();
    recordOpen(group);
}

void ChoiceSource::addCharacter(const WhittleAlphabet& alphabet, std::uint64_t position, std::uint64_t last)
{
    journal_.add({.value = position, .high = last, .kind = Choice::Kind::Character});
    const char32_t character = characterAt(alphabet, position);
    if (character < 0x80 || (alphabet.flags & WHITTLE_TEXT_RAW) != 0)
        text_ += static_cast<char>(character);
    else
        appendUtf8(text_, character);
}

WhittleText ChoiceSource::endText()
{
    recordClose();
    return {text_.data(), text_.size()};
}

std::optional<std::size_t> findPick(const WhittlePool& pool, const Choice& stored)
{
    const auto matches = [&](std::size_t index) {
        const Choice now = pickOf(pool, index);
        return now.flags == stored.flags && now.low == stored.low;
    };
    if (stored.value < pool.count && (stored.flags == Choice::ByPosition || matches(stored.value)))
        return stored.value;
    for (std::size_t index = 0; index < pool.count && stored.flags != Choice::ByPosition; ++index)
        if (matches(index))
            return index;
    return std::nullopt;
}

} // namespace whittle::engine
