#include "widgets/coverage/coverage_page.hpp"

#include "widgets/common/file_dialogs.hpp"
#include "widgets/common/text.hpp"
#include "widgets/coverage/bar_chart.hpp"
#include "widgets/coverage/graph_view.hpp"
#include "widgets/coverage/heat_map.hpp"

#include <QComboBox>
#include <QMenu>
#include <QSplitter>
#include <QStackedWidget>
#include <QTabBar>
#include <QToolButton>

namespace whittle::widgets {

namespace {

/// The tabs, in order. The constructor names them, and `chosenChart` builds the data of each.
enum Chart : std::uint8_t {
    Everything,
    Code,
    Progress,
    Commands,
    Transitions,
    States,
    Graph,
    Lengths,
    Arguments,
    Labels,
    Faults,
    Times
};

} // namespace

CoveragePage::CoveragePage() : arguments_(new QComboBox), views_(new QStackedWidget), pages_(new QStackedWidget)
{
    for (const QString& name :
         {tr("Overview"), tr("Code"), tr("Progress"), tr("Commands"), tr("Transitions"), tr("States"), tr("Graph"),
          tr("Lengths"), tr("Arguments"), tr("Labels"), tr("Faults"), tr("Time")})
        charts_->addTab(name);
    for (ChartView* view : std::initializer_list<ChartView*>{new BarChart, new HeatMap, new GraphView}) {
        views_->addWidget(view);
        connect(view, &ChartView::casesRequested, this, &CoveragePage::casesRequested);
    }
    arguments_->setAccessibleName(tr("Argument"));
    arguments_->setSizeAdjustPolicy(QComboBox::AdjustToContents);

    save_ = makeButton(makeAction(this, tr("Save"), icon("export")), Qt::ToolButtonTextBesideIcon);
    auto* formats = new QMenu(this);
    for (const QString suffix : {"png", "svg", "csv"}) {
        QAction* action = makeAction(this, tr("Save Chart as %1…").arg(suffix.toUpper()), {});
        connect(action, &QAction::triggered, this, [=, this] {
            if (save_->isEnabled())
                save(suffix);
        });
        formats->addAction(action);
    }
    save_->setMenu(formats);
    save_->setPopupMode(QToolButton::InstantPopup);

    QWidget* chart = fillColumn(
        new QWidget, {makeRow("page", {title_, arguments_, nullptr}), views_, makeRow("footer", {hint_, nullptr})},
        views_);
    QSplitter* splitter = makeSplitter(Qt::Horizontal, "chartAndWeights", {chart, weights_});
    splitter->setStretchFactor(0, 1);
    for (QWidget* page : std::initializer_list<QWidget*>{overview_, code_, splitter})
        pages_->addWidget(page);
    fillColumn(this, {warnings_, makeRow("bar", {charts_, nullptr, save_}), pages_}, pages_);
    setFocusProxy(charts_);

    redrawDelay_.setSingleShot(true);
    redrawDelay_.setInterval(250);
    connect(&redrawDelay_, &QTimer::timeout, this, [this] {
        if (stale_)
            refresh();
    });
    connect(charts_, &QTabBar::currentChanged, this, &CoveragePage::refresh);
    connect(overview_, &Overview::casesRequested, this, &CoveragePage::casesRequested);
    connect(overview_, &Overview::codeRequested, this, [this] { charts_->setCurrentIndex(Code); });
    connect(arguments_, &QComboBox::activated, this, &CoveragePage::refresh);
}

ChartView* CoveragePage::chartView() const
{
    return static_cast<ChartView*>(views_->currentWidget());
}

void CoveragePage::setReports(ReportPointer report, ReportPointer previous)
{
    if (report == report_ && previous == previous_)
        return;
    report_ = std::move(report);
    previous_ = std::move(previous);
    stale_ = true;
    if (!redrawDelay_.isActive() || (report_ && report_->status != engine::Status::Running))
        refresh();
}

void CoveragePage::showEvent(QShowEvent*)
{
    refresh();
}

void CoveragePage::offerArguments()
{
    QStringList names;
    QList<QPoint> places;
    const std::vector<engine::CommandInfo>& commands = report_->test.commands;
    for (int command = 0; command < countOf(commands); ++command) {
        for (int argument = 0; argument < countOf(commands[command].arguments); ++argument) {
            names << shortened(lineOf(commands[command].name), 40) + ": " +
                         shortened(lineOf(commands[command].arguments[argument]), 20);
            places << QPoint(command, argument);
        }
    }
    if (argumentNames_ != names) {
        argumentNames_ = names;
        arguments_->clear();
        arguments_->addItems(names);
    }
    for (int i = 0; i < places.size(); ++i)
        arguments_->setItemData(i, places[i]);
}

ChartData CoveragePage::chosenChart() const
{
    const QPoint argument = arguments_->currentData().toPoint();
    switch (charts_->currentIndex()) {
    case Progress:
        return progressChart(*report_);
    case Graph:
        return stateGraph(*report_);
    case Transitions:
        return transitionsChart(*report_);
    case States:
        return statesChart(*report_);
    case Lengths:
        return lengthsChart(*report_);
    case Arguments:
        return argumentChart(*report_, argument.x(), argument.y());
    case Labels:
        return labelsChart(*report_);
    case Faults:
        return faultsChart(*report_);
    case Times:
        return timesChart(*report_);
    default:
        return commandsChart(*report_, previous_.get());
    }
}

void CoveragePage::showWarnings()
{
    constexpr int mostWarnings = 4;
    QStringList warnings;
    for (const std::string& warning : report_->warnings)
        warnings << shortened(lineOf(warning), 200);
    if (const int more = countOf(warnings) - mostWarnings + 1; more > 1)
        warnings = warnings.mid(0, mostWarnings - 1) << tr("The Output page has %1 more warnings.").arg(more);
    if (warnings.isEmpty())
        warnings_->hide();
    else
        warnings_->present({Tone::Warning, {}, warnings.join('\n')});
}

void CoveragePage::refresh()
{
    if (!isVisible() || !report_)
        return;
    stale_ = false;
    redrawDelay_.start();

    showWarnings();

    const int tab = charts_->currentIndex();
    pages_->setCurrentIndex(std::min<int>(tab, Code + 1));
    save_->setEnabled(false);
    if (tab == Everything)
        return overview_->setReports(*report_, previous_.get());
    if (tab == Code)
        return code_->setReport(report_);

    if (charts_->currentIndex() == Arguments)
        offerArguments();
    arguments_->setVisible(charts_->currentIndex() == Arguments && arguments_->count() > 0);
    weights_->setVisible(charts_->currentIndex() == Commands && !report_->test.scripted &&
                         !report_->test.commands.empty());
    ChartData chart = chosenChart();
    title_->setText(chart.title);
    save_->setEnabled(!chart.categories.isEmpty());
    const bool isGraph = chart.form == ChartData::Form::Graph;
    hint_->setText(isGraph ? tr("Click the commands of an edge to list the cases behind it.")
                           : tr("Click a bar or a cell to list the cases behind it."));
    hint_->parentWidget()->setVisible(!chart.categories.isEmpty());
    views_->setCurrentIndex(isGraph ? 2 : chart.form == ChartData::Form::Heat ? 1 : 0);
    chartView()->setChart(std::move(chart));
}

void CoveragePage::save(const QString& suffix)
{
    const QString name =
        fileStemOf(lineOf(report_->test.name) + '-' + charts_->tabText(charts_->currentIndex()).toLower());
    askWhereToSave(this, tr("Save Chart"), name + '.' + suffix, [=, this](const QString& file) {
        ChartView& view = *chartView();
        emit saveRequested(file, suffix == "png"   ? view.png()
                                 : suffix == "svg" ? view.svg()
                                                   : csvOf(view.chart()).toUtf8());
    });
}

} // namespace whittle::widgets
