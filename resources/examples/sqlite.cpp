// A key-value store on real SQLite, against std::map. It passes. The commands are two-phase and the connection is in
// serialized mode, so it passes with `--threads` too.
#include <whittle/whittle.hpp>

#include <map>
#include <optional>
#include <sqlite3.h>
#include <string>

namespace gen = whittle::gen;

namespace {

using Text = std::string;
using Model = std::map<Text, Text>;

// Each call is one statement, which SQLite makes atomic.
class Store {
public:
    Store()
    {
        // An empty name is a temporary database, which goes when it is closed.
        sqlite3* opened = nullptr;
        const int status = sqlite3_open_v2("", &opened, SQLITE_OPEN_READWRITE | SQLITE_OPEN_FULLMUTEX, nullptr);
        database_.reset(opened);
        require(status);
        query("CREATE TABLE store (key TEXT PRIMARY KEY, value TEXT NOT NULL)");
    }

    void put(const Text& key, const Text& value) { query("REPLACE INTO store VALUES (?, ?)", {key, value}); }
    std::optional<Text> get(const Text& key) { return query("SELECT value FROM store WHERE key = ?", {key}); }
    bool erase(const Text& key) { return query("DELETE FROM store WHERE key = ? RETURNING key", {key}).has_value(); }
    std::size_t size() { return std::stoul(query("SELECT count(*) FROM store").value()); }
    std::optional<Text> keyAfter(const Text& key)
    {
        return query("SELECT key FROM store WHERE key > ? ORDER BY key", {key});
    }

private:
    static void require(int status)
    {
        if (status != SQLITE_OK && status != SQLITE_ROW && status != SQLITE_DONE)
            throw std::runtime_error(sqlite3_errstr(status));
    }

    /// The first column of the first row, if there is one.
    std::optional<Text> query(const char* sql, std::initializer_list<Text> parameters = {})
    {
        sqlite3_stmt* statement = nullptr;
        require(sqlite3_prepare_v2(database_.get(), sql, -1, &statement, nullptr));
        const std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> owner(statement, sqlite3_finalize);
        int index = 0;
        for (const Text& text : parameters)
            require(sqlite3_bind_text64(statement, ++index, text.data(), text.size(), nullptr, SQLITE_UTF8));
        const int status = sqlite3_step(statement);
        require(status);
        if (status == SQLITE_DONE)
            return std::nullopt;
        const unsigned char* text = sqlite3_column_text(statement, 0);
        return Text(text, text + sqlite3_column_bytes(statement, 0));
    }

    std::unique_ptr<sqlite3, int (*)(sqlite3*)> database_{nullptr, sqlite3_close};
};

Model contentsOf(Store& store)
{
    Model contents;
    for (auto key = store.keyAfter(""); key; key = store.keyAfter(*key))
        contents[*key] = store.get(*key).value();
    return contents;
}

} // namespace

WHITTLE_PLUGIN(suite)
{
    auto test = suite.stateful<Model, Store>("sqlite");
    test.model([] { return Model{}; }).sut([] { return Store{}; }).showSut(contentsOf);

    // With few keys, the commands often meet on the same one.
    const auto anyKey = gen::string().alphabet("abcd").length(1, 2);

    test.command("put")
        .weight(2)
        .forall("key", anyKey)
        .forall("value", gen::string().unicode())
        .exec([](const Text& key, const Text& value, Store& store) { store.put(key, value); })
        .next([](const Text& key, const Text& value, Model& model) { model[key] = value; });

    test.command("get")
        .forall("key", anyKey)
        .exec([](const Text& key, Store& store) { return store.get(key); })
        .expect([](const Text& key, const Model& model) {
            return model.contains(key) ? std::optional(model.at(key)) : std::nullopt;
        });

    test.command("erase")
        .forall("key", anyKey)
        .exec([](const Text& key, Store& store) { return store.erase(key); })
        .expect([](const Text& key, const Model& model) { return model.contains(key); })
        .next([](const Text& key, Model& model) { model.erase(key); });

    test.command("size").exec([](Store& store) { return store.size(); }).expect([](const Model& model) {
        return model.size();
    });

    test.label("ten keys or more", [](const Model& model) { return model.size() >= 10; });
    test.postCheck([](const Model& model, Store& store) { WHITTLE_CHECK(contentsOf(store) == model); });
}
