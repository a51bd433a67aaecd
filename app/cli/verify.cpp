#include "cli/interrupt.hpp"
#include "cli/options.hpp"
#include "cli/outputs.hpp"
#include "cli/restart.hpp"
#include "cli/spec_input.hpp"
#include "core/error.hpp"
#include "core/limits.hpp"
#include "spec/read/config.hpp"
#include "spec/run/verify_output.hpp"

namespace whittle::cli {

using namespace engine;

namespace {

struct VerifyCall {
    SpecInput input;
    Settings settings{.savedDirectory = ".whittle"};
    spec::Names ids;
    Outputs outputs;
    bool properties = false;
    bool json = false;
};

Exit verify(const VerifyCall& call, const std::string& program)
{
    if (call.json && call.outputs.textStream() != stdout)
        throw Error("--json takes standard output, so --report and --junit need a file");
    restartIfNeeded(call.input.plugin, call.settings);
    const Invocation invocation{program, workerWords(call.settings)};
    Console console(invocation, call.json ? stderr : call.outputs.textStream());
    if (const auto reason = call.properties ? std::nullopt : whyNoProperties(spec::readConfig(call.input.file()))) {
        spec::throwIfErrors(SpecInput{call.input.name, {}}.read(call.settings).problems);
        console.print(*reason + '\n');
        writeOutput("-", call.json ? "[]\n" : "");
        return Exit::Passed;
    }
    const spec::Spec read = call.input.read(call.settings);
    spec::throwIfErrors(read.problems);
    if (call.input.plugin.empty() && !read.properties.empty())
        throw Error("properties run against a plugin; name it with --plugin");
    for (const spec::Problem& warning : read.problems)
        console.note(spec::problemText(warning));
    call.outputs.prepare({read.file, call.input.plugin});

    const Interrupt interrupt;
    const Observer observer{[&](const std::shared_ptr<const Snapshot>& snapshot) { console.progress(*snapshot); }};
    const spec::Verification verification =
        spec::verify(read, call.input.plugin, call.settings, call.ids, observer, interrupt.token());
    console.print(call.json ? "" : resultsText(read, verification, console.colour(), invocation));
    if (call.json)
        writeOutput("-", resultsJson(read, verification));
    const Exit exit = call.outputs.writeFiles(verification.report, console);
    return exit == Exit::Passed && interrupt.token().stop_requested() ? Exit::Interrupted : exit;
}

} // namespace

Subcommand verifySubcommand(const std::string& program)
{
    const auto call = std::make_shared<VerifyCall>();
    Settings& settings = call->settings;
    std::vector<Option> options = call->input.options("The plugin that the properties run against");
    append(
        options,
        {{"--properties", "", "Run the properties, whatever .autospec/config.yml says", setTo(call->properties, true)},
         {"--json", "", "Print the results as a JSON list", setTo(call->json, true)},
         {"--test", "ID", "Run only this property; may be repeated", appendTo(call->ids), Occurs::AnyNumber},
         {"--seed", "TEXT", "The same seed gives the same examples (default: a new one)", into(settings.seed)},
         {"--runs", "N", "Examples for each property (default 1,000)",
          wholeInto(settings.runs, std::uint64_t{1}, std::uint64_t{INT64_MAX})},
         {"--time", "SECONDS", "Try each property for this long, or until it fails", secondsInto(settings.time)},
         {"--jobs", "N", "Worker processes (default 1)", wholeInto(settings.jobs, 1U, limits::jobs)},
         shrinkTimeOption(settings),
         {"--saved", "DIR", "The folder of saved failures (default .whittle)", into(settings.savedDirectory)},
         {"--no-saved", "", "Neither replay nor save failures", setTo(settings.savedDirectory, std::nullopt)}});
    append(options, workerOptions(settings));
    append(options, call->outputs.options());
    return {"verify", "Run the properties of a spec against a plugin", std::move(options),
            [call, program] { return verify(*call, program); }};
}

} // namespace whittle::cli
