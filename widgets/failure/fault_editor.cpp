#include "widgets/failure/fault_editor.hpp"

#include <QCheckBox>
#include <QComboBox>
#include <QSpinBox>

namespace whittle::widgets {

FaultEditor::FaultEditor()
    : kind_(new QComboBox), call_(new QSpinBox), persistent_(new QCheckBox(tr("and all after it")))
{
    kind_->addItems({tr("None"), tr("Allocation"), tr("No space (ENOSPC)"), tr("I/O error (EIO)"),
                     tr("Interrupted (EINTR)"), tr("Short write")});
    kind_->setAccessibleName(tr("Kind of fault"));
    call_->setRange(1, std::numeric_limits<int>::max());
    call_->setPrefix(tr("call "));
    call_->setKeyboardTracking(false);
    call_->setFixedWidth(fontMetrics().horizontalAdvance('0') * 13);
    call_->setAccessibleName(tr("Call that fails"));
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins({});
    for (QWidget* part : std::initializer_list<QWidget*>{kind_, call_, persistent_})
        layout->addWidget(part);
    layout->addStretch();
    connect(kind_, &QComboBox::activated, this, &FaultEditor::sendEdit);
    connect(call_, &QSpinBox::valueChanged, this, &FaultEditor::sendEdit);
    connect(persistent_, &QCheckBox::clicked, this, &FaultEditor::sendEdit);
}

void FaultEditor::setFault(engine::Fault fault)
{
    const QSignalBlocker quiet(this);
    kind_->setCurrentIndex(static_cast<int>(fault.kind));
    call_->setValue(static_cast<int>(std::min<std::uint32_t>(fault.call, std::numeric_limits<int>::max())));
    call_->setVisible(bool(fault));
    persistent_->setChecked(fault.persistent);
    persistent_->setVisible(canPersist(fault.kind));
}

void FaultEditor::sendEdit()
{
    const auto kind = static_cast<engine::FaultKind>(kind_->currentIndex());
    const engine::Fault fault{.kind = kind,
                              .persistent = persistent_->isChecked() && canPersist(kind),
                              .call = static_cast<std::uint32_t>(call_->value())};
    emit faultEdited(fault ? fault : engine::Fault());
}

} // namespace whittle::widgets
