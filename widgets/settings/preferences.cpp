#include "widgets/settings/preferences.hpp"

#include "widgets/common/parts.hpp"

#include <QCheckBox>
#include <QDialogButtonBox>
#include <QDoubleSpinBox>
#include <QFormLayout>
#include <QLineEdit>
#include <QSettings>

namespace whittle::widgets {

namespace {

constexpr double largestNumber = 1e7;

} // namespace

Preferences readPreferences(const QSettings& store)
{
    Preferences read;
    const auto number = [&](const char* key, double& value, double least) {
        bool valid = false;
        if (const double stored = store.value(key).toDouble(&valid);
            valid && stored >= least && stored <= largestNumber)
            value = stored;
    };
    number("limits/stepTimeout", read.stepTimeout, 0.01);
    number("limits/shrinkTime", read.shrinkTime, 0);
    number("limits/memoryMiB", read.memoryLimitMiB, 0);
    read.keepGoing = store.value("run/keepGoing", read.keepGoing).toBool();
    read.guides = store.value("run/guides", read.guides).toBool();
    read.savesFailures = store.value("run/savesFailures", read.savesFailures).toBool();
    read.readsDebugInfo = store.value("states/readsDebugInfo", read.readsDebugInfo).toBool();
    read.debugger = store.value("debugger/command", read.debugger).toString();
    read.editor = store.value("editor/command").toString();
    return read;
}

void writePreferences(QSettings& store, const Preferences& preferences)
{
    store.setValue("limits/stepTimeout", preferences.stepTimeout);
    store.setValue("limits/shrinkTime", preferences.shrinkTime);
    store.setValue("limits/memoryMiB", preferences.memoryLimitMiB);
    store.setValue("run/keepGoing", preferences.keepGoing);
    store.setValue("run/guides", preferences.guides);
    store.setValue("run/savesFailures", preferences.savesFailures);
    store.setValue("states/readsDebugInfo", preferences.readsDebugInfo);
    store.setValue("debugger/command", preferences.debugger);
    store.setValue("editor/command", preferences.editor);
}

PreferencesDialog::PreferencesDialog(Preferences preferences, QWidget* parent)
    : QDialog(parent), preferences_(std::move(preferences))
{
    setWindowTitle(tr("Preferences"));
    setAttribute(Qt::WA_DeleteOnClose);
    auto* form = new QFormLayout(this);
    form->setContentsMargins(18, 18, 18, 14);
    form->setSpacing(9);
    const auto number = [&](const QString& name, double& value, double least, const QString& unit) {
        auto* box = new QDoubleSpinBox;
        box->setRange(least, largestNumber);
        box->setSuffix(' ' + unit);
        box->setButtonSymbols(QAbstractSpinBox::NoButtons);
        box->setValue(value);
        box->setFixedWidth(130);
        box->setAccessibleName(name);
        connect(box, &QDoubleSpinBox::valueChanged, this, [&value](double typed) { value = typed; });
        form->addRow(name, box);
        return box;
    };
    const auto choice = [&](const QString& name, bool& value) {
        auto* box = new QCheckBox(name);
        box->setChecked(value);
        connect(box, &QCheckBox::toggled, this, [&value](bool checked) { value = checked; });
        form->addRow(QString(), box);
    };
    number(tr("A step may take"), preferences_.stepTimeout, 0.01, "s");
    number(tr("Shrinking may take"), preferences_.shrinkTime, 0, "s");
    QDoubleSpinBox* memory = number(tr("A worker may use"), preferences_.memoryLimitMiB, 0, "MiB");
    memory->setDecimals(0);
    memory->setSpecialValueText(tr("any memory"));
    choice(tr("Keep searching a test after its first failure"), preferences_.keepGoing);
    choice(tr("Guide the search by coverage and hints, where a test has them"), preferences_.guides);
    choice(tr("Save failures in .whittle, and replay them first"), preferences_.savesFailures);
    choice(tr("Read the members of states from debug information, with gdb"), preferences_.readsDebugInfo);

    auto* debugger = new QLineEdit(preferences_.debugger);
    debugger->setAccessibleName(tr("Debugger command"));
    debugger->setFont(codeFont());
    debugger->setMinimumWidth(440);
    debugger->setPlaceholderText(Preferences().debugger);
    connect(debugger, &QLineEdit::textChanged, this, [this](const QString& command) {
        preferences_.debugger = command.trimmed().isEmpty() ? Preferences().debugger : command;
    });
    form->addRow(tr("Debugger command"), debugger);
    form->addRow(QString(), makeMutedLabel(tr("{replay} is the command that replays the case and stops at the step.\n"
                                              "{place} is the file and line of the step's command.\n"
                                              "{script} is a gdb script that runs to that line.\n"
                                              "{terminal} opens a terminal for what follows it.")));
    auto* editor = new QLineEdit(preferences_.editor);
    editor->setAccessibleName(tr("Editor command"));
    editor->setFont(codeFont());
    editor->setPlaceholderText(tr("$VISUAL, $EDITOR, or the desktop's default"));
    connect(editor, &QLineEdit::textChanged, this,
            [this](const QString& command) { preferences_.editor = command.trimmed(); });
    form->addRow(tr("Editor command"), editor);
    form->addRow(QString(),
                 makeMutedLabel(tr("It can use {file}, {line} and {terminal}, as in: code -g {file}:{line}")));
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    form->addRow(buttons);
}

} // namespace whittle::widgets
