#include "widgets/export/export_dialog.hpp"

#include "widgets/common/file_dialogs.hpp"
#include "widgets/common/rows.hpp"
#include "widgets/common/text.hpp"
#include "widgets/common/text_page.hpp"

#include <QClipboard>
#include <QGuiApplication>
#include <QPushButton>
#include <QSplitter>
#include <QTreeWidget>

namespace whittle::widgets {

std::vector<ExportChoice> exportChoices()
{
    using enum engine::ExportForm;
    const auto tr = [](const char* text) { return QObject::tr(text); };
    return {{Replay, tr("Replay File"), tr("The steps as JSON, to open here or with whittle replay."), ".json"},
            {Command, tr("Command Line"), tr("Reproduces the failure in a terminal."), ".sh"},
            {Cpp, tr("C++ Test"), tr("A regression test that needs no test framework."), "_test.cpp"},
            {GoogleTest, tr("GoogleTest"), tr("A regression test for a GoogleTest suite."), "_test.cpp"},
            {QtTest, tr("QtTest"), tr("A regression test for a QtTest suite."), "_test.cpp"},
            {Markdown, tr("Markdown"), tr("For a bug report."), ".md"},
            {Html, tr("HTML Page"), tr("One file with the steps, the states and the charts."), ".html"}};
}

ExportDialog::ExportDialog(const QString& test, QWidget* parent)
    : QDialog(parent), forms_(new QTreeWidget), preview_(new TextPage(tr("Preview"))),
      copy_(new QPushButton(tr("&Copy"))), save_(new QPushButton(tr("&Save…")))
{
    setWindowTitle(tr("Export %1").arg(test));
    setAttribute(Qt::WA_DeleteOnClose);
    resize(940, 560);
    showAsCells(forms_, tr("Form"));
    forms_->setHeaderHidden(true);
    for (const ExportChoice& choice : exportChoices())
        new QTreeWidgetItem(forms_, {choice.name});
    auto* close = new QPushButton(tr("Close"));
    save_->setDefault(true);
    QSplitter* body = makeSplitter(
        Qt::Horizontal, "formsAndPreview",
        {forms_, fillColumn(new QWidget, {makeRow("bar", {purpose_, nullptr}), problem_, preview_}, preview_)});
    body->setSizes({160, 780});
    QWidget* buttons = makeRow("footer", {done_, nullptr, copy_, save_, close});
    buttons->layout()->setContentsMargins(12, 10, 12, 10);
    buttons->layout()->setSpacing(8);
    buttons->setMinimumHeight(0);
    fillColumn(this, {body, buttons}, body);

    connect(forms_, &QTreeWidget::currentItemChanged, this, &ExportDialog::request);
    connect(close, &QPushButton::clicked, this, &QDialog::reject);
    connect(copy_, &QPushButton::clicked, this, [this] {
        QGuiApplication::clipboard()->setText(text_);
        done_->setText(tr("Copied to the clipboard."));
    });
    connect(save_, &QPushButton::clicked, this, [this, test] {
        const ExportChoice choice = exportChoices().at(forms_->currentIndex().row());
        askWhereToSave(this, tr("Save Export"), fileStemOf(test) + choice.ending, [=, this](const QString& file) {
            emit saveRequested(choice.form, file);
            accept();
        });
    });
}

void ExportDialog::choose(engine::ExportForm form)
{
    const std::vector<ExportChoice> choices = exportChoices();
    const auto row = std::ranges::find(choices, form, &ExportChoice::form) - choices.begin();
    forms_->setCurrentItem(forms_->topLevelItem(static_cast<int>(row)));
}

void ExportDialog::request()
{
    const ExportChoice choice = exportChoices().at(forms_->currentIndex().row());
    purpose_->setText(choice.purpose);
    done_->clear();
    problem_->hide();
    showText({});
    emit textRequested(choice.form);
}

void ExportDialog::showText(const QString& text)
{
    text_ = text;
    preview_->setPlainText(previewOf(text));
    copy_->setEnabled(!text.isEmpty());
    save_->setEnabled(!text.isEmpty());
}

void ExportDialog::showProblem(const QString& problem)
{
    problem_->present({Tone::Warning, {}, problem});
}

} // namespace whittle::widgets
