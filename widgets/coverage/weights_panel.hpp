#pragma once

#include "core/test_info.hpp"

#include <QTimer>
#include <QWidget>

#include <map>

class QDoubleSpinBox;
class QFormLayout;

namespace whittle::widgets {

/// Weights by command name. It holds only those that differ from the test's own.
using Weights = std::map<std::string, double>;

/// Lets the user set the weight of each command for the next run.
class WeightsPanel : public QWidget {
    Q_OBJECT
public:
    WeightsPanel();
    void setWeights(const engine::TestInfo& test, const Weights& weights);

signals:
    void weightsChanged(const whittle::widgets::Weights& weights);
    void runRequested();

private:
    void showWeights();
    void addRows();
    void addRow(const engine::CommandInfo& command);

    Weights weights_;
    QTimer adding_;

    std::vector<engine::CommandInfo> commands_;
    std::vector<QDoubleSpinBox*> boxes_;
    QFormLayout* form_ = nullptr;
    QAction* reset_;
};

} // namespace whittle::widgets
