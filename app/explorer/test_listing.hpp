#pragma once

#include "app/explorer/open_file.hpp"
#include "files/documents.hpp"

namespace whittle::explorer {

/// The tests that a plugin or a spec defines.
struct TestListing {
    std::vector<engine::TestInfo> tests;
    std::shared_ptr<const engine::spec::Spec> spec{};
};

/// Blocks on a worker process, so call it only from a background job.
TestListing listTests(OpenFile::Kind kind, const EngineRequest& request, const std::stop_token& stop);
/// Updates the file's tests, and keeps the results of those that still exist.
/// A report or a replay file keeps its own list of tests.
void applyListing(OpenFile& file, const TestListing& listing);
/// Replaces the file's contents with a report or a replay file. Each test takes an id from `newId`.
void applyDocument(OpenFile& file, engine::Document document, const std::function<int()>& newId);

} // namespace whittle::explorer
