#include "app/explorer/test_view.hpp"

#include "app/explorer/outline.hpp"
#include "widgets/common/file_dialogs.hpp"
#include "widgets/common/text.hpp"
#include "widgets/common/text_page.hpp"

#include <QComboBox>
#include <QStackedWidget>
#include <QTabBar>

namespace whittle::explorer {

using namespace widgets;
using engine::Stage;
using engine::Status;

namespace {

QString contentsOf(const engine::TestInfo& test)
{
    QStringList names;
    for (const engine::CommandInfo& command : test.commands)
        names << lineOf(command.name);
    return countText(test.commands.size(), test.scripted ? "statement" : "command") +
           (names.isEmpty() || test.scripted ? "" : ": " + shortened(names.join(", "), 300));
}

QString contentsOf(const Source& source)
{
    QStringList names;
    for (const TestState& test : source.tests)
        names << lineOf(test.info.name);
    return countText(source.tests.size(), "test") + ": " + shortened(names.join(", "), 300);
}

} // namespace

TestView::TestView(Workspace& workspace)
    : workspace_(workspace), tabs_(new QTabBar), exhibits_(new QComboBox), pages_(new QStackedWidget),
      output_(new TextPage(tr("Output"))), failures_(workspace, *failure_), casesController_(workspace, *cases_)
{
    tabs_->setAccessibleName(tr("Pages"));
    tabs_->setDrawBase(false);
    tabs_->setUsesScrollButtons(false);
    for (const QString& name : {tr("Failure"), tr("Coverage"), tr("Cases"), tr("Output"), tr("Spec")})
        tabs_->addTab(name);
    for (QWidget* page : QList<QWidget*>{placeholder_, failure_, coverage_, cases_, output_, spec_})
        pages_->addWidget(page);
    exhibits_->setAccessibleName(tr("Failure or case"));
    exhibits_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    QWidget* header = makeRow("tabs", {tabs_, exhibits_, nullptr, standing_, name_});
    header->layout()->setContentsMargins(0, 0, 12, 0);
    header->layout()->setSpacing(6);
    header->layout()->setAlignment(tabs_, Qt::AlignBottom);
    fillColumn(this, {header, context_, pages_}, pages_);

    connect(tabs_, &QTabBar::currentChanged, this, [this] {
        following_ = false;
        refresh();
    });
    connect(exhibits_, &QComboBox::activated, this, [this](int index) {
        workspace_.focus().test->chosen = exhibitKeys_.at(index);
        turnTo(Failure);
    });
    connect(coverage_, &CoveragePage::casesRequested, this, [this](const CaseFilter& filter) {
        casesController_.list(filter);
        turnTo(Cases);
    });
    connect(coverage_, &CoveragePage::saveRequested, this, [this](const QString& file, const QByteArray& content) {
        workspace_.write(file, [content] { return content.toStdString(); });
    });
    connect(coverage_->weights(), &WeightsPanel::weightsChanged, this,
            [this](const Weights& weights) { workspace_.focus().test->weights = weights; });
    connect(coverage_->weights(), &WeightsPanel::runRequested, this, [this] {
        following_ = false;
        emit rerunRequested();
    });
    connect(spec_, &SpecPage::pluginRequested, this, &TestView::choosePlugin);
    connect(spec_, &SpecPage::propertyChosen, this, [this](const std::string& id) {
        workspace_.select({workspace_.selection().source, id});
        turnTo(Failure);
    });
    connect(&casesController_, &CasesController::caseOpened, this, [this] { turnTo(Failure); });
    connect(&failures_, &FailureController::runRequested, this, &TestView::runRequested);
}

void TestView::turnTo(Page page)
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
    showContext(focus.source);
    showExhibits(focus);
    standing_->setVisible(focus.test != nullptr);
    name_->setText(focus.test ? lineOf(focus.test->info.name) : QString());
    if (focus.test) {
        const Standing standing = standingOf(*focus.test);
        standing_->setIcon(icon(standing.icon, standing.tone));
        failures_.replayFileOnce();
    }
    const bool hasSpec = focus.source && focus.source->spec;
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
    if (focus.source && focus.source->spec)
        return workspace_.selection().test ? Failure : Spec;
    const bool charted = focus.test && focus.test->report && focus.test->report->status != Status::Error;
    return charted && !hasExhibit() ? RunStatistics : Failure;
}

