#pragma once

#include "generator.hpp"

#include <initializer_list>

namespace whittle {

namespace detail {

template <WhittleCharRange... Ranges>
inline constexpr WhittleCharRange charRanges[] = {Ranges...};

template <WhittleCharRange... Ranges>
inline constexpr WhittleAlphabet alphabetOf{charRanges<Ranges...>, sizeof...(Ranges), 0};

namespace chars {

using Range = WhittleCharRange;
inline constexpr Range upper{'A', 'Z'};
inline constexpr Range lower{'a', 'z'};
inline constexpr Range digits{'0', '9'};

/// Printable ASCII with the letters first, so that strings shrink toward "A".
template <Range... More>
inline constexpr WhittleAlphabet printableAnd =
    alphabetOf<upper, lower, digits, Range{' ', '/'}, Range{':', '@'}, Range{'[', '`'}, Range{'{', '~'}, More...>;

inline constexpr WhittleAlphabet hex = alphabetOf<digits, Range{'a', 'f'}>;

template <char Letter>
inline constexpr WhittleAlphabet only = alphabetOf<Range{Letter, Letter}>;

} // namespace chars

class Strings : public SizedGenerator<std::string, Strings> {
public:
    Strings alpha() const { return over(alphabetOf<chars::upper, chars::lower>); }
    Strings alnum() const { return over(alphabetOf<chars::upper, chars::lower, chars::digits>); }
    Strings upper() const { return over(alphabetOf<chars::upper>); }
    Strings lower() const { return over(alphabetOf<chars::lower>); }
    Strings digits() const { return over(alphabetOf<chars::digits>); }
    Strings hex() const { return over(chars::hex); }

    /// Makes valid UTF-8 of any code points, NUL included. The length counts code points.
    Strings unicode() const
    {
        using chars::Range;
        return over(chars::printableAnd<Range{0, 0x1F}, Range{0x7F, 0x7FF}, Range{0x800, 0xD7FF}, Range{0xE000, 0xFFFF},
                                        Range{0x10000, 0x10FFFF}>);
    }

    /// Makes any bytes, valid UTF-8 or not.
    Strings anyBytes() const
    {
        Strings raw = over(chars::printableAnd<chars::Range{0, 0x1F}, chars::Range{0x7F, 0xFF}>);
        raw.alphabet_.flags = WHITTLE_TEXT_RAW;
        return raw;
    }

    /// Uses the characters of `letters`, which is UTF-8 and lists the simplest first.
    Strings alphabet(std::string_view letters) const
    {
        if (letters.empty())
            throw std::invalid_argument("gen::string().alphabet needs at least one character");
        Strings custom = *this;
        custom.owned_ = std::make_shared<std::vector<WhittleCharRange>>();
        for (std::size_t at = 0; at < letters.size();) {
            const auto lead = static_cast<unsigned char>(letters[at++]);
            const unsigned trailing = trailingBytes(lead);
            std::uint32_t point = trailing == 0 ? lead : lead & (0x3FU >> trailing);
            for (unsigned i = 0; i < trailing && at < letters.size(); ++i)
                point = (point << 6U) | (static_cast<unsigned char>(letters[at++]) & 0x3FU);
            custom.owned_->push_back({point, point});
        }
        return custom.over({custom.owned_->data(), custom.owned_->size(), 0});
    }

    std::optional<std::string> draw(const WhittleDraws& draws) const
    {
        if (min_ > max_)
            return std::nullopt;
        const WhittleText text = draws.text(draws.self, &alphabet_, min_, max_);
        return std::optional<std::string>(std::in_place, text.data, text.size);
    }

private:
    /// Returns how many bytes follow `lead` in its UTF-8 sequence.
    static unsigned trailingBytes(unsigned char lead)
    {
        if (lead < 0xC0)
            return 0;
        if (lead < 0xE0)
            return 1;
        return lead < 0xF0 ? 2 : 3;
    }

    Strings over(const WhittleAlphabet& letters) const
    {
        Strings changed = *this;
        changed.alphabet_ = letters;
        return changed;
    }

    WhittleAlphabet alphabet_ = chars::printableAnd<>;
    std::shared_ptr<std::vector<WhittleCharRange>> owned_;
};

struct TextPart {
    WhittleAlphabet alphabet;
    std::size_t min;
    std::size_t max;
};

inline auto joinedText(std::initializer_list<TextPart> parts)
{
    return drawing<std::string>([held = std::vector<TextPart>(parts)](const WhittleDraws& draws) {
        const Group group(draws, WHITTLE_GROUP_JOINED);
        std::optional<std::string> whole(std::in_place);
        for (const TextPart& part : held) {
            const WhittleText text = draws.text(draws.self, &part.alphabet, part.min, part.max);
            whole->append(text.data, text.size);
        }
        return whole;
    });
}

} // namespace detail

namespace gen {

/// Makes printable ASCII of length 0 to 16 by default. Shrinks toward shorter, then toward the first letter.
inline detail::Strings string()
{
    return {};
}

/// Makes one printable ASCII character, or one of the ASCII characters in `letters`.
template <class = void>
auto character(std::string_view letters = {})
{
    return (letters.empty() ? string() : string().alphabet(letters)).length(1).map([](const std::string& text) {
        return text.front();
    });
}

/// Makes a version 4 UUID in lower case.
template <class = void>
auto uuid()
{
    using namespace detail::chars;
    const detail::TextPart dash{only<'-'>, 1, 1};
    const detail::TextPart variant{detail::alphabetOf<Range{'8', '9'}, Range{'a', 'b'}>, 1, 1};
    return detail::joinedText({{hex, 8, 8},
                               dash,
                               {hex, 4, 4},
                               dash,
                               {only<'4'>, 1, 1},
                               {hex, 3, 3},
                               dash,
                               variant,
                               {hex, 3, 3},
                               dash,
                               {hex, 12, 12}});
}

/// Makes an address such as "a@a.aa".
template <class = void>
auto email()
{
    using namespace detail::chars;
    const WhittleAlphabet name = detail::alphabetOf<lower, digits>;
    return detail::joinedText(
        {{name, 1, 12}, {only<'@'>, 1, 1}, {name, 1, 10}, {only<'.'>, 1, 1}, {detail::alphabetOf<lower>, 2, 3}});
}

} // namespace gen

} // namespace whittle
