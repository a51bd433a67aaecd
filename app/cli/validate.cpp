#include "cli/outputs.hpp"
#include "cli/spec_input.hpp"
#include "core/display/text.hpp"
#include "spec/check/requirement_links.hpp"

namespace whittle::cli {

using namespace engine;

namespace {

Exit validate(const SpecInput& input)
{
    const spec::Spec read = input.read({});
    std::string text;
    for (const spec::Problem& problem : read.problems)
        text += spec::problemText(problem) + '\n';
    for (const spec::Link& link : read.valid() ? spec::linksOf(read) : std::vector<spec::Link>()) {
        if (link.requirement && !link.property)
            text += "The requirement " + printable(read.requirements[*link.requirement].id) + " has no property.\n";
    }
    const std::size_t warnings = countOf(read.problems, spec::Severity::Warning);
    const std::size_t count = read.properties.size();
    text += printable(read.file.string()) +
            (read.valid() ? " is valid: " + std::to_string(count) + (count == 1 ? " property" : " properties")
                          : " is not valid: " + counted(read.problems.size() - warnings, "error")) +
            (warnings > 0 ? ", " + counted(warnings, "warning") : "") + '\n';
    writeOutput("-", text);
    return read.valid() ? Exit::Passed : Exit::WrongInput;
}

} // namespace

Subcommand validateSubcommand()
{
    const auto input = std::make_shared<SpecInput>();
    return {"validate", "Report every error in a spec and its tasks",
            input->options("Also check types, fields, methods and functions against this plugin"),
            [input] { return validate(*input); }};
}

} // namespace whittle::cli
