#pragma once

#include "widgets/common/rows.hpp"

#include <QTreeWidget>

namespace whittle::widgets {

/// Identifies an open file, or one of its tests.
struct TestKey {
    int source = 0;
    /// This is nullopt for the file itself.
    std::optional<std::string> test{};

    friend bool operator==(const TestKey&, const TestKey&) = default;
};

struct TreeEntry {
    TestKey key;
    QString name;
    QString icon;
    Tone tone = Tone::Muted;
    /// The state in a word or two, so that the icon is not the only sign of it.
    QString state{};
    QString toolTip{};
    std::vector<TreeEntry> children{};
};

/// The sidebar's tree of the open files, their tests and the saved failures.
class TestTree : public QTreeWidget {
    Q_OBJECT
public:
    TestTree();
    /// Changes only what differs, so that the selection and the open branches stay.
    void setEntries(const std::vector<TreeEntry>& entries);
    /// Selects the entry and opens its branch, without emitting `chosen`.
    void select(const TestKey& key);
    QSize sizeHint() const override;

signals:
    void chosen(const whittle::widgets::TestKey& key);

protected:
    void mousePressEvent(QMouseEvent* event) override;
};

} // namespace whittle::widgets

Q_DECLARE_METATYPE(whittle::widgets::TestKey)
