#include "execute/instrumentation/coverage_recorder.hpp"

#include "execute/forked_child.hpp"
#include "execute/probes.hpp"

#include <bit>
#include <cmath>
#include <whittle/abi.h>

namespace whittle::engine {
namespace {

/// It is never destroyed, because a thread of the SUT may call a hook while the process exits.
constinit CoverageRecorder* theRecorder = nullptr;

std::recursive_mutex& recorderTurns()
{
    static std::recursive_mutex turns;
    return turns;
}

CoverageRecorder& recorderOfProcess()
{
    if (!theRecorder)
        theRecorder = new CoverageRecorder;
    return *theRecorder;
}

constexpr std::uint64_t spread = 0x9E3779B97F4A7C15U;

/// A pointer that was cast to an integer differs from worker to worker, and must not decide anything.
constexpr bool looksLikeAddress(std::uint64_t number)
{
    return number >> 40U != 0 && number >> 48U == 0;
}

/// Stands for all the values of one kind at one comparison.
constexpr std::uint64_t siteKeyOf(Feature::Kind kind, std::uintptr_t caller)
{
    return caller ^ static_cast<std::uint64_t>(kind) << 60U;
}

constexpr std::uint64_t valueKeyOf(Feature::Kind kind, std::uintptr_t caller, std::uint32_t value)
{
    return siteKeyOf(kind, caller) + (std::uint64_t{value} + 1) * 0xD6E8FEB86659FD93U;
}

/// Keeps the order of the numbers.
std::uint32_t rankOf(double number)
{
    const auto bits = std::bit_cast<std::uint32_t>(static_cast<float>(std::clamp(number, -3e38, 3e38)));
    return bits >> 31U != 0 ? ~bits : bits | 1U << 31U;
}

} // namespace

/// Locks the recorder. It is false if this thread is inside the recorder already, or in a child that may lack the
/// thread that holds the lock.
class CoverageRecorder::Exclusive {
public:
    explicit Exclusive(CoverageRecorder& recorder) : recorder_(recorder), entered_(!inside && inForkedChild == 0)
    {
        if (!entered_)
            return;
        inside = true;
        recorder_.mutex_.lock();
    }
    Exclusive(const Exclusive&) = delete;
    ~Exclusive()
    {
        if (!entered_)
            return;
        recorder_.mutex_.unlock();
        inside = false;
    }
    explicit operator bool() const { return entered_; }

