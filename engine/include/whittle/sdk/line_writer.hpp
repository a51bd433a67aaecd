#pragma once

#include "show.hpp"

#include <vector>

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
    static constexpr std::size_t maxLength = 200;

    /// A container that is open.
    struct Level {
        char closingBracket;
        /// Set for a map or record, whose items are alternately keys and values.
        bool hasKeys;
        std::size_t itemCount;
    };

    static LineWriter& from(void* self) { return *static_cast<LineWriter*>(self); }

    /// Writes the separator that goes before the next item, and returns the line.
    static std::string& startItem(void* self)
    {
        LineWriter& writer = from(self);
        if (writer.levels_.empty())
            return writer.line_;
        Level& level = writer.levels_.back();
        const bool followsKey = level.hasKeys && level.itemCount % 2 == 1;
        if (level.itemCount > 0)
            writer.line_ += followsKey ? ": " : ", ";
        ++level.itemCount;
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
        } else if (kind == WHITTLE_VALUE_NULL) {
            stream << "null";
        } else {
            stream << (bits != 0 ? "true" : "false");
        }
        startItem(self) += stream.str();
    }

    static void text(void* self, std::uint32_t kind, WhittleText text)
    {
        std::string shown(std::string_view(text.data, text.size).substr(0, maxLength));
        if (text.size > maxLength)
            shown += "...";
        std::string& line = startItem(self);
        if (kind == WHITTLE_VALUE_STRING)
            line.append("\"").append(shown).append("\"");
        else if (kind == WHITTLE_VALUE_OPAQUE)
            line.append("<").append(shown).append(">");
        else
            line.append(shown);
    }

    static void open(void* self, std::uint32_t kind)
    {
        const char* brackets = "{}";
        if (kind == WHITTLE_VALUE_LIST)
            brackets = "[]";
        else if (kind == WHITTLE_VALUE_TUPLE)
            brackets = "()";
        startItem(self) += brackets[0];
        const bool hasKeys = kind == WHITTLE_VALUE_MAP || kind == WHITTLE_VALUE_RECORD;
        from(self).levels_.push_back({.closingBracket = brackets[1], .hasKeys = hasKeys, .itemCount = 0});
    }

    static int more(void* self)
    {
        if (from(self).line_.size() < maxLength)
            return 1;
        startItem(self) += "...";
        return 0;
    }

    static void close(void* self)
    {
        LineWriter& writer = from(self);
        writer.line_ += writer.levels_.back().closingBracket;
        writer.levels_.pop_back();
    }

    std::string line_;
    std::vector<Level> levels_;
};

} // namespace whittle::detail
