#include "app/explorer/workspace.hpp"

#include "app/explorer/contents.hpp"
#include "files/saved_failures.hpp"
#include "widgets/common/text.hpp"

#include <QFile>

namespace whittle::explorer {

namespace fs = std::filesystem;
using widgets::pathText;
using widgets::Tone;
using Kind = Source::Kind;

namespace {

bool looksLikePlugin(const fs::path& file)
{
    std::error_code ignored;
    QFile content(pathText(file));
    return file.extension() == ".so" ||
           (fs::is_regular_file(file, ignored) && content.open(QIODevice::ReadOnly) && content.read(4) == "\177ELF");
}

bool sameFile(const fs::path& left, const fs::path& right)
{
    std::error_code ignored;
    return left == right || fs::equivalent(left, right, ignored);
}

} // namespace

Workspace::Workspace() : savedFolder_(".whittle")
{
    connect(&rebuilds_, &RebuildWatcher::changed, this, [this](int id) { list(*find(id), Listing::AfterRebuild); });
}

int Workspace::open(const fs::path& file, const fs::path& spec)
{
    auto source = std::ranges::find_if(
        sources_, [&](const Source& other) { return other.kind != Kind::Saved && sameFile(other.file, file); });
    if (source == sources_.end())
        source = sources_.insert(source, {.id = ++counter_, .file = file});
    if (looksLikePlugin(file)) {
        source->subject.plugin = file;
        if (!spec.empty()) {
            source->kind = Kind::Spec;
            source->subject.spec = spec;
        }
        source->trusted = true;
        list(*source, Listing::First);
    } else if (file.extension() == ".yaml" || file.extension() == ".yml") {
        source->kind = Kind::Spec;
        source->subject.spec = file;
        list(*source, Listing::First);
    } else {
        source->kind = Kind::Report;
        read(*source);
    }
    emit changed();
    return source->id;
}

void Workspace::close(int id)
{
    sources_.remove_if([id](const Source& source) { return source.id == id; });
    rebuilds_.forget(id);
    if (selection_.source == id) {
        const auto next = std::ranges::find_if(sources_, [](const Source& other) { return other.kind != Kind::Saved; });
        selection_ = {next == sources_.end() ? 0 : next->id};
    }
    emit changed();
}

void Workspace::trust(int id, const fs::path& plugin)
{
    if (Source* source = find(id)) {
        if (std::exchange(source->subject.plugin, plugin) != plugin && source->kind == Kind::Spec)
            source->tests.clear(); // their results are another plugin's
        source->trusted = true;
        list(*source, Listing::First);
        emit changed();
    }
}

void Workspace::list(Source& source, Listing listing)
{
    rebuilds_.watch(source.id, source.subject);
    source.opening = true;
    opening_.queue(
        [=, this, id = source.id, kind = source.kind, call = callFor(source)](const Job::Context& context) {
            const Contents contents = listContents(kind, call, context.stop());
            context.deliver([=, this] {
                Source* listed = find(id);
                if (!listed)
                    return;
                adoptContents(*listed, contents);
                shareOpenPlugins();
                emit changed();
                if (listing == Listing::AfterRebuild && listed->runnable())
                    emit rebuilt(id);
            });
        },
        [this, id = source.id](const QString& message) { fail(id, message); });
}

void Workspace::read(const Source& source)
{
    opening_.queue(
        [this, id = source.id, file = source.file](const Job::Context& context) {
            context.deliver([=, this, document = std::make_shared<engine::Document>(engine::readDocument(file))] {
                if (Source* opened = find(id)) {
                    fill(*opened, std::move(*document));
                    shareOpenPlugins();
                    emit changed();
                }
            });
        },
        [this, id = source.id](const QString& message) { fail(id, message); });
}

void Workspace::fill(Source& source, engine::Document document)
{
    rebuilds_.forget(source.id);
    adoptDocument(source, std::move(document), [this] { return nextEdition(); });
}

void Workspace::fail(int id, const QString& message)
{
    Source* source = find(id);
    if (!source)
        return;
    source->opening = false;
    source->error = message;
    emit changed();
    if (selection_.source != id && source->kind != Kind::Saved)
        emit announced({Tone::Bad, tr("%1 cannot be opened.").arg(nameOf(*source)), message});
}

/// The spec's plugin is the open one that is named after its feature, or else the only one.
void Workspace::pairSpec(Source& source)
{
    std::vector<const Source*> named;
    std::vector<const Source*> all;
    for (const Source& open : sources_) {
        if (open.kind == Kind::Plugin && open.opening)
            return;
        if (open.kind != Kind::Plugin || !open.error.isEmpty())
            continue;
        if (open.file.stem() == source.spec->feature)
            named.push_back(&open);
        all.push_back(&open);
    }
    if (const auto& found = named.empty() ? all : named; found.size() == 1)
        trust(source.id, found.front()->file);
}

/// By opening a plugin the user has agreed to it, for the files that name it and for those that name none.
void Workspace::shareOpenPlugins()
{
    for (Source& source : sources_) {
        if (source.spec && !source.trusted)
            pairSpec(source);
        if (source.trusted || source.holdsCode() || source.tests.empty())
            continue;
        for (Source& open : sources_) {
            const engine::Subject& named = source.subject;
            if (!open.holdsCode() || !open.runnable() || open.opening || !open.error.isEmpty() ||
                !findTest(open, source.tests.front().info.name) || !sameFile(named.spec, open.subject.spec) ||
                !(named.plugin.empty() || sameFile(named.plugin, open.subject.plugin)))
                continue;
            source.subject = open.subject;
            source.trusted = true;
            rebuilds_.watchLike(source.id, open.id);
            for (TestState& test : source.tests)
                if (const TestState* listed = findTest(open, test.info.name))
                    test.info = listed->info;
            break;
        }
    }
}

void Workspace::readSaved()
{
    const auto adopt = [this](const std::vector<engine::SavedFailure>& saved) {
        std::vector<int> gone;
        for (const Source& source : sources_)
            if (source.kind == Kind::Saved && std::ranges::count(saved, source.file, &engine::SavedFailure::file) == 0)
                gone.push_back(source.id);
        for (const int id : gone)
            close(id);
        for (const engine::SavedFailure& failure : saved) {
            auto source = std::ranges::find_if(
                sources_, [&](const Source& known) { return known.kind == Kind::Saved && known.file == failure.file; });
            if (source == sources_.end())
                source = sources_.insert(source, {++counter_, Kind::Saved, failure.file});
            if (!failure.replay)
                *source = {.id = source->id,
                           .kind = Kind::Saved,
                           .file = failure.file,
                           .opening = false,
                           .error = widgets::lineOf(failure.problem)};
            else if (source->tests.empty() || source->tests[0].extras[0].trace->input != failure.replay->input)
                fill(*source, *failure.replay);
        }
        shareOpenPlugins();
        emit changed();
    };
    saved_.start(
        [adopt, folder = savedFolder_](const Job::Context& context) {
            context.deliver([adopt, saved = engine::listSaved(folder)] { adopt(saved); });
        },
        [this](const QString& message) {
            emit announced({Tone::Warning, {}, message});
        });
}

Source* Workspace::find(int id)
{
    const auto found = std::ranges::find(sources_, id, &Source::id);
    return found == sources_.end() ? nullptr : &*found;
}

Workspace::Focus Workspace::find(const TestKey& key)
{
    Source* source = find(key.source);
    return {source, !source ? nullptr : key.test ? findTest(*source, *key.test) : leadingTest(*source)};
}

void Workspace::select(const TestKey& key)
{
    selection_ = key;
    emit changed();
}

Call Workspace::callFor(const Source& source) const
{
    Call call{source.subject, {}};
    call.settings.stepTimeout = engine::Seconds(preferences_.stepTimeout);
    call.settings.shrinkTime = engine::Seconds(preferences_.shrinkTime);
    call.settings.memoryLimitMiB = static_cast<std::uint64_t>(preferences_.memoryLimitMiB);
    call.settings.keepGoing = preferences_.keepGoing;
    if (preferences_.savesFailures)
        call.settings.savedDirectory = savedFolder_;
    return call;
}

void Workspace::write(const QString& file, const std::function<std::string()>& content)
{
    writing_.queue(
        [=, this](const Job::Context& context) {
            engine::writeFile(widgets::pathOf(file), content());
            context.deliver([=, this] { emit announced({Tone::Good, tr("Saved"), file}); });
        },
        [this](const QString& message) {
            emit announced({Tone::Bad, tr("Not saved."), message});
        });
}

Workspace::~Workspace()
{
    writing_.finish();
}

} // namespace whittle::explorer
