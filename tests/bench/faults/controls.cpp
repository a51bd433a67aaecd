// Libraries that survive faults, and so must give no alarm.
#include <whittle/whittle.hpp>

#include <map>
#include <memory>
#include <sqlite3.h>
#include <tsl/robin_map.h>
#include <unordered_map>

namespace gen = whittle::gen;

namespace {

using Model = std::map<int, std::string>;

template <class Map>
class InMemory {
public:
    void insert(int key, const std::string& value) { map_.emplace(key, value); }
    void erase(int key) { map_.erase(key); }
    Model contents() const { return {map_.begin(), map_.end()}; }

private:
    Map map_;
};

class Database {
public:
    Database()
    {
        sqlite3* opened = nullptr;
        sqlite3_open((whittle::scratch() / "data").c_str(), &opened);
        handle_.reset(opened);
        execute("CREATE TABLE store (key INTEGER PRIMARY KEY, value TEXT)");
    }

    /// The values have only letters.
    void insert(int key, const std::string& value)
    {
        execute("INSERT OR IGNORE INTO store VALUES (" + std::to_string(key) + ", '" + value + "')");
    }

    void erase(int key) { execute("DELETE FROM store WHERE key = " + std::to_string(key)); }

    Model contents() const
    {
        Model rows;
        execute("SELECT key, value FROM store", &rows);
        return rows;
    }

private:
    void execute(const std::string& statement, Model* rows = nullptr) const
    {
        const auto addRow = [](void* target, int, char** columns, char**) {
            static_cast<Model*>(target)->emplace(std::stoi(columns[0]), columns[1]);
            return 0;
        };
        if (const int status = sqlite3_exec(handle_.get(), statement.c_str(), addRow, rows, nullptr);
            status != SQLITE_OK)
            throw std::runtime_error(sqlite3_errstr(status));
    }

    std::unique_ptr<sqlite3, decltype(&sqlite3_close)> handle_{nullptr, sqlite3_close};
};

template <class Store>
void addControl(whittle::Suite& suite, const char* name, whittle::Guarantee guarantee = whittle::Guarantee::Strong)
{
    auto test = suite.stateful<Model, Store>(name).maxCommands(20);
    test.model([] { return Model(); }).sut([] { return Store(); });
    test.invariant("same", [](const Model& model, const Store& store) { WHITTLE_CHECK(store.contents() == model); });
    test.command("insert")
        .weight(3)
        .guarantee(guarantee)
        .forall("key", gen::integer(0, 31))
        .forall("value", gen::string().alphabet("ab").length(0, 30))
        .exec([](int key, const std::string& value, Store& store) { store.insert(key, value); })
        .next([](int key, const std::string& value, Model& model) { model.emplace(key, value); });
    test.command("erase")
        .guarantee(guarantee)
        .forall("key", gen::integer(0, 31))
        .exec([](int key, Store& store) { store.erase(key); })
        .next([](int key, Model& model) { model.erase(key); });
}

} // namespace

WHITTLE_PLUGIN(suite)
{
    addControl<InMemory<Model>>(suite, "std::map");
    addControl<InMemory<std::unordered_map<int, std::string>>>(suite, "std::unordered_map");
    addControl<InMemory<tsl::robin_map<int, std::string>>>(suite, "tsl::robin_map");
    // An error may be reported after the commit has reached the disk.
    addControl<Database>(suite, "SQLite", whittle::Guarantee::BeforeOrAfter);
}
