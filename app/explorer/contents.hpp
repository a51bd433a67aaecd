#pragma once

#include "app/explorer/source.hpp"
#include "files/documents.hpp"

namespace whittle::explorer {

/// What a plugin or a spec holds.
struct Contents {
    std::vector<engine::TestInfo> tests;
    std::shared_ptr<const engine::spec::Spec> spec{};
};

/// Asks a worker, so it is for a background job.
Contents listContents(Source::Kind kind, const Call& call, const std::stop_token& stop);
/// Results survive a new listing of their plugin. A report keeps its own tests.
void adoptContents(Source& source, const Contents& contents);
/// Replaces all that the source held by a report or a replay file. Each of its tests takes the next edition.
void adoptDocument(Source& source, engine::Document document, const std::function<int()>& nextEdition);

} // namespace whittle::explorer