void TestView::choosePlugin()
{
    askWhatToOpen(this, tr("Choose the Plugin"), tr("Plugins (*.so)"),
                  [this, id = workspace_.selection().source](const QStringList& files) {
                      workspace_.trust(id, pathOf(files.first()));
                  });
}

void TestView::showContext(const Source* source)
{
    const Notice::Offer choose{tr("Choose a plugin…"), [this] { choosePlugin(); }};
    if (source && !source->error.isEmpty()) {
        Notice notice{Tone::Bad, {}, source->error};
        if (source->kind != Source::Kind::Plugin && source->trusted)
            notice.offers = {choose};
        context_->present(notice);
    } else if (source && source->spec && !source->spec->valid()) {
        const std::size_t errors = engine::spec::countOf(source->spec->problems, engine::spec::Severity::Error);
        context_->present(
            {Tone::Bad,
             tr("This spec has %1.").arg(countText(errors, "error")),
             (source->trusted ? tr("It was checked against %1. ").arg(pathText(source->subject.plugin.filename()))
                              : "") +
                 tr("It is read again whenever it is saved."),
             {choose}});
    } else if (!source || source->trusted || source->opening) {
        context_->hide();
    } else if (source->spec) {
        context_->present({Tone::Accent,
                           tr("Properties run against a plugin."),
                           tr("Choose the one that has this spec's types and functions."),
                           {choose}});
    } else if (source->subject.plugin.empty()) {
        context_->present(
            {Tone::Accent, tr("This file names no plugin."), tr("One is needed to run or edit its steps."), {choose}});
    } else {
        const Notice::Offer load{tr("Load the plugin"), [this, id = source->id, plugin = source->subject.plugin] {
                                     workspace_.trust(id, plugin);
                                 }};
        context_->present({Tone::Accent,
                           tr("The plugin is not loaded."),
                           tr("To run or edit steps, load %1. That runs its code, so do it only if you trust it.")
                               .arg(lineOf(source->subject.plugin.native())),
                           {load, choose}});
    }
}

void TestView::showExhibits(const Workspace::Focus& focus)
{
    const std::vector<Exhibit> exhibits = focus.test ? exhibitsOf(*focus.test) : std::vector<Exhibit>();
    QStringList keys;
    for (const Exhibit& exhibit : exhibits)
        keys << exhibit.key;
    if (std::exchange(exhibitKeys_, keys) != keys) {
        exhibits_->clear();
        for (const Exhibit& exhibit : exhibits)
            exhibits_->addItem(shortened(exhibit.title, 40));
    }
    exhibits_->setVisible(exhibits.size() > 1);
    tabs_->setTabText(Failure, exhibits.size() > 1 && focus.test->report && focus.test->report->failures.size() > 1
                                   ? tr("Failures (%1)").arg(focus.test->report->failures.size())
                                   : tr("Failure"));
    if (exhibits.empty())
        return;
    const int chosen = std::max(0, static_cast<int>(keys.indexOf(focus.test->chosen)));
    exhibits_->setCurrentIndex(chosen);
    if (!exhibits[chosen].failure && !exhibits[chosen].trace->violation)
        tabs_->setTabText(Failure, tr("Case"));
    failure_->setTest(focus.test->info, focus.source->runnable() && focus.source->error.isEmpty()
                                            ? FailurePage::Plugin::Loaded
                                            : FailurePage::Plugin::Absent);
    failure_->setExhibit(exhibits[chosen]);
}

