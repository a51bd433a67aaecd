// An ordinary class with private members, and no code to show it: the explorer reads it from debug information.
// `put` leaves a known key where it was in the order, which shrinks to five puts and a get.
#include <whittle/whittle.hpp>

#include <algorithm>
#include <list>
#include <optional>
#include <unordered_map>

namespace gen = whittle::gen;

namespace {

/// Forgets the entry that was least recently used.
class Lru {
public:
    explicit Lru(std::size_t capacity) : capacity_(capacity) {}

    void put(const std::string& key, int value)
    {
        if (const auto known = index_.find(key); known != index_.end()) {
            known->second->value = value;
#ifdef FIXED
            order_.splice(order_.begin(), order_, known->second);
#endif
            return;
        }
        if (order_.size() == capacity_) {
            index_.erase(order_.back().key);
            order_.pop_back();
        }
        order_.push_front({key, value});
        index_[key] = order_.begin();
    }

    std::optional<int> get(const std::string& key)
    {
        const auto known = index_.find(key);
        if (known == index_.end())
            return std::nullopt;
        order_.splice(order_.begin(), order_, known->second);
        return known->second->value;
    }

private:
    struct Entry {
        std::string key;
        int value;
    };

    std::size_t capacity_;
    std::list<Entry> order_;
    std::unordered_map<std::string, std::list<Entry>::iterator> index_;
};

struct Item {
    std::string key;
    int value;
};

/// The newest item is first.
struct Model {
    std::size_t capacity;
    std::vector<Item> items;
};

std::optional<int> valueOf(const std::string& key, const Model& model)
{
    const auto item = std::ranges::find(model.items, key, &Item::key);
    return item == model.items.end() ? std::nullopt : std::optional(item->value);
}

void use(const std::string& key, int value, Model& model)
{
    std::erase_if(model.items, [&](const Item& item) { return item.key == key; });
    model.items.insert(model.items.begin(), {key, value});
    if (model.items.size() > model.capacity)
        model.items.pop_back();
}

} // namespace

WHITTLE_PLUGIN(suite)
{
    auto test = suite.stateful<Model, Lru>("lru");
    test.model([] { return Model{3, {}}; }).sut([] { return Lru(3); });
    const auto anyKey = gen::string().lower().length(1, 4);

    test.command("put")
        .forall("key", anyKey)
        .forall("value", gen::integer<int>())
        .exec([](const std::string& key, int value, Lru& cache) { cache.put(key, value); })
        .next(use);

    test.command("get")
        .forall("key", anyKey)
        .exec([](const std::string& key, Lru& cache) { return cache.get(key); })
        .expect(valueOf)
        .next([](const std::string& key, Model& model) {
            if (const std::optional<int> value = valueOf(key, model))
                use(key, *value, model);
        });
}
