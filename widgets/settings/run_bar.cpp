#include "widgets/settings/run_bar.hpp"

#include "core/limits.hpp"
#include "widgets/common/parts.hpp"

#include <QComboBox>
#include <QLineEdit>
#include <QRegularExpressionValidator>
#include <QSettings>
#include <QSpinBox>

namespace whittle::widgets {

RunBar::RunBar()
{
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(4);
    seed_ = addText(tr("Seed"), "Seed", tr("Any text. The same seed gives the same runs."), ".*", 10);
    seed_->setPlaceholderText(tr("random"));
    runs_ =
        addText(tr("Runs"), "Runs", tr("How many cases to try. Auto is the test's own number, or a second's worth."),
                "([1-9][0-9]{0,17})?", 7);
    seconds_ = addText(tr("Seconds"), "Seconds", tr("Search each test for this long, or until it fails."),
                       "[0-9]{0,7}(\\.[0-9]{0,3})?", 5);
    minCommands_ = addText(tr("Commands"), "Fewest commands", tr("The fewest steps in a case."), "[0-9]{0,7}", 4);
    maxCommands_ = addText("–", "Most commands", tr("The most steps in a case."), "[0-9]{0,7}", 5);
    minCommands_->setPlaceholderText(tr("min"));
    maxCommands_->setPlaceholderText(tr("max"));
    jobs_ = addCount("Jobs", tr("How many worker processes search at once."), engine::limits::jobs);
    threads_ = addCount("Threads", tr("With 2 or more, each case runs on that many threads and must be linearizable."),
                        engine::limits::threads);
    faults_ = new QComboBox;
    faults_->addItems({tr("none"), tr("alloc"), tr("io"), tr("all")});
    addField(tr("Faults"), "Faults", tr("Make the SUT's allocations, or its calls on files, fail."), faults_, 7);
    layout->addStretch();
}

void RunBar::addField(const QString& label, const QString& name, const QString& help, QWidget* field, int letters)
{
    QLabel* caption = makeMutedLabel(label);
    caption->setContentsMargins(label.size() > 1 ? 7 : 0, 0, 0, 0);
    caption->setToolTip(help);
    field->setObjectName(name);
    field->setAccessibleName(name);
    field->setToolTip(help);
    field->setFixedWidth(fontMetrics().horizontalAdvance('0') * letters + 10);
    layout()->addWidget(caption);
    layout()->addWidget(field);
}

QLineEdit* RunBar::addText(const QString& label, const QString& name, const QString& help, const QString& pattern,
                           int letters)
{
    auto* field = new QLineEdit;
    field->setPlaceholderText(tr("auto"));
    field->setValidator(new QRegularExpressionValidator(QRegularExpression(pattern), field));
    connect(field, &QLineEdit::returnPressed, this, &RunBar::runRequested);
    addField(label, name, help, field, letters);
    return field;
}

QSpinBox* RunBar::addCount(const QString& name, const QString& help, unsigned most)
{
    auto* field = new QSpinBox;
    field->setRange(1, static_cast<int>(most));
    field->setButtonSymbols(QAbstractSpinBox::NoButtons);
    field->setAlignment(Qt::AlignCenter);
    addField(name, name, help, field, 3);
    return field;
}

void RunBar::applyTo(engine::Settings& settings) const
{
    if (!seed_->text().isEmpty())
        settings.seed = seed_->text().toStdString();
    if (!runs_->text().isEmpty())
        settings.runs = runs_->text().toULongLong();
    if (const double seconds = seconds_->text().toDouble(); seconds > 0)
        settings.time = engine::Seconds(seconds);
    if (!minCommands_->text().isEmpty())
        settings.minCommands = minCommands_->text().toUInt();
    if (!maxCommands_->text().isEmpty())
        settings.maxCommands = maxCommands_->text().toUInt();
    settings.jobs = jobs_->value();
    settings.threads = threads_->value();
    settings.faults = static_cast<engine::FaultGroups>(faults_->currentIndex());
}

void RunBar::setSeed(const QString& seed)
{
    seed_->setText(seed);
}

void RunBar::suggestThreads(int threads)
{
    const bool unchangedByUser = threads_->value() == suggested_;
    suggested_ = threads;
    if (unchangedByUser)
        threads_->setValue(threads);
}

void RunBar::save(QSettings& store) const
{
    for (const QLineEdit* field : {seed_, runs_, seconds_, minCommands_, maxCommands_})
        store.setValue("run/" + field->objectName().remove(' '), field->text());
    for (const QSpinBox* field : {jobs_, threads_})
        store.setValue("run/" + field->objectName(), field->value());
    store.setValue("run/Faults", faults_->currentIndex());
}

void RunBar::restore(const QSettings& store)
{
    for (QLineEdit* field : {seed_, runs_, seconds_, minCommands_, maxCommands_}) {
        field->setText(store.value("run/" + field->objectName().remove(' ')).toString());
        if (!field->hasAcceptableInput())
            field->clear();
    }
    for (QSpinBox* field : {jobs_, threads_})
        field->setValue(store.value("run/" + field->objectName()).toInt());
    const int faults = store.value("run/Faults").toInt();
    faults_->setCurrentIndex(faults > 0 && faults < faults_->count() ? faults : 0);
}

} // namespace whittle::widgets
