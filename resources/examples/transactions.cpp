// Commit and rollback, with a weight that depends on the state and a label that watches the search.
// A rollback replays its undo log in the wrong order, which shrinks to begin, two sets of one key, rollback.
#include <whittle/whittle.hpp>

#include <algorithm>
#include <map>
#include <optional>
#include <vector>

namespace gen = whittle::gen;

namespace {

using Rows = std::map<int, int>;

class Database {
public:
    void begin() { undo_.clear(); }
    void commit() { undo_.clear(); }
    void rollback()
    {
#ifdef FIXED
        std::reverse(undo_.begin(), undo_.end());
#endif
        for (const auto& [key, before] : undo_) {
            if (before)
                rows_[key] = *before;
            else
                rows_.erase(key);
        }
    }
    void set(int key, int value)
    {
        undo_.emplace_back(key, rows_.contains(key) ? std::optional(rows_[key]) : std::nullopt);
        rows_[key] = value;
    }
    const Rows& rows() const
    {
        return rows_;
    }

private:
    Rows rows_;
    std::vector<std::pair<int, std::optional<int>>> undo_;
};

// The model needs no log: it copies everything when a transaction begins.
struct Model {
    Rows rows;
    std::optional<Rows> snapshot;
};

bool inTransaction(const Model& model)
{
    return model.snapshot.has_value();
}

} // namespace

WHITTLE_PLUGIN(suite)
{
    auto test = suite.stateful<Model, Database>("transactions");
    test.model([] { return Model{}; }).sut([] { return Database{}; });

    test.command("begin")
        .pre([](const Model& model) { return !inTransaction(model); })
        .exec([](Database& database) { database.begin(); })
        .next([](Model& model) { model.snapshot = model.rows; });

    test.command("set")
        .weight([](const Model& model) { return inTransaction(model) ? 4 : 1; })
        .forall("key", gen::integer(0, 9))
        .forall("value", gen::integer(0, 99))
        .exec([](int key, int value, Database& database) { database.set(key, value); })
        .next([](int key, int value, Model& model) { model.rows[key] = value; });

    test.command("commit")
        .pre(inTransaction)
        .exec([](Database& database) { database.commit(); })
        .next([](Model& model) { model.snapshot.reset(); });

    test.command("rollback")
        .pre(inTransaction)
        .exec([](Database& database) { database.rollback(); })
        .next([](Model& model) {
            model.rows = *model.snapshot;
            model.snapshot.reset();
        });

    test.invariant("same rows",
                   [](const Model& model, const Database& database) { return model.rows == database.rows(); });

    test.label("uncommitted changes",
               [](const Model& model) { return model.snapshot && *model.snapshot != model.rows; })
        .cover("uncommitted changes", 0.3);
}
