#pragma once

#include "core/violation.hpp"
#include "widgets/common/parts.hpp"
#include "widgets/spec/spec_tables.hpp"

class QPlainTextEdit;

namespace whittle::widgets {

/// The page that shows a spec's properties with their verdicts, their links, and the problems in the file.
class SpecPage : public QWidget {
    Q_OBJECT
public:
    SpecPage();
    /// `plugin` names the plugin that the spec runs against, or is empty.
    void setSpec(std::shared_ptr<const engine::spec::Spec> spec, PropertyResults results, const QString& plugin);

signals:
    void propertyChosen(const std::string& id);
    void pluginRequested();
    void editRequested(const whittle::engine::Place& place);

private:
    enum View : std::uint8_t { Properties, Links, Problems };

    void showTable();
    void showRow();
    const engine::spec::Property* currentProperty() const;

    std::shared_ptr<const engine::spec::Spec> spec_;
    PropertyResults results_;
    SpecTableModel* rows_ = new SpecTableModel(this);
    QTabBar* views_ = makePills(tr("Table"));
    QTreeView* table_ = new QTreeView;
    QLabel* tally_ = new ElidedLabel(Tone::Muted);
    QLabel* title_ = new ElidedLabel(Tone::Plain, QFont::Bold);
    QLabel* words_ = asParagraph(makeLabel());
    QPlainTextEdit* source_;
    QAction* plugin_;
    QAction* open_;
};

} // namespace whittle::widgets
