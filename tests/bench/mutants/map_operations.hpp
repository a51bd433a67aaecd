// The same calls for tsl::robin_map and for its model.
#pragma once

#include "container.hpp"

#include <algorithm>

namespace mutants {

template <class Map>
class MapContainer : public Container {
public:
    long apply(int operation, int key, int value) override
    {
        // Keys that are far apart share buckets.
        key *= 1 + key % 4 * 5;
        switch (operation) {
        case 0:
            return map_.insert({key, value}).second;
        case 1:
            return map_[key] += value;
        case 2:
            return map_.insert_or_assign(key, value).second;
        case 3:
            return static_cast<long>(map_.erase(key));
        case 4:
            if (const auto found = map_.find(key); found != map_.end())
                map_.erase(found);
            break;
        case 5:
            return map_.count(key) == 0 ? -1 : map_.at(key);
        case 6:
            map_.rehash(static_cast<std::size_t>(value));
            break;
        case 7:
            map_ = Map(map_);
            break;
        case 8:
            if (value < 4)
                map_.clear();
            break;
        default:
            map_.reserve(static_cast<std::size_t>(value));
        }
        return static_cast<long>(map_.size());
    }

    std::vector<int> contents() const override
    {
        std::vector<int> entries;
        entries.reserve(map_.size());
        for (const auto& [key, value] : map_)
            entries.push_back(key * 100'000 + value);
        std::ranges::sort(entries);
        return entries;
    }

private:
    Map map_;
};

} // namespace mutants
