#include "core/display/state_search.hpp"

#include "core/display/wording.hpp"

#include <algorithm>

namespace whittle::engine {

namespace {

struct StateSearch {
    std::string_view wanted;
    const RefNames& names;
    std::size_t most;
    EntryPath path{};
    std::vector<EntryPath> found{};

    bool isIn(std::string_view text) const
    {
        const auto lower = [](char letter) { return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter; };
        return !std::ranges::search(text, wanted, {}, lower, lower).empty();
    }

    bool isInWhole(const Value& value) const { return isIn(valueText(value, names, std::string::npos)); }

    void visit(const Value& value, bool named)
    {
        if (named || (!value.isContainer() && isInWhole(value)))
            found.push_back(path);
        const bool isMap = value.kind() == Value::Kind::Map;
        const auto items = value.items();
        for (std::size_t i = isMap ? 1 : 0; i < items.size() && found.size() < most; i += isMap ? 2 : 1) {
            path.push_back(i);
            visit(items[i], isMap ? isInWhole(items[i - 1]) : !value.names().empty() && isIn(value.names()[i]));
            path.pop_back();
        }
    }
};

} // namespace

std::vector<EntryPath> findInState(const Value& state, std::string_view text, const RefNames& names, std::size_t most)
{
    StateSearch search{text, names, most};
    search.visit(state, false);
    return std::move(search.found);
}

std::size_t countValues(const Value& state, std::size_t most)
{
    std::size_t count = 1;
    for (std::size_t i = 0; i < state.items().size() && count < most; ++i)
        count += countValues(state.items()[i], most - count);
    return count;
}

} // namespace whittle::engine
