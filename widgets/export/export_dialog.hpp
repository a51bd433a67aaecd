#pragma once

#include "export/export.hpp"
#include "widgets/common/notice.hpp"

#include <QDialog>

class QPlainTextEdit;
class QPushButton;
class QTreeWidget;

namespace whittle::widgets {

struct ExportChoice {
    engine::ExportForm form;
    QString name;
    QString purpose;
    /// The suggested file name is the test's name followed by this.
    QString ending;
};

std::vector<ExportChoice> exportChoices();

/// Previews each form of export, and sends it to the clipboard or to a file.
class ExportDialog : public QDialog {
    Q_OBJECT
public:
    ExportDialog(const QString& test, QWidget* parent);
    void choose(engine::ExportForm form);
    /// Call one of these to answer the latest `textRequested`.
    void showText(const QString& text);
    void showProblem(const QString& problem);

signals:
    void textRequested(whittle::engine::ExportForm form);
    void saveRequested(whittle::engine::ExportForm form, const QString& file);

private:
    void request();

    QString text_;
    QTreeWidget* forms_;
    QLabel* purpose_ = new ElidedLabel(Tone::Muted);
    Banner* problem_ = new Banner("exportProblem", Banner::Closing::Never);
    QPlainTextEdit* preview_;
    QLabel* done_ = makeMutedLabel();
    QPushButton* copy_;
    QPushButton* save_;
};

} // namespace whittle::widgets
