#include "core/text.hpp"
#include "core/wording.hpp"
#include "report/html_parts.hpp"
#include "report/markup.hpp"

#include <array>

namespace whittle::engine {

namespace {

using Kind = Value::Kind;

constexpr std::size_t mostRows = 200;
constexpr std::size_t oneLineLength = 60;

struct Child {
    /// An index, a field's name or a map's key; for a set, the element itself.
    std::string key;
    const Value* value;
};

std::size_t childCount(const Value& value)
{
    return value.items().size() / (value.kind() == Kind::Map ? 2 : 1);
}

std::vector<Child> childrenOf(const Value& value, const RefNames& names)
{
    std::vector<Child> children;
    const auto items = value.items();
    for (std::size_t i = 0; i < items.size(); ++i) {
        std::string key = value.kind() == Kind::Record ? printable(value.names()[i])
                          : value.kind() == Kind::Map  ? valueText(items[i++], names)
                          : value.kind() == Kind::Set  ? valueText(items[i], names)
                                                       : '[' + std::to_string(i) + ']';
        children.push_back({std::move(key), &items[i]});
    }
    return children;
}

bool comparable(const Value& one, const Value& other)
{
    const auto shape = [](const Value& value) {
        return value.kind() == Kind::Tuple ? Kind::List : value.isContainer() ? value.kind() : Kind::Null;
    };
    return shape(one) == shape(other) && one.kind() != Kind::Opaque && other.kind() != Kind::Opaque;
}

/// What a value is compared with. It is absent where the shapes do not compare, and null where the part is missing.
using Counterpart = std::optional<const Value*>;
/// A step earlier, and on the other side.
using Counterparts = std::array<Counterpart, 2>;

bool differs(const Value& value, const Counterpart& counterpart)
{
    return counterpart && (!*counterpart || !equivalent(value, **counterpart));
}

class Tree {
public:
    explicit Tree(const RefNames& names) : names_(names) {}

    std::string row(const std::string& key, const Value& value, const Counterparts& counterparts)
    {
        const bool opens = !value.items().empty() && (rows_ == 0 || valueText(value, names_).size() > oneLineLength);
        ++rows_;
        std::string line = key.empty() ? "" : element("span", "key", escapeMarkup(key)) + ' ';
        line +=
            opens ? element("span", "key", counted(childCount(value), value.kind() == Kind::Record ? "field" : "item"))
                  : escapeMarkup(valueText(value, names_, 1000));
        if (differs(value, counterparts[0]))
            line += element("span", "mark changed", "changed");
        if (differs(value, counterparts[1]))
            line += element("span", "mark differs", "differs");
        return element("li", "", element("div", "", line) + (opens ? children(value, counterparts) : ""));
    }

private:
    std::string children(const Value& value, const Counterparts& counterparts)
    {
        std::array<std::map<std::string, const Value*>, 2> theirs;
        for (std::size_t side = 0; side < theirs.size(); ++side)
            if (const Value* other = counterparts[side].value_or(nullptr))
                for (const Child& child : childrenOf(*other, names_))
                    theirs[side].emplace(child.key, child.value);
        std::string html;
        std::size_t left = childCount(value);
        for (const Child& child : childrenOf(value, names_)) {
            if (rows_ >= mostRows)
                break;
            Counterparts inner;
            for (std::size_t side = 0; side < theirs.size(); ++side)
                if (const Value* other = theirs[side][child.key];
                    counterparts[side] && (!other || comparable(*other, *child.value)))
                    inner[side] = other;
            html += row(value.kind() == Kind::Set ? "" : child.key, *child.value, inner);
            --left;
        }
        if (left > 0 || value.extent() == Value::Extent::Truncated)
            html += element("li", "key", left > 0 ? "... " + counted(left, "more item") : "... cut short");
        return element("ul", "", html);
    }

    const RefNames& names_;
    std::size_t rows_ = 0;
};

} // namespace

std::string element(const std::string& tag, const std::string& cssClass, const std::string& content)
{
    return '<' + tag + (cssClass.empty() ? "" : " class=\"" + cssClass + '"') + '>' + content + "</" + tag + '>';
}

std::string stateHtml(const Value& state, const Value* before, const Value* other, const RefNames& names)
{
    const auto counterpart = [&state](const Value* value) {
        return value && comparable(state, *value) ? Counterpart(value) : std::nullopt;
    };
    return element("ul", "tree", Tree(names).row("", state, {counterpart(before), counterpart(other)}));
}

} // namespace whittle::engine
