#include "core/display/text.hpp"
#include "spec/limits.hpp"
#include "spec/read/yaml.hpp"
#include "spec/read/yaml_masking.hpp"

#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <sstream>
#include <unordered_map>
#include <utility>

namespace whittle::engine::spec {

namespace {

std::string badWhitespaceMessage(char blank)
{
    return blank == '\t' ? "a tab indents this line; YAML allows only spaces there"
                         : "this is a no-break space, as in text copied from a web page; YAML needs a plain one here";
}

/// Returns whether `text` has full-width forms, as an East Asian input method gives, and is otherwise ASCII.
bool isFullWidthAscii(std::string_view text)
{
    bool wide = false;
    while (!text.empty()) {
        const char32_t point = takeUtf8(text).value_or(0xFFFD);
        if (point >= 0x80 && (point < 0xFF01 || point > 0xFF5E))
            return false;
        wide = wide || point >= 0x80;
    }
    return wide;
}

std::string nestingMessage()
{
    return "nested more than " + std::to_string(limits::specNesting) + " levels deep";
}

/// Throws for input that yaml-cpp would misread or be very slow on.
void rejectUnsafeInput(std::string_view source)
{
    // yaml-cpp scans all open brackets before it reports the first, so the real limit would come too late.
    constexpr std::size_t mostUnclosed = 10'000;
    std::size_t unclosed = 0;
    for (std::size_t at = 0; at < source.size(); ++at) {
        const char c = source[at];
        if (static_cast<unsigned char>(c) < ' ' && c != '\n' && c != '\t')
            throw FatalYamlError{at, "YAML does not allow the control character " + printable({&c, 1})};
        if ((c == '[' || c == '{') && ++unclosed > mostUnclosed)
            throw FatalYamlError{at, nestingMessage()};
        if ((c == ']' || c == '}') && unclosed > 0)
            --unclosed;
    }
}

bool quoteCloses(std::string_view source, std::size_t open)
{
    const char quote = source[open];
    for (std::size_t at = open + 1; at < source.size(); ++at) {
        if (quote == '"' ? source[at] == '\\' : source.substr(at, 2) == "''")
            ++at;
        else if (source[at] == quote)
            return true;
    }
    return false;
}

} // namespace

/// Builds the nodes from yaml-cpp's parser events.
/// yaml-cpp's own nodes would keep duplicate keys silently and expand aliases without bound.
class Yaml::Builder : public YAML::EventHandler {
public:
    explicit Builder(const Yaml& yaml) : yaml_(yaml) {}

    NodePtr root;

    void OnDocumentStart(const YAML::Mark&) override {}
    void OnDocumentEnd() override {}

    void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override
    {
        add({.node = nodeAt(mark, Node::Kind::Null), .size = 1, .height = 0}, anchor);
    }

    void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override
    {
        const auto found = anchors_.find(anchor);
        if (found == anchors_.end())
            throw FatalYamlError{offsetOf(mark), "this alias is inside its own anchor"};
        expansion_ += found->second.size;
        if (expansion_ > limits::aliasExpansion)
            throw FatalYamlError{offsetOf(mark), "aliases expand to more than " +
                                                     std::to_string(limits::aliasExpansion >> 20U) + " MiB"};
        if (open_.size() + found->second.height > limits::specNesting)
            throw FatalYamlError{offsetOf(mark), nestingMessage()};
        add(found->second, YAML::NullAnchor);
    }

    void OnScalar(const YAML::Mark& mark, const std::string&, YAML::anchor_t anchor, const std::string& text) override
    {
        const std::shared_ptr<Node> node = nodeAt(mark, Node::Kind::Scalar);
        // yaml-cpp lets a quote run to the end of a file that ends in a newline.
        const std::size_t start = yaml_.skipAnchorsAndTags(node->offset);
        if ((yaml_.source_[start] == '"' || yaml_.source_[start] == '\'') && !quoteCloses(yaml_.source_, start))
            throw FatalYamlError{start, "this quote is never closed"};
        if (open_.empty() || open_.back().style != YAML::EmitterStyle::Flow) {
            if (const auto blank = yaml_.findBadWhitespace(node->at.line))
                throw FatalYamlError{*blank, badWhitespaceMessage(yaml_.source_[*blank])};
        }
        node->text = unmaskScalar(text, yaml_.source_[start], start);
        add({.node = node, .size = 1 + node->text.size(), .height = 0}, anchor);
    }

    void OnSequenceStart(const YAML::Mark& mark, const std::string&, YAML::anchor_t anchor,
                         YAML::EmitterStyle::value style) override
    {
        open(nodeAt(mark, Node::Kind::List), anchor, style);
    }
    void OnMapStart(const YAML::Mark& mark, const std::string&, YAML::anchor_t anchor,
                    YAML::EmitterStyle::value style) override
    {
        open(nodeAt(mark, Node::Kind::Map), anchor, style);
    }
    void OnSequenceEnd() override { close(); }
    void OnMapEnd() override
    {
        pairUp(*open_.back().built.node);
        close();
    }

    std::size_t offsetOf(const YAML::Mark& mark) const
    {
        return std::min(static_cast<std::size_t>(mark.pos), yaml_.source_.size());
    }

private:
    /// A node, with the size and height that it has once aliases are expanded.
    struct Built {
        std::shared_ptr<Node> node;
        std::size_t size;
        std::size_t height;
    };
    struct Open {
        Built built;
        YAML::anchor_t anchor;
        YAML::EmitterStyle::value style;
    };