void TestView::showPage(const Workspace::Focus& focus)
{
    const int page = tabs_->currentIndex();
    const bool reported = focus.test && focus.test->report;
    if (page == Failure && hasExhibit()) {
        const bool arriving = pages_->currentWidget() != failure_;
        const bool afterRun = arriving && following_ && pages_->currentWidget() == coverage_;
        pages_->setCurrentWidget(failure_);
        // The arrow keys should step at once, but not be taken from a field that the user is typing in.
        if (const QWidget* typing = window()->focusWidget();
            (afterRun || (arriving && following_ && focus.test->stage != Stage::Done)) &&
            !(typing && typing->testAttribute(Qt::WA_InputMethodEnabled)))
            failure_->setFocus();
    } else if (page == RunStatistics && reported) {
        coverage_->weights()->setWeights(focus.test->info, focus.test->weights);
        coverage_->setReports(focus.test->report, focus.test->previous);
        pages_->setCurrentWidget(coverage_);
    } else if (page == Cases && reported && focus.source->trusted) {
        casesController_.listIfStale();
        pages_->setCurrentWidget(cases_);
    } else if (page == Spec && focus.source && focus.source->spec) {
        spec_->setSpec(focus.source->spec, propertyResultsOf(*focus.source),
                       pathText(focus.source->subject.plugin.filename()));
        pages_->setCurrentWidget(spec_);
    } else if (page == Output && (reported || hasExhibit())) {
        showOutput(focus);
    } else {
        showPlaceholder(focus);
        pages_->setCurrentWidget(placeholder_);
    }
}

void TestView::showOutput(const Workspace::Focus& focus)
{
    const TestState& test = *focus.test;
    const QString identity = QString("%1 %2 %3 ").arg(test.edition).arg(test.log.size()).arg(summaryOf(test)) +
                             (hasExhibit() ? failure_->exhibit().key : QString());
    if (std::exchange(outputOf_, identity) != identity)
        output_->setPlainText(
            previewOf(outputOf(*focus.source, test, hasExhibit() ? failure_->exhibit().trace.get() : nullptr)));
    pages_->setCurrentWidget(output_);
}

void TestView::showPlaceholder(const Workspace::Focus& focus)
{
    const auto [source, test] = focus;
    const auto say = [this](const QString& picture, Tone tone, const QString& title, const QString& text = {},
                            const std::vector<Notice::Offer>& offers = {}) {
        placeholder_->present({tone, title, text, offers}, icon(picture, tone));
    };
    const Notice::Offer run{tr("Run (F5)"), [this] { emit runRequested(); }};
    if (!source)
        return say("saved", Tone::Muted, tr("Saved failures"),
                   tr("Each is a replay file in the folder .whittle. They run first whenever their test does."));
    const QString file = nameOf(*source);
    if (!source->error.isEmpty() && !(test && test->report))
        return say("warning", Tone::Bad, tr("%1 cannot be opened").arg(file),
                   source->kind == Source::Kind::Plugin
                       ? tr("Mend it and build again. It is loaded as soon as the file changes.")
                       : tr("Whittle opens plugins, reports, replay files and specs."),
                   {{tr("Try again"), [this, path = source->file] { workspace_.open(path); }}});
    if (source->tests.empty() && !source->opening && source->kind == Source::Kind::Plugin)
        return say("plugin", Tone::Muted, tr("%1 has no tests of its own").arg(file),
                   tr("If it serves a spec, open that spec too."));
    if (!test)
        return say("plugin", Tone::Muted,
                   source->opening ? tr("Opening %1…").arg(file) : tr("%1 has no such test").arg(file));
    const bool whole = !workspace_.selection().test && source->tests.size() > 1;
    if (source->holdsOneCase())
        return say("file", Tone::Muted, tr("A replay file holds one case"),
                   tr("Run its plugin to see coverage and other cases."));
    if (test->waiting || test->stage != Stage::Done)
        return say("running", Tone::Accent, tr("Nothing has failed yet"), summaryOf(*test));
    if (!test->report && !source->runnable())
        return say("plugin", Tone::Muted, tr("%1 has not run").arg(lineOf(test->info.name)));
    if (!test->report)
        return say("plugin", Tone::Accent, whole ? file : lineOf(test->info.name),
                   whole ? contentsOf(*source) : contentsOf(test->info), {run});
    if (tabs_->currentIndex() == Cases)
        return say("plugin", Tone::Muted, tr("Cases need the plugin"), tr("Each run is rebuilt from its seed."));
    if (test->report->status == Status::Error)
        return say("warning", Tone::Bad, tr("%1 could not run").arg(lineOf(test->info.name)),
                   linesOf(test->report->error), {run});
    const Standing standing = standingOf(*test);
    say(standing.icon, standing.tone, tr("No failure was found in %1").arg(lineOf(test->info.name)), summaryOf(*test),
        {{tr("See what was covered"), [this] { turnTo(RunStatistics); }}, run});
}

} // namespace whittle::explorer
