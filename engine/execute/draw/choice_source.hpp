#pragma once

#include "execute/draw/value_capture.hpp"
#include "execute/journal.hpp"

#include <bit>
#include <functional>

namespace whittle::engine {

/// Integers are by far the most common draw. Inlining the call keeps the choice in registers.
template <class Source>
[[gnu::flatten]] std::uint64_t drawInteger(void* self, std::uint64_t min, std::uint64_t max, std::uint32_t flags)
{
    return static_cast<Source*>(self)->integer(Choice{.value = min,
                                                      .low = min,
                                                      .high = max,
                                                      .kind = Choice::Kind::Integer,
                                                      .flags = static_cast<std::uint8_t>(flags)});
}

/// Builds the C function table for `source`, which must have a member for each function of WhittleDraws.
template <class Source>
WhittleDraws drawsOf(Source& source)
{
    static constexpr auto from = [](void* self) -> Source& { return *static_cast<Source*>(self); };
    using std::size_t, std::uint32_t, std::uint64_t;
    return {
        .size = sizeof(WhittleDraws),
        .self = &source,
        .integer = &drawInteger<Source>,
        .real =
            [](void* self, double min, double max, uint32_t flags) {
                const auto low = std::bit_cast<uint64_t>(min);
                return from(self).real(Choice{.value = low,
                                              .low = low,
                                              .high = std::bit_cast<uint64_t>(max),
                                              .kind = Choice::Kind::Real,
                                              .flags = static_cast<std::uint8_t>(flags)});
            },
        .text =
            [](void* self, const WhittleAlphabet* alphabet, size_t min, size_t max) {
                return from(self).text(
                    *alphabet, Choice{.low = min, .high = max, .kind = Choice::Kind::Open, .flags = Choice::Text});
            },
        .pick = [](void* self, const WhittlePool* pool) { return from(self).pick(*pool); },
        .option =
            [](void* self, size_t count, const double* weights) {
                return from(self).option(Choice{.high = count - 1, .kind = Choice::Kind::Option}, weights);
            },
        .open =
            [](void* self, uint32_t group, size_t min, size_t max) {
                from(self).open(Choice{
                    .low = min, .high = max, .kind = Choice::Kind::Open, .flags = static_cast<std::uint8_t>(group)});
            },
        .more = [](void* self) { return from(self).more() ? 1 : 0; },
        .name = [](void* self, WhittleText name) { from(self).name(viewOf(name)); },
        .close = [](void* self) { from(self).close(); },
        .reject =
            [](void* self, uint32_t attempt, int byFilter) {
                return from(self).reject(attempt,
                                         byFilter != 0 ? Source::RejectReason::Filter : Source::RejectReason::Duplicate)
                           ? 1
                           : 0;
            },
        .accept = [](void* self) { from(self).accept(); },
    };
}

/// Returns the position of the alphabet's last character.
std::uint64_t lastPositionOf(const WhittleAlphabet& alphabet);
std::optional<std::uint64_t> positionIn(const WhittleAlphabet& alphabet, char32_t character);
/// `position` must not be past the last.
char32_t characterAt(const WhittleAlphabet& alphabet, std::uint64_t position);

/// The base of the classes that answer a generator's draws. It writes each choice to the journal as it is made.
/// A subclass has a member for each function of WhittleDraws, and passes itself to drawsOf().
/// Each member receives a Choice with the kind and range filled in, and decides the value.
class ChoiceSource {
public:
    /// The reason why a generator rejected the value that it had just drawn.
    enum class RejectReason : std::uint8_t { Filter, Duplicate };

    explicit ChoiceSource(Journal& journal) : journal_(journal) {}
    ChoiceSource(const ChoiceSource&) = delete;

    void name(std::string_view) {}
    void accept() {}

    /// While it is set, it gets the alphabet of each text, with the text's place in the journal.
    std::function<void(std::uint32_t, const WhittleAlphabet&)> onText;

protected:
    struct Level {
        Choice group;
        std::uint32_t openedAt = 0;
        /// `count` is how often more() has returned true.
        /// `wanted` is how often it should, if the source has decided that in advance.
        std::uint64_t count = 0;
        std::uint64_t wanted = 0;
    };

    void record(const Choice& leaf)
    {
        lastNode_ = journal_.choiceCount;
        journal_.add(leaf);
    }
    void recordOpen(const Choice& group, std::uint64_t wanted = 0);
    void recordClose();
    /// Removes the last node from the journal.
    void takeBackNode() { journal_.choiceCount = lastNode_; }

    void beginText(const WhittleAlphabet& alphabet, const Choice& group);
    void addCharacter(const WhittleAlphabet& alphabet, std::uint64_t position, std::uint64_t last);
    WhittleText endText();

    /// Forgets the groups that a generator left open by throwing.
    void reset() { levels_.clear(); }

    Journal& journal_;
    std::vector<Level> levels_;

private:
    std::uint32_t lastNode_ = 0;
    std::string text_;
};

/// Returns the current index of the element that `stored` picked, or nothing if it is no longer in the pool.
std::optional<std::size_t> findPick(const WhittlePool& pool, const Choice& stored);

} // namespace whittle::engine
