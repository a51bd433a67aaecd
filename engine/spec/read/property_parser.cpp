#include "core/display/text.hpp"
#include "core/limits.hpp"
#include "spec/read/parser.hpp"

#include <utility>

namespace whittle::engine::spec {

namespace {

struct LogicalLine {
    std::size_t end;
    /// The text without comments, and with single spaces between its tokens.
    std::string text;
};

/// Reads one logical line, which continues while a bracket is open.
/// It never continues into the next statement, so that one missing bracket gives only one error.
LogicalLine logicalLine(std::string_view source, std::size_t begin)
{
    LogicalLine line{begin, {}};
    int openBrackets = 0;
    char quote = 0;
    bool pendingSpace = false;
    for (std::size_t at = begin; at < source.size(); ++at) {
        const char c = source[at];
        if (c == '\n' && (openBrackets <= 0 || quote != 0 || startsStatement(source.substr(at + 1))))
            break;
        if (quote == 0 && c == '#') {
            at = std::min(source.find('\n', at), source.size()) - 1;
            continue;
        }
        if (quote == 0 && (c == ' ' || c == '\t' || c == '\n')) {
            pendingSpace = true;
            continue;
        }
        if (pendingSpace)
            line.text += ' ';
        pendingSpace = false;
        line.text += c;
        if (quote != 0 && c == '\\' && at + 1 < source.size())
            line.text += source[++at];
        else if (quote != 0)
            quote = c == quote ? '\0' : quote;
        else if (c == '"' || c == '\'')
            quote = c;
        else if (c == '(' || c == '[')
            ++openBrackets;
        else if (c == ')' || c == ']')
            --openBrackets;
        line.end = at + 1;
    }
    return line;
}

/// Tracks the indentation from line to line, and reports blocks that do not line up.
class Indentation {
public:
    /// Whether a line opens a block. A line with a syntax error may or may not.
    enum class Opens : std::uint8_t { No, Yes, Perhaps };

    explicit Indentation(Problems& problems) : problems_(problems) {}

    void line(std::size_t indent, Location at, Opens opens)
    {
        if (levels_.empty() || (opens_ != Opens::No && indent > levels_.back())) {
            levels_.push_back(indent);
        } else {
            end();
            while (levels_.size() > 1 && indent < levels_.back())
                levels_.pop_back();
            if (indent != levels_.back())
                problems_.error(at, "the indentation of this line matches no block above it");
        }
        last_ = at;
        opens_ = opens;
    }

    void end() const
    {
        if (opens_ == Opens::Yes)
            problems_.error(last_, "this \"forall\" needs an indented block below it");
    }

    /// Call this for a line whose indentation cannot be determined.
    void skip() { opens_ = Opens::Perhaps; }

private:
    Problems& problems_;
    std::vector<std::size_t> levels_;
    Location last_;
    Opens opens_ = Opens::No;
};

void addLine(Body& body, Line line, const std::string& text, Problems& problems)
{
    for (Binder& binder : line.binders)
        body.binders.emplace_back(std::move(binder), body.statements.size());
    if (!line.statement)
        return;
    Statement& statement = *line.statement;
    if (line.binders.empty())
        statement.text = text;
    const Expr::Kind kind = statement.value.kind;
    if (statement.kind == Statement::Kind::Call && kind != Expr::Kind::Method && kind != Expr::Kind::Function)
        problems.error(statement.at, "this value is never used; did you mean \"assert\" before it?");
    if (body.statements.size() == limits::commands)
        problems.error(statement.at, "a property may have at most " + counted(limits::commands, "statement"));
    body.statements.push_back(std::move(statement));
}

} // namespace

Body parseBody(const Snippet& snippet, Problems& problems)
{
    using Opens = Indentation::Opens;
    const std::string_view source = snippet.text;
    Body body;
    Indentation indentation(problems);
    for (std::size_t start = 0; start < source.size();) {
        const std::size_t begin = std::min(source.find_first_not_of(" \t", start), source.size());
        const LogicalLine logical = logicalLine(source, begin);
        if (!logical.text.empty()) {
            std::optional<Line> line = parseLine(snippet, begin, logical.end, problems);
            Opens opens = Opens::Perhaps;
            if (line)
                opens = line->statement ? Opens::No : Opens::Yes;
            if (const std::size_t tab = source.substr(start, begin - start).find('\t'); tab != std::string::npos) {
                problems.error(snippet.locations[start + tab], "a tab indents this line; use spaces");
                indentation.skip();
            } else {
                indentation.line(begin - start, snippet.locations[begin], opens);
            }
            if (line)
                addLine(body, std::move(*line), logical.text, problems);
            else
                body.unparsed += logical.text + '\n';
        }
        start = std::min(source.find('\n', logical.end), source.size()) + 1;
    }
    indentation.end();
    if (body.statements.empty() && body.binders.empty() && body.unparsed.empty())
        problems.error(snippet.locations.front(), "this property has no statement");
    return body;
}

} // namespace whittle::engine::spec
