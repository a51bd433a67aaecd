#include "cli/options.hpp"
#include "cli/outputs.hpp"
#include "cli/restart.hpp"
#include "cli/search.hpp"
#include "core/display/text.hpp"
#include "files/json.hpp"

namespace whittle::cli {

using namespace engine;

namespace {

struct ListCall {
    Subject subject;
    Settings settings;
    bool verbose = false;
    bool json = false;
};

std::string signature(const std::string& name, const std::vector<std::string>& arguments)
{
    return printable(name + '(' + joined(arguments, ", ") + ')');
}

std::string detailsText(const TestInfo& test)
{
    std::string text = test.givens.empty() ? "" : "  " + signature("start", test.givens) + '\n';
    for (const CommandInfo& command : test.commands)
        text += "  command " + signature(command.name, command.arguments) + '\n';
    for (const InvariantInfo& invariant : test.invariants)
        text += "  invariant " + inQuotes(invariant.name) + '\n';
    return text;
}

Exit list(const ListCall& call)
{
    restartIfNeeded(call.subject.plugin, call.settings);
    std::string text;
    std::vector<Value> names;
    for (const TestInfo& test : campaignOf(call.subject, call.settings).list()) {
        text += printable(test.name) + '\n' + (call.verbose ? detailsText(test) : "");
        names.push_back(Value::string(test.name));
    }
    writeOutput("-", call.json ? jsonText(Value::list(names), Layout::OneLine) + '\n' : text);
    return Exit::Passed;
}

} // namespace

Subcommand listSubcommand()
{
    const auto call = std::make_shared<ListCall>();
    std::vector<Option> options{
        {"PLUGIN", "", "A shared library of tests", into(call->subject.plugin), Occurs::Once},
        specOption(call->subject),
        {"--verbose", "", "Also list each test's commands and invariants", setTo(call->verbose, true)},
        {"--json", "", "Print the exact names as a JSON list", setTo(call->json, true)}};
    append(options, workerOptions(call->settings));
    return {"list", "List the tests of a plugin, one a line", std::move(options), [call] { return list(*call); }};
}

} // namespace whittle::cli
