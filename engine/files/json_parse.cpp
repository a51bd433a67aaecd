#include "core/display/text.hpp"
#include "core/error.hpp"
#include "core/limits.hpp"
#include "files/json.hpp"
#include "files/json_tags.hpp"

#include <nlohmann/json.hpp>

namespace whittle::engine {

namespace {

using Kind = Value::Kind;

/// An iterator that keeps its position in the caller's variable, because the parser's events give no position.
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

/// Builds the Value straight from the parser's events, so that limits are enforced before memory is spent.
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

    /// These stacks start with an extra record, whose only field receives the document.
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
