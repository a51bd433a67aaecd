// Compares results and models as `==` does, except that NaN equals NaN.
#pragma once

#include "assertion.hpp"

#include <array>
#include <optional>

namespace whittle::detail {

/// Says whether T is a real number, or a standard wrapper or container with one somewhere inside.
/// Other types are never taken apart, because their `==` may compare more than their elements.
template <class T>
inline constexpr bool holdsReal = std::is_floating_point_v<T>;

template <class T, class... Arguments>
concept AllocatesWithOneOf = (std::is_same_v<typename T::allocator_type, Arguments> || ...);

template <template <class...> class Template, class... Arguments>
requires TupleLike<Template<Arguments...>> || VariantLike<Template<Arguments...>> ||
    AllocatesWithOneOf<Template<Arguments...>, Arguments...>
inline constexpr bool holdsReal<Template<Arguments...>> = (holdsReal<std::remove_cvref_t<Arguments>> || ...);

template <class T>
inline constexpr bool holdsReal<std::optional<T>> = holdsReal<std::remove_cv_t<T>>;

template <class T, std::size_t Size>
inline constexpr bool holdsReal<std::array<T, Size>> = holdsReal<std::remove_cv_t<T>>;

template <class Left, class Right>
bool sameValue(const Left& left, const Right& right);

template <class Left, class Right, std::size_t... Index>
bool sameMembers(const Left& left, const Right& right, std::index_sequence<Index...>)
{
    using std::get;
    if constexpr (VariantLike<Left>)
        return ((left.index() == Index && right.index() == Index &&
                 detail::sameValue(get<Index>(left), get<Index>(right))) ||
                ...);
    else
        return (detail::sameValue(get<Index>(left), get<Index>(right)) && ...);
}

template <template <class...> class Template, class... Arguments>
std::index_sequence_for<Arguments...> indexesOf(const Template<Arguments...>&)
{
    return {};
}

template <class Container, class Element>
std::size_t countSame(const Container& container, const Element& wanted)
{
    std::size_t count = 0;
    for (const auto& element : container)
        count += detail::sameValue(element, wanted) ? 1U : 0U;
    return count;
}

template <class Container>
bool sameElements(const Container& left, const Container& right)
{
    auto other = right.begin();
    for (const auto& element : left) {
        if (other == right.end())
            return false;
        if constexpr (requires { typename Container::hasher; }) {
            if (countSame(left, element) != countSame(right, element))
                return false;
        } else if (!detail::sameValue(element, *other)) {
            return false;
        }
        ++other;
    }
    return other == right.end();
}

/// Compares two values that hold reals, part by part.
template <class Left, class Right>
bool sameParts(const Left& left, const Right& right)
{
    if constexpr (OptionalLike<Left> && OptionalLike<Right>)
        return left.has_value() && right.has_value() && detail::sameValue(*left, *right);
    else if constexpr (OptionalLike<Left>)
        return left.has_value() && detail::sameValue(*left, right);
    else if constexpr (OptionalLike<Right>)
        return right.has_value() && detail::sameValue(left, *right);
    else if constexpr (std::is_floating_point_v<Left> && std::is_floating_point_v<Right>)
        return __builtin_isnan(left) && __builtin_isnan(right);
    else if constexpr (Iterable<Left> && std::is_same_v<Left, Right>)
        return detail::sameElements(left, right);
    else if constexpr ((TupleLike<Left> && TupleLike<Right>) || (VariantLike<Left> && std::is_same_v<Left, Right>))
        return detail::sameMembers(left, right, detail::indexesOf(left));
    else
        return false;
}

template <class Left, class Right>
bool sameValue(const Left& left, const Right& right)
{
    // Only a value with a NaN inside differs from itself, so no other is taken apart.
    if constexpr (holdsReal<Left> && holdsReal<Right>)
        return detail::equal(left, right) || (!detail::equal(left, left) && detail::sameParts(left, right));
    else
        return detail::equal(left, right);
}

} // namespace whittle::detail
