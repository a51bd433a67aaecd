#include "app/explorer/contents.hpp"

#include "spec/read.hpp"
#include "spec/suite.hpp"
#include "widgets/common/text.hpp"

#include <set>

namespace whittle::explorer {
namespace {

/// With no plugin, or with errors, a spec's properties are known only by name.
Contents contentsOfSpec(const Call& call, const std::stop_token& stop)
{
    namespace spec = engine::spec;
    const auto& [plugin, file] = call.subject;
    const auto catalog = plugin.empty() ? std::nullopt : std::optional(spec::catalogOf(plugin, call.settings, stop));
    Contents contents{{},
                      std::make_shared<const spec::Spec>(spec::readSpecWithTasks(file, catalog ? &*catalog : nullptr))};
    if (catalog && contents.spec->valid()) {
        contents.tests = call.campaign().list(stop);
        return contents;
    }
    std::set<std::string> ids;
    for (const spec::Property& property : contents.spec->properties)
        if (ids.insert(property.id).second)
            contents.tests.emplace_back().name = property.id;
    return contents;
}

} // namespace

Contents listContents(Source::Kind kind, const Call& call, const std::stop_token& stop)
{
    return kind == Source::Kind::Spec ? contentsOfSpec(call, stop) : Contents{call.campaign().list(stop)};
}

void adoptContents(Source& source, const Contents& contents)
{
    source.opening = false;
    source.error.clear();
    source.spec = contents.spec;
    std::vector<TestState> tests;
    for (const engine::TestInfo& info : contents.tests) {
        TestState* known = findTest(source, info.name);
        if (known)
            known->info = info;
        tests.push_back(known ? *known : TestState{info});
        std::erase_if(tests.back().weights, [&](const auto& weight) { return !findCommand(info, weight.first); });
    }
    if (source.holdsCode())
        source.tests = std::move(tests);
}

void adoptDocument(Source& source, engine::Document document, const std::function<int()>& nextEdition)
{
    source = {.id = source.id, .kind = source.kind, .file = source.file, .opening = false};
    if (auto* replay = std::get_if<engine::Replay>(&document)) {
        auto trace = std::make_shared<engine::Trace>();
        trace->input = std::move(replay->input);
        trace->violation = replay->violation;
        TestState& test = source.tests.emplace_back();
        test.info.name = replay->test;
        addExtra(test, {QString::number(nextEdition()), widgets::pathText(source.file.filename()), trace});
        source.subject = engine::locate(replay->subject, source.file);
        source.kind = source.kind == Source::Kind::Saved ? Source::Kind::Saved : Source::Kind::Replay;
        return;
    }
    const auto report = std::make_shared<const engine::Report>(std::get<engine::Report>(std::move(document)));
    source.subject = engine::locate(report->subject, source.file);
    source.shard = report->shard;
    for (const engine::TestReport& test : report->tests)
        source.tests.push_back({.info = test.test,
                                .report = {report, &test},
                                .edition = nextEdition(),
                                .weights = test.parameters.weights});
}

} // namespace whittle::explorer
