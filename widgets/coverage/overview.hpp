#pragma once

#include "widgets/coverage/chart_view.hpp"

#include <QLabel>

namespace whittle::widgets {

/// Four charts that fill the page: the commands, and the three others that say most about this test.
class Overview : public QWidget {
    Q_OBJECT

public:
    Overview();

    void setReports(const engine::TestReport& report, const engine::TestReport* previous);

signals:
    void casesRequested(const whittle::widgets::CaseFilter& filter);
    void codeRequested();

private:
    enum Corner : std::uint8_t { TopLeft, TopRight, BottomLeft, BottomRight };

    void showChart(Corner corner, ChartData chart);

    std::array<QLabel*, 4> titles_{};
    std::array<ChartView*, 4> views_{};
    bool showsFiles_ = false;
};

} // namespace whittle::widgets
