#include "cli/options.hpp"
#include "cli/outputs.hpp"
#include "core/display/text.hpp"
#include "core/error.hpp"
#include "export/replay_command.hpp"
#include "instrument_flags.hpp"
#include "process/subprocess.hpp"

#include <iostream>

namespace whittle::cli {

using namespace engine;

namespace {

struct FlagsCall {
    std::set<std::string> kinds;
    std::string compiler = "g++";
};

/// A name such as c++ does not tell, so the compiler is asked. One that is not installed is judged by its name.
bool isClang(const std::string& compiler)
{
    try {
        if (const ProgramResult version = runProgram({compiler, "--version"}); version.succeeded)
            return version.output.find("clang") != std::string::npos;
    } catch (const Error&) { // NOLINT(bugprone-empty-catch): the name decides below
    }
    const std::string name = std::filesystem::path(compiler).filename();
    if (name.find("clang") == name.npos && name.find("g++") == name.npos && name.find("gcc") == name.npos)
        throw Error("--compiler: cannot run " + inQuotes(compiler) + " to learn whether it is g++ or clang");
    return name.find("clang") != name.npos;
}

std::filesystem::path findHooksLibrary()
{
    std::error_code ignored;
    const std::filesystem::path folder = std::filesystem::read_symlink("/proc/self/exe", ignored).parent_path();
    for (const char* relative : {"../lib", installedLibraryFolder})
        if (const auto file = (folder / relative / "libwhittle-hooks.a").lexically_normal(); exists(file, ignored))
            return file;
    throw Error("libwhittle-hooks.a was not found in the library folder beside " + folder.string());
}

Exit printFlags(const FlagsCall& call)
{
    const bool clang = isClang(call.compiler);
    std::string words;
    for (const InstrumentFlags& flags : instrumentFlags)
        if (call.kinds.contains(flags.kind) && flags.forClang == clang)
            words.append(flags.words).append(" ");
    // As an option of the linker, the library does no harm on a line that only compiles.
    const std::string library = findHooksLibrary();
    if (library.find_first_of(" \t\n*?[") == std::string::npos) {
        words += library.find(',') == std::string::npos ? "-Wl," + library : "-Xlinker " + library;
    } else {
        words += "-Xlinker " + shellWord(library);
        std::cerr << "whittle: the shell would split the path of Whittle's library. Run the whole line with eval.\n";
    }
    writeOutput("-", words + (clang ? " -Wno-unused-command-line-argument\n" : "\n"));
    return Exit::Passed;
}

} // namespace

Subcommand flagsSubcommand()
{
    const auto call = std::make_shared<FlagsCall>();
    const auto takeKind = [&kinds = call->kinds](const std::string& word) {
        if (std::ranges::none_of(instrumentFlags, [&](const InstrumentFlags& flags) { return word == flags.kind; }))
            throw Error("expected coverage or threads");
        kinds.insert(word);
    };
    return {"flags",
            "Print the compiler's flags that instrument code, for the end of its command line",
            {{"KIND", "", "coverage, to guide the search and count lines; threads, to schedule them", takeKind,
              Occurs::AtLeastOnce},
             {"--compiler", "CXX", "The compiler that they are for (default g++)", into(call->compiler)}},
            [call] { return printFlags(*call); }};
}

} // namespace whittle::cli
