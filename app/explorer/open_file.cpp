#include "app/explorer/open_file.hpp"

#include "inspect/inspector.hpp"
#include "widgets/common/text.hpp"

#include <utility>

namespace whittle::explorer {

namespace {

std::vector<ShownCase> unreadCasesOf(const TestState& test)
{
    std::vector<ShownCase> shownCases;
    for (std::size_t i = 0; test.report && i < test.report->failures.size(); ++i) {
        const engine::Failure& failure = test.report->failures[i];
        shownCases.push_back(
            {.key = QString("failure %1 of %2").arg(i).arg(test.reportId),
             .title = QObject::tr("Failure %1: ").arg(i + 1) + widgets::lineOf(failure.violation.where),
             .trace = {test.report, &failure.shrunk},
             .failure = {test.report, &failure},
             .shrinking = test.stage != engine::Stage::Done && !failure.shrinking.finished});
    }
    shownCases.insert(shownCases.end(), test.extraCases.begin(), test.extraCases.end());
    return shownCases;
}

/// Returns false if the run has learnt more about the case since `earlier`.
bool isUnchanged(const ShownCase& earlier, const ShownCase& now)
{
    if (earlier.trace == now.trace)
        return true;
    if (!earlier.failure || !now.failure || now.shrinking)
        return false;
    const engine::Failure& old = *earlier.failure;
    const engine::Failure& current = *now.failure;
    return old.shrunk.input == current.shrunk.input && old.shrinking == current.shrinking &&
           old.roles == current.roles && old.hints == current.hints && old.savedAs == current.savedAs &&
           old.original.frames.size() == current.original.frames.size();
}

} // namespace

std::vector<ShownCase> shownCasesOf(const TestState& test)
{
    std::vector<ShownCase> shownCases = unreadCasesOf(test);
    for (ShownCase& shown : shownCases) {
        const auto kept = test.readCases.find(shown.key);
        if (kept != test.readCases.end() && isUnchanged(kept->second.unread, shown))
            shown = kept->second.read;
    }
    return shownCases;
}

ReportPointer reportWithReadStates(const TestState& test)
{
    if (test.readCases.empty())
        return test.report;
    auto report = std::make_shared<engine::TestReport>(*test.report);
    const std::vector<ShownCase> shownCases = shownCasesOf(test);
    for (std::size_t i = 0; i < report->failures.size(); ++i)
        report->failures[i] = *shownCases[i].failure;
    return report;
}

void addReadCase(TestState& test, const ShownCase& read)
{
    const std::vector<ShownCase> unread = unreadCasesOf(test);
    std::erase_if(test.readCases,
                  [&](const auto& kept) { return std::ranges::count(unread, kept.first, &ShownCase::key) == 0; });
    if (const auto found = std::ranges::find(unread, read.key, &ShownCase::key); found != unread.end())
        test.readCases[read.key] = {.unread = *found, .read = read};
}

void addExtraCase(TestState& test, const ShownCase& extra)
{
    constexpr std::size_t maxExtraCases = 12;
    if (const auto old = std::ranges::find(test.extraCases, extra.title, &ShownCase::title);
        old != test.extraCases.end()) {
        const bool sameCase = old->key == extra.key;
        *old = extra;
        if (sameCase)
            return;
    } else {
        // The first is kept, because it may be the replay file's own case.
        if (test.extraCases.size() == maxExtraCases)
            test.extraCases.erase(test.extraCases.begin() + 1);
        test.extraCases.push_back(extra);
    }
    test.chosen = extra.key;
}

const TestState* leadingTest(const OpenFile& file)
{
    enum class Rank : std::uint8_t { Failed, Running, Error, Finished, NotRun };
    const auto rank = [](const TestState& test) {
        if (test.waiting || !test.report)
            return Rank::NotRun;
        if (!test.report->failures.empty())
            return Rank::Failed;
        if (test.stage != engine::Stage::Done)
            return Rank::Running;
        return test.report->status == engine::Status::Error ? Rank::Error : Rank::Finished;
    };
    const auto leading = std::ranges::min_element(file.tests, {}, rank);
    return leading == file.tests.end() ? nullptr : &*leading;
}

const TestState* findTest(const OpenFile& file, const std::string& name)
{
    const auto found = std::ranges::find_if(file.tests, [&](const TestState& test) { return test.info.name == name; });
    return found == file.tests.end() ? nullptr : &*found;
}

TestState* findTest(OpenFile& file, const std::string& name)
{
    return const_cast<TestState*>(findTest(std::as_const(file), name));
}

QString nameOf(const OpenFile& file)
{
    const std::filesystem::path name = file.path.filename();
    return widgets::pathText(name.stem() == "spec" ? file.path.parent_path().filename() / name : name);
}

void readAllStates(engine::TestReport& test, const EngineRequest& request, const std::stop_token& stop)
{
    engine::Inspector inspector;
    request.campaign().readShrunkStates(test, inspector, stop);
    request.campaign().readOriginalStates(test, inspector, stop);
}

} // namespace whittle::explorer
