#include "core/display/changes.hpp"
#include "core/display/folding.hpp"
#include "core/display/text.hpp"
#include "core/display/wording.hpp"
#include "export/html_parts.hpp"
#include "export/markup.hpp"

#include <algorithm>

namespace whittle::engine {
namespace {

using Kind = Value::Kind;

constexpr std::size_t mostRows = 200;
/// Rows inside folds and closed branches are left out beyond this many, so that they never crowd out marked ones.
constexpr std::size_t mostHiddenRows = 200;
constexpr std::size_t oneLineLength = 60;

/// The value that another is compared with.
/// It is nullopt if their shapes cannot be compared, and a null pointer if the matching part is missing.
using Counterpart = std::optional<const Value*>;

struct TreeEntry {
    const Value* value = nullptr;
    Counterpart before{};
    Counterpart other{};
    ItemOrder order = ItemOrder::Same;
    bool changed = false;
    bool differs = false;
};

std::string detailsHtml(const std::string& summary, const std::string& content, bool open)
{
    return (open ? "<details open>" : "<details>") + element("summary", "", summary) + content + "</details>";
}

class Tree {
public:
    Tree(const Value& state, const std::optional<Value>& before, const RefNames& names, const Comparison& values)
        : names_(names), values_(values), changes_(state, before.value_or(Value()))
    {
    }

    /// Has the member compared with `other`. `holders` are the member and the records around it.
    void pair(const std::vector<const Value*>& holders, const Value& other, ItemOrder order, bool differs)
    {
        paired_[holders.back()] = {&other, order};
        if (differs)
            differing_.insert(holders.begin(), holders.end());
    }

    TreeEntry entry(const Value& value, Counterpart before, Counterpart other) const
    {
        TreeEntry made{&value, before, other};
        made.changed = before && (!*before || !changes_.same(value, **before));
        made.differs = differing_.contains(&value) || (other && (!*other || values_.differ(value, **other)));
        if (const auto pair = paired_.find(&value); pair != paired_.end())
            std::tie(made.other, made.order) = pair->second;
        return made;
    }

    std::string row(const std::string& key, const TreeEntry& entry, bool hidden)
    {
        const Value& value = *entry.value;
        const bool isRoot = rows_ == 0;
        const bool opens = !value.items().empty() && (isRoot || valueText(value, names_).size() > oneLineLength);
        ++(hidden ? hiddenRows_ : rows_);
        std::string line = key.empty() ? "" : element("span", "key", escapeMarkup(key)) + ' ';
        if (opens)
            line += element("span", "key", counted(entryCount(value), value.kind() == Kind::Record ? "field" : "item"));
        else if (value.kind() == Kind::Opaque)
            line += element("span", "unread", escapeMarkup(valueText(value, names_, 1000)));
        else
            line += escapeMarkup(valueText(value, names_, 1000));
        line += marks(entry);
        if (!opens)
            return element("li", "", element("div", "", line));
        const bool open = isRoot || entry.changed || entry.differs;
        return element("li", "", detailsHtml(line, children(entry, hidden || !open), open));
    }

private:
    static std::string marks(const TreeEntry& entry)
    {
        return (entry.changed ? element("span", "mark changed", "changed") : "") +
               (entry.differs ? element("span", "mark differs", "differs") : "");
    }

    bool hasRoom(bool hidden) const { return hidden ? hiddenRows_ < mostHiddenRows : rows_ < mostRows; }

    std::string keyOf(const Value& value, std::size_t entry) const
    {
        if (value.kind() == Kind::Record)
            return printable(value.names()[entry]);
        if (value.kind() == Kind::Map)
            return valueText(keyAt(value, entry), names_);
        return value.kind() == Kind::Set ? "" : '[' + std::to_string(entry) + ']';
    }

