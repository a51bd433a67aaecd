#include "report/json.hpp"

#include "core/error.hpp"
#include "core/limits.hpp"
#include "core/text.hpp"
#include "report/tags.hpp"

#include <nlohmann/json.hpp>

namespace whittle::engine {

namespace {

using Kind = Value::Kind;

void appendString(std::string& out, const std::string& text)
{
    const auto plain = [](char letter) { return letter >= ' ' && letter <= '~' && letter != '"' && letter != '\\'; };
    if (std::ranges::all_of(text, plain))
        out.append(1, '"').append(text).append(1, '"');
    else
        out += nlohmann::json(text).dump();
}

/// Stops early once `out` has passed `maxSize`.
void appendLine(std::string& out, const Value& value, std::size_t maxSize = std::string::npos)
{
    if (const auto tag = tagOf(value)) {
        out.append("{\"").append(tag->name).append("\": ");
        appendLine(out, tag->value, maxSize);
        out += '}';
    } else if (value.isContainer()) {
        const bool record = value.kind() == Kind::Record;
        out += record ? '{' : '[';
        for (std::size_t i = 0; i < value.items().size() && out.size() <= maxSize; ++i) {
            out += i > 0 ? ", " : "";
            if (record) {
                appendString(out, value.names()[i]);
                out += ": ";
            }
            appendLine(out, value.items()[i], maxSize);
        }
        out += record ? '}' : ']';
    } else if (value.kind() == Kind::String) {
        appendString(out, value.text());
    } else if (value.kind() == Kind::Integer) {
        out += integerText(value.asInteger());
    } else if (value.kind() == Kind::Real) {
        out += realText(value.asReal());
    } else {
        out += value.kind() == Kind::Null ? "null" : value.asBool() ? "true" : "false";
    }
}

bool staysOnOneLine(const Value& value, std::size_t depth)
{
    // Below this lie a report's states, which would be mostly indentation.
    constexpr std::size_t deepestBreak = 6;
    constexpr std::size_t width = 100;
    if (value.items().empty() || depth > deepestBreak || tagOf(value))
        return true;
    // One step a line, so that a change to a committed file reads well.
    if (value.kind() == Kind::List)
        return std::ranges::none_of(value.items(), &Value::isContainer) || value.items().front().kind() == Kind::List;
    std::string line;
    appendLine(line, value, width);
    return depth > 0 && line.size() <= width;
}

void appendIndented(std::string& out, const Value& value, std::size_t depth)
{
    if (staysOnOneLine(value, depth))
        return appendLine(out, value);
    const bool record = value.kind() == Kind::Record;
    out += record ? '{' : '[';
    for (std::size_t i = 0; i < value.items().size(); ++i) {
        out.append(i > 0 ? ",\n" : "\n").append(2 * depth + 2, ' ');
        if (record) {
            appendString(out, value.names()[i]);
            out += ": ";
        }
        appendIndented(out, value.items()[i], depth + 1);
    }
    out.append(1, '\n').append(2 * depth, ' ').append(1, record ? '}' : ']');
}

/// An iterator that leaves its position where the builder can see it, which the parser's events do not give.
struct Cursor {
    using iterator_category = std::input_iterator_tag;
    using value_type = char;
    using difference_type = std::ptrdiff_t;
    using pointer = const char*;
    using reference = const char&;

    const char** at;

    reference operator*() const { return **at; }
    Cursor& operator++()
    {
        ++*at;
        return *this;
    }
    bool operator==(const Cursor& other) const { return *at == *other.at; }
};

/// Builds the Value straight from the parser's events, so that limits hold before memory is spent.
class Builder final : public nlohmann::json::json_sax_t {
public:
    Value result() const { return open_.front().front().value; }

