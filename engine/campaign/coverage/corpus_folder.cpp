#include "campaign/coverage/corpus_folder.hpp"

#include "core/display/text.hpp"
#include "core/error.hpp"
#include "files/saved_failures.hpp"

namespace whittle::engine {
namespace {

constexpr CaptureLimits onlyArguments{.statesBefore = 0, .detailsBefore = 0};

/// Returns, by position in the corpus, how many first steps of each case are still the best way to some feature.
std::map<std::size_t, std::uint32_t> stepsWorthSaving(const Corpus& corpus)
{
    std::unordered_map<std::uint64_t, CorpusPrefix> holders;
    for (std::uint32_t index = 0; index < corpus.cases.size(); ++index)
        for (const Feature& feature : corpus.cases[index]->features)
            if (feature.guides())
                holders[feature.key()] = {.index = index, .steps = feature.step};

    std::map<std::size_t, std::uint32_t> steps;
    for (const auto& [key, holder] : holders)
        if (const KeptCase& kept = *corpus.cases[holder.index]; kept.run > 0 && !kept.tape.empty())
            steps[holder.index] = std::max(steps[holder.index], holder.steps);
    return steps;
}

} // namespace

std::optional<FoundFailure> loadCorpus(const TestContext& context, TestRunner& runner, CorpusBuilder& builder,
                                       TestReport& report)
{
    std::vector<SavedFailure> entries = listSaved(*context.setup.settings.corpusDirectory);
    // A feature goes to the first case that has it, so the short ones come first.
    std::ranges::stable_sort(
        entries, {}, [](const SavedFailure& entry) { return entry.replay ? entry.replay->input.steps.size() : 0; });

    SearchRequest request;
    request.test = context.test;
    request.epoch = newEpoch();
    std::vector<std::string> skipped;
    std::optional<FoundFailure> failing;
    for (const SavedFailure& entry : entries) {
        if (!entry.replay) {
            skipped.push_back(entry.problem);
            continue;
        }
        if (entry.replay->test != context.info().name || branchCount(entry.replay->input) > 0)
            continue;
        TraceResult traced =
            runner.trace({.test = context.test, .input = entry.replay->input, .capturing = onlyArguments});
        if (traced.trace.violation) {
            if (!failing)
                failing = FoundFailure{.execution = std::move(traced.execution)};
            runner.discardWorker();
        } else if (traced.trace.refusal) {
            skipped.push_back(entry.file.string() + ": " + traced.trace.refusal->message);
        } else {
            request.adopted = std::move(traced.execution.tape);
            for (KeptCase& find : runner.search(request).finds)
                builder.offer(std::move(find), 0);
        }
    }
    if (!skipped.empty())
        report.warnings.push_back("Skipped " + counted(skipped.size(), "file") +
                                  " of the corpus as stale or unreadable. The first is " + skipped.front());
    return failing;
}

void saveCorpus(const TestContext& context, TestReport& report)
{
    const Corpus& corpus = report.parameters.corpus;
    TestRunner runner = context.runner();
    // What a search has found is saved even if the user has stopped it.
    runner.stop = {};
    try {
        for (const auto& [index, steps] : stepsWorthSaving(corpus)) {
            const Tape tape = unpackTape(corpus.cases[index]->tape, report.test.commands.size(), steps);
            const Trace trace = runner.trace({.test = context.test, .input = tape, .capturing = onlyArguments}).trace;
            if (trace.passed())
                saveOnce(*context.setup.settings.corpusDirectory,
                         {.test = report.test.name, .input = trace.input, .subject = {}, .seed = {}, .violation = {}});
        }
    } catch (const Error& error) {
        report.warnings.push_back(std::string("The corpus could not be saved: ") + error.what());
    }
}

} // namespace whittle::engine
