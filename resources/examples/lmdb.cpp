// A database in a scratch folder. In LMDB 0.9.24, a cursor on a key's only value deletes all of the key's values
// once a second has been added. That shrinks to put, seek, put, deleteAtCursor.
#include <whittle/whittle.hpp>

#include <lmdb.h>
#include <set>

namespace gen = whittle::gen;

namespace {

using Entry = std::pair<char, char>;

struct Model {
    std::set<Entry> entries;
    std::optional<Entry> cursor;
};

struct Byte : MDB_val {
    explicit Byte(char& byte) : MDB_val{1, &byte} {}
    operator MDB_val*() { return this; }
};

/// One open transaction, on a table whose keys can have several values.
class Table {
public:
    explicit Table(const std::filesystem::path& folder)
    {
        WHITTLE_CHECK(mdb_env_create(&environment_) == 0);
        WHITTLE_CHECK(mdb_env_open(environment_, folder.c_str(), MDB_NOSYNC, 0600) == 0);
        WHITTLE_CHECK(mdb_txn_begin(environment_, nullptr, 0, &transaction_) == 0);
        WHITTLE_CHECK(mdb_dbi_open(transaction_, nullptr, MDB_DUPSORT, &table_) == 0);
        WHITTLE_CHECK(mdb_cursor_open(transaction_, table_, &cursor_) == 0);
    }
    Table(const Table&) = delete;
    ~Table()
    {
        mdb_txn_abort(transaction_);
        mdb_env_close(environment_);
    }

    void put(char key, char value) { WHITTLE_CHECK(mdb_put(transaction_, table_, Byte(key), Byte(value), 0) == 0); }
    void seek(char key, char value)
    {
        WHITTLE_CHECK(mdb_cursor_get(cursor_, Byte(key), Byte(value), MDB_GET_BOTH) == 0);
    }
    void deleteAtCursor() { WHITTLE_CHECK(mdb_cursor_del(cursor_, 0) == 0); }

    std::set<Entry> entries() const
    {
        std::set<Entry> found;
        MDB_cursor* reader = nullptr;
        mdb_cursor_open(transaction_, table_, &reader);
        for (MDB_val key{}, value{}; mdb_cursor_get(reader, &key, &value, MDB_NEXT) == 0;)
            found.emplace(*static_cast<char*>(key.mv_data), *static_cast<char*>(value.mv_data));
        mdb_cursor_close(reader);
        return found;
    }

private:
    MDB_env* environment_ = nullptr;
    MDB_txn* transaction_ = nullptr;
    MDB_dbi table_ = 0;
    MDB_cursor* cursor_ = nullptr;
};

} // namespace

WHITTLE_PLUGIN(suite)
{
    auto test = suite.stateful<Model, Table>("lmdb");
    test.model([] { return Model{}; }).sut([] { return Table(whittle::scratch()); });
    test.showSut([](const Table& table) { return table.entries(); });

    test.command("put")
        .forall("key", gen::elementOf(std::string("abc")))
        .forall("value", gen::elementOf(std::string("012")))
        .exec([](char key, char value, Table& table) { table.put(key, value); })
        .next([](char key, char value, Model& model) { model.entries.emplace(key, value); });

    test.command("seek")
        .forall("entry", [](const Model& model) { return gen::elementOf(model.entries); })
        .exec([](Entry entry, Table& table) { table.seek(entry.first, entry.second); })
        .next([](Entry entry, Model& model) { model.cursor = entry; });

    test.command("deleteAtCursor")
        .pre([](const Model& model) { return model.cursor.has_value(); })
        .exec([](Table& table) { table.deleteAtCursor(); })
        .next([](Model& model) { model.entries.erase(*std::exchange(model.cursor, std::nullopt)); });

    test.invariant("same entries",
                   [](const Model& model, const Table& table) { WHITTLE_CHECK(table.entries() == model.entries); });
}
