#pragma once

#include <QFileDialog>

#include <functional>

/// These file dialogs do not block, so that the window keeps updating during a run.
namespace whittle::widgets {

inline QFileDialog* makeFileDialog(QWidget* parent, const QString& title, const QString& filter)
{
    auto* dialog = new QFileDialog(parent, title, {}, filter);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    return dialog;
}

inline void askWhereToSave(QWidget* parent, const QString& title, const QString& suggestion,
                           const std::function<void(const QString&)>& save)
{
    QFileDialog* dialog = makeFileDialog(parent, title, {});
    dialog->setAcceptMode(QFileDialog::AcceptSave);
    dialog->setDefaultSuffix(suggestion.section('.', -1));
    dialog->selectFile(suggestion);
    QObject::connect(dialog, &QFileDialog::fileSelected, parent, save);
    dialog->open();
}

inline void askWhatToOpen(QWidget* parent, const QString& title, const QString& filter,
                          const std::function<void(const QStringList&)>& open)
{
    QFileDialog* dialog = makeFileDialog(parent, title, filter + ";;All files (*)");
    dialog->setFileMode(QFileDialog::ExistingFiles);
    QObject::connect(dialog, &QFileDialog::filesSelected, parent, open);
    dialog->open();
}

/// Turns a name from a plugin into a safe start for a file name.
inline QString fileStemOf(QString name)
{
    for (QChar& letter : name)
        if (!letter.isLetterOrNumber())
            letter = '-';
    return name.left(60);
}

} // namespace whittle::widgets
