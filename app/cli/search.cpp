#include "cli/search.hpp"

#include "cli/options.hpp"
#include "cli/outputs.hpp"
#include "core/display/text.hpp"
#include "spec/run/suite.hpp"

namespace whittle::cli {

using namespace engine;

Campaign campaignOf(const Subject& subject, const Settings& settings)
{
    return {subject, settings, spec::support()};
}

std::vector<std::string> searchWords(const Search& search)
{
    const Settings& settings = search.settings;
    const Subject subject = absolute(search.subject);
    std::vector<std::string> words = workerWords(settings);
    const auto add = [&words](const char* name, const std::string& value) { words.insert(words.end(), {name, value}); };
    words.push_back(subject.plugin.string());
    if (!subject.spec.empty())
        add("--spec", subject.spec.string());
    for (const std::string& test : search.tests)
        add("--test", test);
    if (settings.seed)
        add("--seed", *settings.seed);
    if (settings.runs)
        add("--runs", std::to_string(*settings.runs));
    if (settings.time)
        add("--time", realText(settings.time->count()));
    if (settings.minCommands)
        add("--min-commands", std::to_string(*settings.minCommands));
    if (settings.maxCommands)
        add("--max-commands", std::to_string(*settings.maxCommands));
    for (const auto& [test, weights] : settings.weights)
        for (const auto& [command, weight] : weights)
            add("--weight", command + '=' + realText(weight));
    add("--jobs", std::to_string(settings.jobs));
    add("--threads", std::to_string(settings.threads));
    add("--shrink-time", realText(settings.shrinkTime.count()));
    if (settings.faults != FaultGroups::None)
        add("--faults", faultGroupNames.at(static_cast<std::size_t>(settings.faults)));
    if (settings.blind)
        words.emplace_back("--blind");
    if (settings.corpusDirectory)
        add("--corpus", std::filesystem::absolute(*settings.corpusDirectory));
    for (const std::filesystem::path& folder : settings.linesUnder)
        add("--lines-under", std::filesystem::absolute(folder));
    if (settings.keepGoing)
        words.emplace_back("--keep-going");
    return words;
}

} // namespace whittle::cli
