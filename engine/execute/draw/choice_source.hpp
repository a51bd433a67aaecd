#pragma once

#include "execute/draw/value_capture.hpp"
#include "execute/journal.hpp"

#include <bit>

namespace whittle::engine {

/// The commonest draw by far. Inlining it keeps the choice in registers.
template <class Source>
[[gnu::flatten]] std::uint64_t drawInteger(void* self, std::uint64_t min, std::uint64_t max, std::uint32_t flags)
{
    return static_cast<Source*>(self)->integer(
        Choice{min, min, max, Choice::Kind::Integer, static_cast<std::uint8_t>(flags)});
}

/// The C table for a class that has a member for each function of WhittleDraws.
template <class Source>
WhittleDraws drawsOf(Source& source)
{
    static constexpr auto from = [](void* self) -> Source& { return *static_cast<Source*>(self); };
    using std::size_t, std::uint32_t, std::uint64_t;
    return {
        sizeof(WhittleDraws),
        &source,
        &drawInteger<Source>,

        [](void* self, double min, double max, uint32_t flags) {
            const auto low = std::bit_cast<uint64_t>(min);
            return from(self).real(
                Choice{low, low, std::bit_cast<uint64_t>(max), Choice::Kind::Real, static_cast<std::uint8_t>(flags)});
        },
        [](void* self, const WhittleAlphabet* alphabet, size_t min, size_t max) {
            return from(self).text(*alphabet, Choice{0, min, max, Choice::Kind::Open, Choice::Text});
        },
        [](void* self, const WhittlePool* pool) { return from(self).pick(*pool); },
        [](void* self, size_t count, const double* weights) {
            return from(self).option(Choice{0, 0, count - 1, Choice::Kind::Option, 0}, weights);
        },
        [](void* self, uint32_t group, size_t min, size_t max) {
            from(self).open(Choice{0, min, max, Choice::Kind::Open, static_cast<std::uint8_t>(group)});
        },
        [](void* self) { return from(self).more() ? 1 : 0; },
        [](void* self, WhittleText name) { from(self).name(viewOf(name)); },
        [](void* self) { from(self).close(); },
        [](void* self, uint32_t attempt, int byFilter) {
            return from(self).reject(attempt, byFilter != 0 ? Source::Why::Filter : Source::Why::Duplicate) ? 1 : 0;
        },
        [](void* self) { from(self).accept(); },
    };
}

/// The position of the alphabet's last character.
std::uint64_t lastOf(const WhittleAlphabet& alphabet);
std::optional<std::uint64_t> positionIn(const WhittleAlphabet& alphabet, char32_t character);

/// What all sources of choices share: they write each one to the journal as they hand it out.
/// A source is given a Choice with the kind and range filled in, and decides the value.
class ChoiceSource {
public:
    enum class Why : std::uint8_t { Filter, Duplicate };

    explicit ChoiceSource(Journal& journal) : journal_(journal) {}
    ChoiceSource(const ChoiceSource&) = delete;

    void name(std::string_view) {}
    void accept() {}

protected:
    struct Level {
        Choice group;
        std::uint32_t openedAt = 0;
        /// How often `more` has said yes, and how often it should where the source has decided that.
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
    void takeBackNode() { journal_.choiceCount = lastNode_; }

    void beginText(const Choice& group);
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

/// Where the stored pick's element now is; empty if it is gone.
std::optional<std::size_t> findPick(const WhittlePool& pool, const Choice& stored);

} // namespace whittle::engine
