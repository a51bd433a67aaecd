#include "app/explorer/test_view.hpp"

#include "app/explorer/status_text.hpp"
#include "widgets/common/file_dialogs.hpp"
#include "widgets/common/text.hpp"
#include "widgets/common/text_page.hpp"
#include "widgets/source/place_links.hpp"

#include <QComboBox>
#include <QStackedWidget>
#include <QTabBar>

namespace whittle::explorer {

using namespace widgets;
using engine::Stage;
using engine::Status;

namespace {

QString describe(const engine::TestInfo& test)
{
    QStringList names;
    for (const engine::CommandInfo& command : test.commands)
        names << lineOf(command.name);
    return countText(test.commands.size(), test.scripted ? "statement" : "command") +
           (names.isEmpty() || test.scripted ? "" : ": " + shortened(names.join(", "), 300));
}

QString describe(const OpenFile& file)
{
    QStringList names;
    for (const TestState& test : file.tests)
        names << lineOf(test.info.name);
    return countText(file.tests.size(), "test") + ": " + shortened(names.join(", "), 300);
}

/// The text of a finished test says where the states of each failure first differ.
std::size_t valuesComparedForOutput(const TestState& test, const engine::Trace* trace)
{
    if (test.stage != Stage::Done)
        return 0;
    if (!test.report)
        return trace ? valueCountOf(*trace) : 0;
    std::size_t count = 0;
    for (const engine::Failure& failure : test.report->failures)
        count += valueCountOf(failure.shrunk);
    return count;
}

} // namespace

TestView::TestView(Workspace& workspace)
    : workspace_(workspace), tabs_(new QTabBar), caseChooser_(new QComboBox), pages_(new QStackedWidget),
      output_(new TextPage(tr("Output"))), failures_(workspace, *failure_), states_(workspace, *failure_),
      casesController_(workspace, *cases_)
{
    tabs_->setAccessibleName(tr("Pages"));
    tabs_->setDrawBase(false);
    tabs_->setUsesScrollButtons(false);
    for (const QString& name : {tr("Failure"), tr("Coverage"), tr("Cases"), tr("Output"), tr("Spec")})
        tabs_->addTab(name);
    for (QWidget* page : QList<QWidget*>{placeholder_, failure_, coverage_, cases_, output_, spec_})
        pages_->addWidget(page);
    caseChooser_->setAccessibleName(tr("Failure or case"));
    caseChooser_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    QWidget* header = makeRow("tabs", {tabs_, caseChooser_, nullptr, statusIcon_, name_});
    header->layout()->setContentsMargins(0, 0, 12, 0);
    header->layout()->setSpacing(6);
    header->layout()->setAlignment(tabs_, Qt::AlignBottom);
    fillColumn(this, {header, context_, pages_}, pages_);

    connect(tabs_, &QTabBar::currentChanged, this, [this] {
        following_ = false;
        refresh();
    });
    connect(caseChooser_, &QComboBox::activated, this, [this](int index) {
        workspace_.chooseCase(workspace_.selection(), caseKeys_.at(index));
        switchTo(Failure);
    });
    connect(coverage_, &CoveragePage::casesRequested, this, [this](const CaseFilter& filter) {
        casesController_.listMatching(filter);
        switchTo(Cases);
    });
    connect(coverage_, &CoveragePage::saveRequested, this, [this](const QString& fileName, const QByteArray& content) {
        workspace_.write(fileName, [content] { return content.toStdString(); });
    });
    connect(coverage_->weights(), &WeightsPanel::weightsChanged, this,
            [this](const Weights& weights) { workspace_.setWeights(workspace_.selection(), weights); });
    connect(coverage_->weights(), &WeightsPanel::runRequested, this, [this] {
        following_ = false;
        emit rerunRequested();
    });
    followPlaceLinks(output_, [this](const engine::Place& place) {
        if (!hasShownCase())
            return;
        switchTo(Failure);
        failure_->showPlace(place);
    });
    connect(spec_, &SpecPage::editRequested, this, &TestView::editRequested);
    connect(spec_, &SpecPage::pluginRequested, this, &TestView::choosePlugin);
    connect(spec_, &SpecPage::propertyChosen, this, [this](const std::string& id) {
        workspace_.select({workspace_.selection().source, id});
        switchTo(Failure);
    });
    connect(&casesController_, &CasesController::caseOpened, this, [this](const engine::Place& place) {
        switchTo(Failure);
        if (!place.file.empty())
            failure_->showPlace(place);
    });
    connect(coverage_->code(), &CodePage::caseRequested, &casesController_, &CasesController::openKept);
    connect(&failures_, &FailureController::runRequested, this, &TestView::runRequested);
}

void TestView::switchTo(Page page)
{
    if (!tabs_->isTabVisible(page))
        return;
    following_ = false;
    tabs_->setCurrentIndex(page);
    refresh();
    pages_->currentWidget()->setFocus();
}

void TestView::refresh()
{
    const Workspace::Focus focus = workspace_.focus();
    showContext(focus.file);
    showChosenCase(focus);
    statusIcon_->setVisible(focus.test != nullptr);
    name_->setText(focus.test ? lineOf(focus.test->info.name) : QString());
    if (focus.test) {
        const StatusLabel status = statusOf(*focus.test);
        statusIcon_->setIcon(icon(status.icon, status.tone));
        failures_.replayFileOnce();
    }
    const bool hasSpec = focus.file && focus.file->spec;
    {
        const QSignalBlocker notByTheUser(tabs_);
        following_ = following_ || (!hasSpec && tabs_->currentIndex() == Spec);
        if (tabs_->isTabVisible(Spec) != hasSpec) {
            tabs_->setTabVisible(Spec, hasSpec);
            tabs_->updateGeometry();
        }
        if (following_ && !(focus.test && focus.test->waiting))
            tabs_->setCurrentIndex(pageToFollow(focus));
    }
    showPage(focus);
}

TestView::Page TestView::pageToFollow(const Workspace::Focus& focus) const
{
    if (focus.file && focus.file->spec)
        return workspace_.selection().test ? Failure : Spec;
    const bool charted = focus.test && focus.test->report && focus.test->report->status != Status::Error;
    return charted && !hasShownCase() ? Coverage : Failure;
}

void TestView::choosePlugin()
{
    askWhatToOpen(this, tr("Choose the Plugin"), tr("Plugins (*.so)"),
                  [this, id = workspace_.selection().source](const QStringList& paths) {
                      workspace_.trust(id, pathOf(paths.first()));
                  });
}

void TestView::showContext(const OpenFile* file)
{
    const Notice::Offer choose{tr("Choose a plugin…"), [this] { choosePlugin(); }};
    if (file && !file->error.isEmpty()) {
        Notice notice{Tone::Bad, {}, file->error};
        if (file->kind != OpenFile::Kind::Plugin && file->trusted)
            notice.offers = {choose};
        context_->present(notice);
    } else if (file && file->spec && !file->spec->valid()) {
        const std::size_t errors = engine::spec::countOf(file->spec->problems, engine::spec::Severity::Error);
        context_->present(
            {Tone::Bad,
             tr("This spec has %1.").arg(countText(errors, "error")),
             (file->trusted ? tr("It was checked against %1. ").arg(pathText(file->subject.plugin.filename())) : "") +
                 tr("It is read again whenever it is saved."),
             {choose}});
    } else if (!file || file->trusted || file->opening) {
        context_->hide();
    } else if (file->spec) {
        context_->present({Tone::Accent,
                           tr("Properties run against a plugin."),
                           tr("Choose the one that has this spec's types and functions."),
                           {choose}});
    } else if (file->subject.plugin.empty()) {
        context_->present(
            {Tone::Accent, tr("This file names no plugin."), tr("One is needed to run or edit its steps."), {choose}});
    } else {
        const Notice::Offer load{tr("Load the plugin"), [this, id = file->id, plugin = file->subject.plugin] {
                                     workspace_.trust(id, plugin);
                                 }};
        context_->present({Tone::Accent,
                           tr("The plugin is not loaded."),
                           tr("To run or edit steps, load %1. That runs its code, so do it only if you trust it.")
                               .arg(lineOf(file->subject.plugin.native())),
                           {load, choose}});
    }
}

void TestView::showChosenCase(const Workspace::Focus& focus)
{
    const std::vector<ShownCase> shownCases = focus.test ? shownCasesOf(*focus.test) : std::vector<ShownCase>();
    QStringList keys;
    for (const ShownCase& shown : shownCases)
        keys << shown.key;
    if (caseKeys_ != keys) {
        caseKeys_ = keys;
        caseChooser_->clear();
        for (const ShownCase& shown : shownCases)
            caseChooser_->addItem(shortened(shown.title, 40));
    }
    caseChooser_->setVisible(shownCases.size() > 1);
    tabs_->setTabText(Failure, shownCases.size() > 1 && focus.test->report && focus.test->report->failures.size() > 1
                                   ? tr("Failures (%1)").arg(focus.test->report->failures.size())
                                   : tr("Failure"));
    if (shownCases.empty())
        return;
    const int chosen = std::max(0, static_cast<int>(keys.indexOf(focus.test->chosen)));
    caseChooser_->setCurrentIndex(chosen);
    if (!shownCases[chosen].failure && !shownCases[chosen].trace->violation)
        tabs_->setTabText(Failure, tr("Case"));
    failure_->setTest(focus.test->info, focus.file->runnable() && focus.file->error.isEmpty()
                                            ? FailurePage::Plugin::Loaded
                                            : FailurePage::Plugin::Absent);
    failure_->setShownCase(shownCases[chosen]);
}

void TestView::showPage(const Workspace::Focus& focus)
{
    const int page = tabs_->currentIndex();
    const bool reported = focus.test && focus.test->report;
    if (page == Failure && hasShownCase()) {
        const bool arriving = pages_->currentWidget() != failure_;
        const bool afterRun = arriving && following_ && pages_->currentWidget() == coverage_;
        pages_->setCurrentWidget(failure_);
        const bool duringRun = arriving && following_ && focus.test->stage != Stage::Done;
        const QWidget* focused = window()->focusWidget();
        const bool typing = focused && focused->testAttribute(Qt::WA_InputMethodEnabled);
        // Take the focus so that the arrow keys step at once, unless the user is typing in a field.
        if ((afterRun || duringRun) && !typing)
            failure_->setFocus();
    } else if (page == Coverage && reported) {
        coverage_->weights()->setWeights(focus.test->info, focus.test->weights);
        coverage_->setReports(focus.test->report, focus.test->previous);
        pages_->setCurrentWidget(coverage_);
    } else if (page == Cases && reported && focus.file->trusted) {
        casesController_.listIfStale();
        pages_->setCurrentWidget(cases_);
    } else if (page == Spec && focus.file && focus.file->spec) {
        spec_->setSpec(focus.file->spec, propertyResultsOf(*focus.file),
                       pathText(focus.file->subject.plugin.filename()));
        pages_->setCurrentWidget(spec_);
    } else if (page == Output && (reported || hasShownCase())) {
        showOutput(focus);
    } else {
        showPlaceholder(focus);
        pages_->setCurrentWidget(placeholder_);
    }
}

void TestView::showOutput(const Workspace::Focus& focus)
{
    const TestState& test = *focus.test;
    const QString identity = QString("%1 %2 %3 ").arg(test.reportId).arg(test.log.size()).arg(summaryOf(test)) +
                             (hasShownCase() ? failure_->shownCase().key : QString());
    if (outputKey_ != identity) {
        outputKey_ = identity;
        const auto trace = hasShownCase() ? failure_->shownCase().trace : nullptr;
        const auto work = [subject = focus.file->subject, test, trace] {
            return previewOf(outputOf(subject, test, trace.get()));
        };
        writingOutput_.run(valuesComparedForOutput(test, trace.get()), work,
                           [this](const QString& text) { output_->setPlainText(text); });
        if (writingOutput_.busy())
            output_->setPlainText(tr("Comparing the states…"));
    }
    pages_->setCurrentWidget(output_);
}

void TestView::showPlaceholder(const Workspace::Focus& focus)
{
    const auto [file, test] = focus;
    const auto present = [this](const QString& image, Tone tone, const QString& title, const QString& text = {},
                                const std::vector<Notice::Offer>& offers = {}) {
        placeholder_->present({tone, title, text, offers}, icon(image, tone));
    };
    const Notice::Offer run{tr("Run (F5)"), [this] { emit runRequested(); }};
    if (!file)
        return present("saved", Tone::Muted, tr("Saved failures"),
                       tr("Each is a replay file in the folder .whittle. They run first whenever their test does."));
    const QString fileName = nameOf(*file);
    if (!file->error.isEmpty() && !(test && test->report))
        return present("warning", Tone::Bad, tr("%1 cannot be opened").arg(fileName),
                       file->kind == OpenFile::Kind::Plugin
                           ? tr("Mend it and build again. It is loaded as soon as the file changes.")
                           : tr("Whittle opens plugins, reports, replay files and specs."),
                       {{tr("Try again"), [this, path = file->path] { workspace_.open(path); }}});
    if (file->tests.empty() && !file->opening && file->kind == OpenFile::Kind::Plugin)
        return present("plugin", Tone::Muted, tr("%1 has no tests of its own").arg(fileName),
                       tr("If it serves a spec, open that spec too."));
    if (!test)
        return present("plugin", Tone::Muted,
                       file->opening ? tr("Opening %1…").arg(fileName) : tr("%1 has no such test").arg(fileName));
    const bool wholeFile = !workspace_.selection().test && file->tests.size() > 1;
    if (file->holdsOneCase())
        return present("file", Tone::Muted, tr("A replay file holds one case"),
                       tr("Run its plugin to see coverage and other cases."));
    if (test->waiting || test->stage != Stage::Done)
        return present("running", Tone::Accent, tr("Nothing has failed yet"), summaryOf(*test));
    if (!test->report && !file->runnable())
        return present("plugin", Tone::Muted, tr("%1 has not run").arg(lineOf(test->info.name)));
    if (!test->report)
        return present("plugin", Tone::Accent, wholeFile ? fileName : lineOf(test->info.name),
                       wholeFile ? describe(*file) : describe(test->info), {run});
    if (tabs_->currentIndex() == Cases)
        return present("plugin", Tone::Muted, tr("Cases need the plugin"), tr("Each run is rebuilt from its seed."));
    if (test->report->status == Status::Error)
        return present("warning", Tone::Bad, tr("%1 could not run").arg(lineOf(test->info.name)),
                       linesOf(test->report->error), {run});
    const StatusLabel status = statusOf(*test);
    present(status.icon, status.tone, tr("No failure was found in %1").arg(lineOf(test->info.name)), summaryOf(*test),
            {{tr("See what was covered"), [this] { switchTo(Coverage); }}, run});
}

} // namespace whittle::explorer
