#pragma once

#include "generator.hpp"

#include <limits>

namespace whittle {

namespace detail {

template <class T>
class Reals : public GeneratorOf<T, Reals<T>> {
public:
    Reals(T min, T max, std::uint32_t flags) : min_(min), max_(max), flags_(flags) {}

    Reals withNaN() const { return {min_, max_, flags_ | WHITTLE_REAL_NAN}; }
    Reals withInfinities() const { return {min_, max_, flags_ | WHITTLE_REAL_INFINITY}; }

    std::optional<T> draw(const WhittleDraws& draws) const
    {
        if (!(min_ <= max_))
            return std::nullopt;
        return static_cast<T>(draws.real(draws.self, min_, max_, flags_));
    }

private:
    T min_;
    T max_;
    std::uint32_t flags_;
};

} // namespace detail

namespace gen {

/// Makes an integer from `min` to `max`, both included. Shrinks toward the value nearest zero.
template <class T = int>
auto integer(T min = std::numeric_limits<T>::min(), T max = std::numeric_limits<T>::max())
{
    static_assert(std::is_integral_v<T> && sizeof(T) <= 8, "Whittle: gen::integer makes integers of up to 64 bits.");
    detail::requireRange(min <= max, "gen::integer");
    return detail::drawing<T>([min, max](const WhittleDraws& draws) -> std::optional<T> {
        if (min > max)
            return std::nullopt;
        constexpr std::uint32_t signFlag = std::is_signed_v<T> ? WHITTLE_INTEGER_SIGNED : 0;
        constexpr std::uint32_t flags = std::is_same_v<T, bool> ? std::uint32_t{WHITTLE_INTEGER_BOOL} : signFlag;
        return static_cast<T>(
            draws.integer(draws.self, static_cast<std::uint64_t>(+min), static_cast<std::uint64_t>(+max), flags));
    });
}

/// Makes a position in a container. An empty container blocks the command.
template <class Container>
auto indexOf(const Container& container)
{
    const auto count = static_cast<std::size_t>(std::size(container));
    return detail::drawing<std::size_t>([count](const WhittleDraws& draws) {
        return count == 0 ? std::nullopt : integer<std::size_t>(0, count - 1).draw(draws);
    });
}

inline auto boolean()
{
    return integer<bool>();
}

/// Makes a finite number, unless `.withNaN()` or `.withInfinities()` is used.
/// Shrinks toward whole numbers near zero.
template <class T = double>
detail::Reals<T> real(T min = std::numeric_limits<T>::lowest(), T max = std::numeric_limits<T>::max())
{
    static_assert(std::is_same_v<T, float> || std::is_same_v<T, double>, "Whittle: gen::real makes float or double.");
    detail::requireRange(min <= max, "gen::real");
    constexpr T largest = std::numeric_limits<T>::max();
    return {min < -largest ? -largest : min, max > largest ? largest : max,
            std::is_same_v<T, float> ? std::uint32_t{WHITTLE_REAL_SINGLE} : 0};
}

} // namespace gen

} // namespace whittle
