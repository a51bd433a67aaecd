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
    /// Of its first byte in the file.
    std::size_t offset = 0;
    std::string text;
    /// keys[i] belongs to items[i] in a map.
    std::vector<NodePtr> keys;
    std::vector<NodePtr> items;

    /// Null when the key is absent or has no value.
    const Node* find(std::string_view key) const;
};

/// The text of a scalar, and where in the file each of its bytes and its end are.
struct Snippet {
    std::string text;
    std::vector<Location> locations;
};

/// A YAML file whose top level is a map. Each accessor reports a node of the wrong kind and treats it as absent.
class Yaml {
public:
    /// After a syntax error the root is empty.
    Yaml(std::string_view text, Problems& problems);

    const Node& root() const { return *root_; }
    Problems& problems() const { return problems_; }

    /// `node` may be null. `what` names it in the message.
    const Node* expect(const Node* node, Node::Kind kind, std::string_view what) const;
    const Node* scalar(const Node& parent, std::string_view key) const;
    const Node* map(const Node& parent, std::string_view key) const;
    /// As `scalar`, and reports a key that is absent or empty. `owner` is such as "a property".
    const Node* required(const Node& parent, std::string_view key, std::string_view owner) const;
    /// An unknown key is left alone, so a misspelt one that is optional would go unnoticed.
    void warnOfSlips(const Node& parent, const Names& optionalKeys) const;
    std::string text(const Node& parent, std::string_view key) const;
    /// The maps in the list under `key`.
    std::vector<const Node*> maps(const Node& parent, std::string_view key) const;

    Snippet snippet(const Node& scalar) const;

private:
    class Builder;

    Location locate(std::size_t offset) const;
    std::size_t skipProperties(std::size_t offset) const;
    /// A tab or a no-break space that stands on this line where YAML needs a plain space.
    std::optional<std::size_t> strayBlank(std::size_t line) const;
    void parse();

    Problems& problems_;
    std::string source_;
    std::vector<std::size_t> lineStarts_{0};
    /// The offsets of the bytes that continue a character.
    std::vector<std::size_t> continuations_;
    NodePtr root_ = std::make_shared<Node>();
};

} // namespace whittle::engine::spec
