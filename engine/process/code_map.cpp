#include "process/code_map.hpp"

#include "core/error.hpp"
#include "core/stack.hpp"
#include "process/helper_files.hpp"
#include "process/subprocess.hpp"

#include <mutex>
#include <sstream>

namespace whittle::engine {
namespace {

/// Reads what whittle-lines prints, as app/lines/main.cpp describes it.
void parseCodeMap(const std::string& text, CodeMap& map)
{
    std::istringstream in(text);
    CodeMap::Function function;
    while (std::getline(in, function.file, '\0') && std::getline(in, function.name, '\0')) {
        std::string pairs;
        std::getline(in, pairs, '\0');
        const bool counts = isUsersSource(function.file);
        std::istringstream numbers(pairs);
        CodeMap::Line line{.function = static_cast<std::uint32_t>(map.functions.size())};
        for (std::uint64_t block = 0, order = 0; numbers >> block >> order >> line.line >> line.isEntry;) {
            std::vector<CodeMap::Line>& lines = map.blocks[block];
            if (!counts)
                continue;
            lines.resize(std::max<std::size_t>(lines.size(), order + 1));
            lines[order] = line;
        }
        if (counts)
            map.functions.push_back(function);
    }
    for (auto& [block, lines] : map.blocks)
        std::erase_if(lines, [](const CodeMap::Line& line) { return line.line == 0; });
}

CodeMap readCodeMap(const InstrumentedModule& module)
{
    CodeMap map;
    const std::filesystem::path program = findInstalledFile("whittle-lines");
    if (program.empty()) {
        map.problem = "the whittle-lines program was not found. It is built if libdw-dev is installed, and is looked "
                      "for beside whittle, on the PATH and beside WHITTLE_WORKER";
        return map;
    }
    try {
        const ProgramResult result = runProgram({program, module.path, std::to_string(module.blockHook)});
        if (result.succeeded)
            parseCodeMap(result.output, map);
        else
            map.problem = module.path + ": " + result.errors.substr(0, result.errors.find('\n'));
    } catch (const Error& error) {
        map.problem = error.what();
    }
    return map;
}

} // namespace

std::span<const CodeMap::Line> CodeMap::linesOf(Site site) const
{
    const auto found = blocks.find(offsetOf(site));
    return found == blocks.end() ? std::span<const Line>() : found->second;
}

std::vector<std::shared_ptr<const CodeMap>> codeMapsOf(const TestInfo& test)
{
    struct KnownMap {
        std::filesystem::file_time_type built;
        std::shared_ptr<const CodeMap> map;
    };
    static std::mutex mutex;
    static std::map<std::string, KnownMap> knownMaps;

    const std::scoped_lock lock(mutex);
    std::vector<std::shared_ptr<const CodeMap>> maps;
    for (const InstrumentedModule& module : test.instrumented) {
        std::error_code ignored;
        const auto built = std::filesystem::last_write_time(module.path, ignored);
        KnownMap& known = knownMaps[module.path];
        if (!known.map || known.built != built)
            known = {.built = built, .map = std::make_shared<const CodeMap>(readCodeMap(module))};
        maps.push_back(known.map);
    }
    return maps;
}

void addLinesRun(Trace& trace, const TestInfo& test, std::span<const Observation> observations)
{
    const auto maps = codeMapsOf(test);
    while (!observations.empty()) {
        const std::uint32_t step = observations.front().step;
        std::map<std::string_view, std::set<std::uint32_t>> linesByFile;
        for (; !observations.empty() && observations.front().step == step; observations = observations.subspan(1)) {
            const Observation& seen = observations.front();
            const CodeMap& map = *maps[moduleOf(seen.site)];
            if (seen.kind == Observation::Kind::Block)
                for (const CodeMap::Line& line : map.linesOf(seen.site))
                    linesByFile[map.functions[line.function].file].insert(line.line);
        }
        if (step >= trace.frames.size() || !trace.frames[step].ran.empty())
            continue;
        for (const auto& [file, lines] : linesByFile)
            trace.frames[step].ran.push_back({.file = std::string(file), .lines = {lines.begin(), lines.end()}});
    }
}

} // namespace whittle::engine