    std::shared_ptr<Node> nodeAt(const YAML::Mark& mark, Node::Kind kind) const
    {
        auto node = std::make_shared<Node>();
        node->kind = kind;
        node->offset = offsetOf(mark);
        node->at = yaml_.locate(node->offset);
        return node;
    }

    void open(std::shared_ptr<Node> node, YAML::anchor_t anchor, YAML::EmitterStyle::value style)
    {
        if (open_.size() == limits::specNesting)
            throw FatalYamlError{node->offset, nestingMessage()};
        open_.push_back({.built = {.node = std::move(node), .size = 1, .height = 1}, .anchor = anchor, .style = style});
    }

    void close()
    {
        const Open done = std::move(open_.back());
        open_.pop_back();
        add(done.built, done.anchor);
    }

    void add(const Built& built, YAML::anchor_t anchor)
    {
        if (anchor != YAML::NullAnchor)
            anchors_[anchor] = built;
        if (open_.empty()) {
            root = built.node;
            return;
        }
        Built& parent = open_.back().built;
        parent.node->items.push_back(built.node);
        parent.size += built.size;
        parent.height = std::max(parent.height, built.height + 1);
    }

    /// Turns key, value, key, value into keys and items. A map's own keys win over merged ones.
    void pairUp(Node& map) const
    {
        const std::vector<NodePtr> flat = std::exchange(map.items, {});
        std::unordered_map<std::string_view, const Node*> seen;
        // Adds the pair and returns null, or returns the earlier key of the same name.
        const auto keep = [&](const NodePtr& key, const NodePtr& value) {
            const auto [first, isNew] = seen.try_emplace(key->text, key.get());
            if (isNew) {
                map.keys.push_back(key);
                map.items.push_back(value);
            }
            return isNew ? nullptr : first->second;
        };
        std::vector<NodePtr> merged;
        for (std::size_t i = 0; i + 1 < flat.size(); i += 2) {
            const NodePtr& key = flat[i];
            const NodePtr& value = flat[i + 1];
            if (key->kind != Node::Kind::Scalar) {
                yaml_.problems_.warn(key->at, "this key is not text, so it has no effect; put it in quotes");
                continue;
            }
            if (isFullWidthAscii(key->text))
                yaml_.problems_.error(key->at, "the key " + quotedForMessage(key->text) +
                                                   " has full-width letters; type it in ASCII");
            if (key->text == "<<" && value->kind == Node::Kind::List)
                merged.insert(merged.end(), value->items.begin(), value->items.end());
            else if (key->text == "<<")
                merged.push_back(value);
            else if (const Node* first = keep(key, value))
                yaml_.problems_.error(key->at, "duplicate key " + quotedForMessage(key->text) +
                                                   "; it is already on line " + std::to_string(first->at.line));
        }
        for (const NodePtr& other : merged) {
            if (yaml_.expect(other.get(), Node::Kind::Map, "what \"<<\" merges")) {
                for (std::size_t i = 0; i < other->keys.size(); ++i)
                    keep(other->keys[i], other->items[i]);
            }
        }
    }

    const Yaml& yaml_;
    std::vector<Open> open_;
    std::unordered_map<YAML::anchor_t, Built> anchors_;
    std::size_t expansion_ = 0;
};

void Yaml::parse()
{
    Builder builder(*this);
    try {
        rejectUnsafeInput(source_);
        std::istringstream stream(maskForParser(source_));
        YAML::Parser parser(stream);
        parser.HandleNextDocument(builder);
        Builder second(*this);
        if (parser.HandleNextDocument(second) && second.root && second.root->kind != Node::Kind::Null)
            throw FatalYamlError{second.root->offset, "a second YAML document starts here; the file may hold only one"};
        if (builder.root && builder.root->kind != Node::Kind::Null &&
            expect(builder.root.get(), Node::Kind::Map, "the top level"))
            root_ = builder.root;
    } catch (const FatalYamlError& fatal) {
        problems_.error(locate(fatal.offset), fatal.message);
    } catch (const YAML::Exception& error) {
        // A tab or no-break space makes yaml-cpp fail on that line or at the next key, and it seldom names the cause.
        constexpr std::size_t linesBack = 5;
        const Location at = locate(builder.offsetOf(error.mark));
        std::optional<std::size_t> blank;
        for (std::size_t line = at.line; !blank && line > 0 && line + linesBack > at.line; --line)
            blank = findBadWhitespace(line);
        if (blank && !source_.starts_with('{'))
            problems_.error(locate(*blank), badWhitespaceMessage(source_[*blank]));
        else if (source_.compare(builder.offsetOf(error.mark), 3, "```") == 0)
            problems_.error(at, "this is a Markdown code fence; delete it and its partner");
        else if (error.msg == YAML::ErrorMsg::MAP_VALUE)
            problems_.error(at,
                            "invalid YAML: a key cannot start here; check the indentation, or quote text with \": \"");
        else
            problems_.error(at, "invalid YAML: " + printable(unmaskScalar(error.msg, ' ', 0)));
    }
}

} // namespace whittle::engine::spec