    static inline thread_local bool inside = false;

private:
    CoverageRecorder& recorder_;
    bool entered_;
    EngineScope scope_;
};

void CoverageRecorder::attach(Journal& journal, std::size_t moduleCount, std::optional<std::uint64_t> epoch)
{
    const Exclusive lock(*this);
    journal_ = &journal;
    if (modules_.size() != moduleCount) {
        modules_ = findHookedModules(hooks::NoteType::Coverage);
        modules_.resize(std::min(modules_.size(), moduleCount));
    }
    if (!epoch || epoch == epoch_)
        return;
    epoch_ = *epoch;
    seen_ = {};
    found_.clear();
    for (std::atomic<std::uint64_t>& entry : cache_)
        entry.store(0, std::memory_order_relaxed);
    addEarlyBlocks();
}

void CoverageRecorder::addEarlyBlocks()
{
    for (std::size_t module = 0; module < modules_.size(); ++module) {
        const auto& table = *static_cast<const hooks::CoverageTable*>(modules_[module].table);
        const std::uint64_t hook = reinterpret_cast<std::uintptr_t>(table.blockHook) - modules_[module].base;
        for (const std::int32_t distance : std::span(table.earlyBlocks, table.earlyBlockCount)) {
            const Feature line{.site = siteAt(module, hook + static_cast<std::uint64_t>(distance))};
            if (distance != 0 && seen_.offer(line))
                found_.push_back(line);
        }
    }
}

void CoverageRecorder::setMode(Mode mode)
{
    hooks::CoverageHandlers handlers{};
    if (mode == Mode::Features)
        handlers = {&onBlock, &onNumbers<Mode::Features>, &onSwitch, &onTexts};
    else if (mode == Mode::FeaturesAndComparisons)
        handlers = {&onBlock, &onNumbers<Mode::FeaturesAndComparisons>, &onSwitch, &onTexts};
    else if (mode == Mode::Observations)
        handlers = {&onObservedBlock, &onNumbers<Mode::Observations>, nullptr, nullptr};

    mode_.store(mode, std::memory_order_relaxed);
    for (const HookedModule& module : modules_) {
        hooks::CoverageHandlers& installed = static_cast<hooks::CoverageTable*>(module.table)->handlers;
        __atomic_store_n(&installed.block, handlers.block, __ATOMIC_RELEASE);
        __atomic_store_n(&installed.numbers, handlers.numbers, __ATOMIC_RELEASE);
        __atomic_store_n(&installed.switched, handlers.switched, __ATOMIC_RELEASE);
        __atomic_store_n(&installed.texts, handlers.texts, __ATOMIC_RELEASE);
    }
}

void CoverageRecorder::beginCase()
{
    const Exclusive lock(*this);
    journal_->observationCount = 0;
    lengthClass_.store(0, std::memory_order_relaxed);
    texts_.clear();
}

inline std::uint32_t CoverageRecorder::phase() const
{
    return __atomic_load_n(&journal_->phase, __ATOMIC_RELAXED);
}

inline bool CoverageRecorder::inSut() const
{
    const std::uint32_t now = phase();
    // The SDK's own branches depend on what the worker has run before, so they must not guide.
    return __atomic_load_n(&journal_->calling, __ATOMIC_RELAXED) != 0 &&
           (now == WHITTLE_PHASE_SUT || now == WHITTLE_PHASE_MAKE_SUT) && call_.load(std::memory_order_relaxed) != 0;
}

inline bool CoverageRecorder::inCheck() const
{
    constexpr std::uint32_t checks = 1U << WHITTLE_PHASE_POSTCONDITION | 1U << WHITTLE_PHASE_INVARIANT |
                                     1U << WHITTLE_PHASE_FINAL_CHECK | 1U << WHITTLE_PHASE_DESTROY;
    return (checks >> (phase() % 32) & 1U) != 0 && call_.load(std::memory_order_relaxed) != 0;
}

// A constant array need not end in a zero, so this may read a little past it.
[[gnu::no_sanitize_address]] std::string_view CoverageRecorder::literalAt(const char* text) const
{
    const auto address = reinterpret_cast<std::uintptr_t>(text);
    for (const HookedModule& module : modules_) {
        for (const HookedModule::Range& range : module.readOnly) {
            if (!range.has(address))
                continue;
            const std::size_t most = std::min(range.end - address, hooks::longestText);
            std::size_t length = 0;
            while (length < most && static_cast<unsigned char>(text[length]) >= '\t')
                ++length;
            return {text, length < most && text[length] == 0 ? length : 0};
        }
    }
    return {};
}

// An entry holds the bits of the hashed key that its index does not, and then the length class from which it is known.
inline bool CoverageRecorder::isCached(std::uint64_t key) const
{
    const std::uint64_t hash = key * spread;
    const std::uint64_t entry = cache_[hash >> (64 - cacheBits)].load(std::memory_order_relaxed);
    return entry - (hash << cacheBits) <= lengthClass_.load(std::memory_order_relaxed);
}

void CoverageRecorder::cache(std::uint64_t key, std::uint8_t fromClass)
{
    const std::uint64_t hash = key * spread;
    cache_[hash >> (64 - cacheBits)].store(hash << cacheBits | fromClass, std::memory_order_relaxed);
}

void CoverageRecorder::offer(Feature feature)
{
    // Generators and preconditions run after the journal has begun their step, and before `enterCall`.
    feature.step = journal_->stepCount;
    if (seen_.offer(feature))
        found_.push_back(feature);
}

void CoverageRecorder::onBlock(std::uintptr_t caller)
{
    CoverageRecorder& self = *theRecorder;
    const std::uint64_t call = self.inSut() ? self.call_.load(std::memory_order_relaxed) : 0;
    const std::uint64_t key = caller ^ call << 48U;
    if (!self.isCached(key)) [[unlikely]]
        self.addBlock(caller, call, key);
}

[[gnu::noinline]] void CoverageRecorder::addBlock(std::uintptr_t caller, std::uint64_t call, std::uint64_t key)
{
    const Exclusive lock(*this);
    const std::optional<Site> site = lock ? siteOf(modules_, caller) : std::nullopt;
    if (!site)
        return;
    offer(
        {.site = *site, .value = static_cast<std::uint32_t>(call - (call != 0 ? 1 : 0)), .kind = Feature::Kind::Line});
    if (call != 0)
        offer({.site = *site, .kind = Feature::Kind::Block});
    cache(key, lengthClass_.load(std::memory_order_relaxed));
}

inline void CoverageRecorder::addValue(Feature::Kind kind, std::uintptr_t caller, std::uint32_t value)
{
    if (!isCached(siteKeyOf(kind, caller)) && !isCached(valueKeyOf(kind, caller, value))) [[unlikely]]
        addUncachedValue(kind, caller, value);
}

[[gnu::noinline]] void CoverageRecorder::addUncachedValue(Feature::Kind kind, std::uintptr_t caller,
                                                          std::uint32_t value)
{
    const Exclusive lock(*this);
    const std::optional<Site> site = lock ? siteOf(modules_, caller) : std::nullopt;
    if (!site)
        return;
    const Feature feature{.site = *site, .value = value, .kind = kind};
    offer(feature);
    if (seen_.isFull(feature))
        cache(siteKeyOf(kind, caller), 0);
    else
        cache(valueKeyOf(kind, caller, value), lengthClass_.load(std::memory_order_relaxed));
}

template <CoverageRecorder::Mode InMode>
void CoverageRecorder::onNumbers(std::uintptr_t caller, std::uint64_t left, std::uint64_t right, std::uint32_t flags)
{
    constexpr std::uint64_t smallBesideConstant = 96;
    constexpr std::uint64_t small = 32;
    CoverageRecorder& self = *theRecorder;
    const bool isConstant = (flags & hooks::LeftIsConstant) != 0;
    // A check may be what asks the SUT whether it is broken. Its other comparisons are with the model.
    const bool inSut = self.inSut();
    if (!inSut && !(isConstant && self.inCheck()))
        return;
    if (!isConstant && looksLikeAddress(left) && looksLikeAddress(right))
        return;

    if constexpr (InMode != Mode::Observations) {
        if (left == right)
            self.addValue(Feature::Kind::Equal, caller, static_cast<std::uint32_t>(left ^ left >> 32U));
        else if (isConstant ? right < smallBesideConstant : (left | right) < small)
            self.addValue(Feature::Kind::Pair, caller, static_cast<std::uint32_t>(left << 8U | right));
    }
    if (InMode == Mode::Observations ||
        (InMode == Mode::FeaturesAndComparisons && left != right && !looksLikeAddress(right)))
        self.observe(caller,
                     {.left = left,
                      .right = right,
                      .kind = (flags & hooks::Reals) != 0 ? Observation::Kind::Reals : Observation::Kind::Integers,
                      .width = static_cast<std::uint8_t>(flags & hooks::WidthMask),
                      .leftIsConstant = isConstant,
                      .inCheck = !inSut});
}

void CoverageRecorder::onSwitch(std::uintptr_t caller, std::uint64_t value, const std::uint64_t* cases)
{
    constexpr std::uint64_t mostObservedCases = 4;
    CoverageRecorder& self = *theRecorder;
    const std::uint64_t count = cases[0];
    if (!self.inSut() || self.mode_.load(std::memory_order_relaxed) != Mode::FeaturesAndComparisons)
        return;
    // The blocks tell which case was taken. The others are observed as comparisons, a few in each run.
    for (std::uint64_t i = 0; i < std::min(count, mostObservedCases); ++i)
        if (const std::uint64_t other = cases[2 + (self.variation_ % count + i) % count]; other != value)
            self.observe(caller, {.left = other,
                                  .right = value,
                                  .kind = Observation::Kind::Integers,
                                  .width = static_cast<std::uint8_t>(std::clamp<std::uint64_t>(cases[1] / 8, 1, 8)),
                                  .leftIsConstant = 1});
}

void CoverageRecorder::onTexts(std::uintptr_t caller, const hooks::ComparedTexts& texts)
{
    constexpr std::size_t mostTexts = 2000;
    CoverageRecorder& self = *theRecorder;
    if (Exclusive::inside || !(self.inSut() || self.inCheck()))
        return;
    std::string_view left(texts.left, std::min(texts.leftSize, hooks::longestText));
    std::string_view right(texts.right, std::min(texts.rightSize, hooks::longestText));
    std::string_view literal = self.literalAt(texts.left);
    if (literal.empty()) {
        literal = self.literalAt(texts.right);
        if (!literal.empty())
            std::swap(left, right);
    }
    if (literal.empty() && !self.inSut())
        return;
    // std::string compares only as many bytes as the shorter text has.
    const bool isPartial = literal.size() > left.size();
    if (texts.equal && !isPartial)
        self.addValue(Feature::Kind::Equal, caller, static_cast<std::uint32_t>(hashText(left)));
    if (self.mode_.load(std::memory_order_relaxed) != Mode::FeaturesAndComparisons)
        return;
    // Such a comparison is also equal for a longer text that only starts with the literal.
    if (texts.equal && literal.empty())
        return;

    std::size_t position = 0;
    if (const Exclusive lock(self); lock && self.texts_.size() < mostTexts) {
        position = self.texts_.size();
        self.texts_.emplace_back(isPartial ? literal : left);
        self.texts_.emplace_back(right);
    } else {
        return;
    }
    self.observe(caller, {.left = position,
                          .right = position + 1,
                          .kind = Observation::Kind::Texts,
                          .leftIsConstant = !literal.empty()});
}

void CoverageRecorder::onObservedBlock(std::uintptr_t caller)
{
    static thread_local std::uintptr_t previous = 0;
    CoverageRecorder& self = *theRecorder;
    const bool inSut = self.inSut();
    if (Exclusive::inside || (!inSut && !self.inCheck()))
        return;
    const Site before = siteOf(self.modules_, std::exchange(previous, caller)).value_or(0);
    self.observe(caller, {.left = before, .inCheck = !inSut});
}

inline bool CoverageRecorder::isFirstInStep(std::uint64_t key)
{
    // The slot must not depend on the stamp, which differs from worker to worker.
    std::atomic<std::uint64_t>& slot = lately_[key * spread >> 52U];
    const std::uint64_t stamped = key + stamp_.load(std::memory_order_relaxed) * spread;
    if (slot.load(std::memory_order_relaxed) == stamped)
        return false;
    slot.store(stamped, std::memory_order_relaxed);
    return true;
}

[[gnu::noinline]] void CoverageRecorder::observe(std::uintptr_t caller, Observation observation)
{
    const std::optional<Site> site = siteOf(modules_, caller);
    if (!site ||
        !isFirstInStep(mixHash((2 * *site + observation.inCheck) * spread, observation.left) ^ observation.right))
        return;
    const Exclusive lock(*this);
    if (!lock || journal_->observationCount >= journal_->observations.size())
        return;
    observation.site = *site;
    observation.step = journal_->stepCount;
    journal_->observations[journal_->observationCount++] = observation;
}

void CoverageRecorder::addLabel(std::string_view name)
{
    // Without instrumentation, a test that has no hints is searched blind, whatever its neighbours have.
    const Mode mode = mode_.load(std::memory_order_relaxed);
    if (modules_.empty() || mode == Mode::Off || mode == Mode::Observations)
        return;
    if (const Exclusive lock(*this); lock)
        offer({.site = hashText(name), .kind = Feature::Kind::Label});
}

void CoverageRecorder::addHint(std::uint32_t kind, std::uint64_t site, std::uint64_t value)
{
    const Mode mode = mode_.load(std::memory_order_relaxed);
    const Exclusive lock(*this);
    if (!lock || mode == Mode::Off || mode == Mode::Observations)
        return;
    if (kind == WHITTLE_HINT_EXPLORE)
        offer({.site = site, .value = static_cast<std::uint32_t>(value), .kind = Feature::Kind::Explored});
    else if (const auto number = std::bit_cast<double>(value); kind == WHITTLE_HINT_MAXIMIZE && !std::isnan(number))
        offer({.site = site, .value = rankOf(number), .kind = Feature::Kind::Best});
}

std::vector<Feature> CoverageRecorder::takeFeatures()
{
    const Exclusive lock(*this);
    return std::exchange(found_, {});
}

CoverageRecording::CoverageRecording(Journal& journal, const TestInfo& test, std::optional<std::uint64_t> epoch)
    : turn_(recorderTurns()), recorder_(recorderOfProcess())
{
    recorder_.attach(journal, test.instrumented.size(), epoch);
    recorder_.setMode(CoverageRecorder::Mode::Off);
    recorder_.beginCase();
}

CoverageRecording::~CoverageRecording()
{
    recorder_.setMode(CoverageRecorder::Mode::Off);
}

} // namespace whittle::engine
