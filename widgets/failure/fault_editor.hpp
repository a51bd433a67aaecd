#pragma once

#include "core/trace.hpp"
#include "widgets/common/parts.hpp"

class QCheckBox;
class QComboBox;
class QSpinBox;

namespace whittle::widgets {

/// Shows the fault of one step, and lets the user add, move or remove it.
class FaultEditor : public QWidget {
    Q_OBJECT
public:
    FaultEditor();
    void setFault(engine::Fault fault);

signals:
    void faultEdited(whittle::engine::Fault fault);

private:
    void sendEdit();

    QComboBox* kind_;
    QSpinBox* call_;
    QCheckBox* persistent_;
};

} // namespace whittle::widgets
