#include "spec/read/parser.hpp"

#include "core/display/text.hpp"
#include "spec/limits.hpp"
#include "spec/read/grammar.hpp"

#include <tao/pegtl/memory_input.hpp>
#include <tao/pegtl/parse.hpp>

#include <algorithm>
#include <charconv>
#include <utility>

namespace whittle::engine::spec {

namespace {

namespace g = grammar;
namespace pegtl = tao::pegtl;
using Kind = Expr::Kind;
using Input = pegtl::memory_input<pegtl::tracking_mode::lazy, pegtl::eol::lf, const char*>;

struct SyntaxError {
    Location at;
    std::string message;
};

/// Returns advice on an operator that was written as in another language, or an empty string.
const char* operatorHint(std::string_view found)
{
    if (found == "=")
        return "; compare with \"==\", or bind with \"let\"";
    if (found.starts_with("&&"))
        return "; write \"and\"";
    if (found.starts_with("||"))
        return "; write \"or\"";
    if (found.starts_with('!') && found != "!=")
        return "; write \"not\"";
    return "";
}

/// Returns the character that a backslash followed by `letter` stands for.
char escapedCharacter(char letter)
{
    switch (letter) {
    case 'n':
        return '\n';
    case 'r':
        return '\r';
    case 't':
        return '\t';
    default:
        return letter;
    }
}

template <class T>
T pop(std::vector<T>& stack)
{
    T top = std::move(stack.back());
    stack.pop_back();
    return top;
}

/// Builds the tree on stacks while PEGTL matches the grammar.
/// Each `on` is the action of one rule, and is given the text that the rule matched.
class Builder {
public:
    Builder(const Snippet& snippet, std::string_view text) : snippet_(snippet), text_(text) {}

    Line line;
    std::vector<Term> terms;
    Expr takeValue() { return pop(values_).expr; }

    template <const char* What>
    void on(g::Expected<What>*, std::string_view here)
    {
        const std::string_view rest(here.data(), text_.data() + text_.size());
        const std::string_view found = rest.substr(0, rest.find_first_of(" \n", 1));
        throw SyntaxError{at(here), std::string("expected ") + What + ", found " +
                                        (found.empty() ? "the end of the line" : quotedForMessage(found)) +
                                        operatorHint(found)};
    }

    template <class Rule>
    void on(g::Keep<Rule>*, std::string_view text)
    {
        // Each level of recursion holds a word, so this bounds the parser's own stack.
        if (words_.size() > limits::expressionHeight)
            throw tooDeep(at(text));
        words_.push_back({std::string(text), at(text)});
    }

    void on(g::Mark*, std::string_view) { marks_.push_back(values_.size() + terms.size()); }
    void on(g::Number*, std::string_view text) { pushLiteral(number(text), text); }
    void on(g::Text*, std::string_view text) { pushLiteral(Value::string(unescaped(text)), text); }
    void on(g::Constant*, std::string_view text)
    {
        pushLiteral(text == "null" || text == "None" ? Value() : Value::boolean(text.ends_with("rue")), text);
    }

    void on(g::Read*, std::string_view) { reduce(Kind::Variable, 0); }
    void on(g::Field*, std::string_view) { reduce(Kind::Field, 1); }
    void on(g::Index*, std::string_view) { reduce(Kind::Index, 2); }
    void on(g::Method*, std::string_view) { reduce(Kind::Method, takeCountSinceMark() + 1); }
    void on(g::Call*, std::string_view)
    {
        Expr& call = reduce(Kind::Function, takeCountSinceMark());
        const auto* const builtin = std::ranges::find(builtins, call.name, &BuiltinInfo::name);
        if (builtin != builtins.end()) {
            call.kind = Kind::Builtin;
            call.builtin = static_cast<Builtin>(builtin - builtins.begin());
        }
    }
    void on(g::Group*, std::string_view)
    {
        words_.pop_back();
        values_.back().unbracketed = false;
    }
    void on(g::List*, std::string_view text)
    {
        const std::size_t count = takeCountSinceMark();
        if (count == 1 && values_.back().unbracketed)
            on(static_cast<g::Group*>(nullptr), text);
        else
            reduce(Kind::List, count);
    }

    void on(g::Source*, std::string_view) { reduce(Kind::Each, 1).operands.emplace_back(); }
    void on(g::Condition*, std::string_view) { append(pop(values_)); }
    void on(g::Clauses*, std::string_view)
    {
        const std::size_t count = takeCountSinceMark();
        Pending& inner = values_[values_.size() - count - 1];
        for (std::size_t i = 0; i < count; ++i) {
            Pending outer = pop(values_);
            outer.expr.kind = i == 0 ? Kind::Each : Kind::EachFlat;
            outer.expr.operands[1] = std::move(inner.expr);
            updateHeight(outer, inner.height);
            inner = std::move(outer);
        }
        inner.unbracketed = true;
    }

