#pragma once

#include "core/coverage/site.hpp"
#include "hooks/hook_tables.hpp"

#include <optional>
#include <span>
#include <vector>

namespace whittle::engine {

/// A loaded library or program that holds Whittle's hooks.
struct HookedModule {
    struct Range {
        std::uintptr_t begin = 0;
        std::uintptr_t end = 0;
        bool has(std::uintptr_t address) const { return address >= begin && address < end; }
    };

    std::string path;
    /// An address minus this is an offset in the file, as addr2line takes it.
    std::uintptr_t base = 0;
    /// The segments that cannot be written, which hold the code and the literals.
    std::vector<Range> readOnly;
    /// The table of the kind that was asked for.
    void* table = nullptr;
};

/// Returns the modules of this process that have hooks of that kind, in the order in which they were loaded.
std::vector<HookedModule> findHookedModules(hooks::NoteType type);

/// Returns nothing if the address is in the code of none of the modules.
std::optional<Site> siteOf(std::span<const HookedModule> modules, std::uintptr_t address);

/// Returns those that have the hooks for coverage, as TestInfo lists them.
std::vector<InstrumentedModule> findInstrumentedModules();

} // namespace whittle::engine
