#include "app/explorer/cases_controller.hpp"

#include "core/display/wording.hpp"
#include "widgets/common/text.hpp"

#include <QElapsedTimer>

namespace whittle::explorer {

using namespace widgets;

namespace {

constexpr std::uint64_t maxRows = 500;
constexpr qint64 maxSearchMs = 30'000;
constexpr qint64 updateIntervalMs = 100;

} // namespace

CasesController::CasesController(Workspace& workspace, CasesPage& page) : workspace_(workspace), page_(page)
{
    connect(&page, &CasesPage::allRequested, this, &CasesController::listAll);
    connect(&page, &CasesPage::runChosen, this, &CasesController::open);
}

void CasesController::listIfStale()
{
    const TestState& test = *workspace_.focus().test;
    if (test.reportId != listedReportId_)
        listAll();
    else if (partial_ && test.stage == engine::Stage::Done)
        list(Query(*partial_));
}

void CasesController::listAll()
{
    list(Query());
}

void CasesController::listMatching(const CaseFilter& filter)
{
    list({.filter = filter, .scope = CasesPage::Scope::Filtered});
}

void CasesController::list(const Query& query)
{
    const auto [file, test] = workspace_.focus();
    if (!test || !test->report || !file->trusted)
        return;
    listedReportId_ = test->reportId;
    partial_ = test->stage == engine::Stage::Done ? std::nullopt : std::optional(query);
    page_.begin(query.filter.title, query.scope);
    EngineRequest request = workspace_.requestFor(*file);
    request.settings.shard = file->shard;
    const auto work = [=, this, report = test->report](const Job::Context& context) {
        std::vector<CaseRow> rows;
        std::uint64_t seen = 0;
        std::uint64_t found = 0;
        QElapsedTimer clock;
        clock.start();
        qint64 sentAt = 0;
        const auto send = [&](const QString& ending) {
            const QString runs = countText(report->statistics.runs, "run");
            const QString among =
                seen < report->statistics.runs ? tr("the first %1 of %2").arg(countText(seen), runs) : runs;
            context.deliver([this, batch = std::exchange(rows, {}),
                             text = tr("%1 among %2").arg(countText(found, "case"), among) + ending] {
                page_.add(batch);
                page_.setProgress(text);
            });
            sentAt = clock.elapsed();
        };
        const auto visit = [&](const engine::RunSummary& run) {
            ++seen;
            if (query.filter.accepts(run)) {
                ++found;
                rows.push_back(caseRowOf(report->test, run));
            }
            if (clock.elapsed() - sentAt > updateIntervalMs)
                send("…");
            return found < maxRows && clock.elapsed() < maxSearchMs;
        };
        request.campaign().visitRuns(report->test.name, report->parameters, report->statistics.runs, visit,
                                     context.stop());
        send(".");
    };
    listing_.start(work, [this](const QString& message) { page_.setProgress(message); });
}

void CasesController::open(std::uint64_t run)
{
    openTraced(tr("Run %1").arg(countText(run)), {},
               [run](const auto& campaign, const auto& report, std::stop_token stop) {
                   return campaign.traceRun(report.test.name, report.parameters, run, stop);
               });
}

void CasesController::openKept(engine::CorpusPrefix prefix, const engine::Place& place)
{
    openTraced(tr("Reaches %1").arg(lineOf(engine::placeText(place))), place,
               [prefix](const auto& campaign, const auto& report, std::stop_token stop) {
                   return campaign.traceKept(report.test.name, report.parameters, prefix, stop);
               });
}

void CasesController::openTraced(const QString& title, const engine::Place& place, const TraceCase& traceCase)
{
    const Workspace::Focus focus = workspace_.focus();
    if (!focus.file->trusted)
        return workspace_.announce({Tone::Warning, tr("Cases need the plugin."), tr("Load it first.")});
    const auto work = [=, this, key = focus.key(), request = workspace_.requestFor(*focus.file),
                       report = focus.test->report](const Job::Context& context) {
        const auto trace =
            std::make_shared<const engine::Trace>(traceCase(request.campaign(), *report, context.stop()));
        context.deliver([=, this] {
            if (workspace_.find(key).test) {
                workspace_.addCase(key, {.key = QString::number(workspace_.newId()), .title = title, .trace = trace});
                emit caseOpened(place);
            }
        });
    };
    tracing_.start(work, [this](const QString& message) {
        workspace_.announce({Tone::Bad, tr("The case cannot be opened."), message});
    });
}

} // namespace whittle::explorer