    template <class Operator, class Right>
    void on(g::Prefix<Operator, Right>*, std::string_view)
    {
        reduce(words_.back().name == "-" ? Kind::Negate : Kind::Not, 1);
    }
    template <class Operator, class Right>
    void on(g::Infix<Operator, Right>*, std::string_view)
    {
        Expr& expr = reduce(infixKind(words_.back().name), 2);
        if (expr.kind == Kind::Order)
            expr.relations.push_back(expr.name);
    }
    void on(g::Chained*, std::string_view)
    {
        const Named relation = pop(words_);
        append(pop(values_));
        if (values_.back().expr.kind != Kind::Order || infixKind(relation.name) != Kind::Order)
            throw SyntaxError{relation.at, "only <, <=, > and >= can be chained; join these with \"and\""};
        values_.back().expr.relations.push_back(relation.name);
    }

    void on(g::Bound*, std::string_view text) { terms.push_back({.at = at(text), .number = number(text)}); }
    void on(g::Labelled*, std::string_view) { terms.back().label = pop(words_); }
    void on(g::TermName*, std::string_view)
    {
        Named word = pop(words_);
        terms.push_back({.at = word.at, .name = std::move(word.name)});
    }
    void on(g::TermCall*, std::string_view)
    {
        const auto first = terms.end() - static_cast<std::ptrdiff_t>(takeCountSinceMark());
        Named word = pop(words_);
        Term call{.at = word.at, .name = std::move(word.name)};
        std::move(first, terms.end(), std::back_inserter(call.arguments));
        terms.erase(first, terms.end());
        terms.push_back(std::move(call));
    }

    void on(g::Binder*, std::string_view)
    {
        const Term generator = pop(terms);
        for (Named& variable : words_)
            line.binders.push_back({std::move(variable), generator});
        words_.clear();
    }
    void on(g::Let*, std::string_view text)
    {
        Statement& statement = finish(Statement::Kind::Let, text);
        statement.name = pop(words_).name;
    }
    void on(g::Assert*, std::string_view text) { finish(Statement::Kind::Assert, text); }
    void on(g::Effect*, std::string_view text) { finish(Statement::Kind::Call, text); }

private:
    struct Pending {
        Expr expr;
        std::size_t height = 1;
        /// True for a comprehension such as `x for x in xs` that has no brackets of its own yet.
        bool unbracketed = false;
    };

    static SyntaxError tooDeep(Location where)
    {
        return {where, "this expression is more than " + std::to_string(limits::expressionHeight) + " levels deep"};
    }

    static Kind infixKind(std::string_view sign)
    {
        if (sign.starts_with('<') || sign.starts_with('>'))
            return Kind::Order;
        if (sign.size() == 1)
            return Kind::Arithmetic;
        if (sign == "==")
            return Kind::Equal;
        if (sign == "!=")
            return Kind::NotEqual;
        if (sign == "and")
            return Kind::And;
        if (sign == "or")
            return Kind::Or;
        return sign == "in" ? Kind::In : Kind::NotIn;
    }

    static void updateHeight(Pending& parent, std::size_t childHeight)
    {
        parent.height = std::max(parent.height, childHeight + 1);
        if (parent.height > limits::expressionHeight)
            throw tooDeep(parent.expr.at);
    }

    Location at(std::string_view text) const
    {
        return snippet_.locations[static_cast<std::size_t>(text.data() - snippet_.text.data())];
    }

    /// Removes the last mark, and returns how many values or terms have been pushed since it.
    std::size_t takeCountSinceMark() { return values_.size() + terms.size() - pop(marks_); }

    Value number(std::string_view text) const
    {
        Value value = parseNumber(text);
        if (value.kind() == Value::Kind::Null)
            throw SyntaxError{at(text), "the number " + quotedForMessage(text) + " does not fit in 64 bits"};
        return value;
    }

    std::string unescaped(std::string_view quoted) const
    {
        std::string text;
        for (std::size_t i = 1; i + 1 < quoted.size(); ++i) {
            if (quoted[i] != '\\') {
                text += quoted[i];
            } else if (const char c = quoted[++i]; c != 'u') {
                text += escapedCharacter(c);
            } else {
                std::uint32_t point = 0;
                std::from_chars(&quoted[i + 1], &quoted[i + 5], point, 16);
                appendUtf8(text, point);
                i += 4;
            }
        }
        if (!isValidUtf8(text))
            throw SyntaxError{at(quoted), "an escape here is half a character; write the character itself"};
        return text;
    }

