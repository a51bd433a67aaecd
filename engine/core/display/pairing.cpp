#include "core/display/pairing.hpp"

#include "core/display/pair_evidence.hpp"
#include "core/display/text.hpp"

#include <algorithm>

namespace whittle::engine {

namespace {

bool isRecord(const Value& value)
{
    return value.kind() == Value::Kind::Record;
}

/// A null pointer in place of a collection may only mean that it is not allocated yet.
bool comparable(const Value* model, const Value* sut, bool inferred, const Comparison& values)
{
    return model && sut && values.alike(*model, *sut) && !(inferred && isCollection(*model) != isCollection(*sut));
}

void collectMembers(const Value& value, MemberPath& path, std::vector<MemberPath>& members)
{
    constexpr std::size_t deepest = 4;
    constexpr std::size_t mostMembers = 200;
    if (!isRecord(value)) {
        if (value.kind() != Value::Kind::Opaque && std::ranges::count(members, path) == 0)
            members.push_back(path);
        return;
    }
    for (std::size_t i = 0; i < value.names().size() && path.size() < deepest && members.size() < mostMembers; ++i) {
        path.push_back(value.names()[i]);
        collectMembers(value.items()[i], path, members);
        path.pop_back();
    }
}

/// Finds the pairs of one trace.
class PairFinder {
public:
    PairFinder(const Trace& trace, const Comparison& values) : values_(values)
    {
        for (const Frame& frame : trace.frames)
            if (frame.model && frame.sut)
                frames_.push_back(&frame);
        if (trace.violation && trace.violation->step < trace.frames.size())
            failing_ = &trace.frames[trace.violation->step];
        sutMembers_ = membersOf(&Frame::sut);
    }

    /// Returns the parts to compare as they stand, if the two states have the same form.
    std::vector<MemberPath> commonParts() const
    {
        for (const Frame* frame : frames_) {
            const Value& model = *frame->model;
            const Value& sut = *frame->sut;
            if (!isRecord(model) && !isRecord(sut) && values_.alike(model, sut))
                return {MemberPath()};
            if (isRecord(model) && isRecord(sut) && std::ranges::is_permutation(model.names(), sut.names())) {
                std::vector<MemberPath> fields;
                for (const std::string& name : model.names())
                    fields.push_back({name});
                return fields;
            }
        }
        return {};
    }

    /// Returns the members that are not records themselves, from a few states spread over the trace.
    std::vector<MemberPath> membersOf(std::optional<Value> Frame::*state) const
    {
        constexpr std::size_t sampled = 16;
        std::vector<MemberPath> members;
        MemberPath path;
        for (std::size_t i = 0; i < frames_.size(); i += frames_.size() / sampled + 1)
            collectMembers(*(frames_[i]->*state), path, members);
        return members;
    }

    bool holdsCollection(std::optional<Value> Frame::*state, const MemberPath& path) const
    {
        return std::ranges::any_of(frames_, [&](const Frame* frame) {
            const Value* member = memberAt(*(frame->*state), path);
            return member && isCollection(*member) && !member->items().empty();
        });
    }

    std::optional<MemberPair> judge(const MemberPath& model, const MemberPath& sut, PairReason reason) const
    {
        const bool inferred = reason != PairReason::SameForm;
        std::vector<MemberSample> samples;
        for (const Frame* frame : frames_) {
            const MemberSample sample{frame, memberAt(*frame->model, model), memberAt(*frame->sut, sut)};
            if (comparable(sample.model, sample.sut, inferred, values_))
                samples.push_back(sample);
        }
        const std::optional<ItemOrder> order = judgePair(samples, reason, failing_, values_);
        return order ? std::optional(MemberPair{model, sut, *order, inferred}) : std::nullopt;
    }

    std::optional<MemberPair> byName(const MemberPath& model) const
    {
        std::vector<MemberPath> named;
        for (const MemberPath& sut : sutMembers_)
            if (!model.empty() && !sut.empty() && sameMemberName(model.back(), sut.back()) && sameShape(model, sut))
                named.push_back(sut);
        // Of several with the name, only one whose whole path has the same names will do.
        if (named.size() > 1)
            std::erase_if(named,
                          [&](const MemberPath& sut) { return !std::ranges::equal(model, sut, sameMemberName); });
        return named.size() == 1 ? judge(model, named.front(), PairReason::SameName) : std::nullopt;
    }

    std::optional<MemberPair> byShape(const MemberPath& model) const
    {
        const bool collection = holdsCollection(&Frame::model, model);
        std::vector<MemberPath> shaped;
        std::size_t collections = 0;
        for (const MemberPath& sut : sutMembers_) {
            const bool filled = holdsCollection(&Frame::sut, sut);
            collections += filled ? 1 : 0;
            if (filled == collection && sameShape(model, sut))
                shaped.push_back(sut);
        }
        if (shaped.size() != 1)
            return std::nullopt;
        return judge(model, shaped.front(), collections > 1 ? PairReason::ShapeAmongMany : PairReason::OnlyShape);
    }

private:
    /// Returns true if the members are alike after every step at which both have a whole value, and there is one.
    bool sameShape(const MemberPath& modelPath, const MemberPath& sutPath) const
    {
        const auto known = [](const Value* value) {
            return value && value->kind() != Value::Kind::Null && value->kind() != Value::Kind::Opaque &&
                   value->extent() == Value::Extent::Whole;
        };
        bool seen = false;
        for (const Frame* frame : frames_) {
            const Value* model = memberAt(*frame->model, modelPath);
            const Value* sut = memberAt(*frame->sut, sutPath);
            if (!known(model) || !known(sut))
                continue;
            if (!comparable(model, sut, true, values_))
                return false;
            seen = true;
        }
        return seen;
    }

