#pragma once

#include "campaign/coverage/corpus_builder.hpp"
#include "campaign/pipeline/found_failure.hpp"
#include "campaign/test_context.hpp"
#include "core/report.hpp"

/// Keeps a corpus between searches, as replay files in Settings::corpusDirectory. Several processes may share it.
namespace whittle::engine {

/// Runs the folder's cases of the test, and offers them to `builder`. Returns the first that fails, if any does.
/// It skips those that are stale, and says so in the report's warnings.
std::optional<FoundFailure> loadCorpus(const TestContext& context, TestRunner& runner, CorpusBuilder& builder,
                                       TestReport& report);

/// Adds the cases that the search found and that are still the shortest way to a feature. It removes no file.
void saveCorpus(const TestContext& context, TestReport& report);

} // namespace whittle::engine
