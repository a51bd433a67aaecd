#include "machines.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <set>

namespace machines {
namespace {

/// push, pop, clear. Above two elements, clear drops only one.
struct Clear : Machine {
    bool enabled(int command) const override { return command != 1 || model > 0; }
    void apply(int command, Number, Number) override
    {
        model = command == 0 ? model + 1 : command == 1 ? model - 1 : 0;
        sut = command == 0 ? sut + 1 : command == 1 || sut > 2 ? sut - 1 : 0;
        agreed = model == sut;
    }
    int model = 0;
    int sut = 0;
};

/// put, get, size. The size ignores that the indexes wrap.
struct Ring : Machine {
    bool enabled(int command) const override { return command == 0 ? count < 3 : command != 1 || count > 0; }
    void apply(int command, Number, Number) override
    {
        if (command == 2) {
            agreed = std::abs(in - out) == count;
            return;
        }
        count += command == 0 ? 1 : -1;
        int& index = command == 0 ? in : out;
        index = (index + 1) % 4;
    }
    int count = 0;
    int in = 0;
    int out = 0;
};

/// Fill, empty and pour, the small jug before the large.
struct Jugs : Machine {
    void apply(int command, Number, Number) override
    {
        const std::array capacity{3, 5};
        const auto jug = static_cast<std::size_t>(command % 2);
        if (command < 4) {
            level[jug] = command < 2 ? capacity[jug] : 0;
        } else {
            const int poured = std::min(level[jug], capacity[1 - jug] - level[1 - jug]);
            level[jug] -= poured;
            level[1 - jug] += poured;
        }
        agreed = level[1] != 4;
    }
    std::array<int, 2> level{};
};

/// open, write, read, close. With three open, closing any but the newest zeroes the newest.
struct Handles : Machine {
    bool enabled(int command) const override { return command == 0 || !handles.empty(); }
    void apply(int command, Number handle, Number byte) override
    {
        if (command == 0) {
            handles.push_back(next++);
        } else if (command == 1) {
            model[handle] = sut[handle] = byte;
        } else if (command == 2) {
            agreed = model[handle] == sut[handle];
        } else {
            if (handles.size() >= 3 && handle != handles.back())
                sut[handles.back()] = 0;
            std::erase(handles, handle);
        }
    }
    Number next = 0;
    std::map<Number, Number> model;
    std::map<Number, Number> sut;
};

/// push, pop, clear, size. A push at size 32 is lost.
struct Deep : Machine {
    bool enabled(int command) const override { return command != 1 || model > 0; }
    void apply(int command, Number, Number) override
    {
        const std::array after{model + 1, model - 1, 0, model};
        const bool lost = command == 0 && model == 32;
        model = after[static_cast<std::size_t>(command)];
        agreed = !lost;
    }
    int model = 0;
};

/// put, erase, contains. Linear probing with no tombstones.
struct Probe : Machine {
    bool enabled(int command) const override { return command != 0 || model.size() < 12; }
    void apply(int command, Number key, Number) override
    {
        auto place = static_cast<std::size_t>(key) % table.size();
        for (std::size_t seen = 0; table[place] && table[place] != key && seen < table.size(); ++seen)
            place = (place + 1) % table.size();
        if (command == 0) {
            model.insert(key);
            table[place] = key;
        } else if (command == 1) {
            model.erase(key);
            if (table[place] == key)
                table[place].reset();
        } else {
            agreed = model.contains(key) == (table[place] == key);
        }
    }
    std::set<Number> model;
    std::array<std::optional<Number>, 16> table;
};

/// put, erase, contains. A large key that was put twice survives one erase.
struct SameKey : Machine {
    void apply(int command, Number key, Number) override
    {
        if (command == 0) {
            if (model.insert(key).second || key > 1'000'000)
                sut.insert(key);
        } else if (command == 1) {
            model.erase(key);
            sut.extract(key);
        } else {
            agreed = model.contains(key) == sut.contains(key);
        }
    }
    std::set<Number> model;
    std::multiset<Number> sut;
};

/// deposit, withdraw, balance. The balance is reported modulo 2000.
struct Ledger : Machine {
    void apply(int command, Number amount, Number) override
    {
        if (command == 2)
            agreed = balance % 2000 == balance;
        else
            balance = std::max<Number>(0, command == 0 ? balance + amount : balance - amount);
    }
    Number balance = 0;
};

/// put, get. A get does not refresh its key.
struct Lru : Machine {
    static void touch(std::vector<Number>& keys, Number key)
    {
        std::erase(keys, key);
        keys.push_back(key);
        if (keys.size() > 3)
            keys.erase(keys.begin());
    }
    void apply(int command, Number key, Number) override
    {
        const bool hit = std::ranges::count(model, key) > 0;
        if (command == 0)
            touch(sut, key);
        else
            agreed = hit == (std::ranges::count(sut, key) > 0);
        if (command == 0 || hit)
            touch(model, key);
    }
    std::vector<Number> model;
    std::vector<Number> sut;
};

/// begin, commit, rollback, set, get. A commit at depth 2 also writes the base.
struct Nested : Machine {
    using Layers = std::vector<std::map<Number, Number>>;
    static std::optional<Number> get(const Layers& layers, Number key)
    {
        std::optional<Number> value;
        for (const auto& layer : layers)
            value = layer.contains(key) ? layer.at(key) : value;
        return value;
    }
    bool enabled(int command) const override { return (command != 1 && command != 2) || model.size() > 1; }
    void apply(int command, Number key, Number value) override
    {
        for (Layers* layers : {&model, &sut}) {
            if (command == 1) {
                for (const auto& [written, content] : layers->back()) {
                    (*layers)[layers->size() - 2][written] = content;
                    if (layers == &sut && layers->size() == 3)
                        layers->front()[written] = content;
                }
            }
            if (command == 0)
                layers->emplace_back();
            else if (command < 3)
                layers->pop_back();
            else if (command == 3)
                layers->back()[key] = value;
        }
        agreed = command != 4 || get(model, key) == get(sut, key);
    }
    Layers model{1};
    Layers sut{1};
};

template <class Kind>
std::unique_ptr<Machine> make(const Machine* original)
{
    return original ? std::make_unique<Kind>(static_cast<const Kind&>(*original)) : std::make_unique<Kind>();
}

} // namespace

const std::vector<Definition>& definitions()
{
    static const Argument handle{"handle", 0, 0, true};
    static const Argument digit{"key", 0, 9};
    static const Argument small{"key", 0, 999};
    static const Argument large{"key", 0, (Number{1} << 53) - 1};
    static const Argument amount{"amount", 1, 500};
    static const std::vector<Definition> all{
        {"clear", 4, {{"push", {{"value", INT32_MIN, INT32_MAX}}}, {"pop"}, {"clear"}}, make<Clear>},
        {"ring", 6, {{"put"}, {"get"}, {"size"}}, make<Ring>},
        {"jugs", 6, {{"fill3"}, {"fill5"}, {"empty3"}, {"empty5"}, {"pour3"}, {"pour5"}}, make<Jugs>},
        {"handles",
         6,
         {{"open"}, {"write", {handle, {"byte", 0, 255}}}, {"read", {handle}}, {"close", {handle}}},
         make<Handles>},
        {"deep", 33, {{"push"}, {"pop"}, {"clear"}, {"size"}}, make<Deep>},
        {"probe", 4, {{"put", {small}}, {"erase", {small}}, {"contains", {small}}}, make<Probe>},
        {"samekey", 4, {{"put", {large}}, {"erase", {large}}, {"contains", {large}}}, make<SameKey>},
        {"ledger", 5, {{"deposit", {amount}}, {"withdraw", {amount}}, {"balance"}}, make<Ledger>},
        {"lru", 6, {{"put", {digit}}, {"get", {digit}}}, make<Lru>},
        {"nested",
         6,
         {{"begin"}, {"commit"}, {"rollback"}, {"set", {digit, {"value", 0, 99}}}, {"get", {digit}}},
         make<Nested>},
    };
    return all;
}

} // namespace machines