    bool null() override { return add({}); }
    bool boolean(bool value) override { return add(Value::boolean(value)); }
    bool number_integer(std::int64_t value) override { return add(Value::integer(value)); }
    bool number_unsigned(std::uint64_t value) override { return add(Value::integer(value)); }
    bool number_float(double value, const std::string&) override { return add(Value::real(value)); }
    bool string(std::string& value) override { return add(Value::string(value)); }
    bool binary(binary_t&) override { return false; }
    bool key(std::string& name) override
    {
        open_.back().push_back({name, {}});
        return true;
    }
    bool start_object(std::size_t) override { return open(Kind::Record); }
    bool start_array(std::size_t) override { return open(Kind::List); }
    bool end_object() override
    {
        Fields fields = std::move(open_.back());
        open_.pop_back();
        kinds_.pop_back();
        if (fields.size() == 1)
            if (std::optional<Value> value = valueOfTag(fields.front()))
                return add(std::move(*value));
        Value record = Value::record(std::move(fields));
        if (const auto name = repeatedName(record))
            throw Error("the object that ends here has the key " + inQuotes(name->substr(0, 80)) + " twice");
        return add(std::move(record));
    }
    bool end_array() override
    {
        Value list = Value::list(std::move(lists_.back()));
        lists_.pop_back();
        kinds_.pop_back();
        return add(std::move(list));
    }
    bool parse_error(std::size_t, const std::string&, const nlohmann::json::exception& error) override
    {
        // The library's message starts with its own code and place, and may quote a token of any length.
        std::string_view cause = error.what();
        const std::size_t dash = cause.find(" - ");
        cause.remove_prefix(dash != std::string_view::npos ? dash + 3 : cause.find("] ") + 2);
        throw Error("not valid JSON: " + printable(cause.substr(0, 200)));
    }

private:
    bool open(Kind kind)
    {
        if (kinds_.size() > limits::fileNesting)
            throw Error("nested deeper than the limit of " + counted(limits::fileNesting, "level"));
        kinds_.push_back(kind);
        if (kind == Kind::Record)
            open_.emplace_back();
        else
            lists_.emplace_back();
        return true;
    }

    bool add(Value value)
    {
        if (++count_ > limits::fileValues)
            throw Error("past the limit of " + counted(limits::fileValues, "value") + " in a file");
        if (kinds_.back() == Kind::Record)
            open_.back().back().value = std::move(value);
        else
            lists_.back().push_back(std::move(value));
        return true;
    }

    /// The document is the one field of an outermost record.
    std::vector<Kind> kinds_{Kind::Record};
    std::vector<Fields> open_{Fields(1)};
    std::vector<std::vector<Value>> lists_;
    std::size_t count_ = 0;
};

std::string placeAfter(std::string_view read)
{
    const std::string_view line = read.substr(read.rfind('\n') + 1);
    const auto column = std::ranges::count_if(line, [](char byte) { return (byte & 0xC0) != 0x80; });
    return "line " + std::to_string(std::ranges::count(read, '\n') + 1) + ", column " +
           std::to_string(std::max<std::ptrdiff_t>(column, 1));
}

} // namespace

std::string jsonText(const Value& value, Layout layout)
{
    std::string text;
    if (layout == Layout::OneLine) {
        appendLine(text, value);
    } else {
        appendIndented(text, value, 0);
        text += '\n';
    }
    return text;
}

Value parseJson(std::string_view text)
{
    const char* at = text.data();
    const char* end = at + text.size();
    try {
        // The parser would take a NUL for the end of the text, and accept a file that is half overwritten.
        if (const std::size_t nul = text.find('\0'); nul != std::string_view::npos) {
            at += nul + 1;
            throw Error("not valid JSON: a NUL byte");
        }
        Builder builder;
        constexpr bool strict = true;
        constexpr bool ignoreComments = true;
        nlohmann::json::sax_parse(Cursor{&at}, Cursor{&end}, &builder, nlohmann::json::input_format_t::json, strict,
                                  ignoreComments);
        return builder.result();
    } catch (const Error& error) {
        throw Error(placeAfter({text.data(), at}) + ": " + error.what());
    }
}

} // namespace whittle::engine
