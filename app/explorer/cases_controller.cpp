#include "app/explorer/cases_controller.hpp"

#include "widgets/common/text.hpp"

#include <QElapsedTimer>

namespace whittle::explorer {

using namespace widgets;

namespace {

constexpr std::uint64_t mostRows = 500;
constexpr qint64 longestSearchMs = 30'000;

} // namespace

CasesController::CasesController(Workspace& workspace, CasesPage& page) : workspace_(workspace), page_(page)
{
    connect(&page, &CasesPage::allRequested, this, [this] { list({}); });
    connect(&page, &CasesPage::runChosen, this, &CasesController::open);
}

void CasesController::listIfStale()
{
    const TestState& test = *workspace_.focus().test;
    if (test.edition != edition_)
        list({});
    else if (partial_ && test.stage == engine::Stage::Done)
        list(CaseFilter(*partial_));
}

void CasesController::list(const CaseFilter& filter)
{
    const auto [source, test] = workspace_.focus();
    if (!test || !test->report || !source->trusted)
        return;
    edition_ = test->edition;
    partial_ = test->stage == engine::Stage::Done ? std::nullopt : std::optional(filter);
    page_.begin(filter.title,
                filter.title == CaseFilter().title ? CasesPage::Scope::AllRuns : CasesPage::Scope::Filtered);
    Call call = workspace_.callFor(*source);
    call.settings.shard = source->shard;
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
            if (filter.accepts(run)) {
                ++found;
                rows.push_back(caseRowOf(report->test, run));
            }
            if (clock.elapsed() - sentAt > 100)
                send("…");
            return found < mostRows && clock.elapsed() < longestSearchMs;
        };
        call.campaign().visitRuns(report->test.name, report->parameters, report->statistics.runs, visit,
                                  context.stop());
        send(".");
    };
    listing_.start(work, [this](const QString& message) { page_.setProgress(message); });
}

void CasesController::open(std::uint64_t run)
{
    const Workspace::Focus focus = workspace_.focus();
    const auto work = [run, this, key = focus.key(), call = workspace_.callFor(*focus.source),
                       report = focus.test->report](const Job::Context& context) {
        const auto trace = std::make_shared<const engine::Trace>(
            call.campaign().traceRun(report->test.name, report->parameters, run, context.stop()));
        context.deliver([=, this] {
            if (TestState* test = workspace_.find(key).test) {
                addExtra(*test, {QString::number(workspace_.nextEdition()), tr("Run %1").arg(countText(run)), trace});
                emit caseOpened();
            }
        });
    };
    tracing_.start(work, [this](const QString& message) {
        emit workspace_.announced({Tone::Bad, tr("The run cannot be opened."), message});
    });
}

} // namespace whittle::explorer