    const Comparison& values_;
    std::vector<const Frame*> frames_;
    const Frame* failing_ = nullptr;
    std::vector<MemberPath> sutMembers_;
};

} // namespace

const Value* memberAt(const Value& state, const MemberPath& path)
{
    const Value* member = &state;
    for (const std::string& name : path)
        member = member ? member->field(name) : nullptr;
    return member;
}

std::string memberText(const MemberPath& path)
{
    return printable(joined(path, "."));
}

Pairing::Pairing(const Trace& trace) : values_(trace)
{
    const PairFinder finder(trace, values_);
    // Each member is in one pair at most, and no pair lies inside another.
    const auto overlap = [](const MemberPath& one, const MemberPath& other) {
        const auto [oneEnd, otherEnd] = std::ranges::mismatch(one, other);
        return oneEnd == one.end() || otherEnd == other.end();
    };
    const auto add = [&](const MemberPath& model, const std::optional<MemberPair>& pair) {
        if (std::ranges::any_of(pairs_, [&](const MemberPair& old) { return overlap(old.model, model); }))
            return;
        if (pair && std::ranges::none_of(pairs_, [&](const MemberPair& old) { return overlap(old.sut, pair->sut); }))
            pairs_.push_back(*pair);
        else
            unpaired_.push_back(model);
    };
    if (const std::vector<MemberPath> parts = finder.commonParts(); !parts.empty()) {
        for (const MemberPath& part : parts)
            add(part, finder.judge(part, part, PairReason::SameForm));
        return;
    }
    const std::vector<MemberPath> members = finder.membersOf(&Frame::model);
    const auto isFilled = [&](const MemberPath& member) { return finder.holdsCollection(&Frame::model, member); };
    const bool hasOneCollection = std::ranges::count_if(members, isFilled) == 1;
    for (const MemberPath& member : members) {
        std::optional<MemberPair> pair = finder.byName(member);
        if (!pair && (members.size() == 1 || (hasOneCollection && isFilled(member))))
            pair = finder.byShape(member);
        add(member, pair);
    }
}

bool Pairing::compares(const MemberPair& pair, const Value& model, const Value& sut) const
{
    return comparable(memberAt(model, pair.model), memberAt(sut, pair.sut), pair.inferred, values_);
}

bool Pairing::differ(const MemberPair& pair, const Value& model, const Value& sut) const
{
    return compares(pair, model, sut) &&
           values_.differ(*memberAt(model, pair.model), *memberAt(sut, pair.sut), pair.order);
}

bool Pairing::statesDiffer(const Frame& frame) const
{
    return frame.model && frame.sut &&
           std::ranges::any_of(pairs_, [&](const MemberPair& pair) { return differ(pair, *frame.model, *frame.sut); });
}

std::string Pairing::pairText(const MemberPair& pair)
{
    std::string text = (pair.model.empty() ? "the model" : memberText(pair.model)) + " against " +
                       (pair.sut.empty() ? "the SUT" : memberText(pair.sut));
    if (pair.order != ItemOrder::Same)
        text += pair.order == ItemOrder::Reversed ? " (reversed)" : " (in any order)";
    return text;
}

std::string Pairing::explanation() const
{
    const auto isPlain = [](const MemberPair& pair) { return !pair.inferred && pair.order == ItemOrder::Same; };
    if (pairs_.empty() || (unpaired_.empty() && std::ranges::all_of(pairs_, isPlain)))
        return {};
    std::vector<std::string> compared(pairs_.size());
    std::ranges::transform(pairs_, compared.begin(), pairText);
    std::vector<std::string> left(unpaired_.size());
    std::ranges::transform(unpaired_, left.begin(), memberText);
    return "Compared " + listed(compared) + '.' + (left.empty() ? "" : " Could not compare " + listed(left) + '.');
}

std::optional<std::size_t> firstDifferingStep(const Trace& trace, const Pairing& pairing)
{
    for (std::size_t number = 0; number < trace.frames.size(); ++number)
        if (pairing.statesDiffer(trace.frames[number]))
            return number;
    return std::nullopt;
}

std::string comparisonText(const Trace& trace, const Pairing& pairing)
{
    if (pairing.pairs().empty())
        return "Nothing in the model and the SUT could be compared.";
    std::string text = "No difference was seen between model and SUT.";
    if (const std::optional<std::size_t> step = firstDifferingStep(trace, pairing))
        text = *step == 0 ? "Model and SUT differ from the start."
                          : "Model and SUT first differ after step " + std::to_string(*step) + '.';
    const std::string explanation = pairing.explanation();
    return explanation.empty() ? text : text + ' ' + explanation;
}

} // namespace whittle::engine
