#pragma once

#include "core/violation.hpp"
#include "widgets/common/notice.hpp"
#include "widgets/source/source_file.hpp"
#include "widgets/source/source_search.hpp"

class QComboBox;

namespace whittle::widgets {

/// Shows one place in the source, or says why it cannot.
/// It reads nothing itself: it emits `fileWanted`, and its owner answers with `setFile`.
class SourcePane : public QWidget {
    Q_OBJECT
public:
    SourcePane();
    /// A place with line 0 shows its file with no line marked.
    void showPlace(const engine::Place& place);
    /// Ignores a file that is no longer wanted.
    void setFile(const SourceFile& file);
    /// Sets the paths that the user can choose among.
    void setFileList(const QStringList& paths);

    void setMarks(LineMarks marks);

    /// Returns the marks of the shown file.
    const FileMarks& shownMarks() const;
    std::uint32_t cursorLine() const;
    const engine::Place& place() const { return place_; }
    const SourceFile& file() const { return file_; }
    /// Returns the chooser of files and the buttons, for the bar above the pane.
    QWidget* tools() const { return tools_; }
    QList<QAction*> menuActions() const { return {reveal_, choose_, find_, goTo_, edit_}; }
    /// The actions work only while the page that holds the pane is shown.
    void setActive(bool active);

signals:
    void fileWanted();
    void cursorMoved();
    /// The pane must be brought to the front.
    void revealRequested();
    void editRequested(const whittle::engine::Place& place);
    /// The user says that the missing file is at `path`.
    void located(const QString& path);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void showContent();
    void showFileList();
    void updateActions();
    void openSearch(SourceSearch::Target target);
    Notice absenceNotice();

    engine::Place place_;
    SourceFile file_;
    QStringList paths_;
    LineMarks marks_;
    bool active_ = false;
    SourceView* view_;
    SourceSearch* search_;
    Banner* note_ = new Banner("sourceNote", Banner::Closing::Never);
    QWidget* blank_ = new QWidget;
    QComboBox* chooser_;
    QWidget* tools_ = new QWidget;
    QAction* reveal_;
    QAction* choose_;
    QAction* find_;
    QAction* goTo_;
    QAction* edit_;
};

} // namespace whittle::widgets
