// A program with WHITTLE_TESTS blocks cannot be loaded into a worker, so the program itself becomes the worker.
// Whittle's code gets into it in one of two ways, and then runs after the static constructors, in place of main():
// - whittle-preload.so is preloaded. It needs only abi.h of the program, which may be from any release.
// - A program that links the engine starts itself again, for whittle::check(). That needs nothing to be installed.
#pragma once

#include "process/sanitizers.hpp"

namespace whittle::engine {

/// Tells whittle-preload.so what to run: `commandLineRole`, or a worker with this memory limit.
inline constexpr const char* preloadVariable = "WHITTLE_PRELOADED";
inline constexpr std::string_view commandLineRole = "command line";

/// Returns the environment in which `program` takes `role` from whittle-preload.so. Throws Error if that is missing.
std::vector<std::string> preloadEnvironment(const std::filesystem::path& program, std::string_view role,
                                            Symbols symbols);
/// Returns the environment in which `program` becomes a worker.
std::vector<std::string> programWorkerEnvironment(const std::filesystem::path& program, std::uint64_t memoryLimitMiB,
                                                  Symbols symbols);

} // namespace whittle::engine