    std::vector<TreeEntry> entriesOf(const TreeEntry& whole) const
    {
        const Value& value = *whole.value;
        const Value* before = whole.before.value_or(nullptr);
        const Value* other = whole.other.value_or(nullptr);
        const bool hasPast = before && before->kind() == value.kind();
        const bool compared = other && other->isContainer() && values_.alike(value, *other);
        const std::vector<int> earlier = hasPast ? changes_.match(value, *before) : std::vector<int>();
        const std::vector<int> theirs = compared ? values_.match(value, *other, whole.order) : std::vector<int>();
        std::vector<TreeEntry> entries;
        for (std::size_t i = 0; i < entryCount(value); ++i) {
            Counterpart old;
            Counterpart partner;
            if (hasPast)
                old = earlier[i] < 0 ? nullptr : &entryAt(*before, earlier[i]);
            // Records compare only the fields that both have.
            if (compared && (theirs[i] >= 0 || value.kind() != Kind::Record))
                partner = theirs[i] < 0 ? nullptr : &entryAt(*other, theirs[i]);
            entries.push_back(entry(entryAt(value, i), old, partner));
        }
        return entries;
    }

    std::string stretchHtml(const Value& value, std::span<const TreeEntry> entries, const Stretch& stretch, bool hidden)
    {
        const TreeEntry& first = entries[stretch.first];
        if (stretch.kind == Stretch::Kind::Single)
            return row(keyOf(value, stretch.first), first, hidden);
        ++(hidden ? hiddenRows_ : rows_);
        const std::size_t end = stretch.first + stretch.count;
        if (stretch.kind == Stretch::Kind::Equal)
            return element(
                "li", "",
                element("span", "key", keyOf(value, stretch.first) + " to " + keyOf(value, end - 1) + " all ") +
                    escapeMarkup(valueText(*first.value, names_)) + marks(first));
        const std::string summary =
            counted(stretch.count, stretch.kind == Stretch::Kind::Unmarked ? "unchanged item" : "more item");
        std::string html;
        std::size_t next = stretch.first;
        for (; next < end && hasRoom(true); ++next)
            html += row(keyOf(value, next), entries[next], true);
        if (next < end)
            html += element("li", "key", "... " + counted(end - next, "more item"));
        return element("li", "", detailsHtml(element("span", "key", summary), element("ul", "", html), false));
    }

    std::string children(const TreeEntry& whole, bool hidden)
    {
        const Value& value = *whole.value;
        const std::vector<TreeEntry> entries = entriesOf(whole);
        std::vector<FoldEntry> folding(entries.size());
        for (std::size_t i = 0; i < entries.size(); ++i)
            folding[i] = {.marked = entries[i].changed || entries[i].differs,
                          .repeats = i > 0 && value.kind() == Kind::List &&
                                     *entries[i].value == *entries[i - 1].value &&
                                     entries[i].differs == entries[i - 1].differs};
        std::string html;
        std::size_t shown = 0;
        for (const Stretch& stretch : foldEntries(folding)) {
            if (!hasRoom(hidden))
                break;
            html += stretchHtml(value, entries, stretch, hidden);
            shown += stretch.count;
        }
        if (const std::size_t left = entries.size() - shown; left > 0 || value.extent() == Value::Extent::Truncated)
            html += element("li", "key", left > 0 ? "... " + counted(left, "more item") : "... cut short");
        return element("ul", "", html);
    }

    const RefNames& names_;
    const Comparison& values_;
    Changes changes_;
    std::map<const Value*, std::pair<const Value*, ItemOrder>> paired_;
    std::set<const Value*> differing_;
    std::size_t rows_ = 0;
    std::size_t hiddenRows_ = 0;
};

} // namespace

std::string stateHtml(std::optional<Value> Frame::*state, const Frame& frame, const Frame& before,
                      const RefNames& names, const Pairing& pairing)
{
    const Value& value = *(frame.*state);
    const std::optional<Value>& old = before.*state;
    const bool isModel = state == &Frame::model;
    Tree tree(value, old, names, pairing.values());
    for (const MemberPair& pair : pairing.pairs()) {
        if (!frame.model || !frame.sut || !pairing.compares(pair, *frame.model, *frame.sut))
            continue;
        std::vector<const Value*> holders{&value};
        for (const std::string& name : isModel ? pair.model : pair.sut)
            holders.push_back(holders.back()->field(name));
        const Value* other = isModel ? memberAt(*frame.sut, pair.sut) : memberAt(*frame.model, pair.model);
        tree.pair(holders, *other, pair.order, pairing.differ(pair, *frame.model, *frame.sut));
    }
    return element("ul", "tree",
                   tree.row("", tree.entry(value, old ? Counterpart(&*old) : std::nullopt, std::nullopt), false));
}

} // namespace whittle::engine
