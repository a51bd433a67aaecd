#include "source_rows.hpp"

#include <algorithm>
#include <dwarf.h>
#include <span>
#include <unordered_map>

namespace whittle::lines {
namespace {

std::string plainName(Dwarf_Die& die)
{
    const char* name = dwarf_diename(&die);
    const std::string text = name ? name : "";
    return text.starts_with("operator") ? text.substr(0, text.find('<', text.find_first_not_of("<=", 8)))
                                        : text.substr(0, text.find('<'));
}

/// Follows an inlined call or a definition back to the declaration, which lies inside its class.
Dwarf_Die declarationOf(Dwarf_Die die)
{
    for (int hops = 0; hops < 8; ++hops) {
        Dwarf_Attribute link{};
        if ((!dwarf_attr(&die, DW_AT_abstract_origin, &link) && !dwarf_attr(&die, DW_AT_specification, &link)) ||
            !dwarf_formref_die(&link, &die))
            break;
    }
    return die;
}

class UnitReader {
public:
    explicit UnitReader(Dwarf_Die unit)
    {
        Dwarf_Attribute attribute{};
        const char* folder = dwarf_formstring(dwarf_attr(&unit, DW_AT_comp_dir, &attribute));
        result.folder = folder ? folder : "";
        readLineTable(unit);
        visitChildren(unit, nullptr);

        for (Dwarf_Die& declaration : declarations_)
            result.functions.push_back(nameOf(declaration));
        for (const auto& [begin, end] : ranges_) {
            const std::span<const SourceRow> rows = rowsIn(begin, end);
            result.stretches.push_back({.rows = {rows.begin(), rows.end()}, .end = end});
        }
    }

    UnitRows result;

private:
    void readLineTable(Dwarf_Die& unit)
    {
        Dwarf_Lines* table = nullptr;
        std::size_t count = 0;
        if (dwarf_getsrclines(&unit, &table, &count) != 0)
            return;
        // libdw has sorted the rows by address.
        for (std::size_t i = 0; i < count; ++i) {
            Dwarf_Line* line = dwarf_onesrcline(table, i);
            SourceRow row{.file = dwarf_linesrc(line, nullptr, nullptr)};
            bool endsSequence = false;
            dwarf_lineendsequence(line, &endsSequence);
            dwarf_lineaddr(line, &row.address);
            dwarf_lineno(line, &row.line);
            dwarf_linebeginstatement(line, &row.startsStatement);
            if (!endsSequence && row.file)
                rows_.push_back(row);
        }
    }

    std::span<SourceRow> rowsIn(std::uint64_t begin, std::uint64_t end)
    {
        return {std::ranges::lower_bound(rows_, begin, {}, &SourceRow::address),
                std::ranges::lower_bound(rows_, std::max(begin, end), {}, &SourceRow::address)};
    }

    /// `owner` is the name of the class whose children these are, or null.
    void visitChildren(Dwarf_Die& parent, const std::string* owner)
    {
        Dwarf_Die die{};
        for (int status = dwarf_child(&parent, &die); status == 0; status = dwarf_siblingof(&die, &die)) {
            const int tag = dwarf_tag(&die);
            if (tag == DW_TAG_subprogram && owner)
                owners_[dwarf_dieoffset(&die)] = *owner;
            if (tag == DW_TAG_subprogram || tag == DW_TAG_inlined_subroutine)
                claimRows(die);
            if (dwarf_haschildren(&die) <= 0)
                continue;
            const bool isClass = tag == DW_TAG_class_type || tag == DW_TAG_structure_type || tag == DW_TAG_union_type;
            const std::string name = isClass ? plainName(die) : "";
            visitChildren(die, isClass ? &name : nullptr);
        }
    }

    void claimRows(Dwarf_Die& function)
    {
        const bool isInlined = dwarf_tag(&function) == DW_TAG_inlined_subroutine;
        Dwarf_Addr base = 0;
        Dwarf_Addr begin = 0;
        Dwarf_Addr end = 0;
        bool hasCode = false;
        for (std::ptrdiff_t next = 0; (next = dwarf_ranges(&function, next, &base, &begin, &end)) > 0;) {
            // The linker gives the address 0 to a copy of an inline function that it has dropped.
            if (begin == 0)
                continue;
            hasCode = true;
            if (!isInlined)
                ranges_.emplace_back(begin, end);
            // The first rows at the address of an inlined call are still the caller's.
            const char* file = isInlined ? dwarf_decl_file(&function) : nullptr;
            int firstLine = 0;
            dwarf_decl_line(&function, &firstLine);
            for (SourceRow& row : rowsIn(begin, end))
                if (!file || (row.file == std::string_view(file) && row.line >= firstLine &&
                              (row.address > begin || row.line != callLineOf(function))))
                    row.function = declarations_.size();
        }
        if (hasCode)
            declarations_.push_back(declarationOf(function));
    }

    static int callLineOf(Dwarf_Die& inlined)
    {
        Dwarf_Attribute attribute{};
        Dwarf_Word line = 0;
        dwarf_formudata(dwarf_attr(&inlined, DW_AT_call_line, &attribute), &line);
        return static_cast<int>(line);
    }

    std::string nameOf(Dwarf_Die& declaration) const
    {
        const std::string name = plainName(declaration);
        const auto owner = owners_.find(dwarf_dieoffset(&declaration));
        if (owner == owners_.end())
            return name.empty() ? "(unnamed)" : name;
        if (owner->second.empty())
            return name == "operator()" || name.empty() ? "lambda" : name;
        return owner->second + "::" + name;
    }

    std::vector<SourceRow> rows_;
    std::vector<std::pair<std::uint64_t, std::uint64_t>> ranges_;
    std::vector<Dwarf_Die> declarations_;
    /// The name of the class of each member function, by the offset of its declaration.
    std::unordered_map<Dwarf_Off, std::string> owners_;
};

} // namespace

UnitRows readRows(Dwarf_Die unit)
{
    return UnitReader(unit).result;
}

} // namespace whittle::lines
