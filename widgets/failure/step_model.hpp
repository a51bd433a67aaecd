#pragma once

#include "core/display/pairing.hpp"
#include "core/failure.hpp"
#include "widgets/common/rows.hpp"
#include "widgets/failure/draft.hpp"
#include "widgets/state/entry_place.hpp"
#include "widgets/state/state_job.hpp"

#include <QAbstractListModel>

namespace whittle::widgets {

/// A trace, with the marks to show on its steps.
struct Listing {
    std::shared_ptr<const engine::Trace> trace = std::make_shared<engine::Trace>();
    /// The trace's input together with its disabled steps, if it was edited.
    std::optional<Draft> draft{};
    std::vector<engine::ArgumentRole> roles{};
    /// For an original trace, these are the steps that shrinking kept.
    std::optional<std::set<engine::StepId>> survivors{};
    /// Their steps are those of this trace.
    std::vector<engine::Suspect> suspects{};
};

/// The rows of the step list: the starting state, and then one row for each step.
/// The steps of a concurrent case are in the order that the model accepts.
class StepModel : public QAbstractListModel {
    Q_OBJECT
public:
    struct Row {
        /// This is null for the starting state.
        const engine::Step* step = nullptr;
        /// The step's number in the trace, counted from 1. It is 0 for the starting state and for a disabled step.
        std::size_t number = 0;

        engine::StepId id() const { return step ? step->id : startId; }
        bool disabled() const { return step && number == 0; }
    };

    explicit StepModel(QObject* parent = nullptr);
    void setListing(Listing listing);
    /// Replaces the trace with one of the same case that has fuller states. The rows stay as they are.
    /// Returns false, and changes nothing, if it is a trace of another case.
    bool updateStates(const engine::Trace& fuller);
    /// Marks the step that made this result, and those that use it.
    void follow(std::optional<engine::StepId> maker);
    /// Shows the value of each of these entries beside every step.
    void setPins(std::vector<EntryAddress> pins);

    const engine::Trace& trace() const { return *listing_.trace; }
    const engine::RefNames& names() const { return names_; }
    const Row& rowAt(int row) const { return rows_.at(row); }
    /// Returns null if the row's step never ran.
    const engine::Frame* frameAt(int row) const;
    std::optional<int> rowOf(engine::StepId id) const;
    /// Returns the row at which the case failed or was refused.
    std::optional<int> violationRow() const { return violationRow_; }
    std::optional<int> firstDifferingRow() const { return firstDifferingRow_; }
    /// This is null until the states have been compared, which for large ones happens in the background.
    const std::shared_ptr<const engine::Pairing>& pairing() const { return pairing_; }
    const std::vector<EntryAddress>& pins() const { return pins_; }
    std::optional<bool> isEssential(int row, const std::string& argument) const;
    /// Returns the result that the row makes, or else the first one that it uses.
    std::optional<engine::StepId> referenceOf(int row) const;

    int rowCount(const QModelIndex& parent = {}) const override;
    QVariant data(const QModelIndex& index, int role) const override;

signals:
    /// The pairing and the first differing row have arrived from the background.
    void compared();

private:
    void arrangeRows();
    void findViolationRow();
    std::vector<const engine::Frame*> framesByRow() const;
    void compareStates();
    void findPinnedValues();
    Span referenceSpan(engine::StepId maker) const;
    std::vector<Span> callSpans(int row) const;
    std::vector<Span> tagsOf(int row) const;
    Cell cellOf(int row) const;

    Listing listing_;
    engine::RefNames names_;
    std::vector<Row> rows_;
    std::optional<int> violationRow_;
    std::optional<int> firstDifferingRow_;
    std::optional<engine::StepId> followed_;
    std::shared_ptr<const engine::Pairing> pairing_;
    StateJob comparing_;
    std::vector<EntryAddress> pins_;
    StateJob pinning_;
    /// The pinned values of each row. This is empty until they have been found.
    std::vector<std::vector<Span>> pinTags_;
};

} // namespace whittle::widgets
