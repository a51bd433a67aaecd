#pragma once

#include "core/test_info.hpp"
#include "widgets/common/parts.hpp"
#include "widgets/failure/step_model.hpp"

class QComboBox;
class QLineEdit;

namespace whittle::widgets {

class FaultEditor;

/// Shows the selected step: its editable arguments, its checks, what it printed, and a crash's cause.
class StepDetails : public QWidget {
    Q_OBJECT
public:
    StepDetails();
    void showStep(const StepModel& steps, int row, const engine::TestInfo& test);
    void setEditable(bool editable);
    void focusFirstArgument();

signals:
    void placeChosen(const whittle::engine::Place& place);
    void argumentEdited(whittle::engine::StepId step, const whittle::engine::Field& argument);
    void faultEdited(whittle::engine::StepId step, whittle::engine::Fault fault);

private:
    /// The widgets for one argument. They are reused, because creating widgets would be the slowest part of stepping.
    struct Editor {
        QLabel* name;
        QLineEdit* text;
        QComboBox* reference;
        QLabel* role;
        std::string argument{};
    };

    void addEditor();
    void placeFacts();
    void applyText(std::size_t editor);
    void showFault(const StepModel& steps, int row, const engine::TestInfo& test);
    void showArguments(const StepModel& steps, int row, const engine::TestInfo& test);
    QLabel* addFact(const QString& name, Qt::TextFormat format);
    void showFact(QLabel* fact, const QString& text);

    /// This is a grid because in Qt 6.4 a QFormLayout with hidden rows writes past the end of an array.
    QGridLayout* form_;
    /// Each pair holds the label of a value and the label of its name, in display order.
    std::vector<std::pair<QLabel*, QLabel*>> facts_;
    std::vector<Editor> editors_;
    engine::StepId step_{};
    bool editable_ = false;
    QLabel* problem_;
    QLabel* faultName_ = makeMutedLabel(tr("Fault"));
    FaultEditor* fault_;
    QLabel* failedCall_;
    QLabel* result_;
    QLabel* checks_;
    QLabel* labels_;
    QLabel* output_;
    QLabel* cause_;

    QLabel* nothing_;
};

} // namespace whittle::widgets