    void pushLiteral(Value value, std::string_view text)
    {
        values_.push_back({Expr{.at = at(text), .literal = std::move(value)}});
    }

    void append(Pending operand)
    {
        values_.back().expr.operands.push_back(std::move(operand.expr));
        updateHeight(values_.back(), operand.height);
    }

    /// Replaces the last word and the last `count` values with one node.
    Expr& reduce(Kind kind, std::size_t count)
    {
        Named word = pop(words_);
        Pending node{Expr{.kind = kind, .at = word.at, .name = std::move(word.name)}};
        const auto first = values_.end() - static_cast<std::ptrdiff_t>(count);
        for (auto operand = first; operand != values_.end(); ++operand) {
            node.expr.operands.push_back(std::move(operand->expr));
            updateHeight(node, operand->height);
        }
        values_.erase(first, values_.end());
        return values_.emplace_back(std::move(node)).expr;
    }

    Statement& finish(Statement::Kind kind, std::string_view text)
    {
        return line.statement.emplace(
            Statement{.kind = kind, .at = at(text), .text = std::string(text), .value = takeValue()});
    }

    const Snippet& snippet_;
    std::string_view text_;
    std::vector<Pending> values_;
    std::vector<Named> words_;
    std::vector<std::size_t> marks_;
};

template <class Rule>
concept HasAction = requires(Builder builder, Rule* rule)
{
    builder.on(rule, std::string_view());
};

template <class Rule>
struct Action : pegtl::nothing<Rule> {
};

template <HasAction Rule>
struct Action<Rule> {
    template <class Match>
    static void apply(const Match& match, Builder& builder)
    {
        builder.on(static_cast<Rule*>(nullptr), match.string_view());
    }
};

template <class Rule>
std::optional<Builder> build(const Snippet& snippet, std::string_view text, Problems& problems)
{
    try {
        Builder builder(snippet, text);
        Input input(text.data(), text.size(), "");
        pegtl::parse<Rule, Action>(input, builder);
        return builder;
    } catch (const SyntaxError& error) {
        problems.error(error.at, error.message);
        return std::nullopt;
    }
}

template <class... Rules>
bool matches(std::string_view text)
{
    Input input(text.data(), text.size(), "");
    return pegtl::parse<pegtl::seq<Rules...>>(input);
}

} // namespace

std::optional<Line> parseLine(const Snippet& snippet, std::size_t begin, std::size_t end, Problems& problems)
{
    auto builder = build<g::WholeLine>(snippet, std::string_view(snippet.text).substr(begin, end - begin), problems);
    return builder ? std::optional(std::move(builder->line)) : std::nullopt;
}

std::optional<Expr> parseFilter(const Snippet& snippet, Problems& problems)
{
    auto builder = build<g::WholeFilter>(snippet, snippet.text, problems);
    return builder ? std::optional(builder->takeValue()) : std::nullopt;
}

std::optional<Term> parseTerm(const Snippet& snippet, Problems& problems)
{
    auto builder = build<g::WholeTerm>(snippet, snippet.text, problems);
    return builder ? std::optional(pop(builder->terms)) : std::nullopt;
}

Value parseNumber(std::string_view text)
{
    std::string plain(text.substr(std::min(text.find_first_not_of(' '), text.size())));
    plain.erase(plain.find_last_not_of(" \n") + 1);
    const bool hex = plain.starts_with("0x");
    if (!hex && !matches<g::Bound, pegtl::eof>(plain))
        return {};
    std::erase(plain, '_');
    const char* first = plain.data();
    if (hex)
        first += 2;
    else if (plain.starts_with('+'))
        ++first;
    const char* last = plain.data() + plain.size();
    const auto parsedAll = [last](std::from_chars_result result) {
        return result.ec == std::errc() && result.ptr == last;
    };
    if (hex || plain.find_first_of(".eE") == std::string::npos) {
        std::int64_t integer = 0;
        return parsedAll(std::from_chars(first, last, integer, hex ? 16 : 10)) ? Value::integer(integer) : Value();
    }
    double real = 0;
    return parsedAll(std::from_chars(first, last, real)) ? Value::real(real) : Value();
}

bool isName(std::string_view text)
{
    return matches<g::Word, pegtl::eof>(text);
}

bool isGeneratorName(std::string_view text)
{
    return matches<g::DashedWord, pegtl::eof>(text);
}

bool startsStatement(std::string_view text)
{
    return matches<pegtl::star<pegtl::blank>, g::StatementKey>(text);
}

} // namespace whittle::engine::spec
