#include "campaign/coverage/suspects.hpp"

#include "process/code_map.hpp"
#include "process/source_lines.hpp"

#include <cmath>

namespace whittle::engine {
namespace {

struct RankedLine {
    Suspect suspect;
    double score = 0;
    std::uint64_t signature = 0;
    std::uint32_t order = 0;
    /// Set for the code that defines the test, which goes with a failure only by calling the SUT.
    bool isTestCode = false;
    /// How many lines with statements the run has.
    std::uint32_t statements = 1;
};

/// Returns the lines of the blocks or the comparison that the element stands for.
class ElementLines {
public:
    explicit ElementLines(const TestInfo& test) : maps_(codeMapsOf(test))
    {
        for (const auto& map : maps_) {
            std::vector<std::uint64_t>& starts = blockStarts_.emplace_back();
            for (const auto& [offset, lines] : map->blocks)
                starts.push_back(offset);
            std::ranges::sort(starts);
        }
    }

    const CodeMap& mapOf(const SpectrumElement& element) const { return *maps_.at(moduleOf(element.site)); }

    std::span<const CodeMap::Line> of(const SpectrumElement& element) const
    {
        if (moduleOf(element.site) >= maps_.size())
            return {};
        Site block = element.site;
        if (element.sign == Suspect::Sign::Compared) {
            const std::vector<std::uint64_t>& starts = blockStarts_[moduleOf(block)];
            const auto later = std::ranges::upper_bound(starts, offsetOf(block));
            if (later == starts.begin())
                return {};
            block = siteAt(moduleOf(block), later[-1]);
        }
        // A block ends with its comparison and its branch.
        const std::span<const CodeMap::Line> lines = mapOf(element).linesOf(block);
        if (element.sign == Suspect::Sign::Ran || lines.empty())
            return lines;
        // Going to another function is a call or a return, and no decision of this line.
        if (element.sign == Suspect::Sign::Branched) {
            const std::span<const CodeMap::Line> next = mapOf(element).linesOf(element.target);
            if (moduleOf(element.target) != moduleOf(block) || next.empty() ||
                next.front().function != lines.back().function)
                return {};
        }
        return lines.last(1);
    }

private:
    std::vector<std::shared_ptr<const CodeMap>> maps_;
    std::vector<std::vector<std::uint64_t>> blockStarts_;
};

bool definesTest(const CodeMap::Function& function, const TestInfo& test)
{
    const std::filesystem::path name = std::filesystem::path(function.file).filename();
    return function.name == "lambda" && std::ranges::any_of(test.commands, [&](const CommandInfo& command) {
               return std::filesystem::path(command.place.file).filename() == name;
           });
}

/// The head of a function and a lone brace have code, but no bug is in them.
bool holdsNoStatement(const CodeMap::Line& line, const std::string& text)
{
    return !text.empty() && (text.find_first_not_of("{}); ") == std::string::npos ||
                             (line.isEntry && !text.ends_with('}') && text.find(';') == std::string::npos &&
                              text.find(" : ") == std::string::npos));
}

/// Gives each line the score of its best element.
std::vector<RankedLine> scoreLines(const Spectrum& spectrum, const TestInfo& test, SuspectFormula formula)
{
    const ElementLines linesOf(test);
    SourceLines source;
    std::map<std::pair<std::string_view, std::uint32_t>, RankedLine> best;
    for (const SpectrumElement& element : spectrum.elements) {
        // What most passing cases also do, or most failing ones do not, is no evidence.
        const bool tells =
            2 * element.failing > spectrum.failing &&
            fractionOf(element.failing, spectrum.failing) - fractionOf(element.passing, spectrum.passing) > 0.1;
        const double score = formula(element, spectrum);
        for (const CodeMap::Line& line : tells ? linesOf.of(element) : std::span<const CodeMap::Line>()) {
            const CodeMap::Function& function = linesOf.mapOf(element).functions[line.function];
            if (holdsNoStatement(line, source.at({.file = function.file, .line = line.line})))
                continue;
            RankedLine& ranked = best[{function.file, line.line}];
            if (score <= ranked.score)
                continue;
            ranked = {.suspect = {.file = function.file,
                                  .line = line.line,
                                  .lastLine = line.line,
                                  .function = function.name,
                                  .step = element.step,
                                  .sign = element.sign,
                                  .failing = element.failing,
                                  .ofFailing = spectrum.failing,
                                  .passing = element.passing,
                                  .ofPassing = spectrum.passing},
                      .score = score,
                      .signature = element.signature,
                      .order = element.order,
                      .isTestCode = definesTest(function, test)};
        }
    }
    std::vector<RankedLine> lines;
    for (auto& [place, ranked] : best)
        if (ranked.score > 0)
            lines.push_back(std::move(ranked));
    return lines;
}

/// Keeps the first of each run of lines that always go together. `lines` is in the order of the source.
std::vector<RankedLine> foldRuns(std::vector<RankedLine> lines)
{
    constexpr std::uint32_t widestGap = 6;
    std::vector<RankedLine> folded;
    for (RankedLine& line : lines) {
        RankedLine* last = folded.empty() ? nullptr : &folded.back();
        if (last && last->signature == line.signature && last->suspect.file == line.suspect.file &&
            last->suspect.function == line.suspect.function &&
            line.suspect.line - last->suspect.lastLine <= widestGap) {
            last->suspect.lastLine = line.suspect.line;
            ++last->statements;
            last->order = std::min(last->order, line.order);
        } else {
            folded.push_back(std::move(line));
        }
    }
    return folded;
}

} // namespace

double ochiai(const SpectrumElement& element, const Spectrum& spectrum)
{
    return element.failing / std::sqrt(static_cast<double>(spectrum.failing) * (element.failing + element.passing));
}

std::vector<Suspect> rankSuspects(const Spectrum& spectrum, const TestInfo& test, SuspectFormula formula)
{
    constexpr std::uint32_t leastPassing = 3;
    constexpr std::size_t mostSuspects = 5;
    if (spectrum.failing == 0 || spectrum.passing < leastPassing)
        return {};

    std::vector<RankedLine> lines = foldRuns(scoreLines(spectrum, test, formula));
    if (!std::ranges::all_of(lines, &RankedLine::isTestCode))
        std::erase_if(lines, [](const RankedLine& line) { return line.isTestCode; });
    // Where the evidence is the same, a longer run comes first. A lone line is often an accessor that the other calls.
    std::ranges::stable_sort(lines, {}, [](const RankedLine& line) {
        return std::tuple(-line.score, -std::int64_t{line.statements}, line.order);
    });
    // Many functions may go together. The third and later of them give way to lines with other evidence.
    std::map<std::uint64_t, unsigned> seen;
    std::vector<RankedLine> later;
    std::erase_if(lines, [&](const RankedLine& line) {
        const bool isRepeat = ++seen[line.signature] > 2;
        if (isRepeat)
            later.push_back(line);
        return isRepeat;
    });
    lines.insert(lines.end(), later.begin(), later.end());

    std::vector<Suspect> suspects;
    for (RankedLine& line : std::span(lines).first(std::min(lines.size(), mostSuspects)))
        suspects.push_back(std::move(line.suspect));
    return suspects;
}

} // namespace whittle::engine
