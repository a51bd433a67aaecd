#include "widgets/failure/step_details.hpp"

#include "core/display/fault_text.hpp"
#include "core/display/wording.hpp"
#include "core/error.hpp"
#include "files/json.hpp"
#include "widgets/common/text.hpp"
#include "widgets/failure/fault_editor.hpp"
#include "widgets/source/place_links.hpp"

#include <QComboBox>
#include <QLineEdit>

namespace whittle::widgets {

using engine::Value;

namespace {

QString checksMarkup(const std::vector<engine::Check>& checks)
{
    QStringList parts;
    for (const engine::Check& check : checks) {
        const QString name = lineOf(check.name).replace(' ', QChar::Nbsp);
        if (check.verdict == engine::Verdict::Passed)
            parts << inked("✓\u00a0", Tone::Good) + inked(name, Tone::Plain);
        else if (check.verdict == engine::Verdict::Failed)
            parts << "<b>" + inked("✗\u00a0" + name, Tone::Bad) + "</b>";
        else
            parts << inked("–\u00a0" + name + "\u00a0(not\u00a0run)", Tone::Muted);
    }
    return parts.join(" &nbsp;&nbsp; ");
}

/// Fills `choices` with the earlier results that a reference argument could point to.
/// Those are the named results, and the results of the same command as the one that made `chosen`.
void offerReferences(QComboBox& choices, const StepModel& steps, int row, engine::StepId chosen)
{
    const std::optional<int> makerRow = steps.rowOf(chosen);
    const engine::Step* maker = makerRow ? steps.rowAt(*makerRow).step : nullptr;
    constexpr int mostChoices = 200;
    choices.clear();
    const auto offer = [&](engine::StepId id, const QString& origin) {
        choices.insertItem(0, QString::fromStdString(engine::valueText(Value::ref(id), steps.names())) + origin,
                           static_cast<uint>(id));
    };
    for (int earlier = row - 1; earlier > 0 && choices.count() < mostChoices; --earlier) {
        const StepModel::Row& other = steps.rowAt(earlier);
        if (!other.disabled() &&
            (steps.names().contains(other.id()) || (maker && other.step->command == maker->command)))
            offer(other.id(), QString("  (step %1)").arg(other.number));
    }
    if (choices.findData(static_cast<uint>(chosen)) < 0)
        offer(chosen, {});
    choices.setCurrentIndex(choices.findData(static_cast<uint>(chosen)));
}

} // namespace

StepDetails::StepDetails() : form_(new QGridLayout(this)), fault_(new FaultEditor)
{
    form_->setContentsMargins(12, 8, 12, 8);
    form_->setHorizontalSpacing(14);
    form_->setVerticalSpacing(5);
    form_->setColumnStretch(1, 1);
    form_->setAlignment(Qt::AlignTop);
    problem_ = addFact({}, Qt::PlainText);
    problem_->setProperty("problem", true);
    problem_->setAccessibleName(tr("Problem"));
    failedCall_ = addFact({}, Qt::PlainText);
    failedCall_->setAccessibleName(tr("Failed call"));
    connect(fault_, &FaultEditor::faultEdited, this, [this](engine::Fault fault) { emit faultEdited(step_, fault); });
    result_ = addFact(tr("Result"), Qt::PlainText);
    checks_ = addFact(tr("Checks"), Qt::RichText);
    labels_ = addFact(tr("Labels"), Qt::PlainText);
    output_ = addFact(tr("Printed"), Qt::RichText);
    cause_ = addFact(tr("Cause"), Qt::PlainText);
    followPlaceLinks(output_, [this](const engine::Place& place) { emit placeChosen(place); });
    nothing_ = addFact({}, Qt::PlainText);
    nothing_->setProperty("muted", true);
    placeFacts();
    for (QLabel* code : {result_, output_, cause_})
        code->setFont(codeFont());
}

QLabel* StepDetails::addFact(const QString& name, Qt::TextFormat format)
{
    QLabel* fact = asParagraph(makeLabel());
    fact->setTextFormat(format);
    fact->setObjectName(name);
    fact->setAlignment(Qt::AlignTop);
    QLabel* label = makeMutedLabel(name);
    label->setAlignment(Qt::AlignTop);
    facts_.emplace_back(fact, label);
    return fact;
}

void StepDetails::placeFacts()
{
    int row = countOf(editors_);
    form_->removeWidget(faultName_);
    form_->removeWidget(fault_);
    form_->addWidget(faultName_, row, 0);
    form_->addWidget(fault_, row++, 1);
    for (const auto& [fact, name] : facts_) {
        form_->removeWidget(name);
        form_->removeWidget(fact);
        form_->addWidget(name, row, 0);
        form_->addWidget(fact, row++, 1);
    }
}

void StepDetails::showFact(QLabel* fact, const QString& text)
{
    fact->setText(text);
    fact->setVisible(!text.isEmpty());
    std::ranges::find(facts_, fact, &std::pair<QLabel*, QLabel*>::first)->second->setVisible(!text.isEmpty());
}

void StepDetails::addEditor()
{
    const std::size_t position = editors_.size();
    const Editor& editor =
        editors_.emplace_back(Editor{makeMutedLabel(), new QLineEdit, new QComboBox, makeMutedLabel()});
    editor.text->setFont(codeFont());
    editor.text->setMaxLength(std::numeric_limits<int>::max());
    editor.text->setPlaceholderText(tr("a JSON value"));
    editor.text->setToolTip(tr("Type another value as JSON and press Enter"));
    editor.reference->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    editor.role->setMinimumWidth(fontMetrics().horizontalAdvance(tr("any value tried also fails")));
    auto* field = new QWidget;
    auto* layout = new QHBoxLayout(field);
    layout->setContentsMargins({});
    layout->addWidget(editor.text, 1);
    layout->addWidget(editor.reference, 1);
    layout->addWidget(editor.role);
    placeFacts();
    form_->addWidget(editor.name, static_cast<int>(position), 0);
    form_->addWidget(field, static_cast<int>(position), 1);
    connect(editor.text, &QLineEdit::returnPressed, this, [this, position] { applyText(position); });
    connect(editor.reference, &QComboBox::activated, this, [this, position] {
        const Editor& chosen = editors_[position];
        emit argumentEdited(step_,
                            {chosen.argument, Value::ref(engine::StepId{chosen.reference->currentData().toUInt()})});
    });
}

void StepDetails::applyText(std::size_t editor)
{
    if (!editable_)
        return;
    engine::Field argument{editors_[editor].argument, {}};
    try {
        argument.value = engine::parseJson(editors_[editor].text->text().toStdString());
    } catch (const engine::Error& error) {
        showFact(problem_, tr("%1 (Values are JSON: text goes in double quotes.)").arg(lineOf(error.what())));
        return;
    }
    emit argumentEdited(step_, argument);
}

void StepDetails::showArguments(const StepModel& steps, int row, const engine::TestInfo& test)
{
    const engine::Step* step = steps.rowAt(row).step;
    const engine::Fields& values = step ? step->args : steps.trace().input.start;
    const engine::CommandInfo* command = step ? findCommand(test, step->command) : nullptr;
    std::vector<std::string> names;
    if (command)
        names = command->arguments;
    else if (!step)
        names = test.givens;
    for (const engine::Field& value : values)
        if (std::ranges::count(names, value.name) == 0)
            names.push_back(value.name);
    while (editors_.size() < names.size())
        addEditor();

    for (std::size_t i = 0; i < editors_.size(); ++i) {
        editors_[i].name->setVisible(i < names.size());
        editors_[i].text->parentWidget()->setVisible(i < names.size());
        if (i >= names.size())
            continue;
        Editor& editor = editors_[i];
        const Value* value = engine::findField(values, names[i]);
        const bool isReference = value && value->kind() == Value::Kind::Ref;
        editor.argument = names[i];
        editor.name->setText(shortened(lineOf(names[i]), 24));
        editor.text->setAccessibleName(tr("Argument %1").arg(lineOf(names[i])));
        editor.text->setVisible(!isReference);
        editor.text->setText(value ? QString::fromStdString(engine::jsonText(*value, engine::Layout::OneLine))
                                   : QString());
        editor.text->setCursorPosition(0);
        editor.text->setReadOnly(!editable_);
        editor.reference->setAccessibleName(tr("Reference %1").arg(lineOf(names[i])));
        editor.reference->setVisible(isReference);
        editor.reference->setEnabled(editable_);
        if (isReference)
            offerReferences(*editor.reference, steps, row, value->asRef());
        const std::optional<bool> essential = steps.isEssential(row, names[i]);
        editor.role->setText(!essential ? "" : *essential ? tr("essential") : tr("any value tried also fails"));
    }
}

void StepDetails::showFault(const StepModel& steps, int row, const engine::TestInfo& test)
{
    const engine::Step* step = steps.rowAt(row).step;
    const engine::CommandInfo* command = step ? findCommand(test, step->command) : nullptr;
    const bool canAdd = editable_ && command && test.faultObstacle.empty() && branchCount(steps.trace().input) == 0 &&
                        faultsOf(*command, engine::FaultGroups::All) != engine::FaultGroups::None;
    const bool isShown = step && (step->fault || canAdd);
    faultName_->setVisible(isShown);
    fault_->setVisible(isShown);
    fault_->setEnabled(editable_);
    fault_->setFault(step ? step->fault : engine::Fault());
    showFact(failedCall_, lineOf(engine::stepFaultText(steps.trace(), steps.rowAt(row).number)));
}

void StepDetails::showStep(const StepModel& steps, int row, const engine::TestInfo& test)
{
    step_ = steps.rowAt(row).id();
    showArguments(steps, row, test);
    showFault(steps, row, test);
    const engine::Frame blank;
    const engine::Frame* ran = steps.frameAt(row);
    const engine::Frame& frame = ran ? *ran : blank;
    const engine::Violation* violation =
        row == steps.violationRow() && steps.trace().violation ? &*steps.trace().violation : nullptr;
    QStringList labels;
    for (const std::string& label : frame.labels)
        labels << lineOf(label);
    showFact(problem_, {});
    showFact(result_,
             frame.result ? QString::fromStdString(engine::valueText(*frame.result, steps.names(), 1000)) : "");
    showFact(checks_, checksMarkup(frame.checks));
    showFact(labels_, labels.join(", "));
    const QString printed = withPlaceLinks(linesOf(frame.output));
    showFact(output_, printed.isEmpty() ? "" : "<span style='white-space:pre-wrap'>" + printed + "</span>");
    showFact(cause_, violation ? lineOf(violation->cause) : "");

    QString whyNotRun;
    if (steps.rowAt(row).disabled())
        whyNotRun = tr("This step is disabled.");
    else if (!ran && !violation && !steps.trace().frames.empty())
        whyNotRun = tr("This step did not run.");
    showFact(nothing_, whyNotRun);
    if (std::ranges::all_of(findChildren<QWidget*>(Qt::FindDirectChildrenOnly),
                            [](const QWidget* part) { return part->isHidden(); }))
        showFact(nothing_, tr("No arguments, result or output."));
}

void StepDetails::setEditable(bool editable)
{
    editable_ = editable;
}

void StepDetails::focusFirstArgument()
{
    if (editors_.empty())
        return;
    if (editors_[0].reference->isVisible()) {
        editors_[0].reference->setFocus();
    } else if (editors_[0].text->isVisible()) {
        editors_[0].text->setFocus();
        editors_[0].text->selectAll();
    }
}

} // namespace whittle::widgets
