#include "export/replay_command.hpp"

#include "core/display/text.hpp"
#include "files/documents.hpp"
#include "files/json.hpp"

#include <algorithm>

namespace whittle::engine {

namespace {

std::string operand(const std::filesystem::path& file)
{
    return shellWord((file.string().starts_with('-') ? "." / file : file).string());
}

std::string option(const std::string& name, const std::string& value)
{
    return ' ' + name + (value.starts_with('-') ? '=' : ' ') + shellWord(value);
}

std::string trailingOptions(const Subject& subject, const Invocation& invocation)
{
    std::string text = subject.spec.empty() ? "" : " --spec " + operand(subject.spec);
    for (const std::string& word : invocation.options)
        text += ' ' + shellWord(word);
    return text;
}

/// Returns false if the runs also depend on a saved corpus, or on which shard they were in.
bool followsFromSeed(const SearchParameters& parameters)
{
    return !parameters.guided || std::ranges::none_of(parameters.corpus.cases, [](const auto& kept) {
        return kept->run == 0 || kept->shard.count > 1;
    });
}

std::string searchOptions(const TestReport& test, const Failure& failure)
{
    const SearchParameters& parameters = test.parameters;
    std::string text = option("--test", test.test.name) + option("--seed", parameters.seed) +
                       option("--runs", std::to_string(failure.run));
    if (parameters.minCommands != test.test.minCommands.value_or(SearchParameters().minCommands))
        text += option("--min-commands", std::to_string(parameters.minCommands));
    if (parameters.maxCommands != test.test.maxCommands.value_or(SearchParameters().maxCommands) ||
        parameters.minCommands > 0)
        text += option("--max-commands", std::to_string(parameters.maxCommands));
    if (parameters.threads != 1)
        text += option("--threads", std::to_string(parameters.threads));
    if (parameters.faults != test.test.faults)
        text += option("--faults", faultGroupNames.at(static_cast<std::size_t>(parameters.faults)));
    if (hasFeatures(test.test) && !parameters.guided && parameters.threads == 1)
        text += " --blind";
    for (const auto& [command, weight] : parameters.weights)
        text += option("--weight", command + '=' + realText(weight));
    const auto earlier = [&](const Failure& other) { return other.run != 0 && other.run < failure.run; };
    return text + (std::ranges::any_of(test.failures, earlier) ? " --keep-going" : "") + " --no-saved";
}

} // namespace

std::string shellWord(std::string_view bytes)
{
    const auto plain = [](char letter) {
        return letter > 0 &&
               (std::isalnum(letter) != 0 || std::string_view("_-+./:@,").find(letter) != std::string::npos);
    };
    if (!bytes.empty() && std::ranges::all_of(bytes, plain))
        return std::string(bytes);
    const bool literal = printable(bytes) == bytes;
    std::string body;
    for (const char letter : bytes) {
        if (letter == '\'')
            body += literal ? R"('\'')" : R"(\')";
        else
            body.append(letter == '\\' && !literal ? 2 : 1, letter);
    }
    return (literal ? "'" : "$'") + printable(body) + '\'';
}

std::string replayCommand(const Subject& subject, const TestReport& test, const Failure& failure,
                          const Invocation& invocation)
{
    const std::string program = shellWord(invocation.program);
    const std::string plugin = subject.plugin.empty() ? "PLUGIN" : operand(subject.plugin);
    const std::string rest = trailingOptions(subject, invocation);
    if (!failure.savedAs.empty())
        return program + " replay " + operand(failure.savedAs) + " --plugin " + plugin + rest;
    if (failure.run != 0 && test.parameters.search == currentSearch && followsFromSeed(test.parameters))
        return program + " run " + plugin + searchOptions(test, failure) + rest;
    Replay steps;
    steps.test = test.test.name;
    steps.input = replayOf(subject, test, failure).input;
    return "printf %s " + shellWord(jsonText(parseJson(replayJson(steps)), Layout::OneLine)) + " | " + program +
           " replay - --plugin " + plugin + rest;
}

std::string shrinkCommand(const Subject& subject, const Failure& failure, const Invocation& invocation)
{
    const std::string file = failure.savedAs.empty() ? "REPORT" : operand(failure.savedAs);
    return shellWord(invocation.program) + " shrink " + file + " --plugin " + operand(subject.plugin) +
           trailingOptions(subject, invocation);
}

} // namespace whittle::engine
