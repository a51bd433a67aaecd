// Runs the compilers and libFuzzer for the benchmarks that build their own subjects.
#pragma once

#include "core/error.hpp"
#include "process/subprocess.hpp"

#include <cstdio>
#include <filesystem>
#include <iterator>
#include <map>
#include <set>
#include <sstream>

namespace bench {

using Words = std::vector<std::string>;

inline const std::filesystem::path sourceFolder = WHITTLE_SOURCE_DIR;
inline const std::filesystem::path buildFolder = WHITTLE_BINARY_DIR;

inline Words operator+(Words words, const Words& more)
{
    words.insert(words.end(), more.begin(), more.end());
    return words;
}

/// Returns what the program printed. Throws if it fails.
inline std::string mustRun(const Words& words)
{
    whittle::engine::ProgramResult result = whittle::engine::runProgram(words);
    if (!result.succeeded)
        throw whittle::engine::Error(words.front() + " failed: " + result.errors);
    return std::move(result.output);
}

inline Words whittleFlags(const std::string& kind, const std::string& compiler)
{
    std::istringstream printed(mustRun({buildFolder / "bin/whittle", "flags", kind, "--compiler", compiler}));
    return {std::istream_iterator<std::string>(printed), {}};
}

/// Returns the start of a command that compiles for a plugin.
inline Words compilerFor(const std::string& compiler, const std::string& optimisation)
{
    return {compiler, "-std=c++20", optimisation, "-fPIC", "-I", sourceFolder / "engine/include"};
}

/// Runs the parts of a benchmark that are named, or all of them.
inline void runParts(const std::map<std::string, void (*)()>& parts, const std::set<std::string>& wanted)
{
    std::filesystem::create_directories(buildFolder / "bench");
    for (const auto& [name, measure] : parts) {
        if (wanted.empty() || wanted.contains(name)) {
            measure();
            std::puts("");
        }
    }
}

/// Runs a fuzzer for at most that long. The run has failed if it found a bug.
inline whittle::engine::ProgramResult fuzz(const std::filesystem::path& fuzzer, const std::string& system, int seed,
                                           int seconds, bool valueProfile)
{
    // libFuzzer checks its own limit in whole seconds, and would overrun it by one.
    return whittle::engine::runProgram({"timeout", "--preserve-status", "--signal=USR1", std::to_string(seconds), "env",
                                        "SYSTEM=" + system, fuzzer, "-seed=" + std::to_string(seed), "-timeout=1",
                                        "-use_value_profile=" + std::to_string(valueProfile ? 1 : 0),
                                        "-exact_artifact_path=" + fuzzer.string() + ".input"});
}

} // namespace bench
