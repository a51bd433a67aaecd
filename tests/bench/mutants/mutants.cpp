// Changes one line of a container at a time, and asks who finds the change and where Whittle ranks the line.
// Usage: bench-mutants [COUNT-FOR-EACH-CONTAINER]
#include "../tools.hpp"
#include "campaign/campaign.hpp"
#include "campaign/coverage/suspects.hpp"

#include <cmath>
#include <fstream>
#include <regex>

using namespace whittle::engine;
using namespace bench;
namespace fs = std::filesystem;

namespace {

constexpr int searchSeconds = 2;

struct Library {
    std::string name;
    /// The header that is changed, from /usr/include, and the folder that is copied with it.
    std::string header;
    std::string folder;
};

struct Mutant {
    std::uint32_t line = 0;
    std::string text;
};

struct Formula {
    const char* name;
    SuspectFormula score;
    int first = 0;
    int amongFive = 0;
    int startsOne = 0;
    /// A deleted statement has no code, so only a run around it can hold it.
    int amongFiveUnlessDeleted = 0;
};

struct Tally {
    int mutants = 0;
    int found = 0;
    int deletionsFound = 0;
    int onlyBlind = 0;
    int onlyFuzzer = 0;
    std::vector<Formula> formulas{{"Ochiai", &ochiai},
                                  {"Tarantula",
                                   [](const SpectrumElement& element, const Spectrum& all) {
                                       const double failing = fractionOf(element.failing, all.failing);
                                       return failing / (failing + fractionOf(element.passing, all.passing));
                                   }},
                                  {"DStar",
                                   [](const SpectrumElement& element, const Spectrum& all) {
                                       return std::pow(element.failing, 2) /
                                              (element.passing + all.failing - element.failing + 0.5);
                                   }},
                                  {"Op2", [](const SpectrumElement& element, const Spectrum& all) {
                                       return element.failing - element.passing / (all.passing + 1.0);
                                   }}};
};

std::vector<std::string> mutationsOf(const std::string& line)
{
    static const std::vector<std::pair<std::regex, const char*>> rules{
        {std::regex(" == "), " != "},
        {std::regex(" != "), " == "},
        {std::regex(" < "), " <= "},
        {std::regex(" <= "), " < "},
        {std::regex(" > "), " >= "},
        {std::regex(" >= "), " > "},
        {std::regex(" && "), " || "},
        {std::regex(R"( \|\| )"), " && "},
        {std::regex(R"( \+ )"), " - "},
        {std::regex(" - "), " + "},
        {std::regex(R"(\+\+)"), "--"},
        {std::regex("--"), "++"},
        {std::regex(R"(\btrue\b)"), "false"},
        {std::regex(R"(\bfalse\b)"), "true"},
        {std::regex(R"(^\s*(\+\+|--)?[\w*.>-]+(\(.*\)| [-+]?= .*|\+\+|--)?;$)"), ";"}};
    static const std::regex leftAlone("assert|ASSERT|operator|template|BOOST_|break;");
    std::vector<std::string> changed;
    for (const auto& [pattern, replacement] : rules)
        if (!std::regex_search(line, leftAlone) && std::regex_search(line, pattern))
            changed.push_back(std::regex_replace(line, pattern, replacement, std::regex_constants::format_first_only));
    return changed;
}

class MutantBench {
public:
    explicit MutantBench(Library library)
        : library_(std::move(library)), folder_(buildFolder / "bench/mutants" / library_.name),
          header_(folder_ / library_.header)
    {
        fs::create_directories(header_.parent_path());
        fs::copy("/usr/include/" + library_.folder, folder_ / library_.folder,
                 fs::copy_options::overwrite_existing | fs::copy_options::recursive);
        std::ifstream in(header_);
        for (std::string line; std::getline(in, line);)
            lines_.push_back(line);
        mustRun(compilerFor("g++", "-O1") + Words{"-c", source("plugin"), "-o", folder_ / "plugin.o"});
        mustRun(compilerFor("g++", "-O1") + Words{"-c", source(library_.name + "_model"), "-o", folder_ / "model.o"});
    }

    void run(int count, Tally& tally)
    {
        int done = 0;
        for (const Mutant& mutant : chooseMutants()) {
            if (done == count)
                return;
            write(mutant);
            if (const std::optional<fs::path> plugin = buildPlugin(mutant)) {
                measure(*plugin, mutant, tally);
                ++done;
            }
        }
    }

private:
    static std::string source(const std::string& name)
    {
        return sourceFolder / "tests/bench/mutants" / (name + ".cpp");
    }

    void write(const Mutant& mutant) const
    {
        std::ofstream out(header_);
        for (std::uint32_t number = 1; number <= lines_.size(); ++number)
            out << (number == mutant.line ? mutant.text : lines_[number - 1]) << '\n';
    }

    Words sutWords() const
    {
        return {"-DNDEBUG", "-w", "-I", folder_, source(library_.name + "_sut"), folder_ / "model.o"};
    }

