#pragma once

#include <string_view>
#include <vector>

namespace whittle::engine {

struct GdbScript {
    std::string_view name;
    std::string_view content;
};

/// Returns the files of the Python package `whittle_inspect`. They are built in, because the engine is one archive.
std::vector<GdbScript> gdbScripts();

} // namespace whittle::engine
