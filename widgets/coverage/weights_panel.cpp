#include "widgets/coverage/weights_panel.hpp"

#include "widgets/common/parts.hpp"
#include "widgets/common/text.hpp"

#include <QAction>
#include <QDoubleSpinBox>
#include <QFormLayout>
#include <QScrollArea>
#include <QToolButton>

namespace whittle::widgets {

namespace {

/// A spin box that shows no trailing zeros, and lets the mouse wheel scroll the list around it.
class WeightBox : public QDoubleSpinBox {
public:
    QString textFromValue(double value) const override { return locale().toString(value, 'g', 7); }

protected:
    void wheelEvent(QWheelEvent* event) override { QWidget::wheelEvent(event); } // NOLINT(bugprone-parent-virtual-call)
};

} // namespace

WeightsPanel::WeightsPanel() : reset_(makeAction(this, tr("Reset Weights"), icon("undo")))
{
    auto* list = new QWidget;
    form_ = new QFormLayout(list);
    form_->setContentsMargins(12, 8, 12, 8);
    form_->setVerticalSpacing(4);
    QAction* run = makeAction(this, tr("Run with these weights"), icon("run", Tone::Good));
    QScrollArea* scrolling = makeScrolling(list, tr("Weights"));
    fillColumn(this,
               {makeRow("bar", {makeHeading(tr("Weights")), nullptr, makeButton(reset_)}), scrolling,
                makeRow("footer", {makeButton(run, Qt::ToolButtonTextBesideIcon), nullptr})},
               scrolling);
    setMinimumWidth(210);
    connect(run, &QAction::triggered, this, &WeightsPanel::runRequested);
    connect(reset_, &QAction::triggered, this, [this] {
        weights_.clear();
        showWeights();
        emit weightsChanged(weights_);
    });
    adding_.setSingleShot(true);
    adding_.setInterval(2);
    connect(&adding_, &QTimer::timeout, this, &WeightsPanel::addRows);
}

void WeightsPanel::setWeights(const engine::TestInfo& test, const Weights& weights)
{
    if (test.commands == commands_ && weights == weights_)
        return;
    weights_ = weights;
    if (commands_ != test.commands) {
        commands_ = test.commands;
        boxes_.clear();
        while (form_->rowCount() > 0)
            form_->removeRow(0);
        addRows();
    }
    showWeights();
}

void WeightsPanel::showWeights()
{
    for (std::size_t i = 0; i < boxes_.size(); ++i) {
        const QSignalBlocker notByTheUser(boxes_[i]);
        const auto changed = weights_.find(commands_[i].name);
        boxes_[i]->setValue(changed == weights_.end() ? commands_[i].weight : changed->second);
    }
    reset_->setEnabled(!weights_.empty());
}

/// Adds a few rows at a time, since 60 at once would stall the window.
void WeightsPanel::addRows()
{
    constexpr int atOnce = 8;
    for (int added = 0; added < atOnce && boxes_.size() < commands_.size(); ++added)
        addRow(commands_[boxes_.size()]);
    showWeights();
    if (boxes_.size() < commands_.size())
        adding_.start();
}

void WeightsPanel::addRow(const engine::CommandInfo& command)
{
    auto* box = new WeightBox;
    box->setDecimals(6);
    box->setRange(0, 1e9);
    box->setButtonSymbols(QAbstractSpinBox::NoButtons);
    box->setFocusPolicy(Qt::StrongFocus);
    box->setAlignment(Qt::AlignRight);
    box->setFixedWidth(60);
    box->setAccessibleName(tr("Weight of %1").arg(lineOf(command.name)));
    if (command.varyingWeight)
        box->setToolTip(tr("This scales a weight that depends on the state"));
    auto* name = new ElidedLabel;
    name->setText(lineOf(command.name));
    name->setToolTip(toolTipOf(name->text()));
    auto* row = new QHBoxLayout;
    row->addWidget(name, 1);
    row->addWidget(box);
    form_->addRow(row);
    boxes_.push_back(box);
    connect(box, &QDoubleSpinBox::valueChanged, this,
            [this, key = command.name, declared = command.weight](double weight) {
                weights_[key] = weight;
                if (std::abs(weight - declared) < 1e-6) // the box rounds
                    weights_.erase(key);
                reset_->setEnabled(!weights_.empty());
                emit weightsChanged(weights_);
            });
}

} // namespace whittle::widgets
