#pragma once

#include "execute/draw/choice_source.hpp"

namespace whittle::engine {

/// Forwards a generator's draws to a source, and records the values in the form that ValueChoiceSource reads.
/// This is how a trace learns the arguments of each step.
class ValueRecorder {
public:
    using RejectReason = ChoiceSource::RejectReason;

    ValueRecorder() : draws_(drawsOf(*this)) {}
    ValueRecorder(const ValueRecorder&) = delete;

    /// Forgets the earlier values, and returns a table that forwards to `source`.
    const WhittleDraws& around(const WhittleDraws& source);
    /// Returns one value for each argument that was drawn completely.
    const std::vector<Value>& values() const { return levels_.front().items; }

    std::uint64_t integer(Choice choice);
    double real(const Choice& choice);
    WhittleText text(const WhittleAlphabet& alphabet, const Choice& group);
    std::size_t pick(const WhittlePool& pool);
    std::size_t option(Choice choice, const double* weights);
    void open(const Choice& group);
    bool more() { return source_->more(source_->self) != 0; }
    void name(std::string_view field);
    void close();
    bool reject(std::uint32_t attempt, RejectReason why);
    void accept() { source_->accept(source_->self); }

private:
    struct Level {
        Choice group;
        std::vector<Value> items;
        std::vector<std::string> names;
    };

    static Value valueOf(Level level);
    void add(Value value) { levels_.back().items.push_back(std::move(value)); }

    WhittleDraws draws_;
    const WhittleDraws* source_ = nullptr;
    std::vector<Level> levels_{1};
};

} // namespace whittle::engine
