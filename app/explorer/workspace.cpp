#include "app/explorer/workspace.hpp"

#include "report/store.hpp"
#include "spec/read.hpp"
#include "spec/suite.hpp"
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

struct Contents {
    std::vector<engine::TestInfo> tests;
    std::shared_ptr<const engine::spec::Spec> spec{};
};

/// With no plugin, or with errors, a spec's properties are known only by name.
Contents contentsOfSpec(const Call& call, const std::stop_token& stop)
{
    namespace spec = engine::spec;
    const auto& [plugin, file] = call.subject;
    const auto catalog = plugin.empty() ? std::nullopt : std::optional(spec::catalogOf(plugin, call.settings, stop));
    Contents contents{{},
                      std::make_shared<const spec::Spec>(spec::readSpecWithTasks(file, catalog ? &*catalog : nullptr))};
    if (catalog && contents.spec->valid()) {
        contents.tests = call.campaign().list(stop);
        return contents;
    }
    std::set<std::string> ids;
    for (const spec::Property& property : contents.spec->properties)
        if (ids.insert(property.id).second)
            contents.tests.emplace_back().name = property.id;
    return contents;
}

/// Results survive a new listing of their plugin. A report keeps its own tests.
void adoptTests(Source& source, const std::vector<engine::TestInfo>& listed)
{
    std::vector<TestState> tests;
    for (const engine::TestInfo& info : listed) {
        TestState* known = findTest(source, info.name);
        if (known)
            known->info = info;
        tests.push_back(known ? *known : TestState{info});
        std::erase_if(tests.back().weights,
                      [&](const auto& weight) { return !widgets::findCommand(info, weight.first); });
    }
    if (source.holdsCode())
        source.tests = std::move(tests);
}

} // namespace

Workspace::Workspace() : savedFolder_(".whittle")
{
    // Polling sees a file that a build replaces, or whose whole folder it deletes, where a watch would be lost.
    connect(&watch_, &QTimer::timeout, this, &Workspace::lookForRebuilds);
    watch_.start(300);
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
    watches_.erase(id);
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
    const Stamp stamp = stampOf(source);
    watches_[source.id] = {stamp, stamp};
    source.opening = true;
    opening_.queue(
        [=, this, id = source.id, kind = source.kind, call = callFor(source)](const Job::Context& context) {
            const Contents contents = kind == Kind::Spec ? contentsOfSpec(call, context.stop())
                                                         : Contents{call.campaign().list(context.stop())};
            context.deliver([=, this] {
                Source* listed = find(id);
                if (!listed)
                    return;
                listed->opening = false;
                listed->error.clear();
                listed->spec = contents.spec;
                adoptTests(*listed, contents.tests);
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
    source = {.id = source.id, .kind = source.kind, .file = source.file, .opening = false};
    watches_.erase(source.id);
    if (auto* replay = std::get_if<engine::Replay>(&document)) {
        auto trace = std::make_shared<engine::Trace>();
        trace->input = std::move(replay->input);
        trace->fault = replay->fault;
        TestState& test = source.tests.emplace_back();
        test.info.name = replay->test;
        addExtra(test, {QString::number(nextEdition()), pathText(source.file.filename()), trace});
        source.subject = engine::locate(replay->subject, source.file);
        source.kind = source.kind == Kind::Saved ? Kind::Saved : Kind::Replay;
        return;
    }
    const auto report = std::make_shared<const engine::Report>(std::get<engine::Report>(std::move(document)));
    source.subject = engine::locate(report->subject, source.file);
    source.shard = report->shard;
    for (const engine::TestReport& test : report->tests)
        source.tests.push_back(
            {.info = test.test, .report = {report, &test}, .edition = nextEdition(), .weights = test.recipe.weights});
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
            watches_[source.id] = watches_[open.id];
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

Workspace::Stamp Workspace::stampOf(const Source& source)
{
    Stamp stamp;
    const auto add = [&](const fs::path& file) {
        std::error_code error;
        stamp.emplace_back(fs::last_write_time(file, error), fs::file_size(file, error));
        return file.empty() || (!error && stamp.back().second > 0);
    };
    const auto& [plugin, spec] = source.subject;
    if (!spec.empty())
        add(spec.parent_path() / "tasks.yaml");
    return add(plugin) && add(spec) ? stamp : Stamp();
}

void Workspace::lookForRebuilds()
{
    for (auto& [id, watch] : watches_) {
        Source& source = *find(id);
        const Stamp now = stampOf(source);
        // A linker takes a while, so the file must look the same twice.
        if (std::exchange(watch.seen, now) == now && now != watch.listed && !now.empty())
            list(source, Listing::AfterRebuild);
    }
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
