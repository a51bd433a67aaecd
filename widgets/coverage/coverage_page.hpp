#pragma once

#include "widgets/common/notice.hpp"
#include "widgets/coverage/chart_view.hpp"
#include "widgets/coverage/code_page.hpp"
#include "widgets/coverage/overview.hpp"
#include "widgets/coverage/weights_panel.hpp"

#include <QTimer>

class QComboBox;
class QStackedWidget;

namespace whittle::widgets {

/// The page that shows a test's statistics: its warnings, and an overview, the code or one chart.
/// It redraws a few times a second at most, and only while it is visible.
class CoveragePage : public QWidget {
    Q_OBJECT
public:
    using ReportPointer = std::shared_ptr<const engine::TestReport>;

    CoveragePage();
    void setReports(ReportPointer report, ReportPointer previous);
    WeightsPanel* weights() const { return weights_; }
    CodePage* code() const { return code_; }
    ChartView* chartView() const;

signals:
    void casesRequested(const whittle::widgets::CaseFilter& filter);
    void saveRequested(const QString& file, const QByteArray& content);

protected:
    void showEvent(QShowEvent* event) override;

private:
    void refresh();
    void showWarnings();
    void offerArguments();
    ChartData chosenChart() const;
    void save(const QString& suffix);

    ReportPointer report_;
    ReportPointer previous_;
    QTimer redrawDelay_;
    bool stale_ = false;

    Banner* warnings_ = new Banner("warnings", Banner::Closing::Never);
    QTabBar* charts_ = makePills(tr("Chart"));
    QLabel* title_ = new ElidedLabel(Tone::Plain, QFont::Bold);
    QComboBox* arguments_;
    QStringList argumentNames_;
    QStackedWidget* views_;
    QToolButton* save_ = nullptr;
    WeightsPanel* weights_ = new WeightsPanel;
    Overview* overview_ = new Overview;
    CodePage* code_ = new CodePage;
    QStackedWidget* pages_;
    QLabel* hint_ = new ElidedLabel(Tone::Muted);
};

} // namespace whittle::widgets
