#include "spec/emit/generate.hpp"
#include "cli/console.hpp"
#include "cli/options.hpp"
#include "cli/spec_input.hpp"
#include "core/display/text.hpp"
#include "core/error.hpp"
#include "spec/read/config.hpp"
#include "spec/read/read.hpp"

namespace whittle::cli {

using namespace engine;

namespace {

struct GenerateCall {
    SpecInput input;
    spec::GenerateOptions options;
    std::filesystem::path output;
};

Exit generate(const GenerateCall& call)
{
    Console console;
    const spec::Spec read = call.input.read({});
    spec::throwIfErrors(read.problems);
    if (const auto reason = call.options.framework ? std::nullopt : whyNoGeneration(spec::readConfig(read.file))) {
        console.print(*reason + '\n');
        return Exit::Passed;
    }
    const spec::Generated generated = generateTests(read, call.options);
    for (const spec::Problem& warning : read.problems) {
        if (!warning.needsPlugin)
            console.note(spec::problemText(warning));
    }
    for (const spec::Problem& warning : generated.warnings)
        console.note(spec::problemText(warning));
    if (generated.files.empty())
        console.print("No tests were generated: " + printable(read.file.string()) + " has no properties.\n");
    for (const spec::SourceFile& file : generated.files) {
        const std::string path = printable((call.output / file.name).string());
        const spec::Outcome outcome = writeGenerated(file, call.output);
        if (outcome == spec::Outcome::Kept)
            console.print("Kept " + path + ", which was edited. Move it away to have it written again.\n");
        else
            console.print((outcome == spec::Outcome::Written ? "Wrote " : "Up to date: ") + path + '\n');
    }
    return Exit::Passed;
}

} // namespace

Subcommand generateSubcommand()
{
    const auto call = std::make_shared<GenerateCall>();
    const auto takeFramework = [&options = call->options](const std::string& word) {
        options.framework = spec::frameworkNamed(word);
        if (!options.framework)
            throw Error("expected hypothesis, fast-check or gopter");
    };
    std::vector<Option> options = call->input.options("Take types and unconstrained fields from this plugin");
    append(options, {{"--framework", "hypothesis|fast-check|gopter",
                      "For every property (default: its test_framework, else hypothesis)", takeFramework},
                     {"--module", "NAME", "The module or package under test (default: the feature's name)",
                      into(call->options.module)},
                     {"--output", "DIR", "The folder for the tests", into(call->output), Occurs::Once}});
    return {"generate", "Write a spec's properties as tests in Python, TypeScript or Go", std::move(options),
            [call] { return generate(*call); }};
}

} // namespace whittle::cli
