#include "app/explorer/workspace.hpp"

#include "app/explorer/test_listing.hpp"
#include "widgets/common/text.hpp"

#include <QFile>

namespace whittle::explorer {

namespace fs = std::filesystem;
using widgets::pathText;
using widgets::Tone;
using Kind = OpenFile::Kind;

namespace {

bool looksLikePlugin(const fs::path& path)
{
    std::error_code ignored;
    QFile content(pathText(path));
    return path.extension() == ".so" ||
           (fs::is_regular_file(path, ignored) && content.open(QIODevice::ReadOnly) && content.read(4) == "\177ELF");
}

bool sameFile(const fs::path& left, const fs::path& right)
{
    std::error_code ignored;
    return left == right || fs::equivalent(left, right, ignored);
}

/// Returns true if `open` is a loaded plugin or spec that can run the tests of `results`, a report or replay file.
bool canRunTestsOf(const OpenFile& open, const OpenFile& results)
{
    const engine::Subject& wanted = results.subject;
    const bool loaded = open.holdsCode() && open.runnable() && !open.opening && open.error.isEmpty();
    if (!loaded || !findTest(open, results.tests.front().info.name))
        return false;
    return sameFile(wanted.spec, open.subject.spec) &&
           (wanted.plugin.empty() || sameFile(wanted.plugin, open.subject.plugin));
}

} // namespace

Workspace::Batch::Batch(Workspace& workspace) : workspace_(workspace)
{
    ++workspace_.openBatches_;
}

Workspace::Batch::~Batch()
{
    --workspace_.openBatches_;
    workspace_.notifyChanged();
}

void Workspace::notifyChanged()
{
    if (openBatches_ == 0)
        emit changed();
}

Workspace::Workspace() : savedFolder_(".whittle")
{
    connect(&rebuilds_, &RebuildWatcher::changed, this,
            [this](int id) { list(*editableFile(id), ListingReason::AfterRebuild); });
}

int Workspace::open(const fs::path& path, const fs::path& spec)
{
    auto file = std::ranges::find_if(
        files_, [&](const OpenFile& other) { return other.kind != Kind::Saved && sameFile(other.path, path); });
    if (file == files_.end())
        file = files_.insert(file, {.id = newId(), .path = path});
    if (looksLikePlugin(path)) {
        file->subject.plugin = path;
        if (!spec.empty()) {
            file->kind = Kind::Spec;
            file->subject.spec = spec;
        }
        file->trusted = true;
        list(*file, ListingReason::First);
    } else if (path.extension() == ".yaml" || path.extension() == ".yml") {
        file->kind = Kind::Spec;
        file->subject.spec = path;
        list(*file, ListingReason::First);
    } else {
        file->kind = Kind::Report;
        read(*file);
    }
    notifyChanged();
    return file->id;
}

void Workspace::close(int id)
{
    files_.remove_if([id](const OpenFile& file) { return file.id == id; });
    rebuilds_.forget(id);
    if (selection_.source == id) {
        const auto next = std::ranges::find_if(files_, [](const OpenFile& other) { return other.kind != Kind::Saved; });
        selection_ = {next == files_.end() ? 0 : next->id};
    }
    notifyChanged();
}

void Workspace::trust(int id, const fs::path& plugin)
{
    if (OpenFile* file = editableFile(id)) {
        if (file->kind == Kind::Spec && file->subject.plugin != plugin)
            file->tests.clear(); // Their results came from another plugin.
        file->subject.plugin = plugin;
        file->trusted = true;
        list(*file, ListingReason::First);
        notifyChanged();
    }
}

void Workspace::list(OpenFile& file, ListingReason reason)
{
    rebuilds_.watch(file.id, file.subject);
    file.opening = true;
    opening_.queue(
        [=, this, id = file.id, kind = file.kind, request = requestFor(file)](const Job::Context& context) {
            const TestListing listing = listTests(kind, request, context.stop());
            context.deliver([=, this] {
                OpenFile* listed = editableFile(id);
                if (!listed)
                    return;
                applyListing(*listed, listing);
                attachOpenPlugins();
                notifyChanged();
                if (reason == ListingReason::AfterRebuild && listed->runnable())
                    emit rebuilt(id);
            });
        },
        [this, id = file.id](const QString& message) { fail(id, message); });
}

void Workspace::read(const OpenFile& file)
{
    opening_.queue(
        [this, id = file.id, path = file.path](const Job::Context& context) {
            context.deliver([=, this, document = std::make_shared<engine::Document>(engine::readDocument(path))] {
                if (OpenFile* opened = editableFile(id)) {
                    fill(*opened, std::move(*document));
                    attachOpenPlugins();
                    notifyChanged();
                }
            });
        },
        [this, id = file.id](const QString& message) { fail(id, message); });
}

void Workspace::fill(OpenFile& file, engine::Document document)
{
    rebuilds_.forget(file.id);
    applyDocument(file, std::move(document), [this] { return newId(); });
}

void Workspace::fail(int id, const QString& message)
{
    OpenFile* file = editableFile(id);
    if (!file)
        return;
    file->opening = false;
    file->error = message;
    notifyChanged();
    if (selection_.source != id && file->kind != Kind::Saved)
        announce({Tone::Bad, tr("%1 cannot be opened.").arg(nameOf(*file)), message});
}

/// Pairs a spec with the open plugin that is named after its feature, or else with the only open plugin.
void Workspace::pairSpec(OpenFile& file)
{
    std::vector<const OpenFile*> named;
    std::vector<const OpenFile*> all;
    for (const OpenFile& open : files_) {
        if (open.kind == Kind::Plugin && open.opening)
            return;
        if (open.kind != Kind::Plugin || !open.error.isEmpty())
            continue;
        if (open.path.stem() == file.spec->feature)
            named.push_back(&open);
        all.push_back(&open);
    }
    const auto& candidates = named.empty() ? all : named;
    if (candidates.size() == 1)
        trust(file.id, candidates.front()->path);
}

/// Gives each open plugin to the files that name it, and to those that name no plugin.
/// The user has already agreed to load it by opening it.
void Workspace::attachOpenPlugins()
{
    for (OpenFile& file : files_) {
        if (file.spec && !file.trusted)
            pairSpec(file);
        if (file.trusted || file.holdsCode() || file.tests.empty())
            continue;
        for (const OpenFile& open : files_) {
            if (!canRunTestsOf(open, file))
                continue;
            file.subject = open.subject;
            file.trusted = true;
            rebuilds_.watchLike(file.id, open.id);
            for (TestState& test : file.tests)
                if (const TestState* listed = findTest(open, test.info.name))
                    test.info = listed->info;
            break;
        }
    }
}

void Workspace::applySaved(const std::vector<engine::SavedFailure>& saved)
{
    std::vector<int> gone;
    for (const OpenFile& file : files_)
        if (file.kind == Kind::Saved && std::ranges::count(saved, file.path, &engine::SavedFailure::file) == 0)
            gone.push_back(file.id);
    for (const int id : gone)
        close(id);
    for (const engine::SavedFailure& failure : saved) {
        auto file = std::ranges::find_if(
            files_, [&](const OpenFile& known) { return known.kind == Kind::Saved && known.path == failure.file; });
        if (file == files_.end())
            file = files_.insert(file, {.id = newId(), .kind = Kind::Saved, .path = failure.file});
        if (!failure.replay)
            *file = {.id = file->id,
                     .kind = Kind::Saved,
                     .path = failure.file,
                     .opening = false,
                     .error = widgets::lineOf(failure.problem)};
        else if (file->tests.empty() || file->tests[0].extraCases[0].trace->input != failure.replay->input)
            fill(*file, *failure.replay);
    }
    attachOpenPlugins();
    notifyChanged();
}

void Workspace::readSaved()
{
    saved_.start(
        [this, folder = savedFolder_](const Job::Context& context) {
            context.deliver([this, saved = engine::listSaved(folder)] { applySaved(saved); });
        },
        [this](const QString& message) {
            announce({Tone::Warning, {}, message});
        });
}

const OpenFile* Workspace::find(int id) const
{
    const auto found = std::ranges::find(files_, id, &OpenFile::id);
    return found == files_.end() ? nullptr : &*found;
}

Workspace::Focus Workspace::find(const TestKey& key) const
{
    const OpenFile* file = find(key.source);
    if (!file)
        return {};
    return {.file = file, .test = key.test ? findTest(*file, *key.test) : leadingTest(*file)};
}

OpenFile* Workspace::editableFile(int id)
{
    return const_cast<OpenFile*>(find(id));
}

TestState* Workspace::editableTest(const TestKey& key)
{
    return const_cast<TestState*>(find(key).test);
}

void Workspace::select(const TestKey& key)
{
    selection_ = key;
    notifyChanged();
}

EngineRequest Workspace::requestFor(const OpenFile& file) const
{
    EngineRequest request{.subject = file.subject, .settings = {}};
    request.settings.stepTimeout = engine::Seconds(preferences_.stepTimeout);
    request.settings.shrinkTime = engine::Seconds(preferences_.shrinkTime);
    request.settings.memoryLimitMiB = static_cast<std::uint64_t>(preferences_.memoryLimitMiB);
    request.settings.keepGoing = preferences_.keepGoing;
    request.settings.blind = !preferences_.guides;
    // Reading runs the case again, and so needs a plugin that may be loaded.
    const bool reads = preferences_.readsDebugInfo && file.runnable();
    request.settings.reading = reads ? engine::Reading::Objects : engine::Reading::None;
    if (preferences_.savesFailures)
        request.settings.savedDirectory = savedFolder_;
    return request;
}

void Workspace::write(const QString& path, const std::function<std::string()>& content)
{
    writing_.queue(
        [=, this](const Job::Context& context) {
            engine::writeFile(widgets::pathOf(path), content());
            context.deliver([=, this] { announce({Tone::Good, tr("Saved"), path}); });
        },
        [this](const QString& message) {
            announce({Tone::Bad, tr("Not saved."), message});
        });
}

Workspace::~Workspace()
{
    writing_.finish();
}

} // namespace whittle::explorer
