#pragma once

#include "core/value.hpp"

#include <optional>

namespace whittle::engine {

/// A value in a parsed file that knows its path, so that each mistake is reported as `tests[0].runs: ...`.
/// Make one for the root, and walk down with `at`, `find` and `item`.
/// A Node points at its value and its parent, which must outlive it.
class Node {
public:
    explicit Node(const Value& root) : value_(&root) {}

    const Value& value() const { return *value_; }
    /// Throws Error with the path and `cause`.
    [[noreturn]] void fail(const std::string& cause) const;

    /// The accessors below throw Error if the value is of another kind.
    const std::string& text() const;
    bool boolean() const;
    double real() const;
    Wide integer(Wide min, Wide max) const;

    std::size_t length() const;
    Node item(std::size_t index) const;

    std::span<const std::string> keys() const;
    Node valueAt(std::size_t index) const;
    /// `find` and `at` treat a null value as absent, and `findAny` does not.
    std::optional<Node> find(std::string_view key) const;
    std::optional<Node> findAny(std::string_view key) const;
    Node at(std::string_view key) const;

private:
    Node(const Node& parent, std::size_t index);
    void expect(Value::Kind kind, std::string_view wanted) const;
    std::string path() const;

    const Value* value_;
    const Node* parent_ = nullptr;
    std::size_t index_ = 0;
};

} // namespace whittle::engine