    /// Returns nothing if the mutant does not compile. A plugin from an earlier run of the benchmark is used again.
    std::optional<fs::path> buildPlugin(const Mutant& mutant) const
    {
        fs::path plugin = folder_ / (std::to_string(mutant.line) + '-' + std::to_string(hashText(mutant.text)) + ".so");
        if (fs::exists(plugin) || runProgram(compilerFor("g++", "-O0") + sutWords() +
                                             Words{folder_ / "plugin.o", "-shared", "-o", plugin} + flags_)
                                      .succeeded)
            return plugin;
        return std::nullopt;
    }

    static Settings settings()
    {
        return {.seed = "1",
                .time = Seconds(searchSeconds),
                .stepTimeout = Seconds(0.2),
                .shrinkTime = Seconds(3),
                .memoryLimitMiB = 500};
    }

    /// Only lines that the test reaches are changed, in an order that is drawn from a fixed seed.
    std::vector<Mutant> chooseMutants() const
    {
        const TestReport clean = Campaign({buildPlugin({}).value()}, settings()).run().tests.at(0);
        if (clean.status != Status::Passed)
            throw Error(library_.name + " fails its test with no line changed");
        std::vector<Mutant> mutants;
        for (const FileCoverage& file : clean.code)
            for (const FunctionCoverage& function : file.functions)
                for (const LineCoverage& line : function.lines)
                    if (file.file == header_ && line.reached)
                        for (std::string& text : mutationsOf(lines_.at(line.line - 1)))
                            mutants.push_back({.line = line.line, .text = std::move(text)});
        std::ranges::sort(mutants, {}, [](const Mutant& each) { return mixHash(hashText(each.text), each.line); });
        return mutants;
    }

    bool fuzzerFinds() const
    {
        const fs::path fuzzer = folder_ / "fuzzer";
        mustRun(compilerFor("clang++", "-O1") + sutWords() +
                Words{source("fuzzer"), "-fsanitize=fuzzer", "-o", fuzzer});
        return !fuzz(fuzzer, "", 1, searchSeconds, true).succeeded;
    }

    void rank(const fs::path& plugin, const Failure& failure, const Mutant& mutant, Tally& tally) const
    {
        const RunSetup setup{.subject = {plugin}, .settings = settings()};
        TestRunner runner(setup, {});
        const TestContext context{setup, runner.tests(), 0, {}};
        const Tape tape = runner.trace({.test = 0, .input = failure.shrunk.input}).execution.tape;
        const Spectrum spectrum = measureSpectrum(context, tape, failure.violation, Seconds(0.05), Seconds(2));
        for (Formula& formula : tally.formulas) {
            const std::vector<Suspect> suspects = rankSuspects(spectrum, context.info(), formula.score);
            const auto hit = std::ranges::find_if(suspects, [&](const Suspect& suspect) {
                return suspect.file == header_ && suspect.line <= mutant.line && mutant.line <= suspect.lastLine;
            });
            if (hit == suspects.end())
                continue;
            ++formula.amongFive;
            formula.amongFiveUnlessDeleted += mutant.text == ";" ? 0 : 1;
            formula.first += hit == suspects.begin() ? 1 : 0;
            formula.startsOne += hit->line == mutant.line ? 1 : 0;
        }
    }

    void measure(const fs::path& plugin, const Mutant& mutant, Tally& tally) const
    {
        ++tally.mutants;
        const TestReport guided = Campaign({plugin}, settings()).run().tests.at(0);
        if (!guided.failures.empty()) {
            ++tally.found;
            tally.deletionsFound += mutant.text == ";" ? 1 : 0;
            return rank(plugin, guided.failures.front(), mutant, tally);
        }
        Settings blind = settings();
        blind.blind = true;
        const bool byBlind = !Campaign({plugin}, blind).run().tests.at(0).failures.empty();
        const bool byFuzzer = fuzzerFinds();
        tally.onlyBlind += byBlind ? 1 : 0;
        tally.onlyFuzzer += byFuzzer ? 1 : 0;
        if (byBlind || byFuzzer)
            std::printf("Missed: %s:%u: %s\n", library_.header.c_str(), mutant.line, mutant.text.c_str());
    }

    Library library_;
    fs::path folder_;
    fs::path header_;
    Words flags_ = whittleFlags("coverage", "g++");
    std::vector<std::string> lines_;
};

} // namespace

int main(int argc, char** argv)
{
    const int count = argc > 1 ? std::stoi(argv[1]) : 50;
    Tally tally;
    MutantBench({"robin_map", "tsl/robin_hash.h", "tsl"}).run(count, tally);
    MutantBench({"circular_buffer", "boost/circular_buffer/base.hpp", "boost/circular_buffer"}).run(count, tally);

    std::printf(
        "Of %d mutants, the guided search found %d. Of the rest, the blind search found %d and libFuzzer %d.\n\n",
        tally.mutants, tally.found, tally.onlyBlind, tally.onlyFuzzer);
    std::printf("| Ranking | In the first suspect | In one of the five | The same, of the %d that delete nothing | "
                "The first line of one of the five |\n|---|---|---|---|---|\n",
                tally.found - tally.deletionsFound);
    for (const Formula& formula : tally.formulas)
        std::printf("| %s | %d | %d | %d | %d |\n", formula.name, formula.first, formula.amongFive,
                    formula.amongFiveUnlessDeleted, formula.startsOne);
}
