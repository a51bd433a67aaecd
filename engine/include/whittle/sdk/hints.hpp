// Lets a test tell the search what counts as progress.
#pragma once

#include "faults.hpp"
#include "show.hpp"

#include <bit>
#include <string>
#include <string_view>

namespace whittle {
namespace detail {

/// Set while the program loads, if any of its code has a hint. The host must know before the first run.
[[gnu::visibility("default")]] inline bool hasHints = false;

template <class>
inline const bool announcesHints = (hasHints = true);

class HintHash {
public:
    void add(std::uint64_t bits)
    {
        value = (value ^ bits) * 0x9E3779B97F4A7C15U;
        value ^= value >> 29U;
    }

    void add(std::string_view text)
    {
        add(text.size());
        for (const char letter : text)
            add(static_cast<unsigned char>(letter));
    }

    /// Adds all that would be shown of the value.
    template <class T>
    void addShown(const T& shown)
    {
        static constexpr auto from = [](void* self) -> HintHash& { return *static_cast<HintHash*>(self); };
        const WhittleWriter writer{
            .self = this,
            .scalar = [](void* self, std::uint32_t, std::uint64_t bits) { from(self).add(bits); },
            .text =
                [](void* self, std::uint32_t kind, WhittleText text) {
                    from(self).sawOpaque |= kind == WHITTLE_VALUE_OPAQUE;
                    from(self).add(std::string_view(text.data, text.size));
                },
            .open = [](void* self, std::uint32_t kind) { from(self).add(kind); },
            .more = [](void*) { return 1; },
            .close = [](void* self) { from(self).add(UINT64_MAX); }};
        Writer(writer).write(shown);
    }

    std::uint64_t value = 1;
    bool sawOpaque = false;
};

inline void sendHint(std::uint32_t kind, Here here, std::uint64_t value)
{
    const WhittleHost* host = threadHost;
    if (!host || !hasMember(*host, &WhittleHost::hint) || !host->hint)
        return;
    // The folder is left out, so that a seed gives the same runs wherever the test was built.
    const std::string_view file = here.file;
    HintHash site;
    site.add(file.substr(file.rfind('/') + 1));
    site.add(here.line);
    host->hint(host->self, kind, site.value, value);
}

} // namespace detail

/// Counts each value that has not been seen here before as progress, so that the search builds on the case.
/// It takes whatever Whittle can show without debug information, such as a number, a text, a tuple or a plain struct.
template <class T>
void explore(const T& value, detail::Here here = {})
{
    static_cast<void>(detail::announcesHints<T>);
    const detail::OutsideAction outside;
    detail::HintHash hash;
    if constexpr (std::is_integral_v<T> || std::is_enum_v<T>)
        hash.add(static_cast<std::uint64_t>(value));
    else
        hash.addShown(value);
    if (hash.sawOpaque)
        throw std::logic_error("whittle::explore cannot see into this value; give it numbers, texts or plain structs");
    detail::sendHint(WHITTLE_HINT_EXPLORE, here, hash.value);
}

/// Counts each number that is larger than any before it here as progress. To minimise a number, negate it.
template <class Number>
requires std::is_arithmetic_v<Number>
void maximize(Number number, detail::Here here = {})
{
    static_cast<void>(detail::announcesHints<Number>);
    const detail::OutsideAction outside;
    detail::sendHint(WHITTLE_HINT_MAXIMIZE, here, std::bit_cast<std::uint64_t>(static_cast<double>(number)));
}

} // namespace whittle
