#pragma once

#include <cstdint>
#include <elfutils/libdw.h>
#include <string>
#include <vector>

namespace whittle::lines {

/// A row of a line table: the code of this line starts at `address`.
struct SourceRow {
    std::uint64_t address = 0;
    /// It lives as long as the Dwarf.
    const char* file = nullptr;
    int line = 0;
    bool startsStatement = false;
    /// A position in UnitRows::functions: that of the innermost function, which may be an inlined one.
    std::size_t function = 0;
};

struct UnitRows {
    /// The folder in which the unit was compiled.
    std::string folder;
    /// Names such as "Cache::put", with no template arguments.
    std::vector<std::string> functions;
    /// The rows of each stretch of code that belongs to one function, in order, and where the stretch ends.
    struct Stretch {
        std::vector<SourceRow> rows;
        std::uint64_t end = 0;
    };
    std::vector<Stretch> stretches;
};

UnitRows readRows(Dwarf_Die unit);

} // namespace whittle::lines
