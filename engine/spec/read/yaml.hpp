#pragma once

#include "spec/problems.hpp"

#include <memory>
#include <optional>

namespace whittle::engine::spec {

struct Node;
using NodePtr = std::shared_ptr<const Node>;

/// A piece of a YAML file. An alias shares the node of its anchor, and `<<` keys are already merged.
struct Node {
    enum class Kind : std::uint8_t { Null, Scalar, List, Map };
    Kind kind = Kind::Null;
    Location at;
    /// The offset of its first byte in the file.
    std::size_t offset = 0;
    std::string text;
    /// keys[i] belongs to items[i] in a map.
    std::vector<NodePtr> keys;
    std::vector<NodePtr> items;

    /// Returns null if the key is absent or has no value.
    const Node* find(std::string_view key) const;
};

/// The text of a scalar. `locations` has the position in the file of each byte, and one more for the end.
struct Snippet {
    std::string text;
    std::vector<Location> locations;
};

/// Parses a YAML file whose top level is a map, and gives checked access to its nodes.
/// An accessor that meets a node of the wrong kind reports it to `problems()` and treats it as absent.
class Yaml {
public:
    /// After a syntax error the root is empty.
    Yaml(std::string_view text, Problems& problems);

    const Node& root() const { return *root_; }
    Problems& problems() const { return problems_; }

    /// Returns `node` if it is of this kind. `node` may be null. `what` names it in the error message.
    const Node* expect(const Node* node, Node::Kind kind, std::string_view what) const;
    const Node* scalar(const Node& parent, std::string_view key) const;
    const Node* map(const Node& parent, std::string_view key) const;
    /// Like `scalar`, but also reports a key that is absent or empty. `owner` is a phrase such as "a property".
    const Node* required(const Node& parent, std::string_view key, std::string_view owner) const;
    /// Warns of keys that resemble one of `optionalKeys`.
    /// Unknown keys are allowed, so a misspelt optional key would otherwise go unnoticed.
    void warnOfMisspeltKeys(const Node& parent, const Names& optionalKeys) const;
    std::string text(const Node& parent, std::string_view key) const;
    /// Returns the maps in the list under `key`.
    std::vector<const Node*> maps(const Node& parent, std::string_view key) const;

    Snippet snippet(const Node& scalar) const;

private:
    class Builder;

    Location locate(std::size_t offset) const;
    std::size_t skipAnchorsAndTags(std::size_t offset) const;
    /// Returns the offset of a tab or no-break space that stands on this line where YAML needs a plain space.
    std::optional<std::size_t> findBadWhitespace(std::size_t line) const;
    void parse();

    Problems& problems_;
    std::string source_;
    std::vector<std::size_t> lineStarts_{0};
    /// The offsets of UTF-8 continuation bytes, which do not count as columns.
    std::vector<std::size_t> continuations_;
    NodePtr root_ = std::make_shared<Node>();
};

} // namespace whittle::engine::spec
