#pragma once

#include "core/test_info.hpp"
#include "widgets/common/parts.hpp"
#include "widgets/failure/step_model.hpp"

class QComboBox;
class QLineEdit;

namespace whittle::widgets {

/// The selected step: its arguments, which can be edited, its checks, what it printed, and a crash's stack.
class StepDetails : public QWidget {
    Q_OBJECT
public:
    StepDetails();
    void showStep(const StepModel& steps, int row, const engine::TestInfo& test);
    void setEditable(bool editable);
    void focusFirstArgument();

signals:
    void argumentEdited(whittle::engine::StepId step, const whittle::engine::Field& argument);

private:
    /// These are kept from step to step, since making widgets would cost more than all else in a step.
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
    void showArguments(const StepModel& steps, int row, const engine::TestInfo& test);
    QLabel* addFact(const QString& name, Qt::TextFormat format);
    void showFact(QLabel* fact, const QString& text);

    /// In Qt 6.4 a QFormLayout with hidden rows writes past the end of an array.
    QGridLayout* form_;
    /// Each fact with its name, in order.
    std::vector<std::pair<QLabel*, QLabel*>> facts_;
    std::vector<Editor> editors_;
    engine::StepId step_{};
    bool editable_ = false;
    QLabel* problem_;
    QLabel* result_;
    QLabel* checks_;
    QLabel* labels_;
    QLabel* output_;
    QLabel* cause_;
    QLabel* stack_;
    QLabel* nothing_;
};

} // namespace whittle::widgets
