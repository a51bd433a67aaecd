#pragma once

#include "core/trace.hpp"
#include "execute/draw/choice_source.hpp"

namespace whittle::engine {

/// Turns values from a file or an edit into choices, by following what the generators ask for.
/// A value that does not fit is reported as a mismatch, and is never adjusted.
/// An argument that is left out takes its simplest value.
class ValueChoiceSource : public ChoiceSource {
public:
    struct Mismatch {
        Refusal::Kind kind;
        /// The position of the argument.
        std::size_t argument;
        std::string reason;
    };

    explicit ValueChoiceSource(Journal& journal) : ChoiceSource(journal), draws_(drawsOf(*this)) {}

    /// Starts reading `arguments`, which has one value for each argument, or null for one that is left out.
    /// The values must stay alive while the returned table is in use.
    const WhittleDraws& reading(std::vector<const Value*> arguments);
    /// Starts over with the next guess, and returns false if there is none.
    /// A bare value for a choice between generators does not say which one it is for, so each is tried in turn.
    bool guessAgain();
    const std::optional<Mismatch>& mismatch() const { return mismatch_; }

    std::uint64_t integer(Choice choice);
    double real(Choice choice);
    WhittleText text(const WhittleAlphabet& alphabet, const Choice& group);
    std::size_t pick(const WhittlePool& pool);
    std::size_t option(Choice choice, const double* weights);
    void open(const Choice& group);
    bool more();
    void name(std::string_view field) { field_ = field; }
    void close();
    bool reject(std::uint32_t attempt, RejectReason why);

private:
    /// The values for the nodes of one open group.
    struct Parts {
        const Value* whole = nullptr;
        std::vector<const Value*> values{};
        std::size_t next = 0;
        /// What is left of a joined text.
        std::string_view rest{};
    };

    void restart();
    const Value* take();
    void refuse(const Value* value, const std::string& reason, Refusal::Kind kind = Refusal::Kind::Stale);
    bool inside(Choice::Group group) const;

    /// Returns the pending nudge and clears it, so that it moves only one value.
    std::uint32_t takeNudge() { return std::exchange(nudge_, 0); }

    WhittleDraws draws_;
    std::vector<Parts> parts_;
    std::string field_;
    const Value* last_ = nullptr;
    std::optional<Mismatch> mismatch_;
    /// Each guess is an Option whose value is the alternative to try.
    Choices guesses_;
    std::size_t guessesUsed_ = 0;
    std::size_t restarts_ = 0;
    /// How far an omitted value is moved from the simplest one after a filter has rejected it.
    std::uint32_t nudge_ = 0;
};

} // namespace whittle::engine
