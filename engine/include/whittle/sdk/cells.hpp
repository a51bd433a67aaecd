// How a C++ value crosses spec_abi.h: its shape, and reading and writing its cells.
#pragma once

#include "../spec_abi.h"
#include "requirements.hpp"

#include <algorithm>
#include <concepts>
#include <limits>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

namespace whittle::detail {

inline void put(const WhittleCall& call, const WhittleCell& cell)
{
    call.put(call.self, &cell);
}

inline void putInteger(const WhittleCall& call, std::int64_t integer)
{
    put(call, {.integer = integer, .real = 0, .text = {}, .object = nullptr});
}

/// The host becomes the owner of `object`.
inline void putObject(const WhittleCall& call, void* object)
{
    put(call, {.integer = 0, .real = 0, .text = {}, .object = object});
}

/// Reads and writes the cells of a T. This primary template is for a class that the plugin registers.
template <class T>
struct Cells {
    static_assert(std::is_class_v<T>,
                  "Whittle: a spec can pass bool, numbers, strings, containers, std::optional and registered classes. "
                  "For a pointer or an enum, register a lambda that converts it.");
    // It is not const, so that no linker folds the shapes of two types into one.
    static inline WhittleShape shape{WHITTLE_SHAPE_OBJECT, 0, 0, nullptr};

    static T& read(const WhittleCell*& cell) { return *static_cast<T*>(cell++->object); }
    template <class From>
    static void write(From&& value, const WhittleCall& call)
    {
        static_assert(std::is_constructible_v<T, From>, "Whittle: a spec gets its own copy of what a call returns.");
        putObject(call, new T(std::forward<From>(value)));
    }
};

template <class T>
concept IsObject = std::is_reference_v<decltype(Cells<T>::read(std::declval<const WhittleCell*&>()))>;

template <>
struct Cells<void> {
    static constexpr WhittleShape shape{WHITTLE_SHAPE_NOTHING, 0, 0, nullptr};
};

template <std::integral T>
struct Cells<T> {
    static constexpr auto largest = std::min<std::uint64_t>(std::numeric_limits<T>::max(), INT64_MAX);
    static constexpr WhittleShape shape{std::is_same_v<T, bool> ? WHITTLE_SHAPE_BOOL : WHITTLE_SHAPE_INT,
                                        std::numeric_limits<T>::min(), static_cast<std::int64_t>(largest), nullptr};

    static T read(const WhittleCell*& cell) { return static_cast<T>(cell++->integer); }
    static void write(T value, const WhittleCall& call)
    {
        if (std::is_unsigned_v<T> && static_cast<std::int64_t>(value) < 0)
            throw std::overflow_error("the result " + std::to_string(value) + " is too large for a spec's integers");
        putInteger(call, static_cast<std::int64_t>(value));
    }
};

template <std::floating_point T>
struct Cells<T> {
    static constexpr WhittleShape shape{WHITTLE_SHAPE_FLOAT, 0, 0, nullptr};

    static T read(const WhittleCell*& cell) { return static_cast<T>(cell++->real); }
    static void write(T value, const WhittleCall& call)
    {
        put(call, {.integer = 0, .real = static_cast<double>(value), .text = {}, .object = nullptr});
    }
};

template <class T>
concept IsText = std::is_same_v<T, std::string> || std::is_same_v<T, std::string_view>;

template <IsText T>
struct Cells<T> {
    static constexpr WhittleShape shape{WHITTLE_SHAPE_STRING, 0, 0, nullptr};

    static T read(const WhittleCell*& cell)
    {
        const WhittleText text = cell++->text;
        return {text.data, text.size};
    }
    static void write(std::string_view value, const WhittleCall& call)
    {
        put(call, {.integer = 0, .real = 0, .text = {value.data(), value.size()}, .object = nullptr});
    }
};

template <class T>
struct Cells<std::optional<T>> {
    static constexpr WhittleShape shape{WHITTLE_SHAPE_OPTIONAL, 0, 0, &Cells<T>::shape};

    static std::optional<T> read(const WhittleCell*& cell)
    {
        return cell++->integer == 0 ? std::nullopt : std::optional<T>(Cells<T>::read(cell));
    }
    static void write(const std::optional<T>& value, const WhittleCall& call)
    {
        putInteger(call, value ? 1 : 0);
        if (value)
            Cells<T>::write(*value, call);
    }
};

/// Matches the standard containers of single values. A user's class with `begin` and `end` stays an object.
template <class T>
concept IsContainer = !IsText<T> && requires(T container, typename T::value_type value)
{
    typename T::allocator_type;
    container.insert(container.end(), value);
};

template <IsContainer T>
struct Cells<T> {
    using Element = Cells<typename T::value_type>;
    static constexpr WhittleShape shape{WHITTLE_SHAPE_LIST, 0, 0, &Element::shape};

    static T read(const WhittleCell*& cell)
    {
        T container;
        for (std::int64_t left = cell++->integer; left > 0; --left)
            container.insert(container.end(), Element::read(cell));
        return container;
    }
    static void write(const T& container, const WhittleCall& call)
    {
        putInteger(call, static_cast<std::int64_t>(container.size()));
        for (const auto& element : container)
            Element::write(element, call);
    }
};

} // namespace whittle::detail
