#pragma once

#include "core/report.hpp"
#include "widgets/source/source_pane.hpp"

class QStackedWidget;
class QTreeWidget;
class QTreeWidgetItem;

namespace whittle::widgets {

/// Lists files and functions by their share of lines reached, beside the source with those lines marked.
class CodePage : public QWidget {
    Q_OBJECT

public:
    CodePage();

    void setReport(std::shared_ptr<const engine::TestReport> report);
    SourcePane& source() const { return *source_; }

signals:
    /// `place` is the line that the case reaches.
    void caseRequested(whittle::engine::CorpusPrefix prefix, const whittle::engine::Place& place);

protected:
    bool event(QEvent* event) override;

private:
    void listFiles();
    void listFunctions(QTreeWidgetItem& fileItem);
    void showItem(const QTreeWidgetItem* item);
    const engine::LineCoverage* lineAtCursor() const;
    void describeLine();

    std::shared_ptr<const engine::TestReport> report_;
    QStackedWidget* pages_;
    Placeholder* placeholder_ = new Placeholder;
    QTreeWidget* tree_;
    SourcePane* source_ = new SourcePane;
    QLabel* total_ = new ElidedLabel(Tone::Plain, QFont::Bold);
    QLabel* line_ = new ElidedLabel;
    QAction* open_;
};

} // namespace whittle::widgets
