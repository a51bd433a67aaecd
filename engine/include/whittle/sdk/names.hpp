// The names of types and enumerators, read from the compiler's own spelling of a function's signature.
#pragma once

#include "requirements.hpp"

#include <array>
#include <string>
#include <string_view>
#include <utility>

namespace whittle::detail {

constexpr std::string_view templateArgumentIn(std::string_view signature)
{
    const std::size_t begin = signature.find("= ") + 2;
    return signature.substr(begin, signature.size() - 1 - begin);
}

template <class T>
constexpr auto spellType()
{
    return templateArgumentIn(__PRETTY_FUNCTION__);
}

template <class T>
std::string typeName()
{
    std::string name(spellType<T>());
    for (const std::string_view noise : {"{anonymous}::", "(anonymous namespace)::", "__cxx11::"})
        for (std::size_t at = name.find(noise); at != std::string::npos; at = name.find(noise))
            name.erase(at, noise.size());
    return name;
}

/// Returns an empty name for a value that has none, which compilers spell as a cast of a number.
template <auto Value>
constexpr auto spellEnumerator()
{
    std::string_view name = templateArgumentIn(__PRETTY_FUNCTION__);
    name.remove_prefix(name.find_last_of(":)") + 1);
    return name.front() == '-' || (name.front() >= '0' && name.front() <= '9') ? std::string_view() : name;
}

/// An enum with a fixed underlying type. Only such an enum may hold any number, so only its names can be probed.
template <class E>
concept FixedEnum = std::is_enum_v<E> && requires
{
    E{0};
};

/// The names of the values 0 to 63.
template <FixedEnum E>
inline constexpr auto enumeratorNames = []<std::size_t... Index>(std::index_sequence<Index...>)
{
    return std::array<std::string_view, sizeof...(Index)>{spellEnumerator<static_cast<E>(Index)>()...};
}
(std::make_index_sequence<64>{});

} // namespace whittle::detail
