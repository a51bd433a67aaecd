#pragma once

#include "show.hpp"

namespace whittle::detail {

/// Writes a value as one short line, for the message of a failed check.
class LineWriter {
public:
    template <class T>
    static std::string of(const T& value)
    {
        LineWriter line;
        const WhittleWriter out{&line, &scalar, &text, &open, &more, &close};
        Writer(out).write(value);
        return std::move(line.line_);
    }

private:
    static constexpr std::size_t enough = 200;

    static LineWriter& from(void* self) { return *static_cast<LineWriter*>(self); }

    static std::string& startItem(void* self)
    {
        LineWriter& writer = from(self);
        if (writer.levels_.empty())
            return writer.line_;
        char& level = writer.levels_.back();
        writer.line_ += level == 'v' ? ": " : level == 'k' || level == 'n' ? ", " : "";
        level = level == 'K' || level == 'k' ? 'v' : level == 'v' ? 'k' : 'n';
        return writer.line_;
    }

    static void scalar(void* self, std::uint32_t kind, std::uint64_t bits)
    {
        std::ostringstream stream;
        if (kind == WHITTLE_VALUE_REAL) {
            stream.precision(17);
            stream << std::bit_cast<double>(bits);
        } else if (kind == WHITTLE_VALUE_SIGNED) {
            stream << static_cast<std::int64_t>(bits);
        } else if (kind == WHITTLE_VALUE_UNSIGNED || kind == WHITTLE_VALUE_REF) {
            stream << (kind == WHITTLE_VALUE_REF ? "result" : "") << bits;
        } else {
            stream << (kind == WHITTLE_VALUE_NULL ? "null" : bits != 0 ? "true" : "false");
        }
        startItem(self) += stream.str();
    }

    static void text(void* self, std::uint32_t kind, WhittleText text)
    {
        const std::string_view marks = kind == WHITTLE_VALUE_STRING ? "\"\"" : kind == WHITTLE_VALUE_OPAQUE ? "<>" : "";
        startItem(self)
            .append(marks.substr(0, marks.size() / 2))
            .append(text.data, text.size < enough ? text.size : enough)
            .append(text.size > enough ? "..." : "")
            .append(marks.substr(marks.size() / 2));
    }

    static void open(void* self, std::uint32_t kind)
    {
        const char* brackets = kind == WHITTLE_VALUE_LIST ? "[]" : kind == WHITTLE_VALUE_TUPLE ? "()" : "{}";
        startItem(self) += brackets[0];
        from(self).levels_ += {brackets[1], kind == WHITTLE_VALUE_MAP || kind == WHITTLE_VALUE_RECORD ? 'K' : 'N'};
    }

    static int more(void* self)
    {
        if (from(self).line_.size() < enough)
            return 1;
        startItem(self) += "...";
        return 0;
    }

    static void close(void* self)
    {
        std::string& levels = from(self).levels_;
        from(self).line_ += levels[levels.size() - 2];
        levels.resize(levels.size() - 2);
    }

    std::string line_;
    /// For each open container, its closing bracket and what comes next: a key (K first, k later), a value (v),
    /// or an element (N first, n later).
    std::string levels_;
};

} // namespace whittle::detail
