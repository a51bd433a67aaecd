#include "widgets/failure/step_model.hpp"

#include "core/display/changes.hpp"
#include "core/display/wording.hpp"
#include "widgets/common/text.hpp"

namespace whittle::widgets {

using engine::Step;
using engine::StepId;
using engine::Trace;

namespace {

/// Returns the step numbers in display order.
/// That is the prefix, the calls that the model accepts, the call that it rejects, and then the rest.
std::vector<std::size_t> steppingOrder(const Trace& trace)
{
    const std::size_t count = trace.input.steps.size();
    std::vector<std::size_t> order;
    std::vector<bool> taken(count + 1);
    const auto take = [&](std::size_t number) {
        if (number >= 1 && number <= count && !taken[number]) {
            taken[number] = true;
            order.push_back(number);
        }
    };
    for (std::size_t number = 1; number <= count && trace.input.steps[number - 1].thread == 0; ++number)
        take(number);
    if (trace.linearization) {
        std::ranges::for_each(trace.linearization->order, take);
        take(trace.linearization->stuck);
    }
    for (std::size_t number = 1; number <= count; ++number)
        take(number);
    return order;
}

std::vector<StepId> referencesUsedBy(const Step& step)
{
    return engine::referencesIn(engine::Value::record(step.args));
}

/// A value that the step changed is drawn in a box, and a dash stands for an entry that is not there.
Span pinTag(const EntryAddress& pin, const engine::Frame& frame, const engine::Frame& previous,
            const engine::RefNames& names, int letters)
{
    const auto entryIn = [&](const std::optional<engine::Value>& state) {
        const std::optional<engine::EntryPath> path = state ? pin.pathIn(*state) : std::nullopt;
        return path ? &engine::valueAt(*state, *path) : nullptr;
    };
    const auto& state = stateIn(frame, pin.layer(), pin.column());
    const auto& before = stateIn(previous, pin.layer(), pin.column());
    const engine::Value* now = entryIn(state);
    const engine::Value* old = entryIn(before);
    const bool changed = now && old ? !engine::Changes(*state, *before).same(*now, *old) : now != old;
    const QString text = now ? QString::fromStdString(engine::valueText(*now, names)) : state ? "–" : "?";
    return {shortened(text, letters), changed ? Tone::Accent : Tone::Muted,
            changed ? Span::Style::Marked : Span::Style::Normal};
}

} // namespace

StepModel::StepModel(QObject* parent) : QAbstractListModel(parent), rows_(1) {}

void StepModel::setListing(Listing listing)
{
    beginResetModel();
    std::swap(listing_, listing);
    names_ = engine::nameReferences(trace());
    followed_.reset();
    arrangeRows();
    findViolationRow();
    pairing_.reset();
    firstDifferingRow_.reset();
    pinTags_.clear();
    compareStates();
    findPinnedValues();
    endResetModel();
    releaseInBackground(std::move(listing.trace));
}

bool StepModel::updateStates(const Trace& fuller)
{
    if (fuller.input != trace().input)
        return false;
    auto updated = std::make_shared<Trace>(trace());
    for (std::size_t number = 0; number < std::min(updated->frames.size(), fuller.frames.size()); ++number) {
        engine::Frame& frame = updated->frames[number];
        const engine::Frame& source = fuller.frames[number];
        frame.model = source.model;
        frame.sut = source.sut;
        frame.modelMembers = source.modelMembers;
        frame.sutMembers = source.sutMembers;
        frame.unread = source.unread;
    }
    updated->finalSut = fuller.finalSut;
    releaseInBackground(std::exchange(listing_.trace, std::move(updated)));
    arrangeRows();
    compareStates();
    findPinnedValues();
    emit dataChanged(index(0), index(countOf(rows_) - 1));
    return true;
}

void StepModel::arrangeRows()
{
    std::multimap<StepId, const Step*> disabledAfter;
    if (listing_.draft) {
        StepId last = startId;
        for (const Step& step : listing_.draft->all.steps) {
            if (listing_.draft->disabled.contains(step.id))
                disabledAfter.emplace(last, &step);
            else
                last = step.id;
        }
    }
    rows_.clear();
    const auto add = [&](const Row& row) {
        rows_.push_back(row);
        for (auto [next, end] = disabledAfter.equal_range(row.id()); next != end; ++next)
            rows_.push_back({next->second, 0});
    };
    add({});
    for (const std::size_t number : steppingOrder(trace()))
        add({&trace().input.steps[number - 1], number});
}

void StepModel::findViolationRow()
{
    const Trace& shown = trace();
    std::optional<std::size_t> number;
    if (shown.refusal)
        number = shown.refusal->step;
    else if (shown.linearization && shown.linearization->stuck > 0)
        number = shown.linearization->stuck;
    else if (shown.violation && shown.violation->kind != engine::ViolationKind::NotLinearizable)
        number = shown.violation->step;

    violationRow_.reset();
    for (int row = 0; row < countOf(rows_); ++row) {
        if (rows_[row].disabled())
            continue;
        // A violation that belongs to no single step is marked on the last step.
        if (!shown.passed() && (!violationRow_ || rows_[*violationRow_].number != number))
            violationRow_ = row;
    }
}

std::vector<const engine::Frame*> StepModel::framesByRow() const
{
    std::vector<const engine::Frame*> frames(rows_.size());
    for (int row = 0; row < countOf(rows_); ++row)
        frames[row] = frameAt(row);
    return frames;
}

void StepModel::compareStates()
{
    const std::size_t size = valueCountOf(trace());
    using Outcome = std::pair<std::shared_ptr<const engine::Pairing>, std::optional<int>>;
    const auto work = [shown = listing_.trace, frames = framesByRow()] {
        Outcome outcome{std::make_shared<const engine::Pairing>(*shown), std::nullopt};
        for (int row = 0; row < countOf(frames) && !outcome.second; ++row)
            if (frames[row] && outcome.first->statesDiffer(*frames[row]))
                outcome.second = row;
        return outcome;
    };
    comparing_.run(size, work, [this, late = size >= quickValueCount](Outcome outcome) {
        std::tie(pairing_, firstDifferingRow_) = std::move(outcome);
        if (late) {
            emit dataChanged(index(0), index(countOf(rows_) - 1));
            emit compared();
        }
    });
}

void StepModel::setPins(std::vector<EntryAddress> pins)
{
    pins_ = std::move(pins);
    pinTags_.clear();
    findPinnedValues();
    emit dataChanged(index(0), index(countOf(rows_) - 1));
}

void StepModel::findPinnedValues()
{
    const std::size_t size = pins_.empty() ? 0 : valueCountOf(trace());
    // The work holds the trace, because the frames lie in it.
    const auto work = [shown = listing_.trace, frames = framesByRow(), pins = pins_, names = names_] {
        constexpr int lettersForPins = 26;
        std::vector<std::vector<Span>> tags(frames.size());
        const engine::Frame* previous = nullptr;
        for (std::size_t row = 0; row < frames.size(); ++row) {
            const engine::Frame* frame = frames[row];
            if (!frame)
                continue;
            for (const EntryAddress& pin : pins)
                tags[row].push_back(
                    pinTag(pin, *frame, previous ? *previous : *frame, names, lettersForPins / countOf(pins)));
            previous = frame;
        }
        return tags;
    };
    pinning_.run(size, work, [this, late = size >= quickValueCount](std::vector<std::vector<Span>> tags) {
        pinTags_ = std::move(tags);
        if (late)
            emit dataChanged(index(0), index(countOf(rows_) - 1));
    });
}

void StepModel::follow(std::optional<StepId> maker)
{
    if (followed_ == maker)
        return;
    followed_ = maker;
    emit dataChanged(index(0), index(countOf(rows_) - 1));
}

const engine::Frame* StepModel::frameAt(int row) const
{
    const Row& found = rowAt(row);
    return found.disabled() || found.number >= trace().frames.size() ? nullptr : &trace().frames[found.number];
}

std::optional<int> StepModel::rowOf(StepId id) const
{
    const auto found = std::ranges::find(rows_, id, &Row::id);
    return found == rows_.end() ? std::nullopt : std::optional(static_cast<int>(found - rows_.begin()));
}

std::optional<bool> StepModel::isEssential(int row, const std::string& argument) const
{
    for (const engine::ArgumentRole& role : listing_.roles)
        if (role.step == rowAt(row).number && role.name == argument)
            return role.essential;
    return std::nullopt;
}

std::optional<StepId> StepModel::referenceOf(int row) const
{
    const Step* step = rowAt(row).step;
    if (!step)
        return std::nullopt;
    if (names_.contains(step->id))
        return step->id;
    const std::vector<StepId> used = referencesUsedBy(*step);
    return used.empty() ? std::nullopt : std::optional(used.front());
}

Span StepModel::referenceSpan(StepId maker) const
{
    return {QString::fromStdString(engine::valueText(engine::Value::ref(maker), names_)), Tone::Reference,
            followed_ == maker ? Span::Style::Marked : Span::Style::Normal, maker};
}

std::vector<Span> StepModel::callSpans(int row) const
{
    const Row& shown = rowAt(row);
    const engine::Frame* frame = frameAt(row);
    std::vector<Span> spans;
    if (shown.step && names_.contains(shown.id()))
        spans = {referenceSpan(shown.id()), {" = "}};
    const engine::Fields arguments =
        shown.disabled() ? shown.step->args : engine::shownArguments(trace(), shown.number);
    if (frame && !frame->description.empty()) {
        spans.push_back({lineOf(frame->description)});
    } else if (!shown.step && arguments.empty()) {
        spans.push_back({"start", Tone::Muted});
    } else {
        spans.push_back({(shown.step ? lineOf(shown.step->command) : "start") + '('});
        for (const engine::Field& argument : arguments) {
            spans.push_back({(&argument == arguments.data() ? "" : ", ") + lineOf(argument.name) + '=', Tone::Muted});
            const std::optional<bool> essential = isEssential(row, argument.name);
            if (argument.value.kind() == engine::Value::Kind::Ref)
                spans.push_back(referenceSpan(argument.value.asRef()));
            else
                spans.push_back({QString::fromStdString(engine::valueText(argument.value, names_)), Tone::Accent,
                                 !essential   ? Span::Style::Normal
                                 : *essential ? Span::Style::Bold
                                              : Span::Style::Italic});
        }
        spans.push_back({")"});
    }
    if (frame && frame->result)
        spans.insert(spans.end(),
                     {{" → ", Tone::Muted}, {QString::fromStdString(engine::valueText(*frame->result, names_))}});
    return spans;
}

std::vector<Span> StepModel::tagsOf(int row) const
{
    const Row& shown = rowAt(row);
    std::vector<Span> tags;
    if (followed_ && shown.step) {
        if (shown.id() == followed_)
            tags.push_back({tr("makes"), Tone::Reference});
        else if (std::ranges::count(referencesUsedBy(*shown.step), *followed_) > 0)
            tags.push_back({tr("uses"), Tone::Reference});
    }
    if (listing_.survivors && listing_.survivors->contains(shown.id()))
        tags.push_back({tr("kept"), Tone::Accent, Span::Style::Marked});
    if (shown.step && shown.step->fault)
        tags.push_back({tr("fault"), Tone::Warning, Span::Style::Marked});
    if (row == firstDifferingRow_)
        tags.push_back({"≠", Tone::Bad, Span::Style::Marked});
    if (shown.disabled())
        tags.push_back({tr("disabled"), Tone::Muted});
    else if (row == violationRow_ && trace().refusal)
        tags.push_back({tr("cannot run"), Tone::Warning, Span::Style::Marked});
    else if (row == violationRow_)
        tags.push_back({tr("fails"), Tone::Bad, Span::Style::Marked});
    else if (!frameAt(row) && !trace().frames.empty())
        tags.push_back({tr("not run"), Tone::Muted});
    if (shown.step && shown.step->thread > 0)
        tags.push_back({tr("T%1").arg(shown.step->thread), Tone::Muted, Span::Style::Marked});
    if (!pinTags_.empty())
        std::ranges::copy(pinTags_[row], std::back_inserter(tags));
    return tags;
}

Cell StepModel::cellOf(int row) const
{
    const Row& shown = rowAt(row);
    const QString number = shown.disabled() ? "–" : QString::number(shown.number);
    Cell cell{.gutter = number.rightJustified(std::max(2, countOf(QString::number(rows_.size() - 1)))),
              .spans = callSpans(row),
              .tags = tagsOf(row)};
    const bool dropped = shown.step && listing_.survivors && !listing_.survivors->contains(shown.id());
    for (Span& span : cell.spans) {
        if (dropped || (!frameAt(row) && !trace().frames.empty()))
            span.tone = Tone::Muted;
        if (shown.disabled())
            span.style = Span::Style::Struck;
    }
    if (row == violationRow_)
        cell.tint = trace().refusal ? Tone::Warning : Tone::Bad;
    return cell;
}

int StepModel::rowCount(const QModelIndex& parent) const
{
    return parent.isValid() ? 0 : countOf(rows_);
}

QVariant StepModel::data(const QModelIndex& index, int role) const
{
    return index.isValid() && isCellRole(role) ? cellData(cellOf(index.row()), role) : QVariant();
}

} // namespace whittle::widgets
