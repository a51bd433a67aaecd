// Generators that pick one of some values. They shrink toward the first.
#pragma once

#include "../sdk/show.hpp"
#include "generator.hpp"

#include <exception>
#include <initializer_list>
#include <iterator>

namespace whittle {

namespace detail {

struct WholeElement {
    template <class Iterator>
    static decltype(auto) of(const Iterator& at)
    {
        return *at;
    }
};

struct KeyPart {
    template <class Iterator>
    static decltype(auto) of(const Iterator& at)
    {
        if constexpr (requires { at->first; })
            return (at->first);
        else
            return at.key();
    }
};

template <class T, class Part, class Container>
std::optional<T> pickFrom(const WhittleDraws& draws, const Container& container, int fixed)
{
    // The host looks at the elements in order, so a cursor moves a list's or a map's iterator by one each time.
    struct Cursor {
        decltype(auto) at(std::size_t wanted)
        {
            if (wanted < index) {
                iterator = std::begin(container);
                index = 0;
            }
            std::advance(iterator, static_cast<std::ptrdiff_t>(wanted - index));
            index = wanted;
            return Part::of(iterator);
        }

        const Container& container;
        decltype(std::begin(container)) iterator;
        std::size_t index;
        /// What showing an element threw. It must not unwind through the host, so it waits here until `pick` returns.
        std::exception_ptr thrown;
    } cursor{.container = container, .iterator = std::begin(container), .index = 0, .thrown = nullptr};

    const auto count = static_cast<std::size_t>(std::size(container));
    if (count == 0)
        return std::nullopt;
    const auto show = [](void* self, std::size_t index, const WhittleWriter* out) {
        Cursor& shown = *static_cast<Cursor*>(self);
        try {
            Writer(*out).write(shown.at(index));
        } catch (...) {
            if (!shown.thrown)
                shown.thrown = std::current_exception();
            Writer(*out).text(WHITTLE_VALUE_OPAQUE, "the test's own code threw while showing this");
        }
    };
    const WhittlePool pool{.self = &cursor, .count = count, .fixed = fixed, .show = show};
    const std::size_t picked = draws.pick(draws.self, &pool);
    if (cursor.thrown)
        std::rethrow_exception(cursor.thrown);
    return std::optional<T>(std::in_place, cursor.at(picked));
}

/// A container that is part of the model or the SUT outlives the draw, so it is borrowed. Any other is copied.
template <class Part, class Container>
auto picks(const Container& container)
{
    using T = std::decay_t<decltype(Part::of(std::begin(container)))>;
    const State* state = running;
    const Container* borrowed = nullptr;
    std::vector<T> copy;
    if (state && (state->model.holds(&container) || state->sut.holds(&container)))
        borrowed = &container;
    else
        for (auto at = std::begin(container); at != std::end(container); ++at)
            copy.push_back(Part::of(at));
    return drawing<T>([borrowed, held = std::move(copy), fixed = state ? 0 : 1](const WhittleDraws& draws) {
        return borrowed ? pickFrom<T, Part>(draws, *borrowed, fixed) : pickFrom<T, WholeElement>(draws, held, fixed);
    });
}

} // namespace detail

namespace gen {

/// Picks an element. An empty container blocks the command.
template <class Container>
auto elementOf(const Container& container)
{
    return detail::picks<detail::WholeElement>(container);
}

template <class T>
auto elementOf(std::initializer_list<T> values)
{
    return detail::picks<detail::WholeElement>(values);
}

template <class Map>
auto keyOf(const Map& map)
{
    if constexpr (detail::MapLike<Map> || !detail::SetLike<Map>)
        return detail::picks<detail::KeyPart>(map);
    else
        return elementOf(map);
}

template <class T>
auto constant(T value)
{
    return elementOf({std::move(value)});
}

/// Picks any value from `first` to `last`.
template <class E>
requires std::is_enum_v<E>
auto enumeration(E first, E last)
{
    detail::requireRange(first <= last, "gen::enumeration");
    std::vector<E> values;
    for (auto number = static_cast<long long>(first); number <= static_cast<long long>(last); ++number)
        values.push_back(static_cast<E>(number));
    return elementOf(values);
}

/// Picks among the enumerators from 0 to 63 of an `enum class`.
template <detail::FixedEnum E>
auto enumeration()
{
    std::vector<E> values;
    for (std::size_t number = 0; number < detail::enumeratorNames<E>.size(); ++number)
        if (!detail::enumeratorNames<E>[number].empty())
            values.push_back(static_cast<E>(number));
    return elementOf(values);
}

} // namespace gen

} // namespace whittle
