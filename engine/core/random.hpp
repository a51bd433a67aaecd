#pragma once

#include <cstdint>
#include <string_view>

namespace whittle::engine {

/// Folds `value` into a running hash.
/// The result must be the same on every machine, because seeds and stored runs depend on it.
constexpr std::uint64_t mixHash(std::uint64_t hash, std::uint64_t value)
{
    std::uint64_t bits = (hash ^ value) + 0x9E3779B97F4A7C15U + (hash << 7U);
    bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBU;
    return bits ^ (bits >> 31U);
}

constexpr std::uint64_t hashText(std::string_view text)
{
    std::uint64_t hash = 0xCBF29CE484222325U;
    for (const char byte : text)
        hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001B3U;
    return mixHash(hash, text.size());
}

/// The engine's random number generator, which uses the wyrand algorithm.
/// It has its own distributions, because those of the standard library differ by vendor.
class Random {
public:
    constexpr Random() = default;
    constexpr explicit Random(std::uint64_t seed) : state_(seed) {}

    std::uint64_t next()
    {
        state_ += 0xA0761D6478BD642FU;
        const Product product = Product{state_} * (state_ ^ 0xE7037ED1A0B428DBU);
        return static_cast<std::uint64_t>(product >> 64U) ^ static_cast<std::uint64_t>(product);
    }

    /// Returns a number from 0 to `count` - 1.
    std::uint64_t below(std::uint64_t count) { return static_cast<std::uint64_t>((Product{next()} * count) >> 64U); }
    /// Returns a number from 0 to `max` inclusive.
    std::uint64_t upTo(std::uint64_t max) { return max == UINT64_MAX ? next() : below(max + 1); }
    bool oneIn(std::uint64_t count) { return below(count) == 0; }
    /// Returns a number that is at least 0 and less than 1.
    double unit() { return static_cast<double>(next() >> 11U) * 0x1p-53; }

private:
    using Product = unsigned __int128;

    std::uint64_t state_ = 0;
};

} // namespace whittle::engine
