#include "app/explorer/test_listing.hpp"

#include "spec/read/read.hpp"
#include "spec/run/suite.hpp"
#include "widgets/common/text.hpp"

#include <set>

namespace whittle::explorer {
namespace {

/// If the spec has no plugin or has errors, only the names of its properties are listed.
TestListing listSpecTests(const EngineRequest& request, const std::stop_token& stop)
{
    namespace spec = engine::spec;
    const auto& [plugin, path] = request.subject;
    const auto catalog = plugin.empty() ? std::nullopt : std::optional(spec::catalogOf(plugin, request.settings, stop));
    TestListing listing{
        {}, std::make_shared<const spec::Spec>(spec::readSpecWithTasks(path, catalog ? &*catalog : nullptr))};
    if (catalog && listing.spec->valid()) {
        listing.tests = request.campaign().list(stop);
        return listing;
    }
    std::set<std::string> ids;
    for (const spec::Property& property : listing.spec->properties)
        if (ids.insert(property.id).second)
            listing.tests.emplace_back().name = property.id;
    return listing;
}

} // namespace

TestListing listTests(OpenFile::Kind kind, const EngineRequest& request, const std::stop_token& stop)
{
    return kind == OpenFile::Kind::Spec ? listSpecTests(request, stop) : TestListing{request.campaign().list(stop)};
}

void applyListing(OpenFile& file, const TestListing& listing)
{
    file.opening = false;
    file.error.clear();
    file.spec = listing.spec;
    std::vector<TestState> tests;
    for (const engine::TestInfo& info : listing.tests) {
        TestState* known = findTest(file, info.name);
        if (known)
            known->info = info;
        tests.push_back(known ? *known : TestState{info});
        std::erase_if(tests.back().weights, [&](const auto& weight) { return !findCommand(info, weight.first); });
    }
    if (file.holdsCode())
        file.tests = std::move(tests);
}

void applyDocument(OpenFile& file, engine::Document document, const std::function<int()>& newId)
{
    file = {.id = file.id, .kind = file.kind, .path = file.path, .opening = false};
    if (auto* replay = std::get_if<engine::Replay>(&document)) {
        auto trace = std::make_shared<engine::Trace>();
        trace->input = std::move(replay->input);
        trace->violation = replay->violation;
        TestState& test = file.tests.emplace_back();
        test.info.name = replay->test;
        addExtraCase(
            test, {.key = QString::number(newId()), .title = widgets::pathText(file.path.filename()), .trace = trace});
        file.subject = engine::locate(replay->subject, file.path);
        if (file.kind != OpenFile::Kind::Saved)
            file.kind = OpenFile::Kind::Replay;
        return;
    }
    const auto report = std::make_shared<const engine::Report>(std::get<engine::Report>(std::move(document)));
    file.subject = engine::locate(report->subject, file.path);
    file.shard = report->shard;
    for (const engine::TestReport& test : report->tests)
        file.tests.push_back(
            {.info = test.test, .report = {report, &test}, .reportId = newId(), .weights = test.parameters.weights});
}

} // namespace whittle::explorer
