#include "core/display/text.hpp"
#include "core/display/wording.hpp"
#include "export/html_parts.hpp"
#include "export/markup.hpp"

namespace whittle::engine {
namespace {

using Kind = Value::Kind;

constexpr std::size_t mostRows = 200;
constexpr std::size_t oneLineLength = 60;

/// The value that another is compared with.
/// It is nullopt if their shapes cannot be compared, and a null pointer if the matching part is missing.
using Counterpart = std::optional<const Value*>;

class Tree {
public:
    Tree(const RefNames& names, const Comparison& comparison) : names_(names), comparison_(comparison) {}

    std::string row(const std::string& key, const Value& value, Counterpart before, Counterpart other)
    {
        const bool opens = !value.items().empty() && (rows_ == 0 || valueText(value, names_).size() > oneLineLength);
        ++rows_;
        std::string line = key.empty() ? "" : element("span", "key", escapeMarkup(key)) + ' ';
        line +=
            opens ? element("span", "key", counted(entryCount(value), value.kind() == Kind::Record ? "field" : "item"))
                  : escapeMarkup(valueText(value, names_, 1000));
        if (before && (!*before || value != **before))
            line += element("span", "mark changed", "changed");
        if (other && (!*other || comparison_.differ(value, **other)))
            line += element("span", "mark differs", "differs");
        return element("li", "", element("div", "", line) + (opens ? children(value, before, other) : ""));
    }

private:
    std::string keyOf(const Value& value, std::size_t entry) const
    {
        if (value.kind() == Kind::Record)
            return printable(value.names()[entry]);
        if (value.kind() == Kind::Map)
            return valueText(keyAt(value, entry), names_);
        return value.kind() == Kind::Set ? "" : '[' + std::to_string(entry) + ']';
    }

    /// Returns the counterpart in `whole` of each entry of `value`. Records compare only the fields that both have.
    std::vector<Counterpart> entriesIn(Counterpart whole, const Value& value) const
    {
        if (!whole || (*whole && !comparison_.alike(value, **whole)))
            return std::vector<Counterpart>(entryCount(value));
        std::vector<Counterpart> entries(entryCount(value), Counterpart(nullptr));
        if (!*whole || !(*whole)->isContainer())
            return entries;
        const std::vector<int> partners = comparison_.match(value, **whole);
        for (std::size_t i = 0; i < entries.size(); ++i) {
            if (partners[i] >= 0)
                entries[i] = &entryAt(**whole, static_cast<std::size_t>(partners[i]));
            else if (value.kind() == Kind::Record)
                entries[i].reset();
        }
        return entries;
    }

    std::string children(const Value& value, Counterpart before, Counterpart other)
    {
        const std::vector<Counterpart> earlier = entriesIn(before, value);
        const std::vector<Counterpart> theirs = entriesIn(other, value);
        std::string html;
        std::size_t shown = 0;
        for (; shown < entryCount(value) && rows_ < mostRows; ++shown)
            html += row(keyOf(value, shown), entryAt(value, shown), earlier[shown], theirs[shown]);
        if (const std::size_t left = entryCount(value) - shown; left > 0 || value.extent() == Value::Extent::Truncated)
            html += element("li", "key", left > 0 ? "... " + counted(left, "more item") : "... cut short");
        return element("ul", "", html);
    }

    const RefNames& names_;
    const Comparison& comparison_;
    std::size_t rows_ = 0;
};

} // namespace

std::string stateHtml(const Value& state, const Value* before, const Value* other, const RefNames& names,
                      const Comparison& comparison)
{
    const auto counterpart = [](const Value* value) { return value ? Counterpart(value) : std::nullopt; };
    return element("ul", "tree", Tree(names, comparison).row("", state, counterpart(before), counterpart(other)));
}

} // namespace whittle::engine
