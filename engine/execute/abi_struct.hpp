#pragma once

// Reads the structs of the plugin interface, which may come from an older or a newer release.
// Each struct starts with its `size`, and a later release may add members at its end.

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <type_traits>

namespace whittle::engine {

/// Copies a struct that a plugin filled in, reading no further than its `size`.
/// Members that the plugin does not have are zero. Members that we do not know are left out.
/// The copy keeps the plugin's `size`, which tells what was there. `foreign` must not be null.
template <class T>
T sizedCopy(const T* foreign)
{
    static_assert(std::is_trivially_copyable_v<T> && offsetof(T, size) == 0);
    T copy{};
    std::memcpy(&copy, foreign, std::min<std::size_t>(foreign->size, sizeof(T)));
    return copy;
}

} // namespace whittle::engine
